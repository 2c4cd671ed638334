//! What phrases and findings have in common: a text in two languages, with `{names}` for its values.

use std::collections::BTreeSet;

/// The names in both texts, which must be the same.
pub fn value_names(key: &str, english: &str, swedish: &str) -> Result<BTreeSet<String>, String> {
    let names = |text: &str| -> BTreeSet<String> {
        text.split('{').skip(1).filter_map(|rest| rest.split_once('}')).map(|(name, _)| name.into()).collect()
    };
    if names(english) == names(swedish) {
        Ok(names(english))
    } else {
        Err(format!("{key} has other {{names}} in Swedish"))
    }
}

/// `no_rea` and `no-rea` both become `NoRea`.
pub fn type_name(key: &str) -> String {
    key.split(['_', '-']).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
