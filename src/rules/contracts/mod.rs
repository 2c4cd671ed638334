//! From a list of contracts to what the workbook is filled with.

mod adding;
mod ledger;
mod tables;
mod terms;

pub(crate) use ledger::Ledger;
pub(crate) use terms::Terms;
