//! Reads typed columns from one row of a list.

use chrono::NaiveDate;

use super::columns::Table;
use super::totals::RowAmounts;
use crate::model::layout::Layout;
use crate::model::{CellRef, Currency, Entry, Input, Localised, Message, Place, Term, message};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Row, Sheet, StatedUnit};
use crate::read::list::ListKind;
use crate::read::list::kind::Quoted;

/// One row of a list.
pub(in crate::read) struct Record<'r, 'l, 'a, K: ListKind = Layout> {
    pub reader: &'r mut Reader<'l>,
    pub(super) table: &'r Table<'a, K>,
    pub(super) row: Row<'a>,
    /// A unit in a cell of the row itself.
    pub(super) unit: Option<StatedUnit>,
    pub(super) amounts: &'r mut RowAmounts,
}

impl<'a, K: ListKind> Record<'_, '_, 'a, K> {
    /// Those that the table has, from the left.
    pub fn columns(&self) -> Vec<K::Column> {
        self.table.headings.iter().map(|heading| heading.column).collect()
    }

    /// The row's cells in those columns.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        self.row.cells().filter(|cell| self.table.heading_over(cell).is_some())
    }

    pub fn has_column(&self, column: K::Column) -> bool {
        self.table.heading(column).is_some()
    }

    pub fn cell(&self, column: K::Column) -> Option<Cell<'a>> {
        self.table.cell(self.row, column).map(|cell| cell.under(self.unit))
    }

    /// Whether any of the columns holds more than a zero or a dash.
    pub fn holds_any(&self, columns: &[K::Column]) -> bool {
        columns.iter().any(|column| self.cell(*column).is_some_and(|cell| !cell.is_nothing()))
    }

    pub fn currency_in_heading(&self, column: K::Column) -> Option<Currency> {
        self.table.all_headings.get(column)?.currency
    }

    pub fn row_index(&self) -> u32 {
        self.row.index()
    }

    /// Where the row meets that column, if the table has it.
    pub fn cell_ref(&self, column: K::Column) -> Option<CellRef> {
        self.table.heading(column).map(|heading| CellRef { row: self.row.index(), ..heading.at })
    }

    /// The row's cell in that column, or the table's first heading if there is no such column.
    pub fn place(&self, column: K::Column) -> Place {
        let cell = self.cell_ref(column).or(self.table.headings.first().map(|heading| heading.at));
        Place { cell, ..self.table.sheet.place() }
    }

    pub fn read<T>(
        &mut self,
        column: K::Column,
        read: impl FnOnce(&mut Reader, &Sheet, Cell) -> Entry<T>,
    ) -> Input<T> {
        let blank = if self.has_column(column) { Entry::Empty } else { self.table.absent() };
        let entry = self.cell(column).map_or(blank, |cell| read(self.reader, self.table.sheet, cell));
        Input { entry, place: self.place(column) }
    }

    /// Like [`Self::number`] but with no `Place`, for the sheets that hold millions of cells.
    pub fn bare_number(&mut self, column: K::Column) -> Entry<f64> {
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

    pub fn number(&mut self, column: K::Column) -> Input<f64> {
        Input { entry: self.bare_number(column), place: self.place(column) }
    }

    pub fn text(&mut self, column: K::Column) -> Input<String> {
        self.read(column, |reader, sheet, cell| reader.text(sheet, cell))
    }

    pub fn term<T: Term>(&mut self, column: K::Column) -> Input<T> {
        self.read(column, |reader, sheet, cell| reader.term(sheet, cell))
    }

    pub fn currency(&mut self, column: K::Column) -> Input<Currency> {
        self.read(column, |reader, sheet, cell| reader.currency(sheet, cell))
    }

    pub fn date(&mut self, column: K::Column) -> Input<NaiveDate> {
        let order = self.table.date_order;
        self.read(column, |reader, sheet, cell| reader.date(sheet, cell, order))
    }

    /// With no finding, whatever the cell holds.
    pub fn date_if_any(&self, column: K::Column) -> Option<NaiveDate> {
        self.reader.for_trial().date(self.table.sheet, self.cell(column)?, self.table.date_order).given()
    }

    /// How far the cell's text is indented, in steps of any size.
    pub fn indent(&self, column: K::Column) -> usize {
        self.cell(column).map_or(0, |cell| self.table.sheet.indent_of(&cell))
    }

    /// Reads the column with `read`, and reports it if it is blank.
    pub fn required<T: Clone>(
        &mut self,
        column: K::Column,
        read: impl FnOnce(&mut Self, K::Column) -> Input<T>,
    ) -> Option<T> {
        let input = read(self, column);
        self.reader.findings.require_named(&input, Quoted(column))
    }

    /// Reports a value that can be read but cannot be right. `problem` follows the value in a sentence.
    pub fn refuse<T>(&mut self, column: K::Column, problem: impl Localised) -> Option<T> {
        let value = self.cell(column).map(|cell| cell.shown()).unwrap_or_default();
        self.reader.report(message::ValueFault { value, problem }.at(&self.place(column)));
        None
    }
}
