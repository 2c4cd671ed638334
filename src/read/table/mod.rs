//! Goes through a list that is held whole, on a sheet. What its words and cells mean is decided in `list`.

mod columns;
mod headings;
mod other_columns;
mod record;
mod roles;
mod totals;

pub(super) use headings::first_headings;
pub(super) use record::Record;

use chrono::Datelike;

use columns::Table;
use headings::headings_at;
use other_columns::OtherColumns;
use roles::{RowRole, role_of};
use totals::{RowAmounts, Totals};

use super::cells::Reader;
use super::grid::{Cell, Row, Sheet, StatedUnit, Value};
use super::list::ListKind;
use super::stray::refuse_amounts_above;
use super::surroundings::{
    Codes, column_codes, is_from_printout, names_other_period, unit_in_remark, unit_in_title, unit_of_table,
};
use crate::model::{CellRef, Labels, Message, message};

/// Calls `visit` for each row of the list, leaving out headings, units, codes, totals, of-which rows and remarks.
pub(super) fn read_rows<K: ListKind>(
    reader: &mut Reader,
    sheet: &Sheet,
    kind: &K,
    mut visit: impl FnMut(&mut Record<K>),
) {
    let headings = first_headings(reader.labels, sheet, kind);
    let start = headings.as_ref().map(|headings| headings.first_row.index());
    refuse_amounts_above(reader, sheet, start, kind.columns());
    let (Some(headings), Some(start)) = (headings, start) else { return };
    let errors_before = reader.findings.error_count();
    let unit = unit_of_table(reader.labels, sheet, start);
    let table = Table::new(reader, sheet, kind, headings, unit);
    let first_heading = table.headings[0].at;
    let mut list = OpenTable {
        table,
        first_heading,
        totals: Totals::default(),
        others: OtherColumns::default(),
        has_data: false,
        is_below_headings: true,
        lines: Vec::new(),
        previous_row: start,
    };

    for row in list.table.rows() {
        if row.index() <= list.table.last_row.index() {
            continue;
        }
        if row.index() > list.previous_row + 1 {
            list.totals.end_block();
        }
        list.previous_row = row.index();
        if list.read_if_surroundings(reader, row) {
            continue;
        }
        match role_of(reader, &list.table, &list.totals, row, !list.has_data) {
            RowRole::Total => list.totals.add_total(reader, &list.table, row),
            RowRole::OfWhich => {}
            RowRole::Remark => {
                list.others.look_at(reader, &mut list.table, row, false);
                list.add_line(row);
            }
            RowRole::Record => list.read_record(reader, row, &mut visit),
        }
    }
    if reader.findings.error_count() == errors_before {
        list.totals.check(reader, &list.table);
    }
    list.others.report(reader, &list.table);
}

/// A unit that is only repeated stays at its first place, so that it gives one warning.
fn renewed(earlier: Option<StatedUnit>, later: Option<StatedUnit>) -> Option<StatedUnit> {
    later.filter(|later| earlier.is_none_or(|earlier| earlier.scale != later.scale)).or(earlier)
}

struct OpenTable<'a, K: ListKind> {
    table: Table<'a, K>,
    others: OtherColumns,
    first_heading: CellRef,
    totals: Totals<'a>,
    has_data: bool,
    /// No data has come since the latest headings.
    is_below_headings: bool,
    /// The rows of words since the latest data, which may be the title of what follows.
    lines: Vec<Row<'a>>,
    previous_row: u32,
}

impl<'a, K: ListKind> OpenTable<'a, K> {
    /// Returns whether the row was headings, units, column codes or a printout's line.
    fn read_if_surroundings(&mut self, reader: &mut Reader, row: Row<'a>) -> bool {
        let labels = reader.labels;
        let sheet = self.table.sheet;
        if let Some(headings) = headings_at(labels, sheet, self.table.kind, row) {
            let in_title = self.lines.iter().rev().find_map(|line| unit_in_title(labels, sheet, *line));
            let unit = renewed(self.table.unit, in_title);
            let mut table = Table::new(reader, sheet, self.table.kind, headings, unit);
            // A printout may repeat the headings without the row of units.
            for heading in table.headings.iter_mut().filter(|_| unit == self.table.unit) {
                heading.unit = renewed(
                    self.table.heading(heading.column).and_then(|earlier| earlier.unit),
                    heading.unit,
                );
            }
            self.table = table;
            self.others.begin_again();
            self.is_below_headings = true;
            self.totals.end_block();
            return true;
        }
        if self.is_below_headings
            && (self.table.take_unit_row(labels, row) || self.is_row_of_codes(reader, row))
        {
            return true;
        }
        let unit = unit_in_remark(labels, sheet, row);
        self.table.unit = renewed(self.table.unit, unit);
        let is_from_printout = self.is_from_printout(labels, row);
        if is_from_printout {
            self.totals.end_block();
        }
        unit.is_some() || is_from_printout
    }

