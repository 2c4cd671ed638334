//! Turns a cell into an amount, a rate or a date.

use std::ops::RangeInclusive;

use chrono::{Datelike, NaiveDate};

use crate::model::{Code, Currency, Finding, FourDecimals, Labels, Message, Percent, Scale, message};
use crate::read::grid::{Cell, PercentSign, StatedUnit, Value};
use crate::read::text::date::{self, Order, TextDate};
use crate::read::text::number::{self, DecimalEvidence, DecimalMark, MarksSeen, TextNumber};
use crate::read::text::unit;

/// What a rate means when neither its cell nor its heading says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::read) enum PlainRates {
    Fractions,
    Percent,
}

/// How the cells of one list are written.
#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Notation {
    pub plain_rates: PlainRates,
    /// An amount may be a text such as `2 400 tkr`.
    pub has_units_in_cells: bool,
    /// A database's NULL is an empty cell.
    pub has_nulls: bool,
    /// The rows are parts of a sum, so a dash is zero and a merged amount counts once.
    pub rows_add_up: bool,
    pub counts_from_1904: bool,
    /// What the list's other numbers show.
    pub decimal_mark: Option<DecimalMark>,
}

impl Notation {
    /// The sheets of a bank's workbook, which people fill in.
    pub const TYPED: Self = Self {
        plain_rates: PlainRates::Fractions,
        has_units_in_cells: false,
        has_nulls: false,
        rows_add_up: true,
        counts_from_1904: false,
        decimal_mark: None,
    };

    /// A file of its own, which another program has often written.
    pub const EXPORTED: Self =
        Self { plain_rates: PlainRates::Percent, has_units_in_cells: true, has_nulls: true, ..Self::TYPED };
}

/// Why a cell gives no value.
#[derive(Clone, Debug)]
pub(in crate::read) enum Unreadable {
    ErrorValue,
    Uncalculated,
    DateForNumber,
    NotANumber,
    AmbiguousNumber(TextNumber),
    FractionOutOfRange(f64, RangeInclusive<f64>),
    PercentOutOfRange(RangeInclusive<f64>),
    NotADate,
    AmbiguousDate { day_first: NaiveDate, month_first: NaiveDate },
}

impl Unreadable {
    /// That of its finding, which takes far longer to make.
    pub fn code(&self) -> Code {
        match self {
            Self::ErrorValue => Code::ErrorValue,
            Self::Uncalculated => Code::UncalculatedFormula,
            Self::DateForNumber => Code::DateForNumber,
            Self::NotANumber => Code::NotANumber,
            Self::AmbiguousNumber(_) => Code::AmbiguousNumber,
            Self::FractionOutOfRange(..) => Code::RateOutOfRange,
            Self::PercentOutOfRange(_) => Code::PercentOutOfRange,
            Self::NotADate => Code::NotADate,
            Self::AmbiguousDate { .. } => Code::AmbiguousDate,
        }
    }

    pub fn finding(self, cell: &Cell) -> Finding {
        let value = cell.shown();
        match self {
            Self::ErrorValue => message::ErrorValue { value }.finding(),
            Self::Uncalculated => message::UncalculatedFormula.finding(),
            Self::DateForNumber => message::DateForNumber { value }.finding(),
            Self::NotANumber => message::NotANumber { value }.finding(),
            Self::AmbiguousNumber(number) => {
                // Neither reading may itself look ambiguous.
                let (small, large) = (FourDecimals(number.value), number.if_grouped().to_string());
                message::AmbiguousNumber { value, small, large }.finding()
            }
            Self::FractionOutOfRange(rate, range) => {
                let (low, high) = (Percent(*range.start()), Percent(*range.end()));
                message::RateOutOfRange { value, percent: Percent(rate), low, high }.finding()
            }
            Self::PercentOutOfRange(range) => {
                let (low, high) = (Percent(*range.start()), Percent(*range.end()));
                message::PercentOutOfRange { value, low, high }.finding()
            }
            Self::NotADate => message::NotADate { value }.finding(),
            Self::AmbiguousDate { day_first, month_first } => {
                message::AmbiguousDate { value, day_first, month_first }.finding()
            }
        }
    }
}

/// An error value and a formula without a result are wrong in any cell that is read.
pub(in crate::read) fn intact(cell: &Cell) -> Result<(), Unreadable> {
    match cell.value {
        Value::Error(_) => Err(Unreadable::ErrorValue),
        Value::Uncalculated => Err(Unreadable::Uncalculated),
        _ => Ok(()),
    }
}

#[inline]
fn any_number(cell: &Cell) -> Result<TextNumber, Unreadable> {
    match cell.value {
        Value::Number(value) => Ok(TextNumber { value, style: DecimalEvidence::Plain, is_percent: false }),
        Value::Text(text) => number::parse(text).ok_or(Unreadable::NotANumber),
        Value::Date(_) => Err(Unreadable::DateForNumber),
        _ => intact(cell).and(Err(Unreadable::NotANumber)),
    }
}

/// A time, a count or an exchange rate. None reaches a thousand, so none is ambiguous.
pub(in crate::read) fn measure(cell: &Cell, marks: &mut MarksSeen) -> Result<f64, Unreadable> {
    let number = any_number(cell)?;
    marks.add(number);
    if number.is_percent { Err(Unreadable::NotANumber) } else { Ok(number.value) }
}

