//! What every gap method shares: from discount factors to the charge.

use super::numerics::at_least_zero;
use super::scenario::{PerScenario, Scenario};
use crate::model::Timing;

/// The discount factors of one bucket or time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factors {
    pub base: f64,
    pub stressed: PerScenario,
}

impl Factors {
    /// `flow · (DF_scenario − DF_base)`
    pub fn change_in_value(&self, flow: f64, scenario: Scenario) -> f64 {
        flow * (self.stressed[scenario] - self.base)
    }
}

/// Each gap method is a way to get the factors.
pub(crate) trait Pricing: Sync {
    fn factors(&self, timing: Timing) -> Factors;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Worst {
    pub scenario: Scenario,
    pub loss: f64,
}

/// The scenario with the lowest outcome, and `max(0, −outcome)`. A tie goes to the first.
pub(crate) fn worst(scenarios: &[Scenario], outcome: impl Fn(Scenario) -> f64) -> Option<Worst> {
    let mut scenario = *scenarios.first()?;
    for &candidate in scenarios {
        // An outcome that could not be worked out must show, not lose the comparison.
        if outcome(candidate) < outcome(scenario) || outcome(candidate).is_nan() {
            scenario = candidate;
        }
    }
    Some(Worst { scenario, loss: at_least_zero(-outcome(scenario)) })
}
