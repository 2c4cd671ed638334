//! The one way to find a list by its column headings and to read typed columns from it.

use std::collections::BTreeSet;

use chrono::NaiveDate;

use super::cells::{Reader, Sum};
use super::grid::{Cell, Row, Sheet, Value};
use super::text::date::{self, Order};
use crate::model::layout::{Layout, ValueKind};
use crate::model::{
    CellRef, Code, Column, Currency, Entry, Field, Input, Item, Labels, Place, SheetKind, Term, Word,
};

struct Heading {
    column: Column,
    at: CellRef,
    kind: ValueKind,
}

/// One row of headings and what follows from it.
struct Table<'a> {
    sheet: &'a Sheet,
    layout: &'static Layout,
    heading_row: Row<'a>,
    headings: Vec<Heading>,
    date_order: Option<Order>,
    /// The columns with an unknown heading that have been looked at.
    other_columns: BTreeSet<u16>,
    /// A column that seems to be missing may be the one whose heading was reported.
    has_broken_heading: bool,
}

/// The first row with the layout's headings.
pub(super) fn heading_row<'a>(labels: &Labels, sheet: &'a Sheet, layout: &Layout) -> Option<Row<'a>> {
    sheet.rows().find(|row| is_heading_row(labels, *row, layout))
}

fn columns_in<'a>(
    labels: &'a Labels,
    row: Row<'a>,
    layout: &'a Layout,
) -> impl Iterator<Item = (Column, CellRef)> {
    let named = row.cells().filter_map(|cell| Some((labels.find::<Column>(cell.text()?)?, cell.at)));
    named.filter(|(column, _)| layout.columns.contains(column))
}

fn is_heading_row(labels: &Labels, row: Row, layout: &Layout) -> bool {
    !row.cells().any(|cell| matches!(cell.value, Value::Number(_)))
        && columns_in(labels, row, layout).count() >= 2
}

/// Reports amounts above the row `end`, where no table has begun. A label with one value is a field.
pub(super) fn refuse_amounts_above<T: Term>(
    reader: &mut Reader,
    sheet: &Sheet,
    end: Option<u32>,
    headings: &[T],
) {
    let labels = reader.labels;
    let is_total = |row: &Row| row.cells().any(|cell| cell.text().is_some_and(|text| labels.is_total(text)));
    let is_amounts = |row: &Row| {
        let is_label = |cell: Cell| cell.text().is_some_and(|text| labels.find::<Item>(text).is_some());
        let enough = if end.is_none() || row.cells().any(is_label) { 1 } else { 3 };
        row.cells().filter(Cell::is_figure).count() >= enough
    };
    let is_field =
        |row: &Row| row.cells().any(|cell| cell.text().and_then(|t| labels.find::<Field>(t)).is_some());
    let above = sheet.rows().take_while(|row| end.is_none_or(|end| row.index() < end));
    let mut stray = above.filter(|row| is_amounts(row) && !is_field(row) && !is_total(row));
    if let Some(cell) = stray.next().and_then(|row| row.cells().find(Cell::looks_like_amount)) {
        reader.report(Code::NoTable.at(&sheet.at(cell.at)).listing("headings", headings.iter().copied()));
    }
}

/// Calls `visit` for each row of the list, leaving out headings, totals, of-which rows and remarks.
pub(super) fn read_rows(
    reader: &mut Reader,
    sheet: &Sheet,
    layout: &'static Layout,
    mut visit: impl FnMut(&mut Record),
) {
    let first = heading_row(reader.labels, sheet, layout);
    refuse_amounts_above(reader, sheet, first.map(Row::index), layout.columns);
    let Some(first) = first else { return };
    let errors_before = reader.findings.error_count();
    let mut table = Table::new(reader, sheet, layout, first);
    let mut totals = Totals::default();
    for row in sheet.rows().skip_while(|row| row.index() <= first.index()) {
        if is_heading_row(reader.labels, row, layout) {
            table = Table::new(reader, sheet, layout, row);
            continue;
        }
        match table.role_of(reader.labels, row) {
            Role::Total => totals.add_total(&table, row),
            Role::OfWhich => {}
            role => {
                table.check_other_columns(reader, row);
                if role == Role::Record {
                    visit(&mut Record { reader, table: &table, row, totals: &mut totals });
                }
            }
        }
    }
    if reader.findings.error_count() == errors_before {
        totals.check(reader, sheet);
    }
}

