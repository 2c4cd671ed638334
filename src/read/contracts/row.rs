//! Reads the cells of one contract. Each that cannot be read is reported.

use std::borrow::Cow;
use std::marker::PhantomData;

use chrono::{Datelike, Months, NaiveDate};

use super::conventions::{Conventions, Evidence};
use super::headings::{CellsByColumn, ListHeadings};
use super::totals::Claim;
use super::words::{AllowedTerms, Remembered, Vocabulary};
use crate::language::{phrase, shortened};
use crate::model::layout::CONTRACT_RATES;
use crate::model::{
    Answer, Clue, Column, ContractRow, Currency, FourDecimals, Item, Labels, Localised, Message, Named,
    Oddity, Percent, RateType, Remarks, RowPlace, Scale, Side, Term, UnknownWord, message, normalised,
};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, PercentSign, StatedUnit, Value};
use crate::read::text::date::{self, TextDate};
use crate::read::text::number::{self, DecimalEvidence, TextNumber};
use crate::read::text::{is_null, is_only_dashes, unit};

const LARGEST_AMOUNT: f64 = 1e15;
/// A year of two digits lies at most this far back: a little for a day that should be ahead, and much for a start.
const YEARS_BACK: i32 = 5;
const YEARS_BACK_FOR_A_START: i32 = 70;

/// How one list is read.
pub(super) struct ListSettings<'a> {
    pub labels: &'a Labels,
    pub reporting_date: NaiveDate,
    pub conventions: Conventions,
    pub counts_from_1904: bool,
    /// What a labels file says stands for no date, if it may look like one.
    pub taught_no_dates: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) struct TypedAmount {
    pub whole_units: f64,
    /// Whole units in one that is typed.
    pub unit: f64,
    /// The one that its cell or its heading names.
    pub currency: Option<Currency>,
}

pub(super) struct ContractReader<'r, 'a> {
    pub reading: &'r ListSettings<'r>,
    pub headings: &'r ListHeadings,
    pub cells: &'r CellsByColumn<'a>,
    pub at: RowPlace<'a>,
    /// Of amounts whose heading has none.
    pub title_unit: Option<StatedUnit>,
    /// In a cell of the row itself.
    pub row_unit: Option<StatedUnit>,
    pub evidence: &'r mut Evidence,
    pub remarks: &'r mut Remarks,
    pub is_bad: bool,
}

pub(super) fn shown<'a>(cell: &Cell<'a>) -> Cow<'a, str> {
    cell.text().map_or_else(|| cell.shown().into(), Cow::Borrowed)
}

