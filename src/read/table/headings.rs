//! Finds the rows that are a list's headings.

use crate::model::Labels;
use crate::read::grid::{Cell, Row, Sheet};
use crate::read::list::ListKind;
use crate::read::list::headings::{Currencies, HeadingReader, Headings};
use crate::read::list::kind::Origin;
use crate::read::list::line::{is_date, is_number};

pub(in crate::read) struct HeadingRows<'a, C> {
    /// The same row, unless the headings take two.
    pub first_row: Row<'a>,
    pub last_row: Row<'a>,
    pub headings: Headings<C>,
}

pub(in crate::read) fn first_headings<'a, K: ListKind>(
    labels: &Labels,
    sheet: &'a Sheet,
    kind: &K,
) -> Option<HeadingRows<'a, K::Column>> {
    sheet.rows().find_map(|row| headings_at(labels, sheet, kind, row))
}

pub(super) fn headings_at<'a, K: ListKind>(
    labels: &Labels,
    sheet: &'a Sheet,
    kind: &K,
    row: Row<'a>,
) -> Option<HeadingRows<'a, K::Column>> {
    if row.has_later_number() || !row.cells().any(|cell| cell.text().is_some_and(has_letters)) {
        return None;
    }
    let reader = HeadingReader { kind, labels, currencies: Currencies::OfSheet(sheet) };
    let upper = reader.row(row.index(), row.cells());
    let below = sheet.row(row.index() + 1).filter(|below| is_words::<K>(row) && is_words::<K>(*below));
    if let Some(below) = below {
        let lower = reader.row(below.index(), below.own_cells());
        let stacked = reader.stacked(&upper, &lower);
        let uses_upper = upper.known().next().is_some() || stacked.names_more_than(&lower);
        let uses_lower = stacked.known().any(|(_, heading)| heading.at.row == below.index());
        if uses_upper && uses_lower && are_enough(&stacked, kind) {
            return Some(HeadingRows { first_row: row, last_row: below, headings: stacked });
        }
    }
    let own = if row.own_cells().count() < row.cells().count() {
        reader.row(row.index(), row.own_cells())
    } else {
        upper
    };
    are_enough(&own, kind).then_some(HeadingRows { first_row: row, last_row: row, headings: own })
}

fn has_letters(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

fn is_words<K: ListKind>(row: Row) -> bool {
    match K::ORIGIN {
        // The first cell may be a row number.
        Origin::Template => !row.has_later_number() && row.cells().filter(Cell::is_figure).count() <= 1,
        Origin::Export => !row.cells().any(|cell| is_number(&cell) || is_date(&cell)),
    }
}

fn are_enough<K: ListKind>(headings: &Headings<K::Column>, kind: &K) -> bool {
    match K::ORIGIN {
        Origin::Template => headings.known().count() >= 2,
        Origin::Export => {
            headings.has_all(kind.keys()) && headings.all().filter(|it| has_letters(&it.text)).count() >= 2
        }
    }
}
