//! One set of headings: its columns with their units.

use super::headings::HeadingRows;
use crate::model::layout::ExpectedValue;
use crate::model::{CellRef, Entry, Labels, Message, message};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Row, Sheet, StatedUnit};
use crate::read::list::ListKind;
use crate::read::list::headings::Headings;
use crate::read::list::kind::Quoted;
use crate::read::surroundings::unit_alone;
use crate::read::text::date::{self, Order};
use crate::read::text::unit;

/// The heading of a column that is read.
pub(super) struct KnownHeading<C> {
    pub column: C,
    /// Its place among the list's columns of numbers, with the amounts first.
    pub slot: usize,
    pub at: CellRef,
    pub kind: ExpectedValue,
    pub unit: Option<StatedUnit>,
}

pub(super) struct Table<'a, K: ListKind> {
    pub sheet: &'a Sheet,
    pub kind: &'a K,
    pub headings: Vec<KnownHeading<K::Column>>,
    /// The unknown ones too.
    pub all_headings: Headings<K::Column>,
    pub first_row: Row<'a>,
    pub last_row: Row<'a>,
    /// That of a title or a remark, for the columns with none of their own.
    pub unit: Option<StatedUnit>,
    pub date_order: Option<Order>,
    /// A column that seems to be missing may be the one whose heading was reported.
    pub has_broken_heading: bool,
}

fn slot_of<K: ListKind>(kind: &K, column: K::Column) -> usize {
    let amounts = kind.columns().iter().filter(|it| kind.holds(**it).is_amount());
    let others =
        kind.columns().iter().filter(|it| kind.holds(**it).is_number() && !kind.holds(**it).is_amount());
    amounts.chain(others).position(|it| *it == column).unwrap_or(usize::MAX)
}

impl<'a, K: ListKind> Table<'a, K> {
    pub fn new(
        reader: &mut Reader,
        sheet: &'a Sheet,
        kind: &'a K,
        found: HeadingRows<'a, K::Column>,
        unit: Option<StatedUnit>,
    ) -> Self {
        let HeadingRows { first_row, last_row, headings: all_headings } = found;
        let mut headings = Vec::new();
        for (column, heading) in all_headings.known() {
            let at = heading.at;
            if let Some(first) = all_headings.get(column).filter(|first| first.at != at) {
                let finding =
                    message::DuplicateColumn { column: Quoted(column), other: first.at.to_string() };
                reader.report(finding.at(&sheet.at(at)));
            }
            let slot = slot_of(kind, column);
            headings.push(KnownHeading { column, slot, at, kind: kind.holds(column), unit: heading.unit });
        }
        let mut table = Self {
            sheet,
            kind,
            headings,
            all_headings,
            first_row,
            last_row,
            unit,
            date_order: None,
            has_broken_heading: false,
        };
        table.take_units_from_above(reader.labels);
        table.unit = table.unit.or_else(|| table.unit_beside_headings(reader.labels));
        let dates = table.headings.iter().filter(|heading| heading.kind == ExpectedValue::Date);
        table.date_order = date::order_of(
            dates.flat_map(|dates| table.rows().filter_map(|row| row.cell(dates.at.column)?.text())),
        );
        table
    }

    /// Every row below the headings.
    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a, K> {
        self.sheet.rows_from(self.last_row.index() + 1)
    }

    pub fn heading(&self, column: K::Column) -> Option<&KnownHeading<K::Column>> {
        self.headings.iter().find(|heading| heading.column == column)
    }

    pub fn heading_over(&self, cell: &Cell) -> Option<&KnownHeading<K::Column>> {
        self.headings.iter().find(|heading| heading.at.column == cell.at.column)
    }

    pub fn is_key(&self, cell: &Cell) -> bool {
        self.heading_over(cell).is_some_and(|heading| self.kind.keys().contains(&heading.column))
    }

    /// Whether it is a sector, a region or an item that was left empty.
    pub fn is_key_label(&self, labels: &Labels, cell: &Cell) -> bool {
        self.is_key(cell) && cell.text().is_some_and(|text| self.kind.is_given_key(text, labels))
    }

