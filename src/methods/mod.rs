//! The formulas, with one file for each method, to be read beside its memo.
//!
//! Each comment states a formula, and the code below it says the same. Nothing here validates input or
//! reports a finding: `rules` does that, and then calls these. Amounts are kronor, times are years, and
//! rates and shares are fractions, unless a name ends in `_bp` or `_percent`.

pub(crate) mod basis_risk;
pub(crate) mod calibration;
pub(crate) mod capital_shares;
pub(crate) mod capital_stack;
pub(crate) mod concentration;
pub(crate) mod contracts;
pub(crate) mod credit_spread;
pub(crate) mod curve;
pub(crate) mod deposits;
pub(crate) mod derived_market;
pub(crate) mod gap_2014;
pub(crate) mod gap_2020;
pub(crate) mod gap_simplified;
pub(crate) mod mortgage_floor;
pub(crate) mod non_performing;
pub(crate) mod numerics;
pub(crate) mod outlier_test;
pub(crate) mod pension;
pub(crate) mod rough_risk;
pub(crate) mod scenario;
pub(crate) mod valuation;
