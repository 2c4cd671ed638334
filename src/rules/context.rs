//! What every rule works with: the submission, the parameters and the market data, and a place to
//! put findings and readings.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::readings::Reading;
use crate::language::{Phrase, phrase};
use crate::methods::curve::Curve;
use crate::model::{
    Currency, Finding, Findings, Market, MarketRow, Message, Percent, Place, Risk, SheetKind, Submission,
    Words, message,
};
use crate::parameters::{PERCENT, Parameters};

/// A rule that returns `None` has reported an error, had nothing to assess, or lacked a market file.
pub(super) struct Context<'a> {
    pub submission: &'a Submission,
    pub parameters: &'a Parameters,
    pub date: NaiveDate,
    pub findings: Findings,
    pub readings: BTreeSet<Reading>,
    pub rows_used: BTreeMap<Currency, &'a MarketRow>,
    pub market: Option<&'a Market>,
    looked_up: BTreeSet<Currency>,
}

impl<'a> Context<'a> {
    pub fn new(
        submission: &'a Submission,
        parameters: &'a Parameters,
        date: NaiveDate,
        market: Option<&'a Market>,
    ) -> Self {
        Self {
            submission,
            parameters,
            date,
            market,
            findings: Findings::default(),
            readings: BTreeSet::new(),
            rows_used: BTreeMap::new(),
            looked_up: BTreeSet::new(),
        }
    }

    /// Works out a figure for comparison only. Its findings and readings are dropped, and an error
    /// means that there is no figure.
    pub fn for_comparison<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut trial = Self::new(self.submission, self.parameters, self.date, self.market);
        let result = rule(&mut trial).filter(|_| !trial.findings.has_errors());
        self.rows_used.append(&mut trial.rows_used);
        result
    }

    /// As [`Self::for_comparison`], under other parameters.
    pub fn under<T>(
        &self,
        parameters: &Parameters,
        rule: impl FnOnce(&mut Context) -> Option<T>,
    ) -> Option<T> {
        Context::new(self.submission, parameters, self.date, self.market).for_comparison(rule)
    }

    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// Whether the sheet is filled in and has an error, which a missing row may only be an echo of.
    pub fn has_errors_on(&self, sheet: SheetKind) -> bool {
        self.submission.filled.get(&sheet).is_some_and(|place| self.findings.has_errors_on(place))
    }

    pub fn rely_on(&mut self, readings: &[Reading]) {
        self.readings.extend(readings);
    }

    /// `place` is what needs the row. Whatever is to be said about a row is said once.
    pub fn market_row(&mut self, currency: Currency, place: &Place) -> Option<&'a MarketRow> {
        let days_back = self.parameters.checks.market_days_back;
        let row = self.market?.row(currency, self.date, days_back);
        if self.looked_up.insert(currency) {
            match row {
                Some(row) => self.take_into_use(row),
                None => {
                    let finding =
                        message::NoMarketData { currency, date: self.date, days: days_back as usize }
                            .at(place);
                    self.report(finding);
                }
            }
        }
        row
    }

    fn take_into_use(&mut self, row: &'a MarketRow) {
        self.rows_used.insert(row.currency, row);
        let currency = row.currency;
        if row.date != self.date {
            self.report(message::EarlierMarketData { currencies: row.currency, date: row.date }.finding());
        }
        if row.is_derived {
            return self.report(message::DerivedCurve { currencies: row.currency }.finding());
        }
        let tenors: Vec<u32> = row.quotes.iter().map(|quote| quote.years).collect();
        let expected = &self.parameters.market_risk.tenors_years;
        if tenors != *expected {
            let listed = |years: &[u32]| years.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
            self.report(
                message::OtherTenors { currency, found: listed(&tenors), expected: listed(expected) }
                    .finding(),
            );
        }
        let tiny = self.parameters.checks.tiny_quotes_percent * PERCENT;
        if row.quotes.iter().all(|quote| quote.rate.abs() < tiny)
            && row.quotes.iter().any(|quote| quote.rate != 0.0)
        {
            self.report(message::TinyQuotes { currency, limit: Percent(tiny) }.finding());
        }
    }

    /// Kronor per unit.
    pub fn fx(&mut self, currency: Currency, place: &Place) -> Option<f64> {
        if currency == Currency::SEK { Some(1.0) } else { self.market_row(currency, place).map(|row| row.fx) }
    }

    /// The market's row, without taking it into use.
    pub fn quiet_row(&self, currency: Currency) -> Option<&'a MarketRow> {
        self.market?.row(currency, self.date, self.parameters.checks.market_days_back)
    }

    /// Kronor per unit, well enough for a check, also for a bank that has no market data.
    pub fn rough_fx(&self, currency: Currency) -> Option<f64> {
        if currency == Currency::SEK {
            return Some(1.0);
        }
        let mut sheets =
            self.submission.currency_sheets.iter().filter(|sheet| sheet.amounts_in() == currency);
        self.quiet_row(currency)
            .map(|row| row.fx)
            .or_else(|| sheets.find_map(|sheet| sheet.conversion_factor.get()))
            .or_else(|| self.parameters.sense.market.usual_fx.get(currency.code()).copied())
    }

    /// Passes on what was built from the row's quotes, or reports that no curve fits them.
    pub fn built_from<T>(&mut self, row: &MarketRow, built: Option<T>) -> Option<T> {
        if built.is_none() {
            self.report(message::NoCurve { currency: row.currency, date: row.date }.finding());
        }
        built
    }

    pub fn base_curve(&mut self, currency: Currency, place: &Place) -> Option<Curve> {
        let row = self.market_row(currency, place)?;
        self.built_from(row, Curve::bootstrap(&row.quotes))
    }

    /// Notes that FI has replaced the text that `risk` follows with one that we lack, and what FI's `notice` says of that.
    pub fn note_replaced(&mut self, risk: Risk, source: Phrase, successor: Phrase, notice: Option<Phrase>) {
        let notice = Words::of(|language| {
            notice.map(|notice| format!(" {}", language.text(notice))).unwrap_or_default()
        });
        let finding =
            message::MethodReplaced { risk: risk.names().full, source, successor, notice }.finding();
        self.report(finding);
    }

    /// As [`Self::note_replaced`], for the concentration and pension methods of dnr 14-14414.
    pub fn note_consultation_text(&mut self, risk: Risk) {
        if self.parameters.checks.memos_of_2020_apply {
            self.note_replaced(
                risk,
                phrase::memo::CONSULTATION,
                phrase::memo::OF_2020,
                Some(phrase::memo::NOTICE_OF_2021),
            );
        } else {
            self.note_replaced(risk, phrase::memo::CONSULTATION, phrase::memo::OF_2015, None);
        }
    }
}

/// Every result, or `None` if any is. Unlike `collect`, it tries them all, so one pass reports every error.
pub(super) fn all_tried<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
