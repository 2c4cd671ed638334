//! Goes through a sheet row by row.

use std::iter;

use super::repeats::Run;
use super::sheet::{PackedCell, ValueKind};
use super::{Cell, Sheet};
use crate::model::CellRef;

#[derive(Clone, Copy)]
pub(in crate::read) struct Row<'a> {
    sheet: &'a Sheet,
    index: u32,
    /// Those of its model, if it is a repeat.
    cells: &'a [PackedCell],
    /// A repeat's own, and otherwise empty.
    payloads: &'a [u64],
}

impl<'a> Row<'a> {
    pub fn index(self) -> u32 {
        self.index
    }

    fn stored_at(self, position: usize) -> PackedCell {
        let cell = self.cells[position];
        PackedCell {
            row: self.index,
            payload: self.payloads.get(position).copied().unwrap_or(cell.payload),
            ..cell
        }
    }

    pub(super) fn stored(self) -> impl Iterator<Item = PackedCell> + Clone {
        (0..self.cells.len()).map(move |position| self.stored_at(position))
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.stored().map(move |stored| self.sheet.unpack(&stored))
    }

    /// Without what is merged into it from above.
    pub fn own_cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.cells().filter(|cell| !cell.look.is_merged_copy)
    }

    /// Its own cells with text.
    pub fn texts(self) -> impl Iterator<Item = Cell<'a>> {
        let texts = self.cells.iter().filter(|stored| stored.kind == ValueKind::Text);
        texts.map(move |stored| self.sheet.unpack(stored)).filter(|cell| !cell.look.is_merged_copy)
    }

    #[inline]
    pub fn cell(self, column: u16) -> Option<Cell<'a>> {
        let position = self.cells.iter().position(|stored| stored.column == column)?;
        Some(self.sheet.unpack(&self.stored_at(position)))
    }

    /// Whether any cell after the first holds a number. It is quick, and true of most rows of data.
    pub fn has_later_number(self) -> bool {
        self.cells.iter().skip(1).any(|stored| stored.kind == ValueKind::Number)
    }

    pub fn has_text(self) -> bool {
        self.cells.iter().any(|stored| stored.kind == ValueKind::Text)
    }
}

impl Sheet {
    /// The rows that hold something, from the top.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows_from(0)
    }

    pub fn rows_from(&self, first: u32) -> impl Iterator<Item = Row<'_>> + Clone {
        let cells = &self.cells[self.position_of(CellRef { row: first, column: 0 })..];
        let whole = cells.chunk_by(|a, b| a.row == b.row);
        let whole = whole.map(|cells| Row { sheet: self, index: cells[0].row, cells, payloads: &[] });
        let repeats = self.repeats.runs_from(first).iter().flat_map(move |run| self.rows_of(run, first));
        let (mut whole, mut repeats) = (whole.peekable(), repeats.peekable());
        iter::from_fn(move || match (whole.peek(), repeats.peek()) {
            (Some(row), Some(repeat)) if repeat.index < row.index => repeats.next(),
            _ => whole.next().or_else(|| repeats.next()),
        })
    }

    fn rows_of<'a>(&'a self, run: &'a Run, first: u32) -> impl Iterator<Item = Row<'a>> + Clone {
        let cells = self.cells_of(run.model);
        (run.rows.start.max(first)..run.rows.end).map(move |index| {
            let payloads = &self.repeats.payloads[run.payloads_of(index..index + 1)];
            Row { sheet: self, index, cells, payloads }
        })
    }

    /// From the bottom.
    pub fn rows_upwards(&self) -> impl Iterator<Item = Row<'_>> {
        let mut whole = self.cells.chunk_by(|a, b| a.row == b.row).rev().map(|cells| cells[0].row).peekable();
        let mut repeats = self.repeats.runs.iter().flat_map(|run| run.rows.clone()).rev().peekable();
        iter::from_fn(move || {
            self.row(if whole.peek() > repeats.peek() { whole.next() } else { repeats.next() }?)
        })
    }

    pub fn row(&self, index: u32) -> Option<Row<'_>> {
        if let Some(run) = self.repeats.runs_from(index).first().filter(|run| run.rows.contains(&index)) {
            return self.rows_of(run, index).next();
        }
        let cells = self.cells_of(index);
        (!cells.is_empty()).then_some(Row { sheet: self, index, cells, payloads: &[] })
    }

    /// The cell that is shown at a place: its own, or one that is merged over it from the left.
    pub fn shown_at(&self, at: CellRef) -> Option<Cell<'_>> {
        let cell = self.row(at.row)?.cells().take_while(|cell| cell.at.column <= at.column).last()?;
        (at.column <= self.last_column_of(cell.at)).then_some(cell)
    }
}
