//! The public report on the largest groups: a page, a workbook and a CSV file in each language.

mod csv;
pub(crate) mod figures_sheet;
mod files;
mod headroom;
mod margins;
mod names;
mod notes;
mod rows;
mod sentences;
mod stacks;

pub(crate) use csv::shown_in;
pub(crate) use files::{figures_name, files, preview, stem};
pub(crate) use names::{CapitalNames, item_name, name_of};
