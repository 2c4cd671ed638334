//! The scenarios of 2014 and 2018, which shift the quotes and build the curve again
//! (dnr 14-14414 §3.5.3 and §3.5.5).

use super::pricing::{Factors, Pricing, Scenario};
use crate::model::{Bucket, Code, MarketRow, Timing};
use crate::rules::context::Context;
use crate::rules::curve::Curve;
use crate::rules::numerics::sum;
use crate::rules::parameters::{self, BASIS_POINT};

/// The direction of a scenario's shift, and how much of the shift applies at a time.
pub(super) fn shape(scenario: Scenario, years: f64, parameters: &parameters::MarketRisk) -> (f64, f64) {
    let short = (1.0 - years.ln() / parameters.short_weight_end_years.ln()).clamp(0.0, 1.0);
    match scenario {
        Scenario::ParallelDown => (-1.0, 1.0),
        Scenario::ShortUp => (1.0, short),
        Scenario::ShortDown => (-1.0, short),
        Scenario::LongUp => (1.0, 1.0 - short),
        Scenario::LongDown => (-1.0, 1.0 - short),
        _ => (1.0, 1.0),
    }
}

pub(super) struct QuoteShifts<'a> {
    parameters: &'a parameters::MarketRisk,
    base: Curve,
    stressed: Vec<Curve>,
}

impl<'a> QuoteShifts<'a> {
    pub fn new(context: &mut Context<'a>, row: &MarketRow, scenarios: &[Scenario]) -> Option<Self> {
        let parameters = &context.parameters.market_risk;
        if row.quotes.iter().any(|quote| quote.rate < 0.0) {
            context.report(Code::FloorRaisesRates.finding().with("currency", row.currency));
        }
        let base = context.curve(row, |quote| quote.rate)?;
        let stress = parameters.stress_bp * BASIS_POINT;
        let up = context.curve(row, |quote| (quote.rate + stress).max(0.0))?;
        let down = context.curve(row, |quote| (quote.rate - stress).max(0.0))?;
        let curve_of = |&scenario: &Scenario| {
            if scenario == Scenario::OwnSpread {
                return context.curve(row, |quote| quote.rate + parameters.own_spread_bp * BASIS_POINT);
            }
            let parallel = if shape(scenario, 1.0, parameters).0 > 0.0 { &up } else { &down };
            Some(base.blended(parallel, |years| shape(scenario, years, parameters).1))
        };
        let stressed = scenarios.iter().map(curve_of).collect::<Option<_>>()?;
        Some(Self { parameters, base, stressed })
    }
}

impl Pricing for QuoteShifts<'_> {
    fn factors(&self, timing: Timing) -> Factors {
        let factor = |curve: &Curve| match timing {
            Timing::Exact(years) => curve.discount(years),
            Timing::Bucket(bucket) => bucket_factor(curve, bucket, self.parameters),
        };
        Factors::new(factor(&self.base), self.stressed.iter().map(factor))
    }
}

/// Whether a bucket past the range that the memo averages by its bounds has a bound that is no whole year.
pub(super) fn has_odd_bound(bucket: Bucket, parameters: &parameters::MarketRisk) -> bool {
    let end = bucket.end(parameters.open_bucket_end_years);
    end > parameters.mean_of_bounds_until_years && (bucket.lower().fract() != 0.0 || end.fract() != 0.0)
}

fn bucket_factor(curve: &Curve, bucket: Bucket, parameters: &parameters::MarketRisk) -> f64 {
    let (lower, upper) = (bucket.lower(), bucket.end(parameters.open_bucket_end_years));
    if upper <= 1.0 {
        1.0 - (1.0 - curve.discount(1.0)) * lower.midpoint(upper)
    } else if upper <= parameters.mean_of_bounds_until_years || has_odd_bound(bucket, parameters) {
        curve.discount(lower).midpoint(curve.discount(upper))
    } else {
        sum((lower as u32..=upper as u32).map(|year| curve.discount(f64::from(year)))) / (upper - lower + 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bucket_factors_follow_the_three_rules_on_a_flat_curve() {
        let (curve, parameters) = (Curve::from_forwards(|_| 0.1), parameters::on("2014-12-31").market_risk);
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
