//! Amounts that stand in no table.

use super::cells::Reader;
use super::grid::{Cell, Row, Sheet};
use super::list::ListColumn;
use super::list::kind::quoted_all;
use super::surroundings::{column_codes, term_with_unit};
use super::text::total;
use crate::model::{Field, Item, Message, message};

/// Reports amounts above the row `end`, where no table has begun. A label with one value is a field.
pub(super) fn refuse_amounts_above<C: ListColumn>(
    reader: &mut Reader,
    sheet: &Sheet,
    end: Option<u32>,
    headings: &[C],
) {
    let labels = reader.labels;
    let is_total =
        |row: &Row| row.cells().any(|cell| cell.text().is_some_and(|text| total::is_total(text, labels)));
    let is_amounts = |row: &Row| {
        let is_label = |cell: Cell| cell.text().is_some_and(|text| labels.find::<Item>(text).is_some());
        let enough = if end.is_none() || row.cells().any(is_label) { 1 } else { 3 };
        row.cells().filter(Cell::is_figure).count() >= enough
    };
    let is_field =
        |row: &Row| row.cells().any(|cell| term_with_unit::<Field>(labels, sheet, &cell).is_some());
    let above = sheet.rows().take_while(|row| end.is_none_or(|end| row.index() < end));
    let mut stray = above.filter(|row| {
        is_amounts(row) && !is_field(row) && !is_total(row) && column_codes(row.cells()).is_none()
    });
    if let Some(cell) = stray.next().and_then(|row| row.cells().find(Cell::looks_like_amount)) {
        reader.report(message::NoTable { headings: quoted_all(headings) }.at(&sheet.at(cell.at)));
    }
}
