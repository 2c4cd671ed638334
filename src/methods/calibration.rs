//! The stress size of the 2014 method, from ten years of five-year swap rates (dnr 14-14414 §3.5.6).
//!
//! ```text
//! a currency's size = its 25th largest absolute change over three months
//! stress            = the largest size, and at least 100 bp
//! ```

use std::collections::BTreeMap;

use chrono::{Months, NaiveDate};

use crate::parameters;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Observation {
    pub date: NaiveDate,
    pub percent: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RateChange {
    pub from: Observation,
    pub to: Observation,
}

impl RateChange {
    pub fn size_bp(&self) -> f64 {
        (self.to.percent - self.from.percent).abs() * 100.0
    }
}

pub(crate) fn window_start(end: NaiveDate, parameters: &parameters::Calibration) -> NaiveDate {
    end.checked_sub_months(Months::new(12 * parameters.window_years)).unwrap_or(NaiveDate::MIN)
}

/// Pairs each rate in the window with the last one at least three months earlier. The largest come first.
pub(crate) fn changes(
    rates: &BTreeMap<NaiveDate, f64>,
    end: NaiveDate,
    parameters: &parameters::Calibration,
) -> Vec<RateChange> {
    let start = window_start(end, parameters);
    let observation = |(&date, &percent): (&NaiveDate, &f64)| Observation { date, percent };
    let mut changes = Vec::new();
    for to in rates.range(start..=end).map(observation) {
        let Some(latest) = to.date.checked_sub_months(Months::new(parameters.change_months)) else {
            continue;
        };
        let last_before = rates.range(..=latest).next_back().map(observation);
        if let Some(from) = last_before
            && from.date >= start
        {
            changes.push(RateChange { from, to });
        }
    }
    changes.sort_by(|a, b| b.size_bp().total_cmp(&a.size_bp()));
    changes
}

/// The change that sets the currency's size, if there are enough.
pub(crate) fn ranked(changes: &[RateChange], parameters: &parameters::Calibration) -> Option<RateChange> {
    changes.get(parameters.rank - 1).copied()
}

pub(crate) fn stress_bp(
    ranked_changes: impl Iterator<Item = RateChange>,
    parameters: &parameters::Calibration,
) -> f64 {
    ranked_changes.map(|change| change.size_bp()).fold(parameters.least_stress_bp, f64::max)
}
