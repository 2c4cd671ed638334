//! A bank's list of contracts, as CSV of any length or as a workbook.

mod contract;
mod csv;
mod list;
mod pieces;
mod row;
mod sheet;

pub(crate) use list::{List, ListReader};
pub(crate) use pieces::PIECE_BYTES;
