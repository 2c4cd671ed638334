//! Tells the totals in a list of exposures or of holdings from its rows, which have no item to be known by.

use super::headings::{CellsByColumn, ListHeadings};
use crate::model::{Column, Labels, Oddity, Word};
use crate::read::list::line::ListLine;
use crate::read::text::total::{self, Certainty};

/// What says that a line is about one borrower or one bond.
const DESCRIBING: [Column; 7] = {
    use Column::*;
    [ExposureClass, IssuerCategory, Sector, IndustryCode, Country, MaturityDate, Rating]
};

/// `Some` if the line is a total or a part of the row above. `adds_up` says whether its amount is the sum of at least
/// so many rows above it.
pub(super) fn total_in(
    line: &ListLine,
    cells: &CellsByColumn,
    headings: &ListHeadings,
    labels: &Labels,
    adds_up: impl Fn(usize) -> bool,
) -> Option<Oddity> {
    let has = |columns: &[Column]| columns.iter().any(|column| cells.get(*column).is_some());
    let (is_described, has_id) = (has(&DESCRIBING), has(&[Column::ContractId]));
    for cell in line.filled() {
        let column = headings.at(cell.at.column.into()).and_then(|heading| heading.column);
        // With an Id of its own, a row's other texts are names and comments.
        if is_described && has_id && column != Some(Column::ContractId) || headings.is_aside(cell, labels) {
            continue;
        }
        let Some(text) = cell.text().filter(|text| text.contains(char::is_alphabetic)) else { continue };
        let may_be_name = column.is_none_or(|column| column.holds_names() || column == Column::ContractId);
        let is_total = total::parse(text, labels).is_some_and(|label| {
            label.certainty == Certainty::Sure
                || label.is_clear() && (!is_described || !may_be_name || adds_up(1))
        });
        if is_total || labels.begins_with(&[Word::OfWhich], text) && text.contains(' ') {
            return Some(Oddity::Total);
        }
    }
    let is_named = has_id || has(&[Column::Counterparty, Column::CounterpartyGroup]);
    (!is_described && !is_named && adds_up(2)).then_some(Oddity::UnlabelledTotal)
}
