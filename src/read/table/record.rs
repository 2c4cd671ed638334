//! Reads typed columns from one row of a list.

use chrono::NaiveDate;

use super::columns::Table;
use super::totals::RowAmounts;
use crate::model::{CellRef, Column, Currency, Entry, Input, Place, Term};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Row, Sheet, StatedUnit};

/// One row of a list.
pub(in crate::read) struct Record<'r, 'l, 'a> {
    pub reader: &'r mut Reader<'l>,
    pub(super) table: &'r Table<'a>,
    pub(super) row: Row<'a>,
    /// A unit in a cell of the row itself.
    pub(super) unit: Option<StatedUnit>,
    pub(super) amounts: &'r mut RowAmounts,
}

impl<'a> Record<'_, '_, 'a> {
    pub fn has_column(&self, column: Column) -> bool {
        self.table.heading(column).is_some()
    }

    pub fn cell(&self, column: Column) -> Option<Cell<'a>> {
        self.table.cell(self.row, column).map(|cell| cell.under(self.unit))
    }

    /// Whether any of the columns holds more than a zero or a dash.
    pub fn holds_any(&self, columns: &[Column]) -> bool {
        columns.iter().any(|column| self.cell(*column).is_some_and(|cell| !cell.is_nothing()))
    }

    pub fn row_index(&self) -> u32 {
        self.row.index()
    }

    /// Where the row meets that column, if the table has it.
    pub fn cell_ref(&self, column: Column) -> Option<CellRef> {
        self.table.heading(column).map(|heading| CellRef { row: self.row.index(), ..heading.at })
    }

    /// The row's cell in that column, or the table's first heading if there is no such column.
    pub fn place(&self, column: Column) -> Place {
        let cell = self.cell_ref(column).or(self.table.headings.first().map(|heading| heading.at));
        Place { cell, ..self.table.sheet.place() }
    }

    pub fn read<T>(
        &mut self,
        column: Column,
        read: impl FnOnce(&mut Reader, &Sheet, Cell) -> Entry<T>,
    ) -> Input<T> {
        let blank = if self.has_column(column) { Entry::Empty } else { self.table.absent() };
        let entry = self.cell(column).map_or(blank, |cell| read(self.reader, self.table.sheet, cell));
        Input { entry, place: self.place(column) }
    }

    /// Like [`Self::number`] but with no `Place`, for the sheets that hold millions of cells.
    pub fn bare_number(&mut self, column: Column) -> Entry<f64> {
        let Some(heading) = self.table.heading(column) else { return self.table.absent() };
        let cell =
            self.row.cell(heading.at.column).map(|cell| self.table.dressed(cell, heading).under(self.unit));
        let entry =
            cell.map_or(Entry::Empty, |cell| self.reader.number(self.table.sheet, cell, &heading.kind));
        if let Entry::Given(amount) = entry {
            self.amounts.set(heading.slot, amount);
        }
        entry
    }

    pub fn number(&mut self, column: Column) -> Input<f64> {
        Input { entry: self.bare_number(column), place: self.place(column) }
    }

    pub fn text(&mut self, column: Column) -> Input<String> {
        self.read(column, |reader, sheet, cell| reader.text(sheet, cell))
    }

    pub fn term<T: Term>(&mut self, column: Column) -> Input<T> {
        self.read(column, |reader, sheet, cell| reader.term(sheet, cell))
    }

    pub fn currency(&mut self, column: Column) -> Input<Currency> {
        self.read(column, |reader, sheet, cell| reader.currency(sheet, cell))
    }

    pub fn date(&mut self, column: Column) -> Input<NaiveDate> {
        let order = self.table.date_order;
        self.read(column, |reader, sheet, cell| reader.date(sheet, cell, order))
    }

    /// Reads the column with `read`, and reports it if it is blank.
    pub fn required<T: Clone>(
        &mut self,
        column: Column,
        read: impl FnOnce(&mut Self, Column) -> Input<T>,
    ) -> Option<T> {
        let input = read(self, column);
        self.reader.findings.require(&input, column)
    }
}
