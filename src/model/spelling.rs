//! What two spellings of a label or a name are compared by.

use unicode_normalization::UnicodeNormalization;

/// Swedish and English as they are usually typed need no normalising, which is slow.
fn is_plain(text: &str) -> bool {
    text.is_ascii() || text.chars().all(|c| c.is_ascii() || ('À'..='ÿ').contains(&c))
}

/// The text in lower case and one Unicode form, without invisible characters.
fn lower_case(text: &str) -> String {
    if is_plain(text) {
        let mut lower = String::with_capacity(text.len());
        text.chars().for_each(|c| {
            if c.is_ascii() { lower.push(c.to_ascii_lowercase()) } else { lower.extend(c.to_lowercase()) }
        });
        return lower;
    }
    let is_invisible = |c: &char| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    text.nfkc().filter(|c| !is_invisible(c)).flat_map(char::to_lowercase).collect()
}

/// A label's letters and digits, in lower case.
pub(crate) fn normalised(text: &str) -> String {
    let mut letters = lower_case(text);
    letters.retain(char::is_alphanumeric);
    letters
}

/// A name in lower case, with single spaces. Punctuation still tells names apart.
pub(crate) fn folded(text: &str) -> String {
    let lower = lower_case(text);
    let is_tidy = lower.split(' ').all(|word| !word.is_empty() && !word.contains(char::is_whitespace));
    if is_tidy { lower } else { lower.split_whitespace().collect::<Vec<_>>().join(" ") }
}
