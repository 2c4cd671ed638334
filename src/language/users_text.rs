//! Makes a user's text safe to show.

use std::path::Path;

/// Whether the character can steer a terminal or reorder a page.
fn steers(c: char) -> bool {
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

/// The last part of a path.
pub(crate) fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

#[cfg(test)]
mod tests {
    #[test]
    fn escape_sequences_and_direction_marks_are_blanked() {
        assert_eq!(super::printable("a\u{1b}[2Jb\u{202e}c\nd"), "a [2Jb c d");
    }
}
