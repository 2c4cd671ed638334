//! A workbook's findings, each with the cells around it.

use super::frame::Frame;
use crate::language::phrase;
use crate::model::{CellRef, Excerpt, Finding, Severity};
use crate::report::document::{Form, Section, Table, Tone, status, text};
use crate::report::sections::findings;

/// The errors and warnings, and the notes folded away. `excerpts` go with the findings, and `ask` may give one a form.
pub(super) fn sections(
    frame: &Frame,
    found: Vec<Finding>,
    excerpts: &[Option<Excerpt>],
    mut ask: impl FnMut(&Finding) -> Option<Form>,
) -> [Section; 2] {
    let (mut list, mut notes) =
        (frame.section(phrase::section::FINDINGS), frame.section(phrase::section::NOTES).folded());
    for (finding, excerpt) in found.into_iter().zip(excerpts) {
        let form = ask(&finding);
        let (section, tone) = match finding.severity() {
            Severity::Error => (&mut list, Tone::Bad),
            Severity::Note if form.is_none() => (&mut notes, Tone::Muted),
            Severity::Warning | Severity::Note => (&mut list, Tone::Caution),
        };
        section.add(findings::table([finding], frame.language));
        excerpt.iter().for_each(|excerpt| section.add(cells(excerpt, tone)));
        form.into_iter().for_each(|form| section.ask(form));
    }
    [list, notes]
}

fn cells(excerpt: &Excerpt, tone: Tone) -> Table {
    let letters = excerpt.columns.iter().map(|column| CellRef::column_letters(*column));
    let mut table = Table::new("", [String::new()].into_iter().chain(letters));
    for (row, texts) in &excerpt.rows {
        let cell = |(column, shown): (&u16, &String)| {
            if excerpt.at == (CellRef { row: *row, column: *column }) {
                status(format!("{shown}\u{a0}"), tone)
            } else {
                text(shown)
            }
        };
        table.row([text(row + 1)].into_iter().chain(excerpt.columns.iter().zip(texts).map(cell)));
    }
    table
}
