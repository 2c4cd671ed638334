//! Adds up contracts day by day, so that memory does not grow with their number.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::MarketTerms;
use crate::methods::contracts::{DayFlow, Entries, survey_entries};
use crate::model::{
    BasisInstrument, Contract, Currency, Finding, Holding, Item, Listed, Message, Reference, message,
};

/// The nominal amount and the coupon on each day from the reporting date.
pub(super) type DailyAmounts = Vec<[f64; 2]>;

/// The nominal amounts that follow one reference rate, by the day of their last fixing.
pub(super) struct SurveyRow {
    pub reference: Reference,
    pub days: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct Ledger {
    pub(super) rows: BTreeMap<(Currency, Item), DailyAmounts>,
    /// The part of the swaps that is made up, by the row that it is made for.
    pub(super) made_up_swaps: BTreeMap<(Currency, Item), DailyAmounts>,
    /// The bonds that a what-if adds to those of Kreditspreadrisk.
    pub holdings: Vec<Holding>,
    pub(super) survey: BTreeMap<(Currency, BasisInstrument, Arc<str>), SurveyRow>,
    /// What the lists have on each row, entered or not.
    pub listed: BTreeMap<(Currency, Item), Listed>,
    lacking_rates: BTreeSet<Currency>,
}

struct InCurrency<'a>(Currency, &'a mut Ledger);

impl Entries for InCurrency<'_> {
    fn add(&mut self, item: Item, flows: impl Iterator<Item = DayFlow>) {
        let days = self.1.rows.entry((self.0, item)).or_default();
        // `for_each` lets the compiler make one loop of the schedule and this, which a `for` does not.
        flows.for_each(|flow| add_flow(days, flow));
    }

    fn add_made_up_swap(&mut self, made_for: Item, flows: impl Iterator<Item = DayFlow>) {
        let swaps = self.1.rows.entry((self.0, Item::InterestRateSwaps)).or_default();
        let made_up = self.1.made_up_swaps.entry((self.0, made_for)).or_default();
        flows.for_each(|flow| {
            add_flow(swaps, flow);
            add_flow(made_up, flow);
        });
    }
}

#[inline]
fn add_flow(days: &mut DailyAmounts, flow: DayFlow) {
    if flow.day >= days.len() {
        days.resize(flow.day + 1, [0.0; 2]);
    }
    let [nominal, coupon] = &mut days[flow.day];
    *nominal += flow.nominal;
    *coupon += flow.coupon;
}

impl Ledger {
    pub fn add(&mut self, contract: &Contract, terms: &MarketTerms) {
        let (currency, calendar) = (contract.currency, &terms.calendar);
        if terms.enter(contract, &mut InCurrency(currency, self)).is_none() {
            self.lacking_rates.insert(currency.denomination());
        }
        if let Some(reference) = &contract.reference {
            survey_entries(contract, calendar, |instrument, day, amount| {
                let new = || SurveyRow { reference: reference.clone(), days: Vec::new() };
                let days = &mut self
                    .survey
                    .entry((currency, instrument, reference.name.clone()))
                    .or_insert_with(new)
                    .days;
                days.resize(days.len().max(day + 1), 0.0);
                days[day] += amount;
            });
        }
    }

    /// Parts that are added in the same order give the same digits.
    pub fn merge(&mut self, other: Self) {
        for (own, other) in [(&mut self.rows, other.rows), (&mut self.made_up_swaps, other.made_up_swaps)] {
            for (key, days) in other {
                let own = own.entry(key).or_default();
                own.resize(own.len().max(days.len()), [0.0; 2]);
                add_each(own.as_flattened_mut(), days.as_flattened());
            }
        }
        for (key, SurveyRow { reference, days }) in other.survey {
            let own = &mut self.survey.entry(key).or_insert(SurveyRow { reference, days: Vec::new() }).days;
            own.resize(own.len().max(days.len()), 0.0);
            add_each(own, &days);
        }
        self.lacking_rates.extend(other.lacking_rates);
    }

    pub fn contracts(&self) -> usize {
        self.listed.values().map(|listed| listed.contracts).sum()
    }

    /// An error for each currency whose par rates are needed and lacking.
    pub fn lacking_rates(&self, terms: &MarketTerms) -> impl Iterator<Item = Finding> {
        let (date, days) = (terms.calendar.reporting_date, terms.market_days_back as usize);
        self.lacking_rates
            .iter()
            .map(move |&currency| message::NoMarketData { currency, date, days }.finding())
    }
}

fn add_each(sums: &mut [f64], amounts: &[f64]) {
    sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount);
}