impl<'a> ContractReader<'_, 'a> {
    pub fn refuse<T>(&mut self, column: Column, kind: &str, message: impl Message) -> Option<T> {
        self.remarks.bad_rows.add(&self.at, column, kind, message);
        self.is_bad = true;
        None
    }

    /// An error value and a formula without a result are wrong in any cell that is read.
    fn cell(&mut self, column: Column) -> Option<&'a Cell<'a>> {
        let cell = self.cells.get(column)?;
        match cell.value {
            Value::Error(value) => self.refuse(column, "", message::ErrorValue { value }),
            Value::Uncalculated => self.refuse(column, "", message::UncalculatedFormula),
            _ => Some(cell),
        }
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

    pub fn amount(&mut self, column: Column) -> Option<TypedAmount> {
        let cell = self.cell(column)?;
        let (number, in_cell) = match cell.value {
            Value::Number(value) => {
                (Some(TextNumber { value, style: DecimalEvidence::Plain, is_percent: false }), None)
            }
            Value::Text(text) => match number::parse(text) {
                Some(number) => (Some(number), None),
                None => unit::around_number(text, self.reading.labels)
                    .map_or((None, None), |(digits, unit)| (number::parse(digits), Some(unit))),
            },
            _ => (None, None),
        };
        let Some(number) = number.filter(|number| !number.is_percent) else {
            return self.refuse_number(column, cell);
        };
        self.evidence.marks.add(number);
        self.evidence.has_ambiguous_amount |= matches!(number.style, DecimalEvidence::Ambiguous(_));
        let Some(typed) = number.settled(self.reading.conventions.decimal_mark) else {
            let (small, large) = (FourDecimals(number.value), number.if_grouped().to_string());
            return self.refuse(column, "", message::AmbiguousNumber { value: &*shown(cell), small, large });
        };

        let heading = self.headings.at(cell.at.column.into())?;
        let own = in_cell.and_then(|unit| unit.scale).map(|scale| StatedUnit { scale, at: cell.at });
        let nearest = own
            .or(self.row_unit)
            .or(heading.unit)
            .or(self.title_unit)
            .or(self.reading.conventions.unit_below);
        let mut unit = 1.0;
        if let Some((stated, factor)) = Reader::stated_unit(&cell.under(nearest), Scale::of_amounts) {
            self.evidence.add_unit(stated, cell.at);
            unit = factor;
        }
        if (typed * unit).abs() > LARGEST_AMOUNT {
            let (low, high) = (-LARGEST_AMOUNT / unit, LARGEST_AMOUNT / unit);
            return self.refuse(column, "", message::OutOfRange { value: &*shown(cell), low, high });
        }
        let currency = in_cell.and_then(|unit| unit.currency).or(heading.currency);
        Some(TypedAmount { whole_units: typed * unit, unit, currency })
    }

    fn refuse_number<T>(&mut self, column: Column, cell: &Cell) -> Option<T> {
        match cell.value {
            Value::Date(_) => self.refuse(column, "", message::DateForNumber { value: cell.shown() }),
            _ => self.refuse(column, "", message::NotANumber { value: &*shown(cell) }),
        }
    }

    fn rate(&mut self, column: Column) -> Option<f64> {
        let cell = self.cell(column)?;
        let (typed, per_whole) = match (cell.value, cell.text().and_then(number::parse)) {
            (Value::Number(typed), _) => {
                (typed, (cell.look.format.percent == Some(PercentSign::True)).then_some(1.0))
            }
            (_, Some(number)) => {
                self.evidence.marks.add_small(number);
                (number.value, number.is_percent.then_some(100.0))
            }
            _ => return self.refuse_number(column, cell),
        };
        let in_heading = self.headings.at(cell.at.column.into())?.unit;
        let stated =
            per_whole.or_else(|| Some(Reader::stated_unit(&cell.under(in_heading), Scale::of_rates)?.1));
        let is_on_sheet = self.at.list.sheet.is_some();
        if is_on_sheet && stated.is_none() && column == Column::Rate {
            self.evidence.add_plain_rate(typed, cell.at);
        }
        let is_percent = !is_on_sheet || self.reading.conventions.plain_rates_are_percent;
        let rate = typed / stated.unwrap_or(if is_percent { 100.0 } else { 1.0 });
        if CONTRACT_RATES.contains(&rate) {
            return Some(rate);
        }
        let (value, low, high) =
            (&*shown(cell), Percent(*CONTRACT_RATES.start()), Percent(*CONTRACT_RATES.end()));
        if is_on_sheet {
            self.refuse(column, "", message::RateOutOfRange { value, percent: Percent(rate), low, high })
        } else {
            self.refuse(column, "", message::PercentOutOfRange { value, low, high })
        }
    }

    fn date(&mut self, column: Column) -> Option<NaiveDate> {
        let cell = self.cell(column)?;
        if self.reading.taught_no_dates.iter().any(|taught| *taught == normalised(&shown(cell))) {
            return None;
        }
        let years_back = if column == Column::StartDate { YEARS_BACK_FOR_A_START } else { YEARS_BACK };
        let first_year = self.reading.reporting_date.year() - years_back;
        let date = match cell.value {
            // Excel's day zero.
            Value::Date(None) => return None,
            Value::Date(Some(date)) if date::plausible_years(first_year).contains(&date.year()) => {
                self.evidence.add_date_cell(column, date, cell.at);
                Some(date)
            }
            Value::Number(number) => date::from_number(number, self.reading.counts_from_1904),
            Value::Text(text) => match date::parse_from(text, first_year) {
                Some(parsed) => return self.settled(column, text, parsed),
                None => number::parse(text).and_then(|number| date::from_number(number.value, false)),
            },
            _ => None,
        };
        if date.is_some()
            || date::stands_for_none(&shown(cell))
            || self.reading.labels.find(&shown(cell)) == Some(Clue::NoDate)
        {
            return date;
        }
        self.refuse(column, "", message::NotADate { value: &*shown(cell) })
    }

    fn settled(&mut self, column: Column, value: &str, parsed: TextDate) -> Option<NaiveDate> {
        match parsed {
            TextDate::Clear(date, order) => {
                order.into_iter().for_each(|order| self.evidence.add_order(column, order));
                Some(date)
            }
            TextDate::Ambiguous { day_first, month_first } => {
                self.evidence.has_ambiguous_date = true;
                let date = parsed.settled(self.reading.conventions.date_order);
                date.or_else(|| {
                    self.refuse(column, "", message::AmbiguousDate { value, day_first, month_first })
                })
            }
        }
    }

    fn term<T: Term>(&mut self, column: Column, known: &mut Remembered<T>) -> Option<T> {
        self.word(column, known, AllowedTerms::<T>(PhantomData))
    }

    fn word<T: Term>(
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
    fn currency(&mut self, words: &mut Vocabulary) -> Option<Currency> {
        if self.headings.get(Column::Currency).is_none() {
            return Some(self.headings.get(Column::Nominal)?.currency.unwrap_or(Currency::SEK));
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
        let [rate, margin, commercial_margin] =
            [Column::Rate, Column::Margin, Column::CommercialMargin].map(|column| self.rate(column));
        let [maturity, next_reset, interest_only_until, start] =
            [Column::MaturityDate, Column::NextReset, Column::InterestOnlyUntil, Column::StartDate]
                .map(|column| self.date(column));
        let [instalment, residual] =
            [Column::Instalment, Column::ResidualValue].map(|column| Some(self.amount(column)?.whole_units));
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
        let has_ledgers_signs = self.headings.get(Column::Nominal)?.has_ledgers_signs;
        let sign = if has_ledgers_signs && item?.side() == Side::Liabilities { -1.0 } else { 1.0 };
        let [instalment, residual] = [instalment, residual]
            .map(|amount| if has_ledgers_signs { amount.map(f64::abs) } else { amount });
        let row = ContractRow {
            at: self.at,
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
        is_long_loan && self.headings.get(Column::Rate).is_some()
            || self.cells.as_typed(Column::Rate).and_then(Cell::text).is_some_and(is_null)
    }
}
