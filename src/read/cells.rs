//! Reads single cells as typed values. A cell that cannot be read is reported, never taken for zero.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::doubts::CellDoubts;
use super::grid::{Cell, Sheet, StatedUnit};
use super::list::Notation;
use super::list::values::{self, PlainRates, RateForm, Unreadable, stated_unit};
use super::text::date::{self, Order};
use super::text::number::MarksSeen;
use super::text::{is_null, is_only_dashes};
use crate::model::layout::ExpectedValue;
use crate::model::{Currency, Entry, Finding, Findings, Labels, Message, Scale, Term, message, named};

/// Far above any balance sheet, and far below where sums overflow.
const LARGEST_AMOUNT: f64 = 1e18;

pub(super) struct Reader<'a> {
    pub labels: &'a Labels,
    pub findings: Findings,
    /// The cover's.
    pub unit: Scale,
    pub reporting_date: Option<NaiveDate>,
    pub marks_seen: MarksSeen,
    notation: Notation,
    doubts: CellDoubts,
}

impl<'a> Reader<'a> {
    pub fn new(labels: &'a Labels, notation: Notation) -> Self {
        Self {
            labels,
            findings: Findings::default(),
            unit: Scale::Units,
            reporting_date: None,
            marks_seen: MarksSeen::default(),
            notation,
            doubts: CellDoubts::default(),
        }
    }

    /// A reader whose findings are dropped.
    pub fn for_trial(&self) -> Self {
        Self { unit: self.unit, ..Self::new(self.labels, self.notation) }
    }

    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    pub fn refuse<T>(&mut self, finding: Finding) -> Entry<T> {
        self.report(finding);
        Entry::Unreadable
    }

    fn refuse_cell<T>(&mut self, sheet: &Sheet, cell: &Cell, fault: Unreadable) -> Entry<T> {
        self.refuse(fault.finding(cell).moved_to(&sheet.at(cell.at)))
    }

    fn is_empty(&self, cell: &Cell) -> bool {
        cell.text().is_some_and(|text| is_only_dashes(text) || self.notation.has_nulls && is_null(text))
    }

