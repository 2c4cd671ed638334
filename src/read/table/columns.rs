//! One set of headings: its columns with their units, and the columns that are not the layout's.

use std::collections::BTreeSet;

use super::headings::{Heading, Headings};
use crate::language::phrase;
use crate::model::layout::{ExpectedValue, Layout};
use crate::model::{
    CellRef, Column, Entry, Labels, Localised, Message, Named, OptionType, PensionItem, Region, Sector,
    SheetKind, Words, message, named,
};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Row, Sheet, StatedUnit};
use crate::read::surroundings::{is_index_column, unit_alone};
use crate::read::text::date::{self, Order};
use crate::read::text::{total, unit};

pub(super) struct Table<'a> {
    pub sheet: &'a Sheet,
    pub layout: &'static Layout,
    pub headings: Vec<Heading>,
    pub first_row: Row<'a>,
    pub last_row: Row<'a>,
    /// That of a title or a remark, for the columns with none of their own.
    pub unit: Option<StatedUnit>,
    pub date_order: Option<Order>,
    /// The columns with an unknown heading that have been looked at.
    other_columns: BTreeSet<u16>,
    /// A column that seems to be missing may be the one whose heading was reported.
    has_broken_heading: bool,
}

impl<'a> Table<'a> {
    pub fn new(
        reader: &mut Reader,
        sheet: &'a Sheet,
        layout: &'static Layout,
        headings: Headings<'a>,
        unit: Option<StatedUnit>,
    ) -> Self {
        let Headings { first_row, last_row, known } = headings;
        let mut table = Self {
            sheet,
            layout,
            headings: Vec::new(),
            first_row,
            last_row,
            unit,
            date_order: None,
            other_columns: BTreeSet::new(),
            has_broken_heading: false,
        };
        for heading in known {
            if let Some(first) = table.heading(heading.column) {
                let finding =
                    message::DuplicateColumn { column: Named(heading.column), other: first.at.to_string() }
                        .at(&sheet.at(heading.at));
                reader.report(finding);
            }
            table.headings.push(heading);
        }
        table.take_units_from_above(reader.labels);
        let dates = table.headings.iter().filter(|heading| heading.kind == ExpectedValue::Date);
        table.date_order = date::order_of(
            dates.flat_map(|dates| table.rows().filter_map(|row| row.cell(dates.at.column)?.text())),
        );
        table
    }

    /// Every row below the headings.
    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        self.sheet.rows_from(self.last_row.index() + 1)
    }

    pub fn heading(&self, column: Column) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column == column)
    }

    pub fn heading_over(&self, cell: &Cell) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.at.column == cell.at.column)
    }

    /// Whether it is a sector, a region or an item that was left empty.
    pub fn is_key_label(&self, labels: &Labels, cell: &Cell) -> bool {
        let is_known = |text: &str| {
            labels.find::<Sector>(text).is_some()
                || labels.find::<Region>(text).is_some()
                || labels.find::<PensionItem>(text).is_some()
                || labels.find::<OptionType>(text).is_some()
        };
        self.heading_over(cell).is_some_and(|heading| heading.column == self.layout.key)
            && cell.text().is_some_and(is_known)
    }

    /// What a row has in a column that the table lacks.
    pub fn absent<T>(&self) -> Entry<T> {
        if self.has_broken_heading { Entry::Unreadable } else { Entry::NoColumn }
    }

    pub fn dressed(&self, cell: Cell<'a>, heading: &Heading) -> Cell<'a> {
        cell.under(heading.unit.or(self.unit))
    }

    pub fn cell(&self, row: Row<'a>, column: Column) -> Option<Cell<'a>> {
        let heading = self.heading(column)?;
        Some(self.dressed(row.cell(heading.at.column)?, heading))
    }

    /// The row's own cells under the headings of amounts.
    pub fn amounts(&self, row: Row<'a>) -> impl Iterator<Item = (&Heading, Cell<'a>)> {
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

    /// Reports, once each, the columns that hold something under a heading that is not the layout's.
    pub fn check_other_columns(&mut self, reader: &mut Reader, row: Row) {
        // On a sheet of cash flows, any other column of amounts is flows that would be lost.
        let holds_flows = matches!(self.layout.sheet, SheetKind::Detailed | SheetKind::PensionFlows);
        for cell in row.cells() {
            if self.heading_over(&cell).is_some() || self.other_columns.contains(&cell.at.column) {
                continue;
            }
            let heading = self.last_row.cell(cell.at.column).or(self.first_row.cell(cell.at.column));
            let is_lost = holds_flows && cell.looks_like_amount();
            let may_be_misnamed = !holds_flows && heading.is_some();
            if is_lost || may_be_misnamed {
                self.other_columns.insert(cell.at.column);
                self.report_other_column(reader, cell, heading, is_lost);
            }
        }
    }

    fn report_other_column(&mut self, reader: &mut Reader, cell: Cell, heading: Option<Cell>, is_lost: bool) {
        let labels = reader.labels;
        let text = heading.map(|heading| heading.shown()).unwrap_or_default();
        let meant = labels.resembling::<Column>(&text).filter(|column| self.layout.columns.contains(column));
        let title = heading.and_then(|heading| heading.text());
        let may_be_index =
            title.is_some() || self.headings.iter().all(|known| cell.at.column < known.at.column);
        let is_index = may_be_index
            && is_index_column(labels, title, self.rows().filter_map(|row| row.cell(cell.at.column)));
        if is_index
            || unit_alone(labels, self.sheet, &cell).flatten().is_some()
            || total::is_never_added(&text, labels) && meant.is_none()
        {
            return;
        }
        let place = self.sheet.at(heading.map_or(cell.at, |heading| heading.at));
        let columns = self.layout.columns.iter().copied();
        let missing: Vec<Column> = columns.clone().filter(|column| self.heading(*column).is_none()).collect();
        if is_lost {
            self.has_broken_heading = true;
            reader.report(message::UnknownColumn { value: text, choices: named(columns) }.at(&place));
        } else if !missing.is_empty() {
            let choices = named(missing);
            let remedy = Words::of(|language| {
                language.fill(phrase::contract::CorrectHeading { choices: &choices.text(language) })
            });
            reader.report(message::ColumnNotRead { value: text, remedy }.at(&place));
        }
    }
}
