//! From the lists' rows to the sheets for credit spread risk and concentration risk. All its rules are ours.

mod book;
mod concentration;
mod exposures;
mod holding_doubts;
mod holdings;
mod names;
mod troubles;

pub(crate) use book::CreditBook;
pub(crate) use concentration::SheetSettings;