    fn intact<'c>(&mut self, sheet: &Sheet, cell: Cell<'c>) -> Entry<Cell<'c>> {
        match values::intact(&cell) {
            Err(fault) => self.refuse_cell(sheet, &cell, fault),
            Ok(()) if self.is_empty(&cell) => Entry::Empty,
            Ok(()) => {
                self.doubts.about_any(&mut self.findings, sheet, &cell);
                Entry::Given(cell)
            }
        }
    }

    /// Amounts come in whole units, rates as fractions and times in years.
    pub fn number(&mut self, sheet: &Sheet, cell: Cell, kind: &ExpectedValue) -> Entry<f64> {
        let is_part = kind.is_amount() && self.notation.rows_add_up;
        if is_part && (cell.look.is_merged_copy || cell.text().is_some_and(is_only_dashes)) {
            return Entry::Given(0.0);
        } else if self.is_empty(&cell) {
            return Entry::Empty;
        }
        let read = match kind {
            ExpectedValue::Amount | ExpectedValue::SignedAmount => self.amount(sheet, cell, kind),
            ExpectedValue::Rate(range) => self.rate(sheet, cell, kind, range),
            _ => self.measure(sheet, cell, kind),
        };
        read.unwrap_or_else(|fault| self.refuse_cell(sheet, &cell, fault))
    }

    fn notice_number(&mut self, sheet: &Sheet, cell: &Cell, typed: f64, kind: &ExpectedValue) {
        if typed != 0.0 || cell.look.is_stale {
            self.doubts.about_number(&mut self.findings, sheet, cell, kind);
        }
    }

    /// Whole units for each one that is typed in the cell.
    pub fn unit_factor(&self, cell: &Cell) -> f64 {
        self.factor_of(stated_unit(cell, Scale::of_amounts))
    }

    fn factor_of(&self, stated: Option<(StatedUnit, f64)>) -> f64 {
        stated.map(|(_, factor)| factor).or(self.unit.of_amounts()).unwrap_or(1.0)
    }

    fn amount(&mut self, sheet: &Sheet, cell: Cell, kind: &ExpectedValue) -> Result<Entry<f64>, Unreadable> {
        let values::Amount { typed, mut unit, currency } =
            values::amount(&cell, &self.notation, self.labels, &mut self.marks_seen)?;
        match currency {
            // A text such as "500 kr" is whole kronor, whatever the list's unit.
            Some(Currency::SEK) if unit.is_none_or(|(stated, _)| stated.at != cell.at) => {
                unit = Some((StatedUnit { scale: Scale::Units, at: cell.at }, 1.0));
            }
            Some(Currency::SEK) | None => {}
            Some(_) => return Err(Unreadable::NotANumber),
        }
        self.notice_number(sheet, &cell, typed, kind);
        if typed < 0.0 && *kind == ExpectedValue::Amount {
            return Ok(self.refuse(message::NegativeAmount { value: cell.shown() }.at(&sheet.at(cell.at))));
        }
        // A cell that spells out its own unit leaves no doubt.
        let is_spelt_out = |stated: StatedUnit| stated.at == cell.at && cell.text().is_some();
        if let Some((stated, _)) = unit
            && stated.scale != self.unit
            && typed != 0.0
            && !(self.notation.has_units_in_cells && is_spelt_out(stated))
        {
            self.doubts.about_unit(&mut self.findings, sheet, &cell, stated, self.unit);
        }
        let factor = self.factor_of(unit);
        let largest = LARGEST_AMOUNT / factor;
        Ok(self.within(sheet, cell, typed, &(-largest..=largest)).map(|typed| typed * factor))
    }

    fn rate(
        &mut self,
        sheet: &Sheet,
        cell: Cell,
        kind: &ExpectedValue,
        range: &RangeInclusive<f64>,
    ) -> Result<Entry<f64>, Unreadable> {
        let rate = values::rate(&cell, &self.notation, &mut self.marks_seen)?;
        self.notice_number(sheet, &cell, rate.typed, kind);
        if let (RateForm::InUnit(unit), PlainRates::Fractions) = (rate.form, self.notation.plain_rates) {
            self.doubts.about_rate_unit(&mut self.findings, sheet, &cell, unit, rate.fraction);
        }
        rate.within(range, self.notation.plain_rates).map(Entry::Given)
    }

    fn measure(&mut self, sheet: &Sheet, cell: Cell, kind: &ExpectedValue) -> Result<Entry<f64>, Unreadable> {
        let typed = values::measure(&cell, &mut self.marks_seen)?;
        self.notice_number(sheet, &cell, typed, kind);
        Ok(match kind {
            ExpectedValue::Time(range) => self.time(sheet, cell, typed, range),
            ExpectedValue::Measure(range) => self.within(sheet, cell, typed, range),
            _ => Entry::Given(typed),
        })
    }

    fn time(&mut self, sheet: &Sheet, cell: Cell, typed: f64, range: &RangeInclusive<f64>) -> Entry<f64> {
        let mut years = typed;
        if let Some((unit, per_year)) = stated_unit(&cell, Scale::of_times)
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

    pub fn warn_of_covered_values(&mut self, sheet: &Sheet) {
        for (at, value, shown_at) in &sheet.covered {
            let finding = message::UnderMerge { value: value.as_str(), other: shown_at.to_string() };
            self.report(finding.at(&sheet.at(*at)));
        }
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
        if cell.look.is_merged_copy {
            return None;
        } else if cell.text().is_some_and(is_only_dashes) {
            return Some(0.0);
        }
        let decimal_mark = self.notation.decimal_mark.or(self.marks_seen.agreed());
        let notation = Notation { decimal_mark, ..self.notation };
        let amount = values::amount(&cell, &notation, self.labels, &mut MarksSeen::default()).ok()?;
        Some(amount.typed * self.factor_of(amount.unit))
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
            let date = values::date(&cell, &self.notation, date::FIRST_YEAR);
            let date = date.and_then(|date| values::settled(date, order));
            date.map_or_else(|fault| self.refuse_cell(sheet, &cell, fault), Entry::Given)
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
