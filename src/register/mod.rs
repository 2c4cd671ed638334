//! The output folder: the journal, and the files that go with its acts. `docs/output.md` describes the format.
//!
//! An act's files are staged, then its entry is written, and then they are moved into place. One lock keeps two
//! commands from working at once, and where a share does not pass it on, only one of them gets the next entry.

mod adoption;
mod arrival;
mod comparing;
mod copies;
mod entering;
mod error;
mod filing;
mod folder;
pub(crate) mod inbox;
mod inbox_log;
mod index;
mod inspection;
mod journal_files;
mod json_file;
mod kept_version;
mod names;
mod opening;
mod places;
mod publications;
mod readings;
mod repairing;
pub(crate) mod scan;
mod staging;
mod withdrawing;

pub(crate) use arrival::Arrival;
pub(crate) use entering::deed_by;
pub(crate) use error::Error;
pub(crate) use filing::{Filed, Outcome};
pub(crate) use folder::{Observer, Register, Unobserved, is_in_an_output_folder, lock};
pub(crate) use index::IndexUpdate;
pub(crate) use inspection::{Depth, OddFile};
pub(crate) use json_file::timestamp;
pub(crate) use kept_version::KeptVersion;
pub(crate) use names::{LABELS_FILE, folder_for_number};
pub(crate) use publications::StoredPublication;
