//! The market, history and quarterly files, and FI's list of institutions. Each is usually CSV, and may be a workbook.

mod history;
mod market;
mod quarterly;
mod roster;

pub(crate) use history::history;
pub(crate) use market::{has_market_headings, market, market_in_csv};
pub(crate) use quarterly::quarterly_figures;
pub(crate) use roster::roster;
