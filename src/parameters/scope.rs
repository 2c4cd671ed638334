//! Which methods each parameter belongs to.

use super::{InForce, Parameters};
use crate::model::Method::{self, Of2014, Of2018, Of2020, Of2024};
use crate::model::PensionMethod;

/// By the start of the key. The first that fits counts, and a parameter that none fits belongs to all.
const MARKET_RISK: [(&str, &[Method]); 14] = [
    ("market_risk.stress_bp", &[Of2014, Of2018]),
    ("market_risk.short_weight_end_years", &[Of2014, Of2018]),
    ("market_risk.mean_of_bounds_until_years", &[Of2014, Of2018]),
    ("market_risk.quote_floor_bp", &[Of2014, Of2018]),
    ("market_risk.own_spread_bp", &[Of2014]),
    ("market_risk.simplified.", &[Of2014, Of2018]),
    ("market_risk.gap.floor_2020", &[Of2020]),
    ("market_risk.gap.floor_2024", &[Of2024]),
    ("market_risk.gap.narrow_band", &[Of2024]),
    ("market_risk.gap.earnings", &[Of2024]),
    ("market_risk.gap.", &[Of2020, Of2024]),
    ("market_risk.shocks_bp.", &[Of2020, Of2024]),
    ("market_risk.spreads_bp.", &[Of2020, Of2024]),
    ("market_risk.basis.", &[Of2020, Of2024]),
];

const PENSION_RISK: [(&str, PensionMethod); 3] = [
    ("pension_risk.method_2014.", PensionMethod::Of2014),
    ("pension_risk.flat_rate.", PensionMethod::Of2022),
    ("pension_risk.calculated.", PensionMethod::Of2022),
];

impl InForce {
    /// Whether it belongs only to methods that are not in force.
    pub fn is_idle(&self, parameters: &Parameters) -> bool {
        let market = MARKET_RISK.iter().find(|(start, _)| self.key.starts_with(start));
        let pension = PENSION_RISK.iter().find(|(start, _)| self.key.starts_with(start));
        market.is_some_and(|(_, methods)| !methods.contains(&parameters.market_risk.method))
            || pension.is_some_and(|(_, method)| *method != parameters.pension_risk.method)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parameters::DatedParameters;

    #[test]
    fn every_start_is_that_of_a_parameter() {
        let all = DatedParameters::default().in_force(chrono::NaiveDate::MAX);
        for start in
            MARKET_RISK.map(|(start, _)| start).into_iter().chain(PENSION_RISK.map(|(start, _)| start))
        {
            assert!(all.iter().any(|parameter| parameter.key.starts_with(start)), "{start}");
        }
    }
}
