//! A flow's rate risk, near enough for a check.

use crate::parameters::{BASIS_POINT, Checks, PERCENT};

/// The share of a flow that the checks' shock takes from its value. Without a discount factor, the curve is flat.
pub(crate) fn loss_share(years: f64, discount_factor: Option<f64>, checks: &Checks) -> f64 {
    let flat = || (-checks.flat_rate_percent * PERCENT * years).exp();
    discount_factor.unwrap_or_else(flat) * (1.0 - (-checks.shock_bp * BASIS_POINT * years).exp())
}
