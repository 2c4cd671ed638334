//! What stands under one set of headings, and what there is to say about those headings.

use super::headings::{CellsByColumn, ListHeadings};
use super::line::ListLine;
use super::no_headings::Samples;
use crate::language::{phrase, shortened};
use crate::model::layout::CONTRACTS;
use crate::model::{
    CellRef, Column, Currency, Field, Finding, Labels, ListPlace, Localised, Message, Named, Remarks, Words,
    message, named,
};
use crate::read::grid::StatedUnit;
use crate::read::text::unit;

pub(super) struct ListTable {
    pub headings: ListHeadings,
    pub has_contracts: bool,
    /// A column that gives each row's unit.
    unit_position: Option<u16>,
    /// The first cell in each column that has no heading.
    unheaded: Vec<CellRef>,
    samples: Samples,
}

impl ListTable {
    pub fn new(headings: ListHeadings, labels: &Labels) -> Self {
        let unit_heading = headings.all().find(|heading| labels.find(&heading.text) == Some(Field::Unit));
        let unit_position = unit_heading.map(|heading| heading.at.column);
        Self {
            headings,
            has_contracts: false,
            unit_position,
            unheaded: Vec::new(),
            samples: Samples::default(),
        }
    }

    /// A unit in a cell of its own, beside the row's figures.
    pub fn unit_in(&self, line: &ListLine, cells: &CellsByColumn, labels: &Labels) -> Option<StatedUnit> {
        let headed =
            self.unit_position.and_then(|position| line.cells.iter().find(|cell| cell.at.column == position));
        let cell = headed.or(cells.unheaded)?;
        Some(StatedUnit { scale: unit::alone(cell.text()?, labels)?.scale?, at: cell.at })
    }

    /// Whether a line of CSV has values past the headings, as when decimal commas have split its numbers.
    pub fn is_overrun_by(&self, cells: &CellsByColumn) -> bool {
        cells
            .unheaded
            .zip(self.headings.width)
            .is_some_and(|(cell, width)| usize::from(cell.at.column) >= width)
    }

    pub fn add_contract(&mut self, line: &ListLine, cells: &CellsByColumn) {
        self.has_contracts = true;
        self.samples.add(line);
        // A first column with no heading only numbers the rows.
        let unheaded =
            cells.unheaded.map(|cell| cell.at).filter(|at| at.column > 0 && !self.is_overrun_by(cells));
        self.unheaded
            .extend(unheaded.filter(|at| self.unheaded.iter().all(|known| known.column != at.column)));
    }

    pub fn finish(self, list: &ListPlace, unread: &mut Unread, remarks: &mut Remarks) {
        let (headings, at) = (&self.headings, |cell| list.whole().at(cell));
        let mut report = |finding: Finding| remarks.findings.push(finding.about_if(list.subject()));
        for (column, heading) in headings.known() {
            if let Some(first) = headings.get(column).filter(|first| first.at != heading.at) {
                report(
                    message::DuplicateColumn { column: Named(column), other: first.at.to_string() }
                        .at(&at(heading.at)),
                );
            }
        }
        if let (None, Some(amount)) = (headings.get(Column::Currency), headings.get(Column::Nominal)) {
            report(
                message::NoCurrencyColumn { currency: amount.currency.unwrap_or(Currency::SEK) }
                    .at(&at(amount.at)),
            );
        }
        for heading in
            headings.all().filter(|it| it.column.is_none() && Some(it.at.column) != self.unit_position)
        {
            unread.add(shortened(&heading.text, 60), heading.at);
        }
        self.unheaded.iter().for_each(|cell| unread.add(CellRef::column_letters(cell.column), *cell));
        self.samples.tell_of_unknown(headings, remarks);
    }
}

/// The columns of a list that are not read, by the heading or the letter of each.
#[derive(Default)]
pub(super) struct Unread(Vec<(String, CellRef)>);

impl Unread {
    fn add(&mut self, name: String, at: CellRef) {
        const MOST: usize = 200;
        if self.0.len() < MOST && self.0.iter().all(|(known, _)| *known != name) {
            self.0.push((name, at));
        }
    }

    pub fn finding(&self, list: &ListPlace) -> Option<Finding> {
        let names: Vec<&str> = self.0.iter().map(|(name, _)| name.as_str()).collect();
        // The message has the first quotation mark and the last.
        let value = Words::of(|language| names.join(language.pick("”, “", "”, ”")));
        let is_lacking = |column: &Column| list.positions.iter().all(|(known, _)| known != column);
        let choices = named(CONTRACTS.columns.iter().copied().filter(is_lacking));
        let remedy = Words::of(|language| match choices.text(language).as_str() {
            "" => language.text(phrase::contract::PASS_OVER).to_owned(),
            choices => language.fill(phrase::contract::TeachOrPassOver { choices }),
        });
        Some(message::ColumnNotRead { value, remedy }.at(&list.whole().at(self.0.first()?.1)))
    }
}
