//! Reads single cells as typed values. A cell that cannot be read is reported, never taken for zero.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::NaiveDate;

use super::grid::{Cell, Sheet, Value};
use super::text::date::{self, Order, TextDate};
use super::text::is_only_dashes;
use super::text::number::{self, DecimalMark, MarksSeen};
use crate::model::layout::ValueKind;
use crate::model::{CellRef, Code, Currency, Entry, Finding, Findings, FourDecimals, Labels, Percent, Term};

/// Far above any balance sheet, and far below where sums overflow.
const LARGEST_AMOUNT: f64 = 1e18;

impl Cell<'_> {
    /// Whether the cell holds, or tries to hold, a figure other than zero. A remark does not.
    pub(super) fn looks_like_amount(&self) -> bool {
        match self.value {
            Value::Number(number) => number != 0.0,
            Value::Text(text) => {
                text.contains(|c| matches!(c, '1'..='9'))
                    && text.chars().filter(|c| c.is_alphabetic()).count() <= 5
            }
            Value::Error(_) | Value::Uncalculated => true,
            Value::Date(_) | Value::Truth(_) => false,
        }
    }

    /// As [`Self::looks_like_amount`], but a text must be a number and nothing else.
    pub(super) fn is_figure(&self) -> bool {
        self.looks_like_amount() && self.text().is_none_or(|text| number::parse(text).is_some())
    }

    /// A zero or a dash.
    pub(super) fn is_nothing(&self) -> bool {
        match self.value {
            Value::Text(text) => is_only_dashes(text) || number::parse(text).is_some_and(|n| n.value == 0.0),
            value => value == Value::Number(0.0),
        }
    }
}

pub(super) struct Reader<'a> {
    pub labels: &'a Labels,
    pub findings: Findings,
    /// Whole units per typed unit.
    pub unit: f64,
    pub marks_seen: MarksSeen,
    pub met_ambiguous_number: bool,
    decimal_mark: Option<DecimalMark>,
    counts_from_1904: bool,
    /// The hidden rows and columns that were reported.
    hidden_seen: HashSet<(Arc<str>, Option<u32>, Option<u16>)>,
}

impl<'a> Reader<'a> {
    pub fn new(labels: &'a Labels, counts_from_1904: bool, decimal_mark: Option<DecimalMark>) -> Self {
        Self {
            labels,
            findings: Findings::default(),
            unit: 1.0,
            marks_seen: MarksSeen::default(),
            met_ambiguous_number: false,
            decimal_mark,
            counts_from_1904,
            hidden_seen: HashSet::new(),
        }
    }

    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    pub fn refuse<T>(&mut self, finding: Finding) -> Entry<T> {
        self.report(finding);
        Entry::Unreadable
    }

    /// A finding at the cell that quotes its content.
    pub fn quoting(code: Code, sheet: &Sheet, cell: Cell) -> Finding {
        code.at(&sheet.at(cell.at)).with("value", cell.shown())
    }

