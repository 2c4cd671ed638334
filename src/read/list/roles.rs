//! What a row's words call it: a total, a part of the row above, or nothing.

use super::headings::Headings;
use super::kind::{ListKind, Origin};
use crate::model::{Labels, PensionItem, Word};
use crate::read::grid::Cell;
use crate::read::text::total::{self, Certainty, TotalLabel};

pub(in crate::read) enum Called<'a> {
    Total,
    OfWhich,
    /// The cell may also be a name, so the arithmetic must decide.
    PerhapsTotal(Cell<'a>, TotalLabel),
    /// A remark is only the word for a total. That makes no total, but explains a row that adds up those above.
    TotalInRemark,
}

pub(in crate::read) struct RowLabels<'a, K: ListKind> {
    pub kind: &'a K,
    pub headings: &'a Headings<K::Column>,
    pub labels: &'a Labels,
    /// With its keys filled in, a row's other texts are names and comments.
    pub has_keys: bool,
}

impl<K: ListKind> RowLabels<'_, K> {
    /// What one of the row's cells says. One in a column for remarks or sources never makes the row a total.
    pub fn called<'c>(&self, cell: Cell<'c>) -> Option<Called<'c>> {
        let column = self.headings.at(cell.at.column.into()).and_then(|heading| heading.column);
        let is_key = column.is_some_and(|column| self.kind.keys().contains(&column));
        let speaks_for_the_row = is_key || !self.has_keys;
        if K::ORIGIN == Origin::Export && !speaks_for_the_row {
            return None;
        }
        let text = cell.text().filter(|text| text.contains(char::is_alphabetic))?;
        let is_of_which = if speaks_for_the_row {
            self.labels.begins_with(&[Word::OfWhich], text)
        } else {
            column.is_some_and(|column| self.kind.holds_names(column))
                && total::is_name_of_part(text, self.labels)
        };
        let called = if is_of_which {
            Called::OfWhich
        } else {
            let label = total_label(text, self.labels)?;
            match K::ORIGIN {
                Origin::Template if speaks_for_the_row || label.certainty == Certainty::Sure => Called::Total,
                Origin::Template => Called::PerhapsTotal(cell, label),
                Origin::Export => label.is_clear().then_some(Called::Total)?,
            }
        };
        if is_key || !self.headings.is_aside(&cell, self.labels) {
            return Some(called);
        }
        total_label(text, self.labels)
            .filter(|label| label.certainty == Certainty::Sure)
            .map(|_| Called::TotalInRemark)
    }
}

pub(in crate::read) fn total_label(text: &str, labels: &Labels) -> Option<TotalLabel> {
    total::parse(text, labels).filter(|_| labels.find::<PensionItem>(text).is_none())
}
