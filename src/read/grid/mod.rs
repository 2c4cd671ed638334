//! A workbook's cells as a person sees them, the same whatever the file format.

mod appearance;
mod cell;
mod merges;
mod models;
mod repeats;
mod row;
mod sheet;
mod workbook;

pub(super) use appearance::{Appearance, RichText};
pub(super) use cell::{Cell, Look, NumberFormat, PercentSign, StatedUnit, Value};
pub(super) use repeats::Repeats;
pub(super) use row::Row;
pub(super) use sheet::Sheet;
pub(super) use workbook::{Content, Workbook};
