//! The public report on the largest groups: a page, a workbook and a CSV file in each language.

mod csv;
mod files;
mod margins;
mod names;
mod notes;
mod rows;
mod stacks;

pub(crate) use csv::requirements_in;
pub(crate) use files::{files, preview, stem};
pub(crate) use names::name_of;
