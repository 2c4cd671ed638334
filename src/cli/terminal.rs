//! Writing to the terminal. Text from a workbook is made harmless before it gets there.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};

use crate::language::{Language, printable};
use crate::model::Finding;

fn harmless(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

fn write_line(line: &str) -> Result<()> {
    match writeln!(io::stdout().lock(), "{line}") {
        // The reader has seen enough, as `head` does.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

pub(super) fn print(text: &str) -> Result<()> {
    write_line(&harmless(text))
}

/// All but printable ASCII is escaped, so that nothing steers a terminal and PowerShell's code page garbles nothing.
pub(super) fn print_json(value: &serde_json::Value) -> Result<()> {
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') => char::from(byte).into(),
        _ => format!("\\u{unit:04x}"),
    };
    write_line(&value.to_string().encode_utf16().map(escaped).collect::<String>())
}

/// Goes to standard error, which leaves standard output to the JSON.
pub(super) fn tell(text: &str) {
    _ = writeln!(io::stderr().lock(), "{}", harmless(text));
}

pub(super) fn complain(text: &str) {
    tell(&format!("error: {text}"));
}

pub(super) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

pub(super) fn finding_line(finding: &Finding, language: Language) -> String {
    format!(
        "  {}  {} [{}]",
        finding.severity().name(language),
        finding.one_line(language) + &finding.hint_for_commands(language),
        finding.code()
    )
}

/// Columns from `first_number` on are set flush right.
pub(super) fn table(rows: &[Vec<String>], first_number: usize) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = |(column, (cell, &width))| {
            if column < first_number { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        row.iter().zip(&widths).enumerate().map(padded).collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
