//! The public report on the largest groups: a page, a workbook and a CSV file in each language.

mod csv;
pub(crate) mod figures_sheet;
mod files;
mod margins;
mod names;
mod notes;
mod rows;
mod stacks;

pub(crate) use csv::{Differences, differences, requirements_in};
pub(crate) use files::{figures, figures_name, files, preview, stem};
pub(crate) use names::name_of;
