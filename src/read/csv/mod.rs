//! The three CSV inputs, read as spreadsheets save them. A fault here stops the command.

mod history;
mod lines;
mod market;
mod quarterly;
mod table;

pub(crate) use history::history;
pub(crate) use market::market;
pub(crate) use quarterly::quarterly_figures;
