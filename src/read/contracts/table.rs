//! What stands under one set of headings, and what there is to say about those headings.

use super::headings::{CellsByColumn, ListHeadings, read_columns, shape_of};
use super::no_headings::Samples;
use crate::language::phrase;
use crate::model::layout::BLANK_CONTRACTS;
use crate::model::{
    Clue, Column, Currency, Field, Finding, Labels, ListPlace, ListShape, Localised, Message, Named, Remarks,
    Words, message, named,
};
use crate::read::grid::{Cell, StatedUnit};
use crate::read::list::line::{ListLine, is_blank, is_number};
use crate::read::list::unread::{UnreadColumns, is_passed_over};
use crate::read::text::unit;

pub(super) struct ListTable {
    pub headings: ListHeadings,
    pub shape: ListShape,
    pub has_credit_columns: bool,
    /// The column that a total adds up.
    pub amount_column: Column,
    pub isin_position: Option<u16>,
    /// The headings' number of fields, if it is CSV.
    pub width: Option<usize>,
    pub has_contracts: bool,
    /// That of every row, if there is no column of currencies.
    pub only_currency: Option<Currency>,
    /// Liabilities are negative, as a ledger has them.
    pub has_ledgers_signs: bool,
    /// A column that gives each row's unit.
    unit_position: Option<u16>,
    /// By position, whether nothing more is to be learnt of a column from its cells.
    is_accounted_for: Vec<bool>,
    samples: Samples,
}

impl ListTable {
    pub fn new(headings: ListHeadings, width: Option<usize>, labels: &Labels) -> Self {
        let unit_heading = headings.all().find(|heading| labels.find(&heading.text) == Some(Field::Unit));
        let shape = shape_of(&headings).unwrap_or_default();
        let amount_column = [Column::Exposure, Column::MarketValue]
            .into_iter()
            .find(|column| !shape.gives_flows() && headings.get(*column).is_some())
            .unwrap_or(Column::Nominal);
        let amounts = headings.get(amount_column);
        let isin = headings.all().find(|heading| labels.find(&heading.text) == Some(Clue::Isin));
        let has_credit_columns = headings.known().any(|(column, _)| column.is_of_credit());
        let named_currency = amounts.and_then(|heading| heading.currency);
        Self {
            shape,
            has_credit_columns,
            amount_column,
            isin_position: isin.map(|heading| heading.at.column),
            width,
            has_contracts: false,
            only_currency: headings
                .get(Column::Currency)
                .is_none()
                .then(|| named_currency.unwrap_or(Currency::SEK)),
            has_ledgers_signs: amounts.and_then(|it| labels.list_column(it.name()))
                == Some(Column::LedgerBalance),
            unit_position: unit_heading.map(|heading| heading.at.column),
            is_accounted_for: Vec::new(),
            samples: Samples::default(),
            headings,
        }
    }

    /// A unit in a cell of its own, beside the row's figures.
    pub fn unit_in(&self, line: &ListLine, cells: &CellsByColumn, labels: &Labels) -> Option<StatedUnit> {
        let headed =
            self.unit_position.and_then(|position| line.cells.iter().find(|cell| cell.at.column == position));
        let cell = headed.or(cells.unheaded)?;
        Some(StatedUnit { scale: unit::alone(cell.text()?, labels)?.scale?, at: cell.at })
    }

    /// A note such as "Belopp i tkr" among the headings, with nothing under it so far.
    pub fn unit_beside_headings(&self, labels: &Labels) -> Option<(&str, StatedUnit)> {
        let is_empty = |position: u16| self.is_accounted_for.get(usize::from(position)) != Some(&true);
        let mut notes = self.headings.all().filter(|it| it.column.is_none() && is_empty(it.at.column));
        notes.find_map(|note| {
            Some((
                note.text.as_str(),
                StatedUnit { scale: unit::in_statement(&note.text, labels)?, at: note.at },
            ))
        })
    }

    /// Whether a line of CSV has values past the headings, as when decimal commas have split its numbers.
    pub fn is_overrun_by(&self, cells: &CellsByColumn) -> bool {
        cells.unheaded.zip(self.width).is_some_and(|(cell, width)| usize::from(cell.at.column) >= width)
    }

    pub fn add_contract(&mut self, line: &ListLine, unread: &mut UnreadColumns, labels: &Labels) {
        self.has_contracts = true;
        self.samples.add(line);
        for cell in line.cells {
            let position = usize::from(cell.at.column);
            if self.is_accounted_for.get(position) != Some(&true) && !is_blank(cell) {
                self.is_accounted_for.resize(self.is_accounted_for.len().max(position + 1), false);
                self.is_accounted_for[position] = true;
                self.note_if_unread(cell, unread, labels);
            }
        }
    }

    fn note_if_unread(&self, cell: &Cell, unread: &mut UnreadColumns, labels: &Labels) {
        let position = cell.at.column;
        match self.headings.at(position.into()) {
            Some(heading) if heading.column.is_some() || Some(position) == self.unit_position => {}
            Some(heading) if is_passed_over(&heading.text, labels) => {}
            Some(heading) => unread.add(Some(&heading.text), heading.at),
            // A first column of numbers only counts the rows, and values past the headings are an error.
            None if position == 0 && is_number(cell) => {}
            None if self.width.is_some_and(|width| usize::from(position) >= width) => {}
            None => unread.add(None, cell.at),
        }
    }

    pub fn finish(self, list: &ListPlace, remarks: &mut Remarks) {
        let (headings, at) = (&self.headings, |cell| list.whole().at(cell));
        let mut report = |finding: Finding| remarks.findings.push(finding.about_if(list.subject()));
        for (column, heading) in read_columns(headings).filter(|(column, _)| !column.is_of_credit()) {
            if let Some(first) = headings.get(column).filter(|first| first.at != heading.at) {
                report(
                    message::DuplicateColumn { column: Named(column), other: first.at.to_string() }
                        .at(&at(heading.at)),
                );
            }
        }
        if let Some((currency, amounts)) = self.only_currency.zip(headings.get(self.amount_column)) {
            report(message::NoCurrencyColumn { currency }.at(&at(amounts.at)));
        }
        if let Some(nominal) = headings.get(Column::Nominal).filter(|_| self.shape.is_of_exposures) {
            report(message::ListWithoutFlows.at(&at(nominal.at)));
        }
        self.samples.tell_of_unknown(headings, remarks);
    }
}

/// What to do about the list's columns that are not read.
pub(super) fn remedy_for_unread(list: &ListPlace) -> Words {
    let gives_flows = list.positions.iter().any(|(known, _)| *known == Column::Item);
    let is_lacking = |column: &Column| {
        (gives_flows || column.is_of_credit()) && list.positions.iter().all(|(known, _)| known != column)
    };
    let choices = named(BLANK_CONTRACTS.columns.iter().copied().filter(is_lacking));
    Words::of(|language| match choices.text(language).as_str() {
        "" => language.text(phrase::contract::PASS_OVER).to_owned(),
        choices => language.fill(phrase::contract::TeachOrPassOver { choices }),
    })
}
