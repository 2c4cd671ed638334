//! Pension risk foundation by foundation (dnr 22-962).
//!
//! ```text
//! add-on = Σ max(0, requirement − (assets − obligations))
//! ```
//!
//! The requirement is the reported one, or else calculated from the cash flows, or else the flat rate.

use super::combination::Stress;
use super::items::Items;
use super::rates::RateMove;
use crate::methods::numerics::at_least_zero;
use crate::model::Level;
use crate::model::PensionItem::{self, *};
use crate::parameters::{self, PERCENT};

/// A foundation's assets. Its bank's own shares are never among them.
pub(crate) const HOLDINGS: [PensionItem; 7] = [
    PensionAssets,
    EquitiesTypeA,
    EquitiesTypeB,
    AssetsTypeC,
    Property,
    Infrastructure,
    InterestBearingAssets,
];

/// Where a foundation's requirement comes from.
#[derive(Clone, Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Route {
    Reported,
    Calculated(Stress, Vec<RateMove>),
    FlatRate,
    OutOfScope,
}

/// The bank's share of it, in kronor. A foundation that is out of scope has only zeros.
#[derive(Clone, Debug)]
pub(crate) struct Foundation {
    pub name: String,
    pub route: Route,
    /// Below 1 for a foundation that is shared with other employers.
    pub share: f64,
    pub assets: f64,
    pub obligations: f64,
    pub requirement: f64,
}

impl Foundation {
    /// A shared foundation is reported whole, and counts by the bank's share of its obligations (§4.1.3).
    pub fn by_share(self, share: f64) -> Self {
        Self {
            share,
            assets: share * self.assets,
            obligations: share * self.obligations,
            requirement: share * self.requirement,
            ..self
        }
    }

    pub fn capital_base(&self) -> f64 {
        self.assets - self.obligations
    }

    /// One foundation's surplus does not cover another's shortfall.
    pub fn shortfall(&self) -> f64 {
        at_least_zero(self.requirement - self.capital_base())
    }
}

/// `45 % · assets + 20 % · obligations` (§5.3)
pub(crate) fn flat_rate(assets: f64, obligations: f64, parameters: &parameters::FlatRate) -> f64 {
    (parameters.assets_percent * assets + parameters.obligations_percent * obligations) * PERCENT
}

/// For the flat rate only, `1.5 · the IAS 19 value` may stand in for the obligations (§5.2).
pub(crate) fn flat_rate_obligations(items: &Items, parameters: &parameters::FlatRate) -> Option<f64> {
    let scaled =
        items.amount(AccountingObligations).map(|amount| parameters.accounting_obligations_factor * amount);
    items.amount(Obligations).or(scaled)
}

/// The flat rate is for a foundation that is small in kronor, or small beside the others (§5.2).
pub(crate) fn allows_flat_rate(
    obligations: f64,
    all_obligations: f64,
    level: Level,
    parameters: &parameters::FlatRate,
) -> bool {
    let limit_percent = match level {
        Level::Solo => parameters.solo_limit_percent,
        Level::Group => parameters.group_limit_percent,
    };
    obligations < parameters.limit_kronor || obligations < limit_percent * PERCENT * all_obligations
}
