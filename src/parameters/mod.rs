//! The regulatory numbers: dated, sourced and open to overrides. A name ends in its unit.

mod catalogue;
mod correlations;
mod scope;
mod tables;

#[cfg(test)]
pub(crate) use catalogue::on;
pub(crate) use catalogue::{DatedParameters, InForce};
pub(crate) use correlations::Correlations;
pub(crate) use tables::*;
