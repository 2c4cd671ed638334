//! Basis risk (dnr 19-4434 §3.3.4).
//!
//! ```text
//! effect = Σ nominal amount · stress · weight of its period
//! charge = Σ over currencies |Σ effects|
//! ```

use super::curve::Curve;
use super::numerics::sum;
use crate::model::{BasisInstrument, BasisRow, ReferenceRate};
use crate::parameters::{self, BASIS_POINT};

/// `8 bp + 8 bp · tenor`. Secured rates are exempt, and so are derivatives on short STIBOR.
pub(crate) fn stress_bp(row: &BasisRow, parameters: &parameters::Basis) -> Option<f64> {
    let is_derivative = matches!(row.instrument, Some(BasisInstrument::Derivative | BasisInstrument::Future));
    if row.rate == ReferenceRate::Secured || is_derivative && is_short_stibor(row.rate, parameters) {
        return None;
    }
    Some(parameters.start_bp + parameters.yearly_bp * row.rate.tenor_years())
}

pub(crate) fn is_short_stibor(rate: ReferenceRate, parameters: &parameters::Basis) -> bool {
    let is_stibor = matches!(rate, ReferenceRate::Unsecured { is_stibor: true, .. });
    is_stibor && rate.tenor_years() * 12.0 <= parameters.stibor_exempt_months + 1e-9
}

/// In kronor. The weight is `tenor · DF(midpoint)` for futures, and otherwise the annuity to the midpoint.
pub(crate) fn effect(row: &BasisRow, stress_bp: f64, curve: &Curve, fx: f64, open_end_years: f64) -> f64 {
    let weight = |midpoint| match row.instrument {
        Some(BasisInstrument::Future) => row.rate.tenor_years() * curve.discount(midpoint),
        _ => annuity(curve, midpoint),
    };
    let weighted =
        sum(row.nominals.iter().map(|(period, nominal)| nominal * weight(period.midpoint(open_end_years))));
    fx * weighted * stress_bp * BASIS_POINT
}

/// Effects net within a currency.
pub(crate) fn currency_charge(effects: impl Iterator<Item = f64>) -> f64 {
    sum(effects).abs()
}

/// `Σ step length · DF(end of step)`, in steps of a year up to `end`, the last one shorter.
fn annuity(curve: &Curve, end: f64) -> f64 {
    let mut value = 0.0;
    let mut step_start = 0.0;
    while step_start < end {
        let step_end = end.min(step_start + 1.0);
        value += (step_end - step_start) * curve.discount(step_end);
        step_start += 1.0;
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_step_of_the_annuity_is_shorter() {
        let expected = 1.0 / 1.1 + 1.0 / 1.21 + 0.5 * 1.1_f64.powf(-2.5);
        assert!((annuity(&Curve::from_forwards(|_| 0.1), 2.5) - expected).abs() < 1e-14);
    }
}
