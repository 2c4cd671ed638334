//! The market, history and quarterly files. Each is usually CSV, and may be a workbook.

mod history;
mod market;
mod quarterly;

pub(crate) use history::history;
pub(crate) use market::{has_market_headings, market, market_in_csv};
pub(crate) use quarterly::quarterly_figures;
