//! One sheet. Only filled cells take up memory.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::NaiveDate;

use super::{Cell, Look, Repeats, Value};
use crate::model::{CellRef, Place};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ValueKind {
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
pub(super) struct PackedCell {
    pub row: u32,
    pub column: u16,
    pub kind: ValueKind,
    /// An index into the sheet's looks.
    pub look: u8,
    /// A number's bits, a day number, or the start and length of a text.
    pub payload: u64,
}

impl PackedCell {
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
    pub(super) cells: Vec<PackedCell>,
    /// The rows that are not among `cells`.
    pub(super) repeats: Repeats,
    /// The first is the plain one.
    pub(super) looks: Vec<Look>,
    pub(super) texts: String,
    /// How many spaces a text began with, before it was trimmed.
    pub(super) leading_spaces: BTreeMap<CellRef, usize>,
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
            repeats: Repeats::default(),
            looks: vec![Look::default()],
            texts: String::new(),
            leading_spaces: BTreeMap::new(),
        }
    }

    pub fn place(&self) -> Place {
        Place::sheet(&self.name)
    }

    pub fn at(&self, cell: CellRef) -> Place {
        Place { sheet: Some(self.name.clone()), cell: Some(cell) }
    }

    /// In spaces, whether they are typed or come from its format.
    pub fn indent_of(&self, cell: &Cell) -> usize {
        3 * usize::from(cell.look.indent) + self.leading_spaces.get(&cell.at).unwrap_or(&0)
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

    pub(super) fn cells_of(&self, row: u32) -> &[PackedCell] {
        let from_row = &self.cells[self.position_of(CellRef { row, column: 0 })..];
        &from_row[..from_row.iter().take_while(|cell| cell.row == row).count()]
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

    #[inline]
    pub(super) fn unpack(&self, stored: &PackedCell) -> Cell<'_> {
        let text = || {
            let start = (stored.payload >> 32) as usize;
            let length = stored.payload as u32 as usize;
            &self.texts[start..start + length]
        };
        let value = match stored.kind {
            ValueKind::Number | ValueKind::Serial => Value::Number(f64::from_bits(stored.payload)),
            ValueKind::Text => Value::Text(text()),
            ValueKind::Error => Value::Error(text()),
            ValueKind::Date => Value::Date(
                NaiveDate::from_num_days_from_ce_opt(stored.payload as i32).filter(|_| stored.payload > 0),
            ),
            ValueKind::Truth => Value::Truth(stored.payload != 0),
            ValueKind::Uncalculated => Value::Uncalculated,
        };
        Cell { at: stored.at(), value, look: self.looks[usize::from(stored.look)], unit: None }
    }
}
