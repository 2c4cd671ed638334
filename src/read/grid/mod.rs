//! A workbook's cells as a person sees them, the same whatever the file format.

mod appearance;
mod cell;
mod merges;
mod sheet;
mod workbook;

pub(super) use appearance::{Appearance, RichText};
pub(super) use cell::{Cell, Look, NumberFormat, PercentSign, StatedUnit, Value};
pub(super) use sheet::{Row, Sheet};
pub(super) use workbook::{Content, Workbook};
