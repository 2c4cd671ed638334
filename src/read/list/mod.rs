//! What a heading, a total and a cell mean in a list of any kind, as CSV or on a sheet.
//!
//! Two readers go through the rows, and both ask here: `table` for a list that can be held whole, and `contracts` for
//! one that cannot. Where kinds of list differ, [`ListKind`] and [`Notation`] name the difference.

pub(super) mod headings;
pub(super) mod kind;
pub(super) mod line;
pub(super) mod records;
pub(super) mod roles;
pub(super) mod separator;
pub(super) mod unread;
pub(super) mod values;

pub(super) use kind::{ListColumn, ListKind};
pub(super) use values::Notation;
