//! Tells from a sheet's name what it holds.

use crate::model::{Currency, Labels, SheetForm, SheetKind, folded, normalised};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Currency(SheetForm, Currency),
    Named(SheetKind),
}

/// The purpose, and whether the name is that of a copy, such as `SEK (2)`.
pub(super) fn purpose_of(labels: &Labels, name: &str) -> Option<(Purpose, bool)> {
    let exact = exact_purpose(labels, name).map(|purpose| (purpose, false));
    exact.or_else(|| Some((exact_purpose(labels, &original_name(name))?, true)))
}

fn exact_purpose(labels: &Labels, name: &str) -> Option<Purpose> {
    if let Some(kind) = labels.find::<SheetKind>(name) {
        return (kind != SheetKind::Detailed).then_some(Purpose::Named(kind));
    }
    let letters = normalised(name);
    if let Some(currency) = labels.currency_sheet(name).or(Currency::parse(&letters)) {
        return Some(Purpose::Currency(SheetForm::Buckets, currency));
    }
    let (prefix, code) = letters.split_at_checked(letters.len().checked_sub(3)?)?;
    let currency = Currency::parse(code).filter(|_| labels.find(prefix) == Some(SheetKind::Detailed))?;
    Some(Purpose::Currency(SheetForm::Detailed, currency))
}

/// The name without what Excel, LibreOffice and Google Sheets add to a copy.
fn original_name(name: &str) -> String {
    let name = folded(name);
    let name = ["kopia av ", "copy of "].iter().find_map(|mark| name.strip_prefix(mark)).unwrap_or(&name);
    let name = name.trim_end_matches(|c: char| !c.is_alphabetic());
    ["kopia", "copy"].iter().find_map(|mark| name.strip_suffix(mark)).unwrap_or(name).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_keep_their_purpose() {
        let purpose = |name| purpose_of(&Labels::default(), name);
        let kronor = |form| Purpose::Currency(form, Currency::SEK);
        assert_eq!(purpose(" sek "), Some((kronor(SheetForm::Buckets), false)));
        assert_eq!(purpose("Detailed cash flows SEK"), Some((kronor(SheetForm::Detailed), false)));
        for name in ["SEK (2)", "SEK_2", "Kopia av SEK", "SEK - copy"] {
            assert_eq!(purpose(name), Some((kronor(SheetForm::Buckets), true)), "{name}");
        }
        assert_eq!(purpose("Anteckningar"), None);
    }
}
