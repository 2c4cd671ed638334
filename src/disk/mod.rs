//! Every file operation of the program.
//!
//! The record often lies on a Windows share, where a virus scanner denies a rename for a moment and a lost
//! connection looks like "not found". So each operation is retried, "not found" is believed only if the
//! folder above confirms it, and nothing is overwritten unless the function's name says so.

mod error;
#[cfg(test)]
pub(crate) mod faults;
mod lock;
mod reading;
mod retry;
mod writing;

pub(crate) use std::fs::File;

pub(crate) use error::{Action, Error};
pub(crate) use lock::Lock;
pub(crate) use reading::{
    Facts, FolderEntry, Kind, Listing, checksum, inspect, is_same_file, list, read, read_if_there, read_with,
    real_path, target_of,
};
pub(crate) use writing::{
    copy_access, create, create_folder, create_folders, create_through, flush_folder, remove_file,
    remove_folder, remove_if_empty, rename, replace, replace_with, write, write_with,
};
