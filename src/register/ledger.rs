//! Which of an inbox's files have been dealt with.
//!
//! It only saves work: without it, each file is read again and found to be filed already.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::json_file::{read_json, to_json};
use super::{Error, Register};
use crate::{FORMAT, disk};

/// Tells one state of a file from another without reading it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stamp {
    pub size: u64,
    modified: Option<Duration>,
}

impl Stamp {
    pub fn of(facts: disk::Facts) -> Self {
        let modified = facts.modified.and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        Self { size: facts.size, modified }
    }

    pub fn modified(self) -> Option<SystemTime> {
        SystemTime::UNIX_EPOCH.checked_add(self.modified?)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Done {
    pub stamp: Stamp,
    /// A digest of the market file and the other settings that it was assessed with.
    pub settings: String,
    /// It has a receipt, but could not be opened, so it is still to be tried.
    pub was_unreadable: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Ledger {
    format: u32,
    /// By the path within the inbox.
    pub done: BTreeMap<String, Done>,
    #[serde(skip)]
    path: PathBuf,
}

impl Ledger {
    pub fn load(register: &Register, inbox_key: &str) -> Result<Self, Error> {
        let name = format!(".inbox-{inbox_key}.json");
        let path = register.root.join(&name);
        let stored = if register.listing()?.has(&name) { read_json(&path).ok() } else { None };
        Ok(Self { format: FORMAT, path, ..stored.unwrap_or_default() })
    }

    pub fn keep_only(&mut self, names: &HashSet<String>) {
        self.done.retain(|name, _| names.contains(name));
    }

    /// It takes the register to show that the output folder is locked.
    pub fn save(&self, _locked: &Register) -> Result<(), Error> {
        Ok(disk::replace(&self.path, to_json(self)?)?)
    }
}