#[derive(PartialEq)]
enum Role {
    Record,
    Total,
    OfWhich,
    Remark,
}

impl<'a> Table<'a> {
    fn new(reader: &mut Reader, sheet: &'a Sheet, layout: &'static Layout, heading_row: Row<'a>) -> Self {
        let mut table = Self {
            sheet,
            layout,
            heading_row,
            headings: Vec::new(),
            date_order: None,
            other_columns: BTreeSet::new(),
            has_broken_heading: false,
        };
        for (column, at) in columns_in(reader.labels, heading_row, layout) {
            if table.heading(column).is_some() {
                reader.report(Code::DuplicateColumn.at(&sheet.at(at)).naming("column", column));
            }
            table.headings.push(Heading { column, at, kind: layout.kind(column) });
        }
        if let Some(dates) = table.heading(Column::Date) {
            let below = sheet.rows().skip_while(|row| row.index() <= heading_row.index());
            table.date_order = date::order_of(below.filter_map(|row| row.cell(dates.at.column)?.text()));
        }
        table
    }

    fn heading(&self, column: Column) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column == column)
    }

    /// What a row has in a column that the table lacks.
    fn absent<T>(&self) -> Entry<T> {
        if self.has_broken_heading { Entry::Unreadable } else { Entry::NoColumn }
    }

    fn cell(&self, row: Row<'a>, column: Column) -> Option<Cell<'a>> {
        row.cell(self.heading(column)?.at.column)
    }

    fn role_of(&self, labels: &Labels, row: Row<'a>) -> Role {
        let key = self.cell(row, self.layout.key).or_else(|| self.cell(row, Column::Date));
        // With the key filled in, other labels are names: "Total SA" is a counterparty.
        let texts =
            row.cells().filter(|cell| key.is_none_or(|key| key.at == cell.at)).filter_map(|cell| cell.text());
        for text in texts.filter(|text| text.contains(char::is_alphabetic)) {
            match labels.opening(text) {
                Some((Word::Total | Word::Net, _)) => return Role::Total,
                Some((Word::OfWhich, _)) => return Role::OfWhich,
                _ => {}
            }
        }
        let mut filled =
            self.headings.iter().filter_map(|heading| Some((heading, row.cell(heading.at.column)?)));
        match (filled.next(), filled.next()) {
            (None, _) => Role::Remark,
            (Some((heading, cell)), None) => {
                let is_key_label = heading.column == self.layout.key && heading.kind == ValueKind::Text;
                let is_words = cell.text().is_some() && !cell.looks_like_amount();
                if is_words && !is_key_label { Role::Remark } else { Role::Record }
            }
            _ => Role::Record,
        }
    }

    /// Reports, once each, the columns that hold something under a heading that is not the layout's.
    fn check_other_columns(&mut self, reader: &mut Reader, row: Row) {
        let is_known = |cell: &Cell| self.headings.iter().any(|heading| heading.at.column == cell.at.column);
        for cell in row.cells().filter(|cell| !is_known(cell)) {
            let heading = self.heading_row.cell(cell.at.column);
            // On a sheet of cash flows, any other column of amounts is flows that would be lost.
            let holds_flows = matches!(self.layout.sheet, SheetKind::Detailed | SheetKind::PensionFlows);
            let is_lost = holds_flows && cell.looks_like_amount();
            let may_be_misnamed = !holds_flows && heading.is_some();
            if !(is_lost || may_be_misnamed) || !self.other_columns.insert(cell.at.column) {
                continue;
            }
            let text = heading.map(|heading| heading.shown()).unwrap_or_default();
            let labels = reader.labels;
            let meant =
                labels.resembling::<Column>(&text).filter(|column| self.layout.columns.contains(column));
            let is_missing = |column: &Column| self.headings.iter().all(|heading| heading.column != *column);
            let missing = || self.layout.columns.iter().copied().filter(is_missing);
            if labels.is_never_added(&text) && meant.is_none() {
                continue;
            }
            let place = self.sheet.at(heading.map_or(cell.at, |heading| heading.at));
            if is_lost {
                self.has_broken_heading = true;
                let choices = self.layout.columns.iter().copied();
                reader.report(Code::UnknownColumn.at(&place).with("value", text).listing("choices", choices));
            } else if missing().next().is_some() {
                reader
                    .report(Code::ColumnNotRead.at(&place).with("value", text).listing("choices", missing()));
            }
        }
    }
}