    /// A page number or a repeated title may stand in the column of names, and is no name.
    fn is_from_printout(&self, labels: &Labels, row: Row) -> bool {
        let is_added = |cell: Cell| {
            let is_line = |text| is_from_printout(labels, self.table.sheet, text, self.first_heading.row);
            !cell.is_figure() && !self.table.is_key_label(labels, &cell) && cell.text().is_some_and(is_line)
        };
        !row.has_later_number() && row.cells().all(is_added)
    }

    fn is_row_of_codes(&self, reader: &mut Reader, row: Row) -> bool {
        let under_headings = || row.own_cells().filter(|cell| self.table.heading_over(cell).is_some());
        let under_figures = || {
            under_headings()
                .filter(|cell| self.table.heading_over(cell).is_some_and(|heading| heading.kind.is_number()))
        };
        match column_codes(under_headings()) {
            Some(Codes::Marked) => true,
            Some(Codes::Plain) if under_headings().count() == self.table.headings.len() => {
                if let Some(first) = under_headings().next()
                    && under_figures().count() == self.table.headings.len()
                {
                    reader.report(
                        message::TakenAsCodes { value: first.shown() }.at(&self.table.sheet.at(first.at)),
                    );
                }
                true
            }
            // The columns of names may have a word in place of a code.
            _ => {
                column_codes(under_figures()) == Some(Codes::Marked)
                    && under_figures().all(|cell| cell.text().is_some_and(|code| !code.starts_with('(')))
            }
        }
    }

    fn add_line(&mut self, row: Row<'a>) {
        const MOST_LINES: usize = 10;
        if self.lines.len() == MOST_LINES {
            self.lines.remove(0);
        }
        self.lines.push(row);
        self.totals.end_block();
    }

    fn read_record(&mut self, reader: &mut Reader, row: Row<'a>, visit: &mut impl FnMut(&mut Record<K>)) {
        let has_figures = row.has_later_number() || row.cells().any(|cell| cell.is_figure());
        self.others.look_at(reader, &mut self.table, row, has_figures);
        if has_figures {
            if self.has_data {
                self.warn_of_second_table(reader);
            }
            self.lines.clear();
            self.has_data = true;
            self.is_below_headings = false;
        } else if row.cells().count() == 1 {
            // A title may stand in the column of keys.
            self.add_line(row);
        }
        let mut amounts = RowAmounts::default();
        let unit = self.table.unit_in_row(reader.labels, row);
        visit(&mut Record { reader, table: &self.table, row, unit, amounts: &mut amounts });
        self.totals.add_row(amounts);
    }

    /// More data under a title of its own is a second table if the headings came again, or if the title names another period.
    fn warn_of_second_table(&self, reader: &mut Reader) {
        let labels = reader.labels;
        let sheet = self.table.sheet;
        let year = reader.reporting_date.map(|date| date.year());
        let is_title = |cell: &Cell| {
            let text = cell.shown();
            let is_above_headings = self.is_below_headings && cell.at.row < self.table.first_row.index();
            let is_words = text.contains(char::is_alphabetic) && !self.table.is_key_label(labels, cell)
                || matches!(cell.value, Value::Date(_));
            (is_above_headings && is_words || names_other_period(labels, &text, year))
                && !is_from_printout(labels, sheet, &text, self.first_heading.row)
        };
        if let Some(title) = self.lines.iter().rev().flat_map(|line| line.own_cells()).find(is_title) {
            reader.report(
                message::SecondTable { value: title.shown(), other: self.first_heading.to_string() }
                    .at(&sheet.at(title.at)),
            );
        }
    }
}
