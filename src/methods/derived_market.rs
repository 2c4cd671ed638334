//! Swap rates and exchange rates from EIOPA's and the ECB's figures. This is our own method, and not FI's.
//!
//! ```text
//! par(n) = (1 − DF(n)) / Σ DF(1..n) + the credit risk adjustment,   DF(n) = (1 + z(n))^−n
//! kronor for one unit = kronor per euro / units per euro
//! ```

use std::collections::BTreeMap;

use super::numerics::sum;
use crate::model::{Currency, Quote, RiskFreeCurve};

/// For the tenors up to the last liquid point. Beyond it, the curve is EIOPA's own extrapolation.
pub(crate) fn par_rates(curve: &RiskFreeCurve, tenors_years: &[u32]) -> Vec<Quote> {
    let factors: Vec<f64> =
        (1..).zip(&curve.zero_rates).map(|(years, rate)| (1.0 + rate).powi(-years)).collect();
    let quote = |&years: &u32| {
        let factors = factors.get(..years as usize)?;
        let par = (1.0 - factors.last()?) / sum(factors.iter().copied()) + curve.credit_risk_adjustment;
        Some(Quote { years, rate: rounded(100.0 * par, 4) / 100.0 })
    };
    tenors_years.iter().filter_map(quote).collect()
}

pub(crate) fn kronor_per_unit(currency: Currency, per_euro: &BTreeMap<Currency, f64>) -> Option<f64> {
    let rate = per_euro.get(&Currency::SEK)? / per_euro.get(&currency)?;
    Some(rounded(rate, if rate < 0.1 { 9 } else { 6 }))
}

/// The sources have no more digits, and the file is for people to read.
fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals)
}
