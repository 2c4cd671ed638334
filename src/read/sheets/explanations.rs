//! The bank's answers to warnings: a code, and after it why the figure is right.
//!
//! The sheet holds no figures, and banks have long kept their own notes under this name. So nothing on it is an error.

use crate::model::{Code, Message, layout, message};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::first_headings;

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) {
    let headings =
        first_headings(reader.labels, sheet, &layout::EXPLANATIONS).map(|headings| headings.last_row.index());
    let mut is_ours = headings.is_some();
    for row in sheet.rows_from(headings.map_or(0, |row| row + 1)) {
        let mut cells = row.cells();
        let Some(first) = cells.next() else { continue };
        let words: Vec<String> = cells.map(|cell| cell.shown()).collect();
        match code_in(&first.shown()) {
            Some(code) if !words.is_empty() => {
                reader.findings.explain(code, &words.join(" "));
                is_ours = true;
            }
            None if headings.is_some() => {
                reader.report(message::UnmatchedExplanation { value: first.shown() }.at(&sheet.at(first.at)))
            }
            _ => {}
        }
    }
    if !is_ours && sheet.rows().next().is_some() {
        reader.report(message::SheetNotRead.at(&sheet.place()));
    }
}

/// Takes it as copied from a receipt or a terminal, with brackets, capitals or other dashes.
fn code_in(text: &str) -> Option<Code> {
    let words: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("-").to_lowercase().parse().ok()
}
