//! The columns that hold something and are not read. One warning names them all.

use super::headings::heads_asides;
use crate::language::shortened;
use crate::model::{CellRef, Clue, Column, Finding, Labels, Message, Place, Words, message};

/// Whether a column with this heading has no bearing on any figure.
pub(in crate::read) fn is_passed_over(heading: &str, labels: &Labels) -> bool {
    heading == "#"
        || heads_asides(heading, labels)
        || matches!(labels.find(heading), Some(Clue::Index | Clue::Isin))
        || labels.list_column(heading) == Some(Column::Ignored)
}

#[derive(Default)]
pub(in crate::read) struct UnreadColumns(Vec<(String, CellRef)>);

impl UnreadColumns {
    /// `at` is the heading's cell. A column with no heading goes by its letter, and its first cell.
    pub fn add(&mut self, heading: Option<&str>, at: CellRef) {
        const MOST: usize = 200;
        let name = heading.map_or_else(|| CellRef::column_letters(at.column), |text| shortened(text, 60));
        if self.0.len() < MOST && self.0.iter().all(|(known, _)| *known != name) {
            self.0.push((name, at));
        }
    }

    pub fn finding(&mut self, list: &Place, remedy: impl FnOnce() -> Words) -> Option<Finding> {
        self.0.sort_by_key(|(_, at)| at.column);
        let (_, first) = self.0.first()?;
        let names: Vec<&str> = self.0.iter().map(|(name, _)| name.as_str()).collect();
        // The message has the first quotation mark and the last.
        let value = Words::of(|language| names.join(language.pick("”, “", "”, ”")));
        Some(message::ColumnNotRead { value, remedy: remedy() }.at(&list.at(*first)))
    }
}
