//! The row labels of the basis survey, such as `Derivat STIBOR 3M`.

use super::{bucket, is_dash};
use crate::model::{BasisInstrument, Currency, Labels, Reference, ReferenceRate, Tenor, folded, normalised};

const WITH_TENOR: [&str; 5] = ["stibor", "euribor", "nibor", "cibor", "libor"];
const UNSECURED_OVERNIGHT: [&str; 7] = ["swestr", "€str", "estr", "ester", "sonia", "nowa", "destr"];
const SECURED: [&str; 2] = ["sofr", "saron"];
const OVERNIGHT_TENORS: [&str; 3] = ["on", "tn", "overnight"];

const HOMES: [(&str, &str); 12] = [
    ("stibor", "SEK"),
    ("swestr", "SEK"),
    ("destr", "DKK"),
    ("cibor", "DKK"),
    ("euribor", "EUR"),
    ("€str", "EUR"),
    ("estr", "EUR"),
    ("nibor", "NOK"),
    ("nowa", "NOK"),
    ("sonia", "GBP"),
    ("sofr", "USD"),
    ("saron", "CHF"),
];

/// The currency of the rate in a label that [`parse`] reads. LIBOR has one only if the label gives it.
pub(crate) fn currency_of(text: &str) -> Option<Currency> {
    let text = folded(text);
    let by_name =
        HOMES.iter().find(|(name, _)| text.contains(name)).and_then(|(_, code)| Currency::parse(code));
    by_name.or_else(|| text.split(' ').filter_map(Currency::parse).find(|code| code.is_well_known()))
}

/// A contract's reference rate, under one name however it is spelt.
pub(crate) fn reference(text: &str, labels: &Labels) -> Option<Reference> {
    let (_, rate) = parse(text, labels)?;
    let years = rate.tenor_years();
    let (letters, months) = (folded(text), (12.0 * years).round());
    let tenor = match years {
        0.0 => Tenor::Overnight,
        _ if (12.0 * years - months).abs() < 1e-6 => Tenor::Months(months as i32),
        _ => Tenor::Days((365.0 * years).round() as i32),
    };
    let name = match (WITH_TENOR.iter().find(|family| letters.contains(**family)), tenor) {
        (Some(family), Tenor::Months(months)) => format!("{family} {months}M"),
        (Some(family), Tenor::Days(days)) => format!("{family} {days}D"),
        (Some(family), Tenor::Overnight) => format!("{family} ON"),
        (None, _) => {
            let known = UNSECURED_OVERNIGHT
                .iter()
                .chain(&SECURED)
                .filter(|name| letters.contains(**name))
                .max_by_key(|name| name.len())?;
            if known.starts_with("est") { "€str".to_owned() } else { (*known).to_owned() }
        }
    };
    Some(Reference { name: name.to_uppercase().into(), rate, tenor, currency: currency_of(text) })
}

pub(crate) fn parse(text: &str, labels: &Labels) -> Option<(Option<BasisInstrument>, ReferenceRate)> {
    let text = folded(text);
    let mut words: Vec<&str> = text
        .split(|c| matches!(c, ' ' | '_' | ':' | '(' | ')') || is_dash(c))
        .filter(|word| !word.is_empty())
        .collect();
    let prefix =
        (1..words.len().min(5)).rev().find_map(|count| Some((count, labels.find(&words[..count].concat())?)));
    words.drain(..prefix.map_or(0, |(count, _)| count));
    // As in "USD LIBOR 3M".
    words.retain(|word| !Currency::parse(word).is_some_and(Currency::is_well_known));
    let name = words.concat();

    let rate = if SECURED.contains(&name.as_str()) {
        ReferenceRate::Secured
    } else if UNSECURED_OVERNIGHT.contains(&name.as_str()) {
        ReferenceRate::Unsecured { years: 0.0, is_stibor: false }
    } else {
        let (family, tenor) = WITH_TENOR.iter().find_map(|family| {
            Some((*family, name.strip_prefix(family).or_else(|| name.strip_suffix(family))?))
        })?;
        let is_overnight = OVERNIGHT_TENORS.contains(&normalised(tenor).as_str());
        let years = if is_overnight { 0.0 } else { bucket::tenor(tenor)? };
        ReferenceRate::Unsecured { years, is_stibor: family == "stibor" }
    };
    Some((prefix.map(|(_, instrument)| instrument), rate))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instrument_rate_and_tenor_are_read() {
        let unsecured = |years, is_stibor| ReferenceRate::Unsecured { years, is_stibor };
        let cases = [
            ("Derivat STIBOR 3M", Some(BasisInstrument::Derivative), unsecured(0.25, true)),
            ("Interest rate futures: 6 mån Euribor", Some(BasisInstrument::Future), unsecured(0.5, false)),
            ("frn USD-LIBOR 12M", Some(BasisInstrument::FloatingRateNote), unsecured(1.0, false)),
            ("STIBOR T/N", None, unsecured(0.0, true)),
            ("€STR", None, unsecured(0.0, false)),
            ("Derivat SOFR", Some(BasisInstrument::Derivative), ReferenceRate::Secured),
        ];
        for (text, instrument, rate) in cases {
            assert_eq!(parse(text, &Labels::default()), Some((instrument, rate)), "{text}");
        }
    }

    #[test]
    fn an_unknown_rate_or_a_missing_tenor_is_refused() {
        for text in ["STIBOR", "WIBOR 3M", "Derivat", "Swap STIBOR 3M", "SOFR 3M", "STIBOR 3"] {
            assert_eq!(parse(text, &Labels::default()), None, "{text}");
        }
    }
}
