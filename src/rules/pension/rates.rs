//! The pension discount curve, and the loss from moving it.

use crate::language::Phrase;
use crate::model::PensionFlow;
use crate::rules::aggregation::{Basis, Charge, Risk};
use crate::rules::curve::Curve;
use crate::rules::numerics::{at_least_zero, sum};
use crate::rules::parameters::PensionCurve;

/// The market's forward rates, blended year by year into the ultimate rate. There is no floor.
pub(super) fn pension_curve(market: &Curve, ultimate: f64, parameters: &PensionCurve) -> Curve {
    let PensionCurve { blend_start_years: start, blend_end_years: end } = *parameters;
    Curve::from_forwards(|year| {
        let weight = ((year as f64 - start) / (end - start).max(1.0)).clamp(0.0, 1.0);
        (1.0 - weight) * market.forward(year) + weight * ultimate
    })
}

/// What one move of rates does to the present values, in kronor.
#[derive(Clone, Debug)]
pub(crate) struct RateMove {
    pub name: Phrase,
    pub assets_change: f64,
    pub obligations_change: f64,
}

impl RateMove {
    pub fn loss(&self) -> f64 {
        self.obligations_change - self.assets_change
    }
}

/// The curves that assets and obligations are discounted with.
pub(super) struct Discounting {
    pub assets: Curve,
    pub obligations: Curve,
}

impl Discounting {
    pub fn moved_to(&self, moved: &Self, name: Phrase, flows: &[&PensionFlow]) -> RateMove {
        let change = |from: &Curve, to: &Curve, amount: fn(&PensionFlow) -> f64| {
            sum(flows.iter().map(|flow| amount(flow) * (to.discount(flow.years) - from.discount(flow.years))))
        };
        RateMove {
            name,
            assets_change: change(&self.assets, &moved.assets, |flow| flow.assets),
            obligations_change: change(&self.obligations, &moved.obligations, |flow| flow.obligations),
        }
    }
}

/// The largest loss, or zero.
pub(super) fn worst(moves: &[RateMove]) -> Charge {
    let amount = moves.iter().map(|found| at_least_zero(found.loss())).max_by(f64::total_cmp).unwrap_or(0.0);
    Charge { risk: Risk::Rates, amount, basis: Basis::Given }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::{curve, parameters};

    #[test]
    fn the_pension_curve_of_2013_has_its_check_values() {
        let market = Curve::bootstrap(&curve::quotes_of_2013(0.0035)).unwrap();
        let curve = pension_curve(&market, 0.042, &parameters::on("2014-12-31").pension_risk.curve);
        let percent = |years| (curve.zero_rate(years) * 1e6).round() / 1e4;
        assert_eq!([10.0, 20.0, 50.0].map(percent), [2.4419, 3.0397, 3.7343]);
    }
}
