//! Gap risk under the methods of 2020 and 2024 (dnr 19-4434 §3.1.4 and annex 1).
//!
//! ```text
//! outcome = Σ flow · (exp(−R' · t) − exp(−R · t)), in kronor over all currencies
//! gap     = the largest loss in the eight scenarios, or 0
//! ```

use super::curve::Curve;
use super::numerics::ln_one_plus;
use super::scenario::{PerScenario, Scenario};
use super::valuation::{Factors, Pricing};
use crate::model::{Method, Timing};
use crate::parameters::{self, BASIS_POINT};

/// One currency's curve and shock sizes.
pub(crate) struct Shocks<'a> {
    pub parameters: &'a parameters::MarketRisk,
    pub method: Method,
    pub curve: Curve,
    /// Parallel, short and long.
    pub sizes_bp: [f64; 3],
}

impl Shocks<'_> {
    /// With `S = short · e^(−t/4)` and `L = long · (1 − e^(−t/4))`, the steepener is `−0.65 S + 0.9 L`
    /// and the flattener `0.8 S − 0.6 L`.
    fn shocks_bp(&self, years: f64) -> PerScenario {
        let gap = &self.parameters.gap;
        let [parallel, short_size, long_size] = self.sizes_bp;
        let decay = (-years / gap.decay_years).exp();
        let short = short_size * decay;
        let long = long_size * (1.0 - decay);
        let rotation = |[short_weight, long_weight]: [f64; 2]| short_weight * short + long_weight * long;

        let mut shocks = PerScenario::default();
        shocks[Scenario::Plus200] = gap.uniform_shock_bp;
        shocks[Scenario::Minus200] = -gap.uniform_shock_bp;
        shocks[Scenario::ParallelUp] = parallel;
        shocks[Scenario::ParallelDown] = -parallel;
        shocks[Scenario::Steepener] = rotation(gap.steepener_weights);
        shocks[Scenario::Flattener] = rotation(gap.flattener_weights);
        shocks[Scenario::ShortUp] = short;
        shocks[Scenario::ShortDown] = -short;
        shocks
    }

    /// `min(0, −100 bp + 5 bp · t)`, and for 2024 `min(0, −150 bp + 3 bp · t)`.
    fn floor(&self, years: f64) -> f64 {
        let gap = &self.parameters.gap;
        let floor_bp = if self.method == Method::Of2024 {
            gap.floor_2024_start_bp + gap.floor_2024_yearly_bp * years
        } else {
            gap.floor_2020_start_bp + gap.floor_2020_yearly_bp * years
        };
        floor_bp.min(0.0) * BASIS_POINT
    }
}

impl Pricing for Shocks<'_> {
    /// `R = ln(1 + z(t))` and `R' = max(R + shock, min(R, floor))`. A bucket's `t` is its midpoint.
    fn factors(&self, timing: Timing) -> Factors {
        let years = timing.years(self.parameters.open_bucket_end_years);
        let rate = ln_one_plus(self.curve.zero_rate(years));
        let lowest_rate = rate.min(self.floor(years));
        let shocks_bp = self.shocks_bp(years);
        let stressed = PerScenario::of(Scenario::of(self.method), |scenario| {
            let shocked_rate = (rate + shocks_bp[scenario] * BASIS_POINT).max(lowest_rate);
            (-shocked_rate * years).exp()
        });
        Factors { base: (-rate * years).exp(), stressed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn euro(parameters: &parameters::MarketRisk, method: Method, rate: f64) -> Shocks<'_> {
        Shocks {
            parameters,
            method,
            curve: Curve::from_forwards(|_| rate),
            sizes_bp: parameters.shocks_bp["EUR"],
        }
    }

    #[test]
    fn the_worked_example_in_annex_1() {
        let parameters = parameters::on("2021-12-31").market_risk;
        let shocks = euro(&parameters, Method::Of2020, 0.02).shocks_bp(3.5);
        assert_eq!(
            [Scenario::ShortUp, Scenario::Steepener, Scenario::Flattener]
                .map(|scenario| (shocks[scenario] * 10.0).round() / 10.0),
            [104.2, -15.3, 48.4]
        );
    }

    #[test]
    fn a_fall_stops_at_the_floor_of_the_method_or_at_a_rate_below_it() {
        let parameters = parameters::on("2021-12-31").market_risk;
        let rate_after_fall = |method, rate| {
            -euro(&parameters, method, rate).factors(Timing::Exact(10.0)).stressed[Scenario::Minus200].ln()
                / 10.0
        };
        assert!((rate_after_fall(Method::Of2020, 0.0) + 0.005).abs() < 1e-12);
        assert!((rate_after_fall(Method::Of2024, 0.0) + 0.012).abs() < 1e-12);
        assert!((rate_after_fall(Method::Of2020, -0.01) - 0.99_f64.ln()).abs() < 1e-12);
    }
}
