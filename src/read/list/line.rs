//! A line of a list, the same from a CSV file as from a sheet.

use crate::read::grid::{Cell, Value};
use crate::read::text::{date, is_null, is_only_dashes, number};

pub(in crate::read) struct ListLine<'a> {
    /// Counted from zero.
    pub row: u32,
    /// Those that hold something. In CSV they are all text.
    pub cells: &'a [Cell<'a>],
    /// How many fields it has, if it is CSV.
    pub width: Option<usize>,
}

impl<'a> ListLine<'a> {
    pub fn filled(&self) -> impl Iterator<Item = &'a Cell<'a>> + Clone + use<'a> {
        self.cells.iter().filter(|cell| !is_blank(cell))
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.filled().filter_map(Cell::text)
    }

    pub fn is_only_words(&self) -> bool {
        !self.filled().any(|cell| is_number(cell) || is_date(cell))
    }
}

#[inline]
pub(in crate::read) fn is_blank(cell: &Cell) -> bool {
    cell.text().is_some_and(|text| match text.as_bytes().first() {
        // Of all letters and digits, only the N of NULL and NaN begins a blank.
        Some(first) if first.is_ascii_alphanumeric() && !first.eq_ignore_ascii_case(&b'n') => false,
        _ => is_null(text) || is_only_dashes(text),
    })
}

pub(in crate::read) fn is_number(cell: &Cell) -> bool {
    cell.text().map_or(matches!(cell.value, Value::Number(_)), |text| number::parse(text).is_some())
}

pub(in crate::read) fn is_date(cell: &Cell) -> bool {
    cell.text().map_or(matches!(cell.value, Value::Date(_)), |text| date::parse(text).is_some())
}
