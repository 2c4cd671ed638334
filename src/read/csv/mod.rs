//! The CSV inputs, read as spreadsheets save them.

mod history;
pub(super) mod lines;
mod market;
mod quarterly;
mod table;

pub(crate) use history::history;
pub(crate) use market::{has_market_headings, market};
pub(crate) use quarterly::quarterly_figures;
