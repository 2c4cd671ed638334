//! The simplified method for small firms (dnr 14-14414 §3.6.2).
//!
//! ```text
//! outcome = −Σ nominal amount · duration · shift
//! ```

use super::gap_2014::{is_downward, weight};
use super::numerics::bond_flows;
use super::scenario::{PerScenario, Scenario};
use super::valuation::{Factors, Pricing};
use crate::model::Timing;
use crate::parameters::{self, BASIS_POINT, PERCENT};

pub(crate) struct Durations<'a> {
    pub parameters: &'a parameters::MarketRisk,
    pub scenarios: &'static [Scenario],
}

impl Durations<'_> {
    /// `Σ t · PV / Σ PV / (1 + yield)` for the memo's standard bond, which matures at the bucket's midpoint.
    fn duration(&self, timing: Timing) -> f64 {
        let bond = &self.parameters.simplified;
        let maturity = match timing {
            Timing::Bucket(open) if open.upper().is_none() => open.lower() + bond.open_bucket_extra_years,
            _ => timing.years(self.parameters.open_bucket_end_years),
        };
        let growth = 1.0 + bond.yield_percent * PERCENT;
        let mut price = 0.0;
        let mut weighted_years = 0.0;
        for (years, flow) in bond_flows(bond.coupon_percent * PERCENT, maturity) {
            let present_value = flow * growth.powf(-years);
            price += present_value;
            weighted_years += years * present_value;
        }
        weighted_years / price / growth
    }

    /// `± weight(midpoint) · stress`, or the rise in the firm's own spread. There is no floor.
    fn shift_bp(&self, scenario: Scenario, timing: Timing) -> f64 {
        if scenario == Scenario::OwnSpread {
            return self.parameters.own_spread_bp;
        }
        let midpoint = timing.years(self.parameters.open_bucket_end_years);
        let size_bp = weight(scenario, midpoint, self.parameters) * self.parameters.stress_bp;
        if is_downward(scenario) { -size_bp } else { size_bp }
    }
}

impl Pricing for Durations<'_> {
    /// A nominal amount is worth 1 at the start, and `1 − duration · shift` in a scenario.
    fn factors(&self, timing: Timing) -> Factors {
        let duration = self.duration(timing);
        let stressed = |scenario| 1.0 - duration * self.shift_bp(scenario, timing) * BASIS_POINT;
        Factors { base: 1.0, stressed: PerScenario::of(self.scenarios, stressed) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Bucket;

    #[test]
    fn durations_match_the_basel_table_of_2004() {
        let basel = [0.04, 0.16, 0.36, 0.71, 1.38, 2.25, 3.07, 3.85, 5.08, 6.63, 8.92, 11.21, 13.01];
        let durations = Durations { parameters: &parameters::on("2014-12-31").market_risk, scenarios: &[] };
        for (bucket, expected) in Bucket::template().into_iter().zip(basel) {
            let duration = durations.duration(Timing::Bucket(bucket));
            assert!((duration - expected).abs() < 0.0051, "{bucket:?}: {duration}");
        }
    }
}
