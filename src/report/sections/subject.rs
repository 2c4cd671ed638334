//! What the sections of a summary share.

use crate::assessment::Assessment;
use crate::language::{Language, phrase};
use crate::rules::Figures;

/// A table on the page is cut after this many rows; the workbook has more.
pub(super) const PAGE_ROWS: usize = 10;

/// A list that is longer would swamp the workbook, and is shown summed or cut.
pub(super) const WORKBOOK_ROWS: usize = 20_000;

/// The note under a table that shows only the first [`WORKBOOK_ROWS`] of `rows`.
pub(super) fn note_if_cut(rows: usize, language: Language) -> Option<String> {
    (rows > WORKBOOK_ROWS).then(|| language.text(phrase::word::FIRST_ROWS_ONLY).to_owned())
}

/// What every section of an accepted submission is made from.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub assessment: &'a Assessment,
    pub figures: &'a Figures,
    pub language: Language,
}
