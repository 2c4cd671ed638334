//! The warnings that were given when the workbook was filled in: each code, and its words in Swedish and in English.

use crate::language::{phrase, shortened};
use crate::model::{CellRef, Code, Finding, Localised, Severity, Words};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;

const LONGEST_WARNING: usize = 3000;

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) {
    for (code, warning, at) in rows(sheet) {
        let wording = Words::of(|language| {
            language.fill(phrase::kept::WhenFilledIn { warning: &warning.text(language) })
        });
        reader.report(Finding::kept(code, wording).moved_to(&sheet.at(at)));
    }
}

pub(in crate::read) fn rows(sheet: &Sheet) -> impl Iterator<Item = (Code, Words, CellRef)> {
    sheet.rows().filter_map(|row| {
        let cells: Vec<_> = row.cells().take(3).collect();
        let [code, swedish, others @ ..] = &cells[..] else { return None };
        let kept = code.shown().parse().ok().filter(|code: &Code| code.severity() != Severity::Error)?;
        let english = others.first().unwrap_or(swedish);
        let warning =
            Words::of(|language| shortened(&language.pick(english, swedish).shown(), LONGEST_WARNING));
        Some((kept, warning, code.at))
    })
}