    /// What a row has in a column that the table lacks.
    pub fn absent<T>(&self) -> Entry<T> {
        if self.has_broken_heading { Entry::Unreadable } else { Entry::NoColumn }
    }

    pub fn dressed(&self, cell: Cell<'a>, heading: &KnownHeading<K::Column>) -> Cell<'a> {
        cell.under(heading.unit.or(self.unit))
    }

    pub fn cell(&self, row: Row<'a>, column: K::Column) -> Option<Cell<'a>> {
        let heading = self.heading(column)?;
        Some(self.dressed(row.cell(heading.at.column)?, heading))
    }

    /// The row's own cells under the headings of amounts.
    pub fn amounts(&self, row: Row<'a>) -> impl Iterator<Item = (&KnownHeading<K::Column>, Cell<'a>)> {
        row.own_cells().filter_map(|cell| {
            let heading = self.heading_over(&cell).filter(|heading| heading.kind.is_amount())?;
            Some((heading, self.dressed(cell, heading)))
        })
    }

    /// A group heading, or a row of units above the headings, speaks of its own columns and not of the table.
    fn take_units_from_above(&mut self, labels: &Labels) {
        let sheet = self.sheet;
        let Some(above) = self.last_row.index().checked_sub(1) else { return };
        let first_column = self.headings.first().map_or(0, |heading| heading.at.column);
        let has_many_units = sheet.row(above).is_some_and(|row| {
            row.cells().filter(|cell| unit_alone(labels, sheet, cell).is_some()).count() >= 2
        });
        for heading in &mut self.headings {
            let Some(cell) = sheet.shown_at(CellRef { row: above, ..heading.at }) else { continue };
            let is_group = cell.at.column > first_column && sheet.last_column_of(cell.at) > cell.at.column;
            let in_title = || Some(StatedUnit { scale: unit::in_title(cell.text()?, labels)?, at: cell.at });
            let Some(stated) = unit_alone(labels, sheet, &cell).flatten().or_else(in_title) else { continue };
            let is_own = is_group
                || has_many_units
                || stated.scale.of_amounts().is_none()
                || above == self.first_row.index();
            if is_own {
                heading.unit = heading.unit.or(Some(stated));
                self.unit = self.unit.filter(|unit| unit.at != stated.at);
            }
        }
    }

    /// A note such as "Belopp i tkr" among the headings, with nothing under it.
    fn unit_beside_headings(&self, labels: &Labels) -> Option<StatedUnit> {
        let notes =
            self.all_headings.all().filter(|it| it.column.is_none() && it.at.row == self.last_row.index());
        notes
            .filter_map(|note| {
                Some(StatedUnit { scale: unit::in_statement(&note.text, labels)?, at: note.at })
            })
            .find(|unit| self.rows().all(|row| row.cell(unit.at.column).is_none()))
    }

    /// Takes in a row such as `mkr | % | år`. Returns whether it was one.
    pub fn take_unit_row(&mut self, labels: &Labels, row: Row) -> bool {
        let holds_figures =
            |cell: &Cell| self.heading_over(cell).is_some_and(|heading| heading.kind.is_number());
        let cells: Vec<Cell> =
            row.own_cells().filter(|cell| holds_figures(cell) && !cell.is_nothing()).collect();
        let Some(units) =
            cells.iter().map(|cell| unit_alone(labels, self.sheet, cell)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        for (cell, unit) in cells.iter().zip(&units) {
            let columns = cell.at.column..=self.sheet.last_column_of(cell.at);
            for heading in self.headings.iter_mut().filter(|heading| columns.contains(&heading.at.column)) {
                heading.unit = unit.or(heading.unit);
            }
        }
        !cells.is_empty()
    }

    /// A unit in a column of its own, beside the row's figures.
    pub fn unit_in_row(&self, labels: &Labels, row: Row) -> Option<StatedUnit> {
        let mut others = row.cells().filter(|cell| self.heading_over(cell).is_none());
        others.find_map(|cell| unit_alone(labels, self.sheet, &cell).flatten())
    }
}
