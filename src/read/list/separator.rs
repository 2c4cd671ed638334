//! Which character parts the fields of a list in CSV.

use super::kind::ListKind;
use super::records::separators;
use crate::model::Labels;
use crate::read::text::{decode, utf16_of};

/// The one that gives a line the most known headings, or else the most frequent. `start` is the file's first bytes.
pub(in crate::read) fn separator(start: &[u8], kind: &impl ListKind, labels: &Labels) -> u8 {
    // A character that the start cuts in two must not make the rest look like another encoding.
    let whole_lines =
        start.iter().rposition(|byte| b"\r\n".contains(byte)).filter(|_| utf16_of(start).is_none());
    let text = decode(&start[..whole_lines.unwrap_or(start.len())]);
    let score = |separator: &u8| {
        let separator = char::from(*separator);
        (most_headings(&text, separator, kind, labels), text.matches(separator).count())
    };
    separators(&text).max_by_key(score).unwrap_or(b',')
}

fn most_headings(text: &str, separator: char, kind: &impl ListKind, labels: &Labels) -> Option<usize> {
    const MOST_LINES: usize = 200;
    let is_known = |field: &&str| kind.column(field.trim_matches([' ', '"']), labels).is_some();
    let lines = text.split(['\r', '\n']).take(MOST_LINES);
    lines.map(|line| line.split(separator).filter(is_known).count()).max().filter(|count| *count > 1)
}
