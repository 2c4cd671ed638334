//! Splits a CSV file's text into lines of fields.

use anyhow::{Result, bail};

#[derive(Clone)]
pub(in crate::read) struct Line {
    pub number: u64,
    pub fields: Vec<String>,
}

pub(in crate::read) fn split(text: &str, separator: u8) -> Result<Vec<Line>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let line = |record: csv::StringRecord| {
        // The position is where the search for the record began, which may be an empty line.
        let (line, byte) =
            record.position().map_or((0, 0), |position| (position.line(), position.byte() as usize));
        let empty_lines = text.bytes().skip(byte).take_while(|byte| *byte == b'\n').count();
        let fields = record.iter().map(|field| field.trim().trim_matches('"').trim().to_owned());
        Line { number: line + empty_lines as u64, fields: fields.collect() }
    };
    Ok(reader.records().map(|record| record.map(line)).collect::<Result<_, _>>()?)
}

pub(in crate::read) fn check_quotes(text: &str, separator: u8) -> Result<()> {
    match unclosed_quote(text, separator) {
        Some(line) => {
            bail!("line {line}: a quote (\") is never closed. Remove it, or close it on the same line")
        }
        None => Ok(()),
    }
}

/// The line of a quote that is never closed, or only by the next one on another line: it would swallow what lies between.
pub(in crate::read) fn unclosed_quote(text: &str, separator: u8) -> Option<usize> {
    memchr::memchr(b'"', text.as_bytes())?;
    let separator = char::from(separator);
    let mut rest = text;
    while !rest.is_empty() {
        if let Some(quoted) = rest.strip_prefix('"') {
            let (inside, after) = split_at_closing_quote(quoted);
            let ends_field =
                after.is_some_and(|after| after.is_empty() || after.starts_with([separator, '\n']));
            let holds_a_line =
                inside.lines().count() > 1 && (!ends_field || inside.matches(separator).count() > 2);
            let Some(after) = after.filter(|_| !holds_a_line) else {
                return Some(1 + text[..text.len() - rest.len()].matches('\n').count());
            };
            rest = after;
        }
        rest = rest.split_once([separator, '\n']).map_or("", |(_, next)| next);
    }
    None
}

/// What is quoted, and what follows the closing quote if there is one. Two quotes stand for one.
fn split_at_closing_quote(quoted: &str) -> (&str, Option<&str>) {
    let mut start = 0;
    while let Some(quote) = quoted[start..].find('"').map(|offset| start + offset) {
        if !quoted[quote + 1..].starts_with('"') {
            return (&quoted[..quote], Some(&quoted[quote + 1..]));
        }
        start = quote + 2;
    }
    (quoted, None)
}
