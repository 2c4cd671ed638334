//! Gap risk and own credit spread under the methods of 2014 and 2018 (dnr 14-14414 §3.5 and §3.6.1).
//!
//! ```text
//! outcome    = Σ flow · (DF_scenario − DF_base), in kronor over all currencies
//! gap        = the largest loss in the six rate scenarios, or 0
//! own spread = the loss with the quotes raised and the derivatives left out, or 0   (2014 only)
//! ```

use super::curve::Curve;
use super::numerics::sum;
use super::scenario::{PerScenario, Scenario};
use super::valuation::{Factors, Pricing};
use crate::model::{Bucket, Quote, Timing};
use crate::parameters::{self, BASIS_POINT};

/// One currency's curves.
pub(crate) struct ShiftedCurves<'a> {
    parameters: &'a parameters::MarketRisk,
    base: Curve,
    stressed: Vec<(Scenario, Curve)>,
}

impl<'a> ShiftedCurves<'a> {
    /// The parallel curves are built from `max(0, quote ± stress)`, and each scenario is
    /// `z = z_base + weight(t) · (z_parallel − z_base)`. Own spread is `quote + spread`, with no floor.
    pub fn new(
        quotes: &[Quote],
        scenarios: &[Scenario],
        parameters: &'a parameters::MarketRisk,
    ) -> Option<Self> {
        let stress = parameters.stress_bp * BASIS_POINT;
        let own_spread = parameters.own_spread_bp * BASIS_POINT;
        let floor = parameters.quote_floor_bp * BASIS_POINT;
        let base = Curve::bootstrap(quotes)?;
        let up = Curve::from_moved_quotes(quotes, |quote| (quote.rate + stress).max(floor))?;
        let down = Curve::from_moved_quotes(quotes, |quote| (quote.rate - stress).max(floor))?;

        let mut stressed = Vec::new();
        for &scenario in scenarios {
            let curve = if scenario == Scenario::OwnSpread {
                Curve::from_moved_quotes(quotes, |quote| quote.rate + own_spread)?
            } else {
                let parallel = if is_downward(scenario) { &down } else { &up };
                base.blended(parallel, |years| weight(scenario, years, parameters))
            };
            stressed.push((scenario, curve));
        }
        Some(Self { parameters, base, stressed })
    }
}

pub(super) fn is_downward(scenario: Scenario) -> bool {
    matches!(scenario, Scenario::ParallelDown | Scenario::ShortDown | Scenario::LongDown)
}

/// With `w(t) = 1 − ln t / ln 30`, kept between 0 and 1: `w` for short, `1 − w` for long and 1 for parallel.
pub(super) fn weight(scenario: Scenario, years: f64, parameters: &parameters::MarketRisk) -> f64 {
    let short = (1.0 - years.ln() / parameters.short_weight_end_years.ln()).clamp(0.0, 1.0);
    match scenario {
        Scenario::ShortUp | Scenario::ShortDown => short,
        Scenario::LongUp | Scenario::LongDown => 1.0 - short,
        _ => 1.0,
    }
}

impl Pricing for ShiftedCurves<'_> {
    fn factors(&self, timing: Timing) -> Factors {
        let factor = |curve: &Curve| match timing {
            Timing::Exact(years) => curve.discount(years),
            Timing::Bucket(bucket) => bucket_factor(curve, bucket, self.parameters),
        };
        let mut stressed = PerScenario::default();
        for (scenario, curve) in &self.stressed {
            stressed[*scenario] = factor(curve);
        }
        Factors { base: factor(&self.base), stressed }
    }
}

/// - Within the first year: `1 − (1 − DF(1)) · midpoint`.
/// - Up to five years, or with an odd bound: the mean of `DF` at the two bounds.
/// - Otherwise: the mean of `DF` at every whole year from bound to bound.
fn bucket_factor(curve: &Curve, bucket: Bucket, parameters: &parameters::MarketRisk) -> f64 {
    let lower = bucket.lower();
    let upper = bucket.end(parameters.open_bucket_end_years);
    if upper <= 1.0 {
        1.0 - (1.0 - curve.discount(1.0)) * lower.midpoint(upper)
    } else if upper <= parameters.mean_of_bounds_until_years || has_odd_bound(bucket, parameters) {
        curve.discount(lower).midpoint(curve.discount(upper))
    } else {
        sum((lower as u32..=upper as u32).map(|year| curve.discount(f64::from(year)))) / (upper - lower + 1.0)
    }
}

/// Whether a bucket past the range that the memo averages by its bounds has a bound that is no whole year.
pub(crate) fn has_odd_bound(bucket: Bucket, parameters: &parameters::MarketRisk) -> bool {
    let end = bucket.end(parameters.open_bucket_end_years);
    end > parameters.mean_of_bounds_until_years && (bucket.lower().fract() != 0.0 || end.fract() != 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bucket_factors_follow_the_three_rules_on_a_flat_curve() {
        let curve = Curve::from_forwards(|_| 0.1);
        let parameters = parameters::on("2014-12-31").market_risk;
        let at = |years: f64| 1.1_f64.powf(-years);
        let cases = [
            (0.25, Some(0.5), 1.0 - (1.0 - at(1.0)) * 4.5 / 12.0),
            (2.0, Some(3.0), (at(2.0) + at(3.0)) / 2.0),
            (5.0, Some(7.0), (at(5.0) + at(6.0) + at(7.0)) / 3.0),
            (5.0, Some(7.5), (at(5.0) + at(7.5)) / 2.0),
            (28.0, None, (at(28.0) + at(29.0) + at(30.0)) / 3.0),
        ];
        for (lower, upper, expected) in cases {
            let factor = bucket_factor(&curve, Bucket::from_years(lower, upper).unwrap(), &parameters);
            assert!((factor - expected).abs() < 1e-14, "{lower}");
        }
    }
}
