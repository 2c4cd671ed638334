//! Reads single cells as typed values. A cell that cannot be read is reported, never taken for zero.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::doubts::CellDoubts;
use super::grid::{Cell, PercentSign, Sheet, StatedUnit, Value};
use super::text::date::{self, Order, TextDate};
use super::text::is_only_dashes;
use super::text::number::{self, DecimalMark, MarksSeen};
use crate::model::layout::ExpectedValue;
use crate::model::{
    Currency, Entry, Finding, Findings, FourDecimals, Labels, Message, Percent, Scale, Term, message, named,
};

/// Far above any balance sheet, and far below where sums overflow.
const LARGEST_AMOUNT: f64 = 1e18;

pub(super) struct Reader<'a> {
    pub labels: &'a Labels,
    pub findings: Findings,
    /// The cover's.
    pub unit: Scale,
    pub reporting_date: Option<NaiveDate>,
    pub marks_seen: MarksSeen,
    pub met_ambiguous_number: bool,
    decimal_mark: Option<DecimalMark>,
    counts_from_1904: bool,
    doubts: CellDoubts,
}

impl<'a> Reader<'a> {
    pub fn new(labels: &'a Labels, counts_from_1904: bool, decimal_mark: Option<DecimalMark>) -> Self {
        Self {
            labels,
            findings: Findings::default(),
            unit: Scale::Units,
            reporting_date: None,
            marks_seen: MarksSeen::default(),
            met_ambiguous_number: false,
            decimal_mark,
            counts_from_1904,
            doubts: CellDoubts::default(),
        }
    }

    /// A reader whose findings are dropped.
    pub fn for_trial(&self) -> Self {
        Self { unit: self.unit, ..Self::new(self.labels, self.counts_from_1904, self.decimal_mark) }
    }

    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    pub fn refuse<T>(&mut self, finding: Finding) -> Entry<T> {
        self.report(finding);
        Entry::Unreadable
    }

