//! Reads the cells of one contract. Each that cannot be read is reported.

use std::borrow::Cow;
use std::marker::PhantomData;

use chrono::{Datelike, Months, NaiveDate};

use super::conventions::{Conventions, Evidence};
use super::headings::CellsByColumn;
use super::table::ListTable;
use super::totals::Claim;
use super::words::{AllowedTerms, Remembered, Vocabulary};
use crate::language::{phrase, shortened};
use crate::model::layout::CONTRACT_RATES;
use crate::model::{
    Answer, Clue, Column, ContractRow, Currency, Item, Labels, Localised, Message, Named, Oddity, RateType,
    Remarks, RowPlace, Side, Term, UnknownWord, message, normalised,
};
use crate::read::grid::{Cell, StatedUnit, Value};
use crate::read::list::Notation;
use crate::read::list::values::{self, PlainRates, RateForm, Unreadable};
use crate::read::text::date::{self, TextDate};
use crate::read::text::number::MarksSeen;
use crate::read::text::{is_null, is_only_dashes, number};

const LARGEST_AMOUNT: f64 = 1e15;
/// A year of two digits lies at most this far back: a little for a day that should be ahead, and much for a start.
const YEARS_BACK: i32 = 5;
const YEARS_BACK_FOR_A_START: i32 = 70;

/// How one list is read.
pub(super) struct ListSettings<'a> {
    pub labels: &'a Labels,
    pub reporting_date: NaiveDate,
    pub conventions: Conventions,
    pub notation: Notation,
    /// What a labels file says stands for no date, if it may look like one.
    pub taught_no_dates: Vec<String>,
    /// The one that a title has said all amounts are in.
    pub title_currency: Option<Currency>,
}

impl ListSettings<'_> {
    /// The first that a year of two digits can be in that column.
    pub fn first_year(&self, column: Column) -> i32 {
        self.reporting_date.year()
            - if column == Column::StartDate { YEARS_BACK_FOR_A_START } else { YEARS_BACK }
    }
}

#[derive(Clone, Copy)]
pub(super) struct TypedAmount {
    pub whole_units: f64,
    /// Whole units in one that is typed.
    pub unit: f64,
    /// The one that its cell, its heading or a title names.
    pub currency: Option<Currency>,
}

pub(super) struct ContractReader<'r, 'a> {
    pub reading: &'r ListSettings<'r>,
    pub table: &'r ListTable,
    pub cells: &'r CellsByColumn<'a>,
    pub at: RowPlace<'a>,
    /// Of amounts whose heading has none.
    pub title_unit: Option<StatedUnit>,
    /// In a cell of the row itself.
    pub row_unit: Option<StatedUnit>,
    pub evidence: &'r mut Evidence,
    pub remarks: &'r mut Remarks,
    pub is_bad: bool,
    /// While it is there, a cell that cannot be read is put here with its text, and is no error.
    pub unread: Option<Vec<(Column, String)>>,
}

pub(super) fn shown<'a>(cell: &Cell<'a>) -> Cow<'a, str> {
    cell.text().map_or_else(|| cell.shown().into(), Cow::Borrowed)
}

