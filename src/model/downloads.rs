//! What EIOPA and the ECB publish, as far as the market file needs it.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::Currency;

/// One currency's risk-free curve without volatility adjustment.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RiskFreeCurve {
    /// Annually compounded, for each year from the first to the last liquid point.
    pub zero_rates: Vec<f64>,
    /// What EIOPA has taken off the swap rates, as a fraction.
    pub credit_risk_adjustment: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Downloads {
    /// Only those that are built on swaps.
    pub curves: BTreeMap<(NaiveDate, Currency), RiskFreeCurve>,
    /// Units of each currency for one euro.
    pub euro_rates: BTreeMap<NaiveDate, BTreeMap<Currency, f64>>,
}
