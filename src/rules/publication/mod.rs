//! A quarter's publication on the largest groups (dnr 14-14414 §6).

mod figures;
mod groups;
mod kept_rows;
mod left_out;
mod naming;
mod published;
mod publishing;
mod shown;

pub(crate) use figures::{Group, Publication};
pub(crate) use groups::{PublicationRefusal, Sources};
pub(crate) use kept_rows::KeptRows;
pub(crate) use published::{PastEdition, Published};
pub(crate) use publishing::{Choices, publish};
pub(crate) use shown::{Difference, Item, Shown, ShownGroup};