impl<'a> ContractReader<'_, 'a> {
    pub fn refuse<T>(&mut self, column: Column, kind: &str, message: impl Message) -> Option<T> {
        if self.unread.is_some() {
            return self.leave_unread(column);
        }
        self.remarks.bad_rows.add(&self.at, column, kind, message);
        self.is_bad = true;
        None
    }

    #[cold]
    fn refuse_cell<T>(&mut self, column: Column, cell: &Cell, fault: Unreadable) -> Option<T> {
        if self.unread.is_some() {
            return self.leave_unread(column);
        }
        self.remarks.bad_rows.add_with(&self.at, column, "", fault.code(), || fault.finding(cell));
        self.is_bad = true;
        None
    }

    pub fn leave_unread<T>(&mut self, column: Column) -> Option<T> {
        let text = self.cells.get(column).map(|cell| shortened(&shown(cell), 200));
        self.unread.as_mut()?.push((column, text.unwrap_or_default()));
        None
    }

    /// How the column's numbers are written, and where what they show of that is noted.
    #[inline]
    fn notation(&mut self, column: Column) -> (Notation, &mut MarksSeen) {
        let ListSettings { notation, conventions, .. } = self.reading;
        if self.unread.is_none() {
            return (*notation, &mut self.evidence.marks);
        }
        let plain_rates = match column {
            Column::Lgd if self.at.list.sheet.is_some() && !conventions.plain_lgds_are_percent => {
                PlainRates::Fractions
            }
            Column::Lgd => PlainRates::Percent,
            Column::Coupon if conventions.plain_coupons_are_percent => PlainRates::Percent,
            _ => notation.plain_rates,
        };
        let decimal_mark = conventions.credit_decimal_mark;
        (Notation { plain_rates, decimal_mark, ..*notation }, &mut self.evidence.credit_marks)
    }

    #[inline]
    pub fn cell(&mut self, column: Column) -> Option<&'a Cell<'a>> {
        let cell = self.cells.get(column)?;
        values::intact(cell).map_or_else(|fault| self.refuse_cell(column, cell, fault), |()| Some(cell))
    }

    fn require(&mut self, column: Column) {
        if self.cells.get(column).is_none() {
            self.refuse::<()>(column, "", message::MissingInput { input: Named(column) });
        }
    }

    /// A dash is no balance, and a merged amount counts once, on its first row.
    pub fn balance(&mut self) -> Option<TypedAmount> {
        let is_nothing = |cell: &Cell| cell.look.is_merged_copy || cell.text().is_some_and(is_only_dashes);
        if self.cells.as_typed(Column::Nominal).is_some_and(is_nothing) {
            return Some(TypedAmount { whole_units: 0.0, unit: 1.0, currency: None });
        }
        self.amount(Column::Nominal)
    }

    /// What the line would say if it were a total.
    pub fn claim(&self, amount: TypedAmount, item: Option<Item>, words: &mut Vocabulary) -> Claim {
        let currency = self
            .cells
            .text(Column::Currency)
            .and_then(|text| words.currencies.meaning(text, self.reading.labels));
        Claim { amount: amount.whole_units, unit: amount.unit, currency, item }
    }

    // Most of a row's columns are empty, and the inlined test for that spares a call for each.
    #[inline]
    pub fn amount(&mut self, column: Column) -> Option<TypedAmount> {
        self.amount_in(self.cells.get(column)?, column)
    }

    fn amount_in(&mut self, cell: &Cell, column: Column) -> Option<TypedAmount> {
        let ListSettings { labels, conventions, .. } = self.reading;
        let heading = self.table.headings.at(cell.at.column.into())?;
        let nearest = self.row_unit.or(heading.unit).or(self.title_unit).or(conventions.unit_below);
        let (notation, marks) = self.notation(column);
        let amount = match values::amount(&cell.under(nearest), &notation, labels, marks) {
            Ok(amount) => amount,
            Err(fault) => return self.refuse_cell(column, cell, fault),
        };
        let mut unit = 1.0;
        if let Some((stated, factor)) = amount.unit {
            self.evidence.add_unit(stated, cell.at);
            unit = factor;
        }
        if (amount.typed * unit).abs() > LARGEST_AMOUNT {
            let (low, high) = (-LARGEST_AMOUNT / unit, LARGEST_AMOUNT / unit);
            return self.refuse(column, "", message::OutOfRange { value: &*shown(cell), low, high });
        }
        Some(TypedAmount {
            whole_units: amount.typed * unit,
            unit,
            currency: amount.currency.or(heading.currency).or(self.reading.title_currency),
        })
    }

    #[inline]
    pub fn rate(&mut self, column: Column) -> Option<f64> {
        let cell = self.cells.get(column)?;
        self.rate_in(cell, column).map_or_else(|fault| self.refuse_cell(column, cell, fault), Some)
    }

    fn rate_in(&mut self, cell: &Cell, column: Column) -> Result<f64, Unreadable> {
        let in_heading = self.table.headings.at(cell.at.column.into()).and_then(|heading| heading.unit);
        let (notation, marks) = self.notation(column);
        let rate = values::rate(&cell.under(in_heading), &notation, marks)?;
        if self.at.list.sheet.is_none() {
            return rate.within(&CONTRACT_RATES, PlainRates::Percent);
        }
        if rate.form == RateForm::Plain {
            self.evidence.add_plain_rate(column, rate.typed, cell.at);
        }
        rate.within(&CONTRACT_RATES, PlainRates::Fractions)
    }

    #[inline]
    pub fn date(&mut self, column: Column) -> Option<NaiveDate> {
        let cell = self.cells.get(column)?;
        if self.reading.taught_no_dates.iter().any(|taught| *taught == normalised(&shown(cell))) {
            return None;
        }
        match self.date_in(cell, column) {
            Ok(date) => Some(date),
            Err(Unreadable::NotADate) if self.stands_for_no_date(cell) => None,
            Err(fault) => self.refuse_cell(column, cell, fault),
        }
    }

    fn date_in(&mut self, cell: &Cell, column: Column) -> Result<NaiveDate, Unreadable> {
        let date = values::date(cell, &self.reading.notation, self.reading.first_year(column))?;
        match (date, cell.value) {
            (TextDate::Clear(date, _), Value::Date(_)) => self.evidence.add_date_cell(column, date, cell.at),
            (TextDate::Clear(_, Some(order)), _) => self.evidence.add_order(column, order),
            (TextDate::Clear(_, None), _) => {}
            (TextDate::Ambiguous { .. }, _) => self.evidence.has_ambiguous_date = true,
        }
        values::settled(date, self.reading.conventions.date_order)
    }

    /// Excel's day zero does, and so do the days that databases and labels files have for it.
    fn stands_for_no_date(&self, cell: &Cell) -> bool {
        cell.value == Value::Date(None)
            || date::stands_for_none(&shown(cell))
            || self.reading.labels.find(&shown(cell)) == Some(Clue::NoDate)
    }

    pub fn term<T: Term>(&mut self, column: Column, known: &mut Remembered<T>) -> Option<T> {
        self.word(column, known, AllowedTerms::<T>(PhantomData))
    }

    pub fn word<T: Term>(
        &mut self,
        column: Column,
        known: &mut Remembered<T>,
        choices: impl Localised,
    ) -> Option<T> {
        let word = &*shown(self.cell(column)?);
        known.meaning(word, self.reading.labels).or_else(|| {
            if self.remarks.is_new(T::GROUP, word) {
                self.remarks.meet(UnknownWord {
                    group: T::GROUP,
                    word: shortened(word, 200),
                    column: Some(column),
                    samples: Vec::new(),
                });
            }
            self.refuse(column, word, message::UnknownValue { value: word, choices })
        })
    }

    fn payments_per_year(&mut self, words: &mut Vocabulary) -> Option<i32> {
        let column = Column::PaymentsPerYear;
        match number::parse(&shown(self.cell(column)?)).map(|number| number.value) {
            Some(count) if [0.0, 1.0, 2.0, 3.0, 4.0, 6.0, 12.0].contains(&count) => Some(count as i32),
            Some(_) => self.refuse(
                column,
                "",
                message::ContractFault { column: Named(column), fault: phrase::contract::PAYMENTS },
            ),
            None => Some(self.term(column, &mut words.frequencies)?.payments_per_year()),
        }
    }

    /// With no such column, it is the one that the amount's heading names, or else kronor.
    pub fn currency(&mut self, words: &mut Vocabulary) -> Option<Currency> {
        if self.table.only_currency.is_some() {
            return self.table.only_currency;
        }
        self.require(Column::Currency);
        let value = &*shown(self.cell(Column::Currency)?);
        let currency = words.currencies.meaning(value, self.reading.labels);
        currency.or_else(|| self.refuse(Column::Currency, value, message::UnknownCurrency { value }))
    }

    /// `item` and `nominal` are what has been read of those columns. `None` if anything is wrong.
    pub fn contract(
        &mut self,
        item: Option<Item>,
        nominal: Option<TypedAmount>,
        words: &mut Vocabulary,
    ) -> Option<ContractRow<'a>> {
        self.require(Column::Item);
        self.require(Column::Nominal);
        let item = item.or_else(|| self.word(Column::Item, &mut words.items, phrase::contract::ITEMS));
        let currency = self.currency(words);
        let rate = self.rate(Column::Rate);
        let margin = self.rate(Column::Margin);
        let commercial_margin = self.rate(Column::CommercialMargin);
        let maturity = self.date(Column::MaturityDate);
        let next_reset = self.date(Column::NextReset);
        let interest_only_until = self.date(Column::InterestOnlyUntil);
        let start = self.date(Column::StartDate);
        let instalment = self.amount(Column::Instalment).map(|amount| amount.whole_units);
        let residual = self.amount(Column::ResidualValue).map(|amount| amount.whole_units);
        let reference = self.cell(Column::ReferenceRate).and_then(|cell| {
            let value = &*shown(cell);
            let reference = words.references.meaning(value, self.reading.labels);
            reference.or_else(|| {
                self.refuse(Column::ReferenceRate, value, message::UnknownReferenceRate { value })
            })
        });
        let rate_type = self.term(Column::RateType, &mut words.rate_types);
        let payments_per_year = self.payments_per_year(words);
        let amortisation = self.term(Column::Amortisation, &mut words.amortisations);
        let day_count = self.term(Column::DayCount, &mut words.day_counts);
        let is_non_performing = self.term(Column::NonPerforming, &mut words.answers) == Some(Answer::Yes);
        let nominal = nominal.filter(|_| !self.is_bad)?;
        let has_ledgers_signs = self.table.has_ledgers_signs;
        let sign = if has_ledgers_signs && item?.side() == Side::Liabilities { -1.0 } else { 1.0 };
        let [instalment, residual] = [instalment, residual]
            .map(|amount| if has_ledgers_signs { amount.map(f64::abs) } else { amount });
        let row = ContractRow {
            at: self.at,
            credit: None,
            item: item?,
            currency: currency?,
            nominal: sign * nominal.whole_units,
            rate,
            maturity,
            next_reset,
            rate_type,
            reference,
            margin,
            payments_per_year,
            amortisation,
            instalment,
            interest_only_until,
            residual,
            start,
            day_count,
            commercial_margin,
            is_non_performing,
        };
        if nominal.currency.is_some_and(|named| named != row.currency.denomination()) {
            self.remarks.odd_rows.add(Oddity::AmountInOtherCurrency, &row);
        }
        if self.lacks_rate(&row) {
            self.remarks.odd_rows.add(Oddity::RateIsMissing, &row);
        }
        Some(row)
    }

    /// An empty cell is how a bill or a short contract says that it has no interest. A long loan has some.
    fn lacks_rate(&self, row: &ContractRow) -> bool {
        if row.rate.is_some() || !row.item.has_contractual_term() || row.is_non_performing {
            return false;
        }
        let in_a_year = self.reading.reporting_date + Months::new(12);
        let is_long_loan = matches!(row.item, Item::Mortgages | Item::OtherLoans | Item::TermDeposits)
            && row.nominal > 0.0
            && row.rate_type != Some(RateType::Variable)
            && row.next_reset.or(row.maturity).is_some_and(|day| day > in_a_year);
        is_long_loan && self.table.headings.get(Column::Rate).is_some()
            // Only credit spread risk reads Kupong.
            || self.cells.get(Column::Coupon).is_some()
            || self.cells.as_typed(Column::Rate).and_then(Cell::text).is_some_and(is_null)
    }
}
