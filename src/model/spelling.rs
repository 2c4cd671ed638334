//! What two spellings of a label or a name are compared by.

use unicode_normalization::UnicodeNormalization;

/// The text in lower case and one Unicode form, without invisible characters.
fn lower_case(text: &str) -> String {
    // Swedish and English as they are usually typed need no normalising, which is slow.
    if text.chars().all(|c| c.is_ascii() || ('À'..='ÿ').contains(&c)) {
        return text.to_lowercase();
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
    lower_case(text).split_whitespace().collect::<Vec<_>>().join(" ")
}
