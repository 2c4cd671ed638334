//! The simplified method for small firms: nominal amounts times a fixed duration (dnr 14-14414 §3.6.2).

use super::pricing::{Factors, Pricing, Scenario};
use super::quote_shifts::shape;
use crate::model::Timing;
use crate::rules::numerics::{bond_flows, sum};
use crate::rules::parameters::{self, BASIS_POINT, PERCENT};

pub(super) struct Durations<'a> {
    pub parameters: &'a parameters::MarketRisk,
    pub scenarios: &'static [Scenario],
}

impl Durations<'_> {
    /// The modified duration of the memo's standard bond, at its dirty price.
    fn duration(&self, timing: Timing) -> f64 {
        let bond = &self.parameters.simplified;
        let maturity = match timing {
            Timing::Bucket(open) if open.upper().is_none() => open.lower() + bond.open_bucket_extra_years,
            _ => timing.years(self.parameters.open_bucket_end_years),
        };
        let growth = 1.0 + bond.yield_percent * PERCENT;
        let values = || {
            bond_flows(bond.coupon_percent * PERCENT, maturity)
                .map(|(years, flow)| (years, flow * growth.powf(-years)))
        };
        sum(values().map(|(years, value)| years * value)) / sum(values().map(|(_, value)| value)) / growth
    }
}

impl Pricing for Durations<'_> {
    /// A nominal amount is worth 1 at the start, and 1 less duration times shift in a scenario.
    fn factors(&self, timing: Timing) -> Factors {
        let (duration, midpoint) =
            (self.duration(timing), timing.years(self.parameters.open_bucket_end_years));
        let shift_bp = |scenario| match (scenario, shape(scenario, midpoint, self.parameters)) {
            (Scenario::OwnSpread, _) => self.parameters.own_spread_bp,
            (_, (direction, weight)) => direction * weight * self.parameters.stress_bp,
        };
        Factors::new(
            1.0,
            self.scenarios.iter().map(|&scenario| 1.0 - duration * shift_bp(scenario) * BASIS_POINT),
        )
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
