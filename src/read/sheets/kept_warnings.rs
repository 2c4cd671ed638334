//! The warnings that were given when the workbook was filled in: each code, and its words in Swedish and in English.

use crate::language::{phrase, shortened};
use crate::model::{Code, Finding, Severity, Words};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;

const LONGEST_WARNING: usize = 3000;

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) {
    for row in sheet.rows() {
        let cells: Vec<_> = row.cells().take(3).collect();
        let [code, swedish, others @ ..] = &cells[..] else { continue };
        let Some(kept) = code.shown().parse().ok().filter(|code: &Code| code.severity() != Severity::Error)
        else {
            continue;
        };
        let wording = Words::of(|language| {
            let warning = &shortened(
                &language.pick(others.first().unwrap_or(swedish), swedish).shown(),
                LONGEST_WARNING,
            );
            language.fill(phrase::kept::WhenFilledIn { warning })
        });
        reader.report(Finding::kept(kept, wording).moved_to(&sheet.at(code.at)));
    }
}