/// The sums that a total row may stand for: the rows since the last total, or all rows.
#[derive(Default)]
struct Totals<'a> {
    /// By the heading's place among the headings.
    all: Vec<Sum>,
    since_last: Vec<Sum>,
    stated: Vec<(Cell<'a>, usize, Sum)>,
}

impl<'a> Totals<'a> {
    fn add_amount(&mut self, index: usize, amount: f64) {
        for sums in [&mut self.all, &mut self.since_last] {
            if sums.len() <= index {
                sums.resize(index + 1, Sum::default());
            }
            sums[index].add(amount);
        }
    }

    fn add_total(&mut self, table: &Table<'a>, row: Row<'a>) {
        for (index, heading) in
            table.headings.iter().enumerate().filter(|(_, heading)| heading.kind.is_amount())
        {
            let since_last = self.since_last.get(index).copied().unwrap_or_default();
            self.stated.extend(row.cell(heading.at.column).map(|cell| (cell, index, since_last)));
        }
        self.since_last.clear();
    }

    fn check(&self, reader: &mut Reader, sheet: &Sheet) {
        for &(cell, index, since_last) in &self.stated {
            reader.check_total(sheet, cell, &[self.all.get(index).copied().unwrap_or_default(), since_last]);
        }
    }
}

/// One row of a list.
pub(super) struct Record<'r, 'l, 'a> {
    pub reader: &'r mut Reader<'l>,
    table: &'r Table<'a>,
    row: Row<'a>,
    totals: &'r mut Totals<'a>,
}

impl<'a> Record<'_, '_, 'a> {
    pub fn has_column(&self, column: Column) -> bool {
        self.table.heading(column).is_some()
    }

    pub fn cell(&self, column: Column) -> Option<Cell<'a>> {
        self.table.cell(self.row, column)
    }

    /// Whether any of the columns holds more than a zero or a dash.
    pub fn holds_any(&self, columns: &[Column]) -> bool {
        columns.iter().any(|column| self.cell(*column).is_some_and(|cell| !cell.is_nothing()))
    }

    /// The row's cell in that column, or the table's first heading if there is no such column.
    pub fn place(&self, column: Column) -> Place {
        let in_row =
            self.table.heading(column).map(|heading| CellRef { row: self.row.index(), ..heading.at });
        let cell = in_row.or(self.table.headings.first().map(|heading| heading.at));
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
    pub fn bare_number(&mut self, column: Column) -> (Entry<f64>, CellRef) {
        let row = self.row.index();
        let Some(index) = self.table.headings.iter().position(|heading| heading.column == column) else {
            return (self.table.absent(), CellRef { row, column: 0 });
        };
        let heading = &self.table.headings[index];
        let cell = self.row.cell(heading.at.column);
        let entry =
            cell.map_or(Entry::Empty, |cell| self.reader.number(self.table.sheet, cell, &heading.kind));
        if let Entry::Given(amount) = entry {
            self.totals.add_amount(index, amount);
        }
        (entry, CellRef { row, ..heading.at })
    }

    pub fn number(&mut self, column: Column) -> Input<f64> {
        Input { entry: self.bare_number(column).0, place: self.place(column) }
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
