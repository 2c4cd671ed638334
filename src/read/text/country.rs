//! From a country's code or name to one of FI's regions. The table is `data/countries.csv`.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::model::{Labels, Region, Term, normalised};

#[derive(Default)]
struct Countries {
    /// Kept apart from the names, where punctuation does not count: `NA` is Namibia, and `N/A` is nothing.
    by_code: HashMap<&'static str, Region>,
    by_name: HashMap<String, Region>,
}

static COUNTRIES: LazyLock<Countries> = LazyLock::new(|| {
    let mut countries = Countries::default();
    for line in include_str!("../../data/countries.csv").lines() {
        let mut fields = line.split(';');
        let key = fields.next();
        let Some(region) = Region::all().find(|region| Some(region.key()) == key) else { continue };
        countries.by_code.extend(fields.next().unwrap_or_default().split(' ').map(|code| (code, region)));
        countries.by_name.extend(fields.map(|name| (normalised(name), region)));
    }
    countries
});

/// One of FI's regions, a word that has been taught for one, or a country.
pub(crate) fn region(text: &str, labels: &Labels) -> Option<Region> {
    let by_code = || COUNTRIES.by_code.get(text.trim().to_ascii_uppercase().as_str());
    labels.find(text).or_else(|| by_code().or_else(|| COUNTRIES.by_name.get(&normalised(text))).copied())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_country_is_known_by_its_codes_and_names() {
        let cases = [
            (Some(Region::Sweden), "SE|swe|Konungariket Sverige"),
            (Some(Region::UnitedKingdom), "UK|GB|GBR|Förenade kungariket"),
            (Some(Region::OtherEurope), "EL|GR|Grekland|CY|Schweiz|Czech Republic|Island|Ukraine"),
            (Some(Region::Russia), "RU|Russian Federation"),
            (Some(Region::NorthAmerica), "USA|United States|Kanada|Grönland|BM"),
            (Some(Region::OtherCountries), "NA|Mexiko|TR|Sydkorea|China"),
            (None, "N/A|Atlantis|EU|XX"),
        ];
        let labels = Labels::default();
        for (expected, texts) in cases {
            texts.split('|').for_each(|text| assert_eq!(region(text, &labels), expected, "{text}"));
        }
        let labels = Labels::extended("[regions]\nnorth_america = ['NA']").unwrap();
        assert_eq!(region("NA", &labels), Some(Region::NorthAmerica));
    }
}