    /// An error value and a formula without a result are wrong in any cell that is read.
    fn intact<'c>(&mut self, sheet: &Sheet, cell: Cell<'c>) -> Entry<Cell<'c>> {
        match cell.value {
            Value::Error(_) => {
                self.refuse(message::ErrorValue { value: cell.shown() }.at(&sheet.at(cell.at)))
            }
            Value::Uncalculated => self.refuse(message::UncalculatedFormula.at(&sheet.at(cell.at))),
            Value::Text(text) if is_only_dashes(text) => Entry::Empty,
            _ => {
                self.doubts.about_any(&mut self.findings, sheet, &cell);
                Entry::Given(cell)
            }
        }
    }

    /// Amounts come in whole units, rates as fractions and times in years.
    pub fn number(&mut self, sheet: &Sheet, cell: Cell, kind: &ExpectedValue) -> Entry<f64> {
        let typed = match cell.value {
            // A merged amount counts once, on its first row.
            _ if cell.look.is_merged_copy && kind.is_amount() => return Entry::Given(0.0),
            Value::Number(number) => Entry::Given(number),
            Value::Text(text) if kind.is_amount() && is_only_dashes(text) => Entry::Given(0.0),
            _ => self.intact(sheet, cell).and_then(|cell| self.number_from_text(sheet, cell, kind)),
        };
        let Entry::Given(typed) = typed else { return typed };
        if typed != 0.0 || cell.look.is_stale {
            self.doubts.about_number(&mut self.findings, sheet, &cell, kind);
        }
        match kind {
            ExpectedValue::Amount if typed < 0.0 => {
                self.refuse(message::NegativeAmount { value: cell.shown() }.at(&sheet.at(cell.at)))
            }
            ExpectedValue::Amount | ExpectedValue::SignedAmount => self.amount(sheet, cell, typed),
            ExpectedValue::Rate(range) => self.rate(sheet, cell, typed, range),
            ExpectedValue::Time(range) => self.time(sheet, cell, typed, range),
            ExpectedValue::Measure(range) => self.within(sheet, cell, typed, range),
            ExpectedValue::Text | ExpectedValue::Date => Entry::Given(typed),
        }
    }

    /// The unit in the cell's own format, or else the nearest one around it, if `is_of_its_kind`.
    pub fn stated_unit(cell: &Cell, is_of_its_kind: fn(Scale) -> Option<f64>) -> Option<(StatedUnit, f64)> {
        let format = cell.look.format;
        let in_format = match (cell.value, format.percent) {
            (Value::Number(_), Some(PercentSign::Literal)) => Some(Scale::Percent),
            // The unit of a format that scales is that of what is shown, not of what is stored.
            (Value::Number(_), None) if format.thousands == 0 => format.scale,
            _ => None,
        };
        let nearest_first = [in_format.map(|scale| StatedUnit { scale, at: cell.at }), cell.unit];
        nearest_first.into_iter().flatten().find_map(|unit| Some((unit, is_of_its_kind(unit.scale)?)))
    }

    /// Whole units for each one that is typed in the cell.
    pub fn unit_factor(&self, cell: &Cell) -> f64 {
        Self::stated_unit(cell, Scale::of_amounts)
            .map(|(_, factor)| factor)
            .or(self.unit.of_amounts())
            .unwrap_or(1.0)
    }

    fn amount(&mut self, sheet: &Sheet, cell: Cell, typed: f64) -> Entry<f64> {
        if let Some((unit, _)) = Self::stated_unit(&cell, Scale::of_amounts)
            && unit.scale != self.unit
            && typed != 0.0
        {
            self.doubts.about_unit(&mut self.findings, sheet, &cell, unit, self.unit);
        }
        let factor = self.unit_factor(&cell);
        let largest = LARGEST_AMOUNT / factor;
        self.within(sheet, cell, typed, &(-largest..=largest)).map(|typed| typed * factor)
    }

    fn rate(&mut self, sheet: &Sheet, cell: Cell, typed: f64, range: &RangeInclusive<f64>) -> Entry<f64> {
        let is_fraction = match cell.value {
            Value::Text(text) => text.contains('%'),
            _ => cell.look.format.percent == Some(PercentSign::True),
        };
        let mut rate = typed;
        if !is_fraction && let Some((unit, per_whole)) = Self::stated_unit(&cell, Scale::of_rates) {
            rate /= per_whole;
            self.doubts.about_rate_unit(&mut self.findings, sheet, &cell, unit, rate);
        }
        if range.contains(&rate) {
            return Entry::Given(rate);
        }
        let finding = message::RateOutOfRange {
            value: cell.shown(),
            percent: Percent(rate),
            low: Percent(*range.start()),
            high: Percent(*range.end()),
        }
        .at(&sheet.at(cell.at));
        self.refuse(finding)
    }

    fn time(&mut self, sheet: &Sheet, cell: Cell, typed: f64, range: &RangeInclusive<f64>) -> Entry<f64> {
        let mut years = typed;
        if let Some((unit, per_year)) = Self::stated_unit(&cell, Scale::of_times)
            && unit.scale != Scale::Years
        {
            years /= per_year;
            self.doubts.about_unit(&mut self.findings, sheet, &cell, unit, Scale::Years);
        }
        self.within(sheet, cell, years, range)
    }

    /// Warns if a label that amounts are read under is struck through.
    pub fn notice_label(&mut self, sheet: &Sheet, label: &Cell) {
        self.doubts.about_any(&mut self.findings, sheet, label);
    }

    fn number_from_text(&mut self, sheet: &Sheet, cell: Cell, kind: &ExpectedValue) -> Entry<f64> {
        if let Value::Date(_) = cell.value {
            return self.refuse(message::DateForNumber { value: cell.shown() }.at(&sheet.at(cell.at)));
        }
        let is_rate = matches!(kind, ExpectedValue::Rate(_));
        let Some(number) = cell.text().and_then(number::parse).filter(|number| is_rate || !number.is_percent)
        else {
            return self.refuse(message::NotANumber { value: cell.shown() }.at(&sheet.at(cell.at)));
        };
        self.marks_seen.add(number);
        // No rate, time or exchange rate reaches a thousand, so only an amount can be ambiguous.
        if !kind.is_amount() {
            return Entry::Given(if number.is_percent { number.value / 100.0 } else { number.value });
        }
        number.settled(self.decimal_mark).map(Entry::Given).unwrap_or_else(|| {
            self.met_ambiguous_number = true;
            // Neither reading may itself look ambiguous.
            let (small, large) = (FourDecimals(number.value), number.if_grouped().to_string());
            self.refuse(message::AmbiguousNumber { value: cell.shown(), small, large }.at(&sheet.at(cell.at)))
        })
    }

    fn within(&mut self, sheet: &Sheet, cell: Cell, number: f64, range: &RangeInclusive<f64>) -> Entry<f64> {
        if range.contains(&number) {
            return Entry::Given(number);
        }
        self.refuse(
            message::OutOfRange { value: cell.shown(), low: *range.start(), high: *range.end() }
                .at(&sheet.at(cell.at)),
        )
    }

    /// A total in whole units, if it can be read. Totals are only compared, so they give no errors.
    pub fn total(&self, cell: Cell) -> Option<f64> {
        let typed = match cell.value {
            _ if cell.look.is_merged_copy => return None,
            Value::Number(number) => number,
            Value::Text(text) if is_only_dashes(text) => 0.0,
            Value::Text(text) => {
                number::parse(text)?.settled(self.decimal_mark.or(self.marks_seen.agreed()))?
            }
            _ => return None,
        };
        Some(typed * self.unit_factor(&cell))
    }

    /// Whether the total is the sum, within half a typed unit for each part. `None` if it cannot be read.
    pub fn is_total_of(&self, cell: Cell, sum: Sum) -> Option<bool> {
        let total = self.total(cell)?;
        let tolerance = 0.5 * self.unit_factor(&cell) * sum.parts.max(1) as f64 + 1e-12 * total.abs();
        Some((total - sum.value).abs() <= tolerance)
    }

    /// As [`Self::is_total_of`], but where only the arithmetic says that it is a total, so it must also be near.
    pub fn proves_total(&self, cell: Cell, sum: Sum) -> Option<bool> {
        const NEAR: f64 = 0.002;
        Some(
            self.is_total_of(cell, sum)?
                && (self.total(cell)? - sum.value).abs() <= NEAR * sum.value.abs() + 1e-6,
        )
    }

    /// Warns unless the total is one of the `sums`.
    pub fn check_total(&mut self, sheet: &Sheet, cell: Cell, sums: &[Sum]) {
        let (Some(total), Some(first)) = (self.total(cell), sums.first()) else { return };
        if sums.iter().all(|sum| self.is_total_of(cell, *sum) == Some(false)) {
            let factor = self.unit_factor(&cell);
            let finding = message::WrongTotal { value: total / factor, sum: first.value / factor }
                .at(&sheet.at(cell.at));
            self.report(finding);
        }
    }

    /// `order` is what the other dates of the column show.
    pub fn date(&mut self, sheet: &Sheet, cell: Cell, order: Option<Order>) -> Entry<NaiveDate> {
        self.intact(sheet, cell).and_then(|cell| {
            let date = match cell.value {
                Value::Date(date) => date.and_then(date::plausible),
                Value::Number(number) => date::from_number(number, self.counts_from_1904),
                _ => match cell.text().and_then(date::parse) {
                    Some(TextDate::Ambiguous { day_first, month_first }) if order.is_none() => {
                        let finding = message::AmbiguousDate { value: cell.shown(), day_first, month_first }
                            .at(&sheet.at(cell.at));
                        return self.refuse(finding);
                    }
                    parsed => parsed.and_then(|date| date.settled(order)),
                },
            };
            date.map_or_else(
                || self.refuse(message::NotADate { value: cell.shown() }.at(&sheet.at(cell.at))),
                Entry::Given,
            )
        })
    }

    pub fn text(&mut self, sheet: &Sheet, cell: Cell) -> Entry<String> {
        self.intact(sheet, cell).map(|cell| cell.shown())
    }

    /// Reads the cell's text with `parse`, and reports the finding from `unknown` if that fails.
    pub fn parsed<T>(
        &mut self,
        sheet: &Sheet,
        cell: Cell,
        parse: impl FnOnce(&str) -> Option<T>,
        unknown: impl FnOnce() -> Finding,
    ) -> Entry<T> {
        self.text(sheet, cell)
            .and_then(|text| parse(&text).map_or_else(|| self.refuse(unknown()), Entry::Given))
    }

    pub fn term<T: Term>(&mut self, sheet: &Sheet, cell: Cell) -> Entry<T> {
        let labels = self.labels;
        let unknown =
            || message::UnknownValue { value: cell.shown(), choices: named(T::all()) }.at(&sheet.at(cell.at));
        self.parsed(sheet, cell, |text| labels.find(text), unknown)
    }

    pub fn currency(&mut self, sheet: &Sheet, cell: Cell) -> Entry<Currency> {
        self.parsed(sheet, cell, Currency::parse, || {
            message::UnknownCurrency { value: cell.shown() }.at(&sheet.at(cell.at))
        })
    }
}

/// Amounts added up, and how many they were.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    pub value: f64,
    pub parts: usize,
}

impl Sum {
    pub fn of(amounts: impl Iterator<Item = f64>) -> Self {
        let mut sum = Self::default();
        amounts.for_each(|amount| sum.add(amount));
        sum
    }

    pub fn add(&mut self, amount: f64) {
        self.value += amount;
        self.parts += 1;
    }
}
