//! The eight scenarios of 2020 and 2024, which shock continuously compounded rates
//! (dnr 19-4434 §3.1.4 and annex 1).

use super::Method;
use super::pricing::{Factors, Pricing, Scenario};
use crate::model::Timing;
use crate::rules::curve::Curve;
use crate::rules::parameters::{self, BASIS_POINT};

pub(super) struct Shocks<'a> {
    pub parameters: &'a parameters::MarketRisk,
    pub method: Method,
    pub curve: Curve,
    /// Parallel, short and long.
    pub sizes_bp: [f64; 3],
}

impl Shocks<'_> {
    fn shocks_bp(&self, years: f64) -> impl Iterator<Item = f64> {
        let (gap, [parallel, short, long]) = (&self.parameters.gap, self.sizes_bp);
        let decay = (-years / gap.decay_years).exp();
        let (short, long) = (short * decay, long * (1.0 - decay));
        let rotation = move |[of_short, of_long]: [f64; 2]| of_short * short + of_long * long;
        Scenario::of(self.method).iter().map(move |scenario| match scenario {
            Scenario::Plus200 => gap.uniform_shock_bp,
            Scenario::Minus200 => -gap.uniform_shock_bp,
            Scenario::ParallelUp => parallel,
            Scenario::ParallelDown => -parallel,
            Scenario::Steepener => rotation(gap.steepener_weights),
            Scenario::Flattener => rotation(gap.flattener_weights),
            Scenario::ShortUp => short,
            Scenario::ShortDown => -short,
            Scenario::LongUp | Scenario::LongDown | Scenario::OwnSpread => 0.0,
        })
    }

    fn floor(&self, years: f64) -> f64 {
        let gap = &self.parameters.gap;
        let (start, yearly) = match self.method {
            Method::Of2024 => (gap.floor_2024_start_bp, gap.floor_2024_yearly_bp),
            _ => (gap.floor_2020_start_bp, gap.floor_2020_yearly_bp),
        };
        (start + yearly * years).min(0.0) * BASIS_POINT
    }
}

impl Pricing for Shocks<'_> {
    fn factors(&self, timing: Timing) -> Factors {
        let years = timing.years(self.parameters.open_bucket_end_years);
        let rate = self.curve.zero_rate(years).ln_1p();
        // A rate that is already below the floor stays where it is.
        let lowest = rate.min(self.floor(years));
        let shocked = self.shocks_bp(years).map(|shock| (rate + shock * BASIS_POINT).max(lowest));
        Factors::new((-rate * years).exp(), shocked.map(|rate| (-rate * years).exp()))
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
        let shocks: Vec<f64> = euro(&parameters, Method::Of2020, 0.02).shocks_bp(3.5).collect();
        let (steepener, flattener, short_up) = (shocks[4], shocks[5], shocks[6]);
        assert_eq!(
            [short_up, steepener, flattener].map(|bp| (bp * 10.0).round() / 10.0),
            [104.2, -15.3, 48.4]
        );
    }

    #[test]
    fn a_fall_stops_at_the_floor_of_the_method_or_at_a_rate_below_it() {
        let parameters = parameters::on("2021-12-31").market_risk;
        let rate_after_fall = |method, rate| {
            -euro(&parameters, method, rate).factors(Timing::Exact(10.0)).stressed[1].ln() / 10.0
        };
        assert!((rate_after_fall(Method::Of2020, 0.0) + 0.005).abs() < 1e-12);
        assert!((rate_after_fall(Method::Of2024, 0.0) + 0.012).abs() < 1e-12);
        assert!((rate_after_fall(Method::Of2020, -0.01) - 0.99_f64.ln()).abs() < 1e-12);
    }
}
