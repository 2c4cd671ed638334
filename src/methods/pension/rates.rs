//! The pension discount curve, and the loss from moving it.

use super::combination::{Basis, RiskFactor, Stress};
use crate::language::Phrase;
use crate::methods::curve::Curve;
use crate::methods::numerics::{at_least_zero, sum};
use crate::model::PensionFlow;
use crate::parameters::PensionCurve;

/// Each year's forward rate is `(1 − w) · market + w · ultimate`, where `w` rises evenly from 0 in year 10
/// to 1 in year 21. There is no floor.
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
    /// `Σ flow · (DF_moved − DF)` for each side.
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
pub(crate) fn worst_loss(moves: &[RateMove]) -> f64 {
    moves.iter().map(|rate_move| at_least_zero(rate_move.loss())).max_by(f64::total_cmp).unwrap_or(0.0)
}

pub(super) fn rate_stress(moves: &[RateMove]) -> Stress {
    Stress { factor: RiskFactor::Rates, amount: worst_loss(moves), basis: Basis::Given }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::curve;
    use crate::parameters;

    #[test]
    fn the_pension_curve_of_2013_has_its_check_values() {
        let market = Curve::bootstrap(&curve::quotes_of_2013(0.0035)).unwrap();
        let curve = pension_curve(&market, 0.042, &parameters::on("2014-12-31").pension_risk.curve);
        let percent = |years| (curve.zero_rate(years) * 1e6).round() / 1e4;
        assert_eq!([10.0, 20.0, 50.0].map(percent), [2.4419, 3.0397, 3.7343]);
    }
}
