//! The journal's files, and the format file that notes the last of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Error;
use super::folder::listing_within;
use super::json_file::{read_json_up_to, to_json};
use super::names::{FORMAT_FILE, JOURNAL};
use crate::disk::{self, Listing};
use crate::journal::{Chain, Entry, Head};

/// A release that reads only format 2 would count what has been withdrawn, and write no entries.
const FOLDER_FORMAT: u32 = 3;

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(super) struct FormatFile {
    format: u32,
    /// Shows a journal that has lost its end.
    #[serde(default)]
    last_entry: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    head: Option<String>,
    /// The format that the folder had, from when earlier releases are shut out until the first entry is written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    adopting: Option<u32>,
}

impl FormatFile {
    pub fn noting(head: &Head) -> Self {
        Self { format: FOLDER_FORMAT, last_entry: head.number, head: head.checksum.clone(), adopting: None }
    }

    pub fn adopting(older_format: u32) -> Self {
        Self { adopting: Some(older_format), ..Self::noting(&Head::default()) }
    }

    pub fn read(root: &Path) -> Result<Self, Error> {
        read_json_up_to(FOLDER_FORMAT, &root.join(FORMAT_FILE))
    }

    pub fn write(&self, root: &Path) -> Result<(), Error> {
        Ok(disk::replace(&root.join(FORMAT_FILE), to_json(self)?)?)
    }

    pub fn older_format(&self) -> Option<u32> {
        self.adopting.or(Some(self.format).filter(|format| *format < FOLDER_FORMAT))
    }

    pub fn head(&self) -> Head {
        Head { number: self.last_entry, checksum: self.head.clone() }
    }
}

fn entry_name(number: u32) -> String {
    format!("{number:08}.json")
}

pub(super) fn entry_path(root: &Path, number: u32) -> PathBuf {
    root.join(JOURNAL).join(entry_name(number))
}

/// `listing` is of the output folder.
pub(super) fn read_chain(root: &Path, listing: &Listing, noted: &Head) -> Result<Chain, Error> {
    let journal = listing_within(root, listing, JOURNAL)?;
    let numbers: Vec<u32> =
        journal.entries().iter().filter_map(|file| number_in(file.name().to_str()?)).collect();
    let files = numbers.into_par_iter().map(|number| Ok((number, read_entry(&entry_path(root, number))?)));
    Ok(Chain::of(files.collect::<Result<BTreeMap<_, _>, Error>>()?, noted))
}

fn number_in(name: &str) -> Option<u32> {
    name.split_once('.')?.0.parse().ok().filter(|number| entry_name(*number) == name)
}

fn read_entry(path: &Path) -> Result<Option<Entry>, Error> {
    Entry::open(&disk::read(path)?).map_err(|cause| Error::Damaged { path: path.to_owned(), cause })
}
