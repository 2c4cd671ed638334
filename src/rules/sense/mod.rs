//! The sense checks: what a case handler would compare, when every cell can be read.
//!
//! `docs/checks.md` lists them, and their limits are the parameters under `sense`.

mod changes;
mod comparison;
mod cover;
mod culprit;
pub(crate) mod decision;
mod doubts;
mod lists;
mod market;
mod pair;
mod pensions;
mod profile;
pub(super) mod quarterly;
mod review;
mod sheets;
mod slips;
mod sums;

pub(crate) use changes::gone_since_version;
pub(crate) use pair::Dated;
pub(super) use review::review;
pub(crate) use review::{Review, is_within_months};
