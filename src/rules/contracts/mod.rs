//! From a list of contracts to what the workbook is filled with.

mod adding;
mod completing;
mod credit;
mod doubts;
mod ledger;
mod screening;
mod tables;
mod terms;

pub(crate) use credit::{CreditBook, SheetSettings};
pub(crate) use ledger::Ledger;
pub(crate) use screening::Screening;
pub(crate) use terms::MarketTerms;