    /// An error value and a formula without a result are wrong in any cell that is read.
    fn intact<'c>(&mut self, sheet: &Sheet, cell: Cell<'c>) -> Entry<Cell<'c>> {
        match cell.value {
            Value::Error(_) => self.refuse(Self::quoting(Code::ErrorValue, sheet, cell)),
            Value::Uncalculated => self.refuse(Code::UncalculatedFormula.at(&sheet.at(cell.at))),
            Value::Text(text) if is_only_dashes(text) => Entry::Empty,
            _ => Entry::Given(cell),
        }
    }

    /// Amounts come in whole units, and rates as fractions.
    pub fn number(&mut self, sheet: &Sheet, cell: Cell, kind: &ValueKind) -> Entry<f64> {
        let typed = match cell.value {
            Value::Number(number) => Entry::Given(number),
            Value::Text(text) if kind.is_amount() && is_only_dashes(text) => Entry::Given(0.0),
            _ => self.intact(sheet, cell).and_then(|cell| self.number_from_text(sheet, cell, kind)),
        };
        typed.and_then(|number| match kind {
            ValueKind::Rate(range) if !range.contains(&number) => {
                let finding =
                    Self::quoting(Code::RateOutOfRange, sheet, cell).with("percent", Percent(number));
                self.refuse(finding.with("low", Percent(*range.start())).with("high", Percent(*range.end())))
            }
            ValueKind::Measure(range) => self.within(sheet, cell, number, range),
            ValueKind::Amount if number < 0.0 => {
                self.refuse(Self::quoting(Code::NegativeAmount, sheet, cell))
            }
            ValueKind::Amount | ValueKind::SignedAmount => {
                if number != 0.0 {
                    self.warn_if_hidden(sheet, cell.at);
                }
                let largest = LARGEST_AMOUNT / self.unit;
                self.within(sheet, cell, number, &(-largest..=largest)).map(|number| number * self.unit)
            }
            _ => Entry::Given(number),
        })
    }

    fn number_from_text(&mut self, sheet: &Sheet, cell: Cell, kind: &ValueKind) -> Entry<f64> {
        if let Value::Date(_) = cell.value {
            return self.refuse(Self::quoting(Code::DateForNumber, sheet, cell));
        }
        let is_rate = matches!(kind, ValueKind::Rate(_));
        let Some(number) = cell.text().and_then(number::parse).filter(|number| is_rate || !number.is_percent)
        else {
            return self.refuse(Self::quoting(Code::NotANumber, sheet, cell));
        };
        self.marks_seen.add(number);
        // No rate, time or exchange rate reaches a thousand, so only an amount can be ambiguous.
        if !kind.is_amount() {
            return Entry::Given(if number.is_percent { number.value / 100.0 } else { number.value });
        }
        number.settled(self.decimal_mark).map(Entry::Given).unwrap_or_else(|| {
            self.met_ambiguous_number = true;
            let finding = Self::quoting(Code::AmbiguousNumber, sheet, cell);
            // Neither reading may itself look ambiguous.
            let small = FourDecimals(number.value);
            let large = number.if_grouped().to_string();
            self.refuse(finding.with("small", small).with("large", large))
        })
    }

    fn within(&mut self, sheet: &Sheet, cell: Cell, number: f64, range: &RangeInclusive<f64>) -> Entry<f64> {
        if range.contains(&number) {
            return Entry::Given(number);
        }
        self.refuse(
            Self::quoting(Code::OutOfRange, sheet, cell)
                .with("low", *range.start())
                .with("high", *range.end()),
        )
    }

    fn warn_if_hidden(&mut self, sheet: &Sheet, at: CellRef) {
        let row = sheet.hidden.rows.binary_search(&at.row).ok().map(|_| at.row);
        let column =
            sheet.hidden.columns.iter().any(|columns| columns.contains(&at.column)).then_some(at.column);
        if (row.is_some() || column.is_some()) && self.hidden_seen.insert((sheet.name.clone(), row, column)) {
            self.report(Code::HiddenCells.at(&sheet.at(at)));
        }
    }

    /// A total in whole units, if it can be read. Totals are only compared, so they give no errors.
    pub fn total(&self, cell: Cell) -> Option<f64> {
        let typed = match cell.value {
            Value::Number(number) => number,
            Value::Text(text) if is_only_dashes(text) => 0.0,
            Value::Text(text) => {
                number::parse(text)?.settled(self.decimal_mark.or(self.marks_seen.agreed()))?
            }
            _ => return None,
        };
        Some(typed * self.unit)
    }

    /// Warns unless the total is one of the `sums`, within half a typed unit for each part.
    pub fn check_total(&mut self, sheet: &Sheet, cell: Cell, sums: &[Sum]) {
        let (Some(total), Some(first)) = (self.total(cell), sums.first()) else { return };
        let tolerance = |sum: &Sum| 0.5 * self.unit * sum.parts.max(1) as f64 + 1e-12 * total.abs();
        if sums.iter().all(|sum| (total - sum.value).abs() > tolerance(sum)) {
            let finding = Code::WrongTotal.at(&sheet.at(cell.at));
            self.report(finding.with("value", total / self.unit).with("sum", first.value / self.unit));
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
                        let finding = Self::quoting(Code::AmbiguousDate, sheet, cell);
                        return self
                            .refuse(finding.with("day_first", day_first).with("month_first", month_first));
                    }
                    parsed => parsed.and_then(|date| date.settled(order)),
                },
            };
            date.map_or_else(|| self.refuse(Self::quoting(Code::NotADate, sheet, cell)), Entry::Given)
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
        let unknown = || Self::quoting(Code::UnknownValue, sheet, cell).listing("choices", T::all());
        self.parsed(sheet, cell, |text| labels.find(text), unknown)
    }

    pub fn currency(&mut self, sheet: &Sheet, cell: Cell) -> Entry<Currency> {
        self.parsed(sheet, cell, Currency::parse, || Self::quoting(Code::UnknownCurrency, sheet, cell))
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
