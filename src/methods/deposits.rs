//! FI's two caps on modelled non-maturity deposits (dnr 19-4434 §3.1.4).
//!
//! ```text
//! counted amount = min(modelled amount, 50 % of core deposits)
//! counted term   = min(amount-weighted mean term, 1 year)
//! ```
//!
//! Every amount is scaled, and every term shortened, by the same factor.

use super::numerics::sum;
use crate::parameters::{self, PERCENT};

/// The deposits outside the first bucket, as pairs of midpoint and amount.
#[derive(Clone, Debug)]
pub(crate) struct DepositProfile(pub Vec<(f64, f64)>);

impl DepositProfile {
    pub fn amount(&self) -> f64 {
        sum(self.0.iter().map(|(_, amount)| *amount))
    }

    pub fn mean_term(&self) -> f64 {
        sum(self.0.iter().map(|(years, amount)| years * amount)) / self.amount()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Capped {
    pub amount: f64,
    pub mean_term: f64,
    pub profile: DepositProfile,
}

pub(crate) fn capped(modelled: &DepositProfile, core_deposits: f64, parameters: &parameters::Gap) -> Capped {
    let amount = modelled.amount().min(core_deposits * parameters.core_deposit_cap_percent * PERCENT);
    let mean_term = modelled.mean_term().min(parameters.deposit_term_cap_years);
    let scale = amount / modelled.amount();
    let shortening = mean_term / modelled.mean_term();
    let profile = modelled.0.iter().map(|(years, amount)| (years * shortening, amount * scale));
    Capped { amount, mean_term, profile: DepositProfile(profile.collect()) }
}
