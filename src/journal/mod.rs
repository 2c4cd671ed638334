//! The journal: every act, written down once, and what follows from them.
//!
//! [`State::after`] is the one function that says what counts. Nothing here reads or writes a file.

mod act;
mod case;
mod chain;
mod edition;
mod entry;
mod institution;
mod intake;
mod made_from;
mod proposal;
mod quarters;
mod record;
mod review;
mod roster;
mod state;
#[cfg(test)]
mod tests;
mod version;
mod withdrawal;

pub(crate) use act::{Act, Adoption, Deed, Note};
pub(crate) use case::{Case, Status};
pub(crate) use chain::{Chain, Head};
pub(crate) use edition::{Edition, KeptEdition};
pub(crate) use entry::{Checksums, Entry};
pub(crate) use institution::Institution;
pub(crate) use intake::{Candidate, Coming, Delivery, Fate};
pub(crate) use made_from::MadeFrom;
pub(crate) use proposal::{Closed, KeptProposal};
pub(crate) use record::{Record, Slot};
pub(crate) use review::{Flag, Queue, Review};
pub(crate) use roster::Listed;
pub(crate) use state::State;
pub(crate) use version::{Facts, Filing, Rival, Version, VersionKey};
pub(crate) use withdrawal::{Subject, Withdrawal};
