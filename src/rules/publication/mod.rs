//! A quarter's publication on the largest groups (dnr 14-14414 §6).

mod figures;
mod groups;
mod publishing;

pub(crate) use figures::{Group, Publication, Published};
pub(crate) use groups::{EARLIER_QUARTERS, PublicationRefusal, Sources};
pub(crate) use publishing::publish;
