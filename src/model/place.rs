//! Where in a workbook something stands, and what was found there.

use std::fmt;
use std::sync::Arc;

/// A cell's row and column, counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CellRef {
    pub row: u32,
    pub column: u16,
}

impl CellRef {
    pub fn column_letters(column: u16) -> String {
        let mut letters = String::new();
        push_letters(&mut letters, column);
        letters
    }

    /// Adds its name, such as `B7`.
    pub fn push_to(self, text: &mut String) {
        push_letters(text, self.column);
        text.push_str(itoa::Buffer::new().format(u64::from(self.row) + 1));
    }
}

fn push_letters(text: &mut String, column: u16) {
    if column >= 26 {
        push_letters(text, column / 26 - 1);
    }
    text.push(char::from(b'A' + (column % 26) as u8));
}

impl fmt::Display for CellRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = String::new();
        self.push_to(&mut name);
        formatter.write_str(&name)
    }
}

/// A cell, a whole sheet or, by default, the whole file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub sheet: Option<Arc<str>>,
    pub cell: Option<CellRef>,
}

impl Place {
    pub fn sheet(name: &Arc<str>) -> Self {
        Self { sheet: Some(name.clone()), cell: None }
    }

    pub fn at(&self, cell: CellRef) -> Self {
        Self { sheet: self.sheet.clone(), cell: Some(cell) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.sheet.as_deref().unwrap_or_default())?;
        self.cell.map_or(Ok(()), |cell| write!(formatter, "!{cell}"))
    }
}

/// What a cell gave. Nothing here turns into zero by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Entry<T> {
    #[default]
    Empty,
    /// The table has no column for it.
    NoColumn,
    /// Already reported as an error.
    Unreadable,
    Given(T),
}

impl<T> Entry<T> {
    pub fn given(self) -> Option<T> {
        match self {
            Self::Given(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Empty | Self::NoColumn)
    }

    pub fn and_then<U>(self, next: impl FnOnce(T) -> Entry<U>) -> Entry<U> {
        match self {
            Self::Empty => Entry::Empty,
            Self::NoColumn => Entry::NoColumn,
            Self::Unreadable => Entry::Unreadable,
            Self::Given(value) => next(value),
        }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Entry<U> {
        self.and_then(|value| Entry::Given(change(value)))
    }
}

/// An entry with its place, so that a rule that needs it can name the cell.
#[derive(Clone, Debug)]
pub(crate) struct Input<T> {
    pub entry: Entry<T>,
    pub place: Place,
}

impl<T> Input<T> {
    pub fn absent(place: Place) -> Self {
        Self { entry: Entry::Empty, place }
    }

    pub fn is_blank(&self) -> bool {
        self.entry.is_blank()
    }

    pub fn as_ref(&self) -> Option<&T> {
        match &self.entry {
            Entry::Given(value) => Some(value),
            _ => None,
        }
    }
}

impl<T: Clone> Input<T> {
    pub fn get(&self) -> Option<T> {
        self.as_ref().cloned()
    }
}

impl<T> Default for Input<T> {
    fn default() -> Self {
        Self::absent(Place::default())
    }
}

#[cfg(test)]
mod tests {
    use super::CellRef;

    #[test]
    fn cells_are_named_as_in_excel() {
        let name = |row, column| CellRef { row, column }.to_string();
        assert_eq!([name(6, 5), name(0, 26), name(1_048_575, 16_383)], ["F7", "AA1", "XFD1048576"]);
    }
}
