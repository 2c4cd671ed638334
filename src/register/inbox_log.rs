//! Which of an inbox's files have been dealt with.
//!
//! It saves work, and tells a file that has come from one that was left lying. Without it, each file is read again
//! and found to be filed already.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::json_file::{read_json, to_json};
use super::{Error, Register};
use crate::{FORMAT, disk};

/// Tells one state of a file from another without reading it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
pub(super) struct Acknowledged {
    pub stamp: Stamp,
    /// A digest of the rates for its date, and of the other settings that it was assessed with.
    pub settings: String,
    #[serde(default)]
    pub date: Option<NaiveDate>,
    /// A digest of what came of that, if it was filed.
    #[serde(default)]
    pub outcome: Option<String>,
    /// It has a receipt, but could not be opened, so it is still to be tried.
    pub was_unreadable: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct InboxLog {
    format: u32,
    /// By the path within the inbox.
    pub done: BTreeMap<String, Acknowledged>,
    /// The files that are no news, though they may lack a receipt: filed, moved, or there before the ledger was.
    #[serde(default)]
    seen: BTreeMap<String, Stamp>,
    /// Whether the inbox has been looked at before.
    #[serde(skip)]
    is_begun: bool,
    #[serde(skip)]
    path: PathBuf,
    /// Of its file, when that was last read or written.
    #[serde(skip)]
    stored: Option<Stamp>,
}

impl InboxLog {
    pub fn load(register: &Register, inbox_key: &str) -> Result<Self, Error> {
        let name = format!(".inbox-{inbox_key}.json");
        let path = register.root.join(&name);
        let kept: Option<Self> = if register.listing()?.has(&name) { read_json(&path).ok() } else { None };
        let stored = disk::inspect(&path)?.map(Stamp::of);
        Ok(Self { format: FORMAT, path, stored, is_begun: kept.is_some(), ..kept.unwrap_or_default() })
    }

    /// Its file has been exchanged, as when the output folder is restored from a backup. It then claims what
    /// the journal no longer has.
    pub fn is_outdated(&self) -> bool {
        disk::inspect(&self.path).is_ok_and(|facts| facts.map(Stamp::of) != self.stored)
    }

    /// Takes in what a look at the inbox found. What is gone is forgotten only if all of the inbox could be seen.
    pub fn update(&mut self, present: &BTreeMap<String, Stamp>, is_whole: bool) {
        let known = self.done.iter().map(|(name, done)| (name, &done.stamp)).chain(&self.seen);
        let gone: HashSet<Stamp> =
            known.filter(|(name, _)| !present.contains_key(*name)).map(|(_, stamp)| *stamp).collect();
        for (name, stamp) in present {
            let has_moved = gone.contains(stamp);
            if !self.is_begun || has_moved {
                self.mark_as_seen(name.clone(), *stamp);
            }
        }
        if is_whole {
            self.is_begun = true;
            self.done.retain(|name, _| present.contains_key(name));
            self.seen.retain(|name, stamp| present.get(name) == Some(stamp));
        }
    }

    pub fn mark_as_seen(&mut self, name: String, stamp: Stamp) {
        self.seen.insert(name, stamp);
    }

    pub fn is_news(&self, name: &str, stamp: Stamp) -> bool {
        self.seen.get(name) != Some(&stamp) && self.done.get(name).is_none_or(|done| done.stamp != stamp)
    }

    /// It takes the register to show that the output folder is locked.
    pub fn save(&mut self, _locked: &Register) -> Result<(), Error> {
        disk::replace(&self.path, to_json(self)?)?;
        self.stored = disk::inspect(&self.path)?.map(Stamp::of);
        Ok(())
    }
}
