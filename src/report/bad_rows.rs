//! Every row of a list that cannot be entered, as CSV.

use std::io;

use super::plain::Csv;
use crate::language::Language;
use crate::model::{BadRows, Term};

const HEADINGS: [&str; 8] = ["file", "sheet", "line", "cell", "id", "column", "code", "message"];

pub(crate) fn render(bad_rows: &BadRows, language: Language) -> io::Result<Vec<u8>> {
    let csv = Csv(language);
    let mut file = [Csv::UTF8_MARK.as_bytes(), &csv.line(HEADINGS)?].concat();
    for row in bad_rows.rows() {
        let fault = &row.fault;
        let sheet = fault.sheet().filter(|sheet| **sheet != *row.file).unwrap_or_default();
        let (line, cell) = (row.line.to_string(), fault.cell().unwrap_or_default());
        let fields = [
            &row.file,
            sheet,
            &line,
            &cell,
            &row.id,
            row.column.label(language),
            fault.code(),
            &fault.message(language),
        ];
        file.extend(csv.line(fields.map(Csv::text))?);
    }
    Ok(file)
}

/// Tells one of ours from a user's file of the same name.
pub(crate) fn is_such_a_file(bytes: &[u8]) -> bool {
    let headings = bytes.strip_prefix(Csv::UTF8_MARK.as_bytes()).unwrap_or(bytes);
    [",", ";"].iter().any(|separator| headings.starts_with(HEADINGS.join(separator).as_bytes()))
}
