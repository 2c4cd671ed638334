//! Market risk in the banking book, under FI's methods of 2014, 2018, 2020 and 2024.

mod basis_risk;
mod book;
mod charges;
mod coverage;
mod credit_spread;
mod deposits;
mod flows;
mod gap;
mod non_performing;
mod relief;

pub(crate) use book::Book;
pub(crate) use charges::MarketRisk;
pub(super) use charges::{assess, assess_briefly};
pub(crate) use flows::Component;
pub(super) use gap::contributions;
pub(crate) use gap::{Contribution, FlowBasis, Gap, Origin};