/// The unit in the cell's own format, or else the nearest one around it, with what `factor_of` makes of it.
#[inline]
pub(in crate::read) fn stated_unit(
    cell: &Cell,
    factor_of: fn(Scale) -> Option<f64>,
) -> Option<(StatedUnit, f64)> {
    let format = cell.look.format;
    let in_format = match (cell.value, format.percent) {
        (Value::Number(_), Some(PercentSign::Literal)) => Some(Scale::Percent),
        // The unit of a format that scales is that of what is shown, not of what is stored.
        (Value::Number(_), None) if format.thousands == 0 => format.scale,
        _ => None,
    };
    let with_factor = |unit: StatedUnit| Some((unit, factor_of(unit.scale)?));
    let in_format = in_format.and_then(|scale| with_factor(StatedUnit { scale, at: cell.at }));
    in_format.or_else(|| with_factor(cell.unit?))
}

pub(in crate::read) struct Amount {
    pub typed: f64,
    /// With the whole units in one that is typed.
    pub unit: Option<(StatedUnit, f64)>,
    /// The one that the cell itself names.
    pub currency: Option<Currency>,
}

#[inline]
pub(in crate::read) fn amount(
    cell: &Cell,
    notation: &Notation,
    labels: &Labels,
    marks: &mut MarksSeen,
) -> Result<Amount, Unreadable> {
    let (mut cell, mut currency) = (*cell, None);
    let mut number = any_number(&cell);
    if number.is_err()
        && notation.has_units_in_cells
        && let Some((digits, unit)) = cell.text().and_then(|text| unit::around_number(text, labels))
    {
        number = number::parse(digits).ok_or(Unreadable::NotANumber);
        cell = cell.under(unit.scale.map(|scale| StatedUnit { scale, at: cell.at }));
        currency = unit.currency;
    }
    let number = number?;
    if number.is_percent {
        return Err(Unreadable::NotANumber);
    }
    marks.add_amount(number);
    let typed = number.settled(notation.decimal_mark).ok_or(Unreadable::AmbiguousNumber(number))?;
    Ok(Amount { typed, unit: stated_unit(&cell, Scale::of_amounts), currency })
}

pub(in crate::read) struct Rate {
    pub fraction: f64,
    pub typed: f64,
    pub form: RateForm,
}

/// What says how a rate is to be read.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum RateForm {
    /// A percent sign, typed or in the format.
    Signed,
    InUnit(StatedUnit),
    Plain,
}

#[inline]
pub(in crate::read) fn rate(
    cell: &Cell,
    notation: &Notation,
    marks: &mut MarksSeen,
) -> Result<Rate, Unreadable> {
    let number = any_number(cell)?;
    marks.add_small(number);
    let (per_whole, form) = if number.is_percent {
        (100.0, RateForm::Signed)
    } else if cell.text().is_none() && cell.look.format.percent == Some(PercentSign::True) {
        (1.0, RateForm::Signed)
    } else if let Some((unit, per_whole)) = stated_unit(cell, Scale::of_rates) {
        (per_whole, RateForm::InUnit(unit))
    } else if notation.plain_rates == PlainRates::Percent {
        (100.0, RateForm::Plain)
    } else {
        (1.0, RateForm::Plain)
    };
    Ok(Rate { fraction: number.value / per_whole, typed: number.value, form })
}

impl Rate {
    /// `usual` is how the message asks for it to be typed.
    pub fn within(&self, range: &RangeInclusive<f64>, usual: PlainRates) -> Result<f64, Unreadable> {
        match usual {
            _ if range.contains(&self.fraction) => Ok(self.fraction),
            PlainRates::Fractions => Err(Unreadable::FractionOutOfRange(self.fraction, range.clone())),
            PlainRates::Percent => Err(Unreadable::PercentOutOfRange(range.clone())),
        }
    }
}

/// A year of two digits is the first such year from `first_year` on. [`settled`] makes a day of it.
#[inline]
pub(in crate::read) fn date(
    cell: &Cell,
    notation: &Notation,
    first_year: i32,
) -> Result<TextDate, Unreadable> {
    intact(cell)?;
    let date = match cell.value {
        Value::Date(date) => date.filter(|date| date::plausible_years(first_year).contains(&date.year())),
        Value::Number(number) => date::from_number(number, notation.counts_from_1904),
        Value::Text(text) => match date::parse_from(text, first_year) {
            Some(parsed) => return Ok(parsed),
            None => number::parse(text).and_then(|number| date::from_number(number.value, false)),
        },
        _ => None,
    };
    date.map(|date| TextDate::Clear(date, None)).ok_or(Unreadable::NotADate)
}

/// `order` is what the list's other dates show.
pub(in crate::read) fn settled(date: TextDate, order: Option<Order>) -> Result<NaiveDate, Unreadable> {
    match date {
        TextDate::Clear(date, _) => Ok(date),
        TextDate::Ambiguous { day_first, month_first } => {
            date.settled(order).ok_or(Unreadable::AmbiguousDate { day_first, month_first })
        }
    }
}
