//! Shows figures and works out none. The only user of rust_xlsxwriter and Tera.

pub(crate) mod acts;
pub(crate) mod bad_rows;
mod chart;
pub(crate) mod credit_sheets;
pub(crate) mod decision_changes;
pub(crate) mod decision_sheet;
pub(crate) mod desk;
mod document;
mod file_names;
pub(crate) mod flows;
pub(crate) mod impact;
pub(crate) mod index;
pub(crate) mod json;
pub(crate) mod own_figures;
mod page;
pub(crate) mod plain;
pub(crate) mod plain_workbook;
pub(crate) mod publication;
pub(crate) mod receipt;
pub(crate) mod roster_sheet;
mod sections;
mod submission;
pub(crate) mod template;
pub(crate) mod wording;
mod workbook;

pub(crate) use file_names::{POSITIONS, RESULT, SUMMARY, WORKBOOK};
pub(crate) use sections::reliefs_in_words;
pub(crate) use submission::write_submission;
