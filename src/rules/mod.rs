//! From a submission to its figures and findings: validates the input, and applies `methods` to it.

mod assess;
pub(crate) mod calibration;
pub(crate) mod carrying;
pub(crate) mod change;
pub(crate) mod concentration;
mod consistency;
mod context;
pub(crate) mod contracts;
mod copied_sheets;
pub(crate) mod derived_market;
mod detailed;
mod figures;
pub(crate) mod irrbb;
pub(crate) mod market_risk;
mod mortgage_floor;
pub(crate) mod pension;
pub(crate) mod publication;
mod readings;
mod risks;
pub(crate) mod sense;
pub(crate) mod what_if;

pub(crate) use assess::{Assessed, Inputs, assess};
pub(crate) use figures::Figures;
pub(crate) use risks::Workings;
