//! The EU's outlier test on economic value. It is shown beside the add-on and is no part of it.
//!
//! ```text
//! outcome = Σ currencies' losses + 50 % · Σ currencies' gains
//! outlier if the largest loss in the six shaped scenarios is above 15 % of Tier 1 capital
//! ```

use super::numerics::sum;
use super::scenario::{PerScenario, Scenario};
use super::valuation::worst;
use crate::parameters::{self, PERCENT};

const SHAPED: [Scenario; 6] = [
    Scenario::ParallelUp,
    Scenario::ParallelDown,
    Scenario::Steepener,
    Scenario::Flattener,
    Scenario::ShortUp,
    Scenario::ShortDown,
];

#[derive(Clone, Debug)]
pub(crate) struct OutlierTest {
    pub scenario: Scenario,
    pub loss: f64,
    pub limit: f64,
    pub share_of_tier_one: Option<f64>,
}

impl OutlierTest {
    pub fn is_outlier(&self) -> Option<bool> {
        self.share_of_tier_one.map(|share| share > self.limit)
    }
}

pub(crate) fn test(
    outcomes_by_currency: &[PerScenario],
    tier_one: Option<f64>,
    parameters: &parameters::Gap,
) -> Option<OutlierTest> {
    let counted = |outcome: f64| {
        if outcome > 0.0 { outcome * parameters.outlier_gain_weight_percent * PERCENT } else { outcome }
    };
    let outcome = |scenario| sum(outcomes_by_currency.iter().map(|outcomes| counted(outcomes[scenario])));
    let worst = worst(&SHAPED, outcome)?;
    Some(OutlierTest {
        scenario: worst.scenario,
        loss: worst.loss,
        limit: parameters.outlier_limit_percent * PERCENT,
        share_of_tier_one: tier_one.map(|capital| worst.loss / capital),
    })
}
