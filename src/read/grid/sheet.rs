//! One sheet. Only filled cells take up memory.

use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::NaiveDate;

use super::{Cell, Look, Value};
use crate::model::{CellRef, Place};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    /// A number that calamine takes for a date. It is settled once its format is known.
    Serial,
    Text,
    Date,
    Truth,
    Error,
    Uncalculated,
}

/// Sixteen bytes a cell, since a sheet may hold millions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    pub row: u32,
    pub column: u16,
    pub kind: Kind,
    /// An index into the sheet's looks.
    pub look: u8,
    /// A number's bits, a day number, or the start and length of a text.
    pub payload: u64,
}

impl Stored {
    pub fn at(&self) -> CellRef {
        CellRef { row: self.row, column: self.column }
    }
}

#[derive(Debug, Default)]
pub(in crate::read) struct Hidden {
    pub sheet: bool,
    /// In rising order.
    pub rows: Vec<u32>,
    pub columns: Vec<RangeInclusive<u16>>,
}

impl Hidden {
    pub fn has_row(&self, row: u32) -> bool {
        self.rows.binary_search(&row).is_ok()
    }

    pub fn has_column(&self, column: u16) -> bool {
        self.columns.iter().any(|columns| columns.contains(&column))
    }
}

/// Cells that are shown as one, by their top left and bottom right.
#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Merge {
    pub first: CellRef,
    pub last: CellRef,
}

#[derive(Debug)]
pub(in crate::read) struct Sheet {
    pub name: Arc<str>,
    pub hidden: Hidden,
    /// Values that a merged cell hides, each with the cell that is shown. They are not among the cells.
    pub covered: Vec<(CellRef, String, CellRef)>,
    /// By their first cells.
    pub(super) merges: Vec<Merge>,
    pub(super) cells: Vec<Stored>,
    /// The first is the plain one.
    pub(super) looks: Vec<Look>,
    pub(super) texts: String,
}

#[derive(Clone, Copy)]
pub(in crate::read) struct Row<'a> {
    sheet: &'a Sheet,
    cells: &'a [Stored],
}

impl<'a> Row<'a> {
    pub fn index(self) -> u32 {
        self.cells.first().map_or(0, |cell| cell.row)
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.cells.iter().map(move |stored| self.sheet.unpack(stored))
    }

    /// Without what is merged into it from above.
    pub fn own_cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.cells().filter(|cell| !cell.look.is_merged_copy)
    }

    pub fn cell(self, column: u16) -> Option<Cell<'a>> {
        self.cells.iter().find(|stored| stored.column == column).map(|stored| self.sheet.unpack(stored))
    }

    /// Whether any cell after the first holds a number. It is quick, and true of most rows of data.
    pub fn has_later_number(self) -> bool {
        self.cells.iter().skip(1).any(|stored| stored.kind == Kind::Number)
    }
}

impl Sheet {
    pub(super) fn new(name: Arc<str>, is_hidden: bool) -> Self {
        let hidden = Hidden { sheet: is_hidden, ..Hidden::default() };
        Self {
            name,
            hidden,
            covered: Vec::new(),
            merges: Vec::new(),
            cells: Vec::new(),
            looks: vec![Look::default()],
            texts: String::new(),
        }
    }

    pub fn place(&self) -> Place {
        Place::sheet(&self.name)
    }

    pub fn at(&self, cell: CellRef) -> Place {
        Place { sheet: Some(self.name.clone()), cell: Some(cell) }
    }

    /// The rows that hold something, from the top.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.rows_from(0)
    }

    pub fn rows_from(&self, first: u32) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        let cells = &self.cells[self.position_of(CellRef { row: first, column: 0 })..];
        cells.chunk_by(|a, b| a.row == b.row).map(|cells| Row { sheet: self, cells })
    }

    pub fn row(&self, index: u32) -> Option<Row<'_>> {
        self.rows_from(index).next().filter(|row| row.index() == index)
    }

    /// The cell that is shown at a place: its own, or one that is merged over it from the left.
    pub fn shown_at(&self, at: CellRef) -> Option<Cell<'_>> {
        let cell = self.row(at.row)?.cells().take_while(|cell| cell.at.column <= at.column).last()?;
        (at.column <= self.last_column_of(cell.at)).then_some(cell)
    }

    /// How far to the right a cell is merged.
    pub fn last_column_of(&self, at: CellRef) -> u16 {
        let found = self.merges.binary_search_by_key(&at, |merge| merge.first);
        found.map_or(at.column, |index| self.merges[index].last.column)
    }

    /// Where among the cells one at that place is, or would be.
    pub(super) fn position_of(&self, at: CellRef) -> usize {
        self.cells.partition_point(|cell| cell.at() < at)
    }

    pub(super) fn find(&self, at: CellRef) -> Option<usize> {
        let position = self.position_of(at);
        self.cells.get(position).filter(|cell| cell.at() == at).map(|_| position)
    }

    /// Returns its payload.
    pub(super) fn store_text(&mut self, text: &str) -> u64 {
        let payload = (self.texts.len() as u64) << 32 | text.len() as u64;
        self.texts.push_str(text);
        payload
    }

    /// `None` past 256 looks that change what a cell says, which no real sheet has.
    pub(super) fn index_of_look(&mut self, look: Look) -> Option<u8> {
        let index = self.looks.iter().position(|known| *known == look).unwrap_or(self.looks.len());
        if index == self.looks.len() {
            self.looks.push(look);
        }
        index.try_into().ok()
    }

    pub(super) fn unpack(&self, stored: &Stored) -> Cell<'_> {
        let text = || {
            let start = (stored.payload >> 32) as usize;
            let length = stored.payload as u32 as usize;
            &self.texts[start..start + length]
        };
        let value = match stored.kind {
            Kind::Number | Kind::Serial => Value::Number(f64::from_bits(stored.payload)),
            Kind::Text => Value::Text(text()),
            Kind::Error => Value::Error(text()),
            Kind::Date => Value::Date(
                NaiveDate::from_num_days_from_ce_opt(stored.payload as i32).filter(|_| stored.payload > 0),
            ),
            Kind::Truth => Value::Truth(stored.payload != 0),
            Kind::Uncalculated => Value::Uncalculated,
        };
        Cell { at: stored.at(), value, look: self.looks[usize::from(stored.look)], unit: None }
    }
}
