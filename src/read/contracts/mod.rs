//! A bank's list of contracts, exposures or holdings, as CSV of any length or as a workbook.
//!
//! `text` and `sheets` only turn a file into lines of cells. Everything after that is the same for both.

mod conventions;
mod credit;
mod files;
mod glossary;
mod headings;
mod list;
mod no_headings;
mod reader;
mod roles;
mod row;
mod sheets;
mod table;
mod text;
mod totals;
mod without_flows;
mod words;

pub(crate) use files::read;
pub(crate) use list::Recipient;
pub(crate) use reader::ListReader;
pub(crate) use text::BYTES_PER_STEP;
