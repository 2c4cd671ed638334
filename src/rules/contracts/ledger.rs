//! Adds up contracts day by day, so that memory does not grow with their number.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Terms;
use crate::methods::contracts::{Entries, Flow, survey_entries};
use crate::model::{
    BasisInstrument, Contract, Currency, Finding, Item, Listed, Message, Named, Percent, Reference,
    SheetKind, message,
};

/// If no rate is higher, they were probably typed as fractions where percent belongs.
const TINY_RATE: f64 = 0.003;

/// The nominal amount and the coupon on each day from the reporting date.
pub(super) type Days = Vec<[f64; 2]>;

/// The nominal amounts that follow one reference rate, by the day of their last fixing.
pub(super) struct SurveyRow {
    pub reference: Reference,
    pub days: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct Ledger {
    pub(super) rows: BTreeMap<(Currency, Item), Days>,
    pub(super) survey: BTreeMap<(Currency, BasisInstrument, Arc<str>), SurveyRow>,
    pub(super) listed: BTreeMap<(Currency, Item), Listed>,
    lacking_rates: BTreeSet<Currency>,
    highest_rate: f64,
}

struct InCurrency<'a>(Currency, &'a mut BTreeMap<(Currency, Item), Days>);

impl Entries for InCurrency<'_> {
    fn add(&mut self, item: Item, flows: impl Iterator<Item = Flow>) {
        let days = self.1.entry((self.0, item)).or_default();
        for flow in flows {
            if flow.day >= days.len() {
                days.resize(flow.day + 1, [0.0; 2]);
            }
            let [nominal, coupon] = &mut days[flow.day];
            *nominal += flow.nominal;
            *coupon += flow.coupon;
        }
    }
}

impl Ledger {
    pub fn add(&mut self, contract: &Contract, terms: &Terms) {
        let (currency, calendar) = (contract.currency, &terms.calendar);
        let listed = self.listed.entry((currency, contract.item)).or_default();
        listed.contracts += 1;
        listed.nominal += contract.nominal;
        if contract.is_non_performing {
            return listed.non_performing += contract.nominal;
        } else if contract.start.is_some_and(|start| start > calendar.reporting_date) {
            listed.starting_later += contract.nominal;
        }
        self.highest_rate = self.highest_rate.max(contract.rate.abs());
        if terms.enter(contract, &mut InCurrency(currency, &mut self.rows)).is_none() {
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
    pub fn take_in(&mut self, other: Self) {
        for (key, days) in other.rows {
            let own = self.rows.entry(key).or_default();
            own.resize(own.len().max(days.len()), [0.0; 2]);
            add_each(own.as_flattened_mut(), days.as_flattened());
        }
        for (key, SurveyRow { reference, days }) in other.survey {
            let own = &mut self.survey.entry(key).or_insert(SurveyRow { reference, days: Vec::new() }).days;
            own.resize(own.len().max(days.len()), 0.0);
            add_each(own, &days);
        }
        for (key, listed) in other.listed {
            let own = self.listed.entry(key).or_default();
            own.contracts += listed.contracts;
            own.nominal += listed.nominal;
            own.non_performing += listed.non_performing;
            own.starting_later += listed.starting_later;
        }
        self.lacking_rates.extend(other.lacking_rates);
        self.highest_rate = self.highest_rate.max(other.highest_rate);
    }

    pub fn contracts(&self) -> usize {
        self.listed.values().map(|listed| listed.contracts).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// What only the whole list shows.
    pub fn findings(&self, terms: &Terms) -> Vec<Finding> {
        let lacking = self.lacking_rates.iter().map(|currency| {
            message::NoMarketData {
                currency: *currency,
                date: terms.calendar.reporting_date,
                days: terms.market_days_back as usize,
            }
            .finding()
        });
        let tiny = (0.0 < self.highest_rate && self.highest_rate < TINY_RATE)
            .then(|| message::TinyRates { value: Percent(self.highest_rate) }.finding());
        let left_out = self
            .listed
            .values()
            .any(|listed| listed.non_performing > 0.0)
            .then(|| message::NonPerformingLeftOut { sheet: Named(SheetKind::NonPerforming) }.finding());
        lacking.chain(tiny).chain(left_out).collect()
    }
}

fn add_each(sums: &mut [f64], amounts: &[f64]) {
    sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount);
}
