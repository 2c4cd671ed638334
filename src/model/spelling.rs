//! What two spellings of a label or a name are compared by.

use unicode_normalization::UnicodeNormalization;

const SIGNS: [char; 5] = ['<', '>', '≤', '≥', '+'];

/// The characters of the text that are `kept`, in lower case and one Unicode form.
fn lower_case(text: &str, is_kept: impl Fn(char) -> bool) -> String {
    let mut lower = String::with_capacity(text.len());
    for character in text.chars() {
        // Swedish and English as they are usually typed need no normalising, which is slow.
        let character = match character {
            'Å' => 'å',
            'Ä' => 'ä',
            'Ö' => 'ö',
            'å' | 'ä' | 'ö' => character,
            _ if character.is_ascii() => character.to_ascii_lowercase(),
            _ => {
                return text
                    .nfkc()
                    .filter(is_visible)
                    .flat_map(char::to_lowercase)
                    .filter(|c| is_kept(*c))
                    .collect();
            }
        };
        if is_kept(character) {
            lower.push(character);
        }
    }
    lower
}

fn is_visible(character: &char) -> bool {
    !matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// A label's letters and digits, in lower case.
pub(crate) fn normalised(text: &str) -> String {
    lower_case(text, |c| matches!(c, 'å' | 'ä' | 'ö') || c.is_alphanumeric())
}

/// What tells two labels apart: as [`normalised`], but with the signs that change a meaning, as in `Inlåning <3 mån`,
/// and with a hyphen for whatever stands between two digits, as in `1-3 år`.
pub(super) fn label_key(text: &str) -> String {
    // A quick way for most labels, which are only words.
    let is_plain =
        |c: char| c.is_ascii() && !c.is_ascii_digit() && !SIGNS.contains(&c) || "åäöÅÄÖ".contains(c);
    if text.chars().all(is_plain) {
        return normalised(text);
    }
    let mut key = String::with_capacity(text.len());
    let mut has_gap = false;
    for character in lower_case(text, |_| true).chars() {
        if character == '=' && !has_gap && key.ends_with(['<', '>']) {
            let sign = if key.pop() == Some('<') { '≤' } else { '≥' };
            key.push(sign);
        } else if character.is_alphanumeric() || SIGNS.contains(&character) {
            if has_gap && character.is_ascii_digit() && key.ends_with(|last: char| last.is_ascii_digit()) {
                key.push('-');
            }
            key.push(character);
            has_gap = false;
        } else {
            has_gap = true;
        }
    }
    key
}

/// What is left of a [`label_key`] without its signs and gaps. `None` if it has none.
pub(super) fn without_signs(key: &str) -> Option<String> {
    let is_sign = |character: char| character == '-' || SIGNS.contains(&character);
    key.contains(is_sign).then(|| key.replace(is_sign, ""))
}

/// A name in lower case, with single spaces. Punctuation still tells names apart.
pub(crate) fn folded(text: &str) -> String {
    let lower = lower_case(text, |_| true);
    let mut folded = String::with_capacity(lower.len());
    for word in lower.split_whitespace() {
        folded.push_str(if folded.is_empty() { "" } else { " " });
        folded.push_str(word);
    }
    folded
}
