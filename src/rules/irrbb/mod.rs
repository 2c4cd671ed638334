//! From the EBA's IRRBB return to what the workbook is filled with. We have seen no real filing: this follows the
//! text of Regulation (EU) 2024/3117, annex XXIX.

mod doubts;
mod filling;
mod identity;
mod rows;
pub(super) mod workbook;

pub(crate) use doubts::check;
pub(crate) use filling::{OwnFigure, filling, own_figures};
pub(crate) use identity::{Claimed, settle_identity};
pub(crate) use workbook::notes;
