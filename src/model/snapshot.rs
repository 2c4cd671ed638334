//! The figures of a filed submission that later reports and the index refer back to.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::{Amounts, ChargeKey, Method, Part, Risk};

/// Stored as JSON in the output folder, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub amounts: Amounts,
    /// Kronor, by each part's key.
    pub charges: BTreeMap<String, f64>,
    /// The parts that were not reported, within the risks that were.
    pub lacking: Vec<Part>,
    /// A parameter or the method was overridden.
    pub is_overridden: bool,
    pub method: Option<Method>,
    pub risk_exposure_amount: Option<f64>,
    pub traffic_light_ratio: Option<f64>,
}

/// A figure that two snapshots can be compared by.
#[derive(Clone, Copy)]
pub(crate) enum Headline {
    Charge(ChargeKey),
    Total,
    TrafficLightRatio,
}

/// Another release may add up the same amounts in another order.
pub(crate) fn is_same_figure(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-9 * one.abs().max(1.0)
}

impl Snapshot {
    pub fn get(&self, headline: Headline) -> Option<f64> {
        match headline {
            Headline::Charge(ChargeKey::Risk(risk)) => self.amounts.get(risk),
            Headline::Charge(part) => self.charges.get(part.as_str()).copied(),
            Headline::Total => self.amounts.total(),
            Headline::TrafficLightRatio => self.traffic_light_ratio,
        }
    }

    /// Whether a decision would rest on the same figures.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let figures = |snapshot: &Self| {
            let amounts = Risk::all().map(|risk| snapshot.amounts.get(risk));
            amounts.chain([snapshot.risk_exposure_amount, snapshot.traffic_light_ratio]).collect::<Vec<_>>()
        };
        let is_same = |pair: (Option<f64>, Option<f64>)| match pair {
            (Some(one), Some(other)) => is_same_figure(one, other),
            (one, other) => one == other,
        };
        (self.method, self.is_overridden) == (other.method, other.is_overridden)
            && figures(self).into_iter().zip(figures(other)).all(is_same)
    }

    pub fn parts(&self) -> BTreeMap<Part, f64> {
        let all = Risk::all().flat_map(Risk::parts);
        all.filter_map(|part| Some((part, *self.charges.get(ChargeKey::Part(part).as_str())?))).collect()
    }

    /// The risks that were not reported, and such parts of those that were.
    pub fn not_reported(&self) -> impl Iterator<Item = ChargeKey> {
        let risks = self.amounts.not_reported().into_iter().map(ChargeKey::Risk);
        risks.chain(self.lacking.iter().copied().map(ChargeKey::Part))
    }

    /// Whether each part that the other has is the same here.
    pub fn has_parts_of(&self, other: &Self) -> bool {
        other
            .charges
            .iter()
            .all(|(key, kronor)| self.charges.get(key).is_some_and(|own| is_same_figure(*own, *kronor)))
    }

    pub fn change_since(&self, earlier: &Self, headline: Headline) -> Option<f64> {
        Some(self.get(headline)? - earlier.get(headline)?)
    }

    pub fn risks_share_of_rea(&self, risk: Risk) -> Option<f64> {
        Some(self.amounts.get(risk)? / self.risk_exposure_amount?)
    }

    pub fn share_of_rea(&self) -> Option<f64> {
        Some(self.amounts.total()? / self.risk_exposure_amount?)
    }
}

/// What came before a submission, for its summary to compare with.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub version: Option<u32>,
    pub previous_version: Option<(u32, Snapshot)>,
    pub previous_date: Option<(NaiveDate, Snapshot)>,
}
