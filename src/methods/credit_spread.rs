//! Credit spread risk (dnr 19-4434 §3.2.4, table 1 and annex 3).
//!
//! ```text
//! charge = Σ market value · share lost when the spread rises by the table's figure
//! ```

use super::curve::Curve;
use super::numerics::{bond_flows, sum};
use crate::model::{Grade, Holding};
use crate::parameters;

const UNRATED_STEP: usize = 7;

/// The instrument's step, else the issuer's, unless a guarantor's gives a lower spread (annex 3).
pub(crate) fn step_of(holding: &Holding, parameters: &parameters::MarketRisk) -> usize {
    let step = |grade: Option<Grade>| match grade {
        Some(Grade::Aaa | Grade::Aa) => 1,
        Some(Grade::A) => 2,
        Some(Grade::Bbb) => 3,
        Some(Grade::Bb) => 4,
        Some(Grade::B) => 5,
        Some(Grade::BelowB) => 6,
        None => UNRATED_STEP,
    };
    let own = step(holding.rating.or(holding.issuer_rating));
    let is_better =
        |other: &usize| spread_bp(holding, *other, parameters) < spread_bp(holding, own, parameters);
    holding.guarantor_rating.map(|grade| step(Some(grade))).filter(is_better).unwrap_or(own)
}

/// Table 1, by the issuer's category and the step.
pub(crate) fn spread_bp(holding: &Holding, step: usize, parameters: &parameters::MarketRisk) -> Option<f64> {
    let by_step = parameters.spreads_bp.get(&holding.category)?;
    Some(by_step[step - 1])
}

/// `1 − PV(spread) / PV(0)`, where `PV(s) = Σ flow · (1 + z(t) + s)^−t`.
pub(crate) fn bond_loss(curve: &Curve, coupon: f64, maturity: f64, spread: f64) -> f64 {
    let flows = bond_flows(coupon, maturity);
    let value =
        |spread| sum(flows.iter().map(|&(years, flow)| flow * curve.discount_with_spread(years, spread)));
    (1.0 - value(spread) / value(0.0)).clamp(0.0, 1.0)
}

/// `min(1, spread duration · spread)`
pub(crate) fn duration_loss(spread_duration: f64, spread: f64) -> f64 {
    (spread_duration * spread).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_par_bond_loses_what_the_wider_spread_discounts_away() {
        let loss = bond_loss(&Curve::from_forwards(|_| 0.04), 0.04, 2.0, 0.01);
        assert!((loss - (1.0 - 0.04 / 1.05 - 1.04 / 1.1025)).abs() < 1e-14);
    }
}
