//! The two report languages: their phrases and their number styles.

mod numbers;

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

/// The language of reports, receipts, findings and the blank workbook.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Language {
    /// English, with numbers like `1,234.5`.
    #[default]
    #[serde(rename = "en")]
    English,
    /// Swedish, with numbers like `1 234,5`.
    #[serde(rename = "sv")]
    Swedish,
}

/// Each phrase by `section.key`, in English and then Swedish.
static PHRASES: LazyLock<HashMap<String, [String; 2]>> = LazyLock::new(|| {
    let files = [include_str!("../data/phrases.toml"), include_str!("../data/instructions.toml")];
    let mut phrases = HashMap::new();
    for file in files {
        let sections: HashMap<String, HashMap<String, [String; 2]>> = built_in(file);
        for (section, entries) in sections {
            phrases.extend(entries.into_iter().map(|(key, twins)| (format!("{section}.{key}"), twins)));
        }
    }
    phrases
});

/// Parses one of the data files that are compiled into the program.
pub(crate) fn built_in<T: serde::de::DeserializeOwned>(text: &str) -> T {
    toml::from_str(text).expect("the tests parse every built-in data file")
}

impl Language {
    pub(crate) const ALL: [Self; 2] = [Self::English, Self::Swedish];

    pub(crate) fn code(self) -> &'static str {
        self.pick(["en", "sv"])
    }

    pub(crate) fn pick<T>(self, [english, swedish]: [T; 2]) -> T {
        match self {
            Self::English => english,
            Self::Swedish => swedish,
        }
    }

    pub(crate) fn text(self, key: &str) -> &'static str {
        let twins = PHRASES.get(key);
        debug_assert!(twins.is_some(), "no phrase named {key}");
        twins.map_or("?", |twins| self.pick(twins.each_ref()).as_str())
    }

    /// The phrase with each `{name}` replaced by its value.
    pub(crate) fn fill(self, key: &str, values: &[(&str, &str)]) -> String {
        fill(self.text(key), |name| Some(values.iter().find(|(known, _)| *known == name)?.1.to_owned()))
    }
}

/// Replaces each `{name}` in one pass, so that braces in a user's text stay as typed.
pub(crate) fn fill(pattern: &str, mut value_of: impl FnMut(&str) -> Option<String>) -> String {
    let mut filled = String::with_capacity(pattern.len());
    let mut rest = pattern;
    while let Some((before, after)) = rest.split_once('{') {
        let Some((name, after)) = after.split_once('}') else { break };
        let value = value_of(name);
        debug_assert!(value.is_some(), "no value for {name} in {pattern}");
        filled.push_str(before);
        filled.push_str(&value.unwrap_or_default());
        rest = after;
    }
    filled + rest
}

/// Whether the character can steer a terminal or reorder a page.
pub(crate) fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// A user's text on one line, with a space for each character that steers.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if steers(c) { ' ' } else { c }).collect()
}

/// At most `limit` printable characters of a user's text.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// The `{names}` in a pattern.
#[cfg(test)]
pub(crate) fn placeholders(pattern: &str) -> std::collections::BTreeSet<&str> {
    pattern.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_take_the_same_values() {
        for (key, [english, swedish]) in PHRASES.iter() {
            assert_eq!(placeholders(english), placeholders(swedish), "{key}");
        }
    }

    #[test]
    fn braces_in_a_value_are_not_filled_in() {
        assert_eq!(fill("{a} and {b}", |name| Some(format!("{{b}}{name}"))), "{b}a and {b}b");
    }

    #[test]
    fn escape_sequences_and_direction_marks_are_blanked() {
        assert_eq!(printable("a\u{1b}[2Jb\u{202e}c\nd"), "a [2Jb c d");
    }
}
