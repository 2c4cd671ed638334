//! The output folder, which is the record: every version of every submission, the decisions and the
//! publications. `docs/output.md` describes the format.
//!
//! A version is written in a staging folder and enters the record by one rename, so it is whole or
//! absent. One lock keeps two commands from writing at once.

mod arrival;
mod deciding;
mod decision_files;
mod earlier;
mod error;
mod filing;
mod folder;
pub(crate) mod inbox;
mod inbox_log;
mod institution;
mod json_file;
mod kept_inputs;
mod later_warnings;
mod made_from;
mod names;
mod overview;
mod planning;
mod publications;
mod repeats;
pub(crate) mod scan;
mod version;
mod version_folders;

pub(crate) use arrival::Arrival;
pub(crate) use deciding::CaseFile;
pub(crate) use earlier::FiledVersion;
pub(crate) use error::Error;
pub(crate) use filing::Filed;
pub(crate) use folder::{Observer, Register, Unobserved, is_in_an_output_folder};
pub(crate) use json_file::timestamp;
pub(crate) use overview::IndexUpdate;
pub(crate) use planning::Policy;
pub(crate) use publications::{Edition, StoredPublication, kept_quarterly_figures};
pub(crate) use version::{Record, Version};
