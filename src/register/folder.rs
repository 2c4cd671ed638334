//! The output folder while it is locked, with what its journal says.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::Error;
use super::names::{FORMAT_FILE, LOCK_FILE};
use crate::disk::{self, Listing, Lock};
use crate::journal::{Checksums, Deed, Head, Institution, State};

const LOCK_POLL: Duration = Duration::from_millis(50);

/// A shorter wait is not worth a word.
const POLLS_BEFORE_NOTICE: u32 = 10;

/// How a front follows a command, and stops it.
pub(crate) trait Observer: Sync {
    /// A workbook has been assessed or filed. The lock may be held, so this must not block.
    fn step(&self) {}

    /// Told once in each wait for the lock.
    fn lock_is_busy(&self, _output: &Path) {}

    fn is_stopped(&self) -> bool {
        false
    }
}

/// For work that nobody follows, as at the desk, where the browser shows by itself that it is waiting.
pub(crate) struct Unobserved;

impl Observer for Unobserved {}

/// An output folder, locked for as long as this lives.
pub(crate) struct Register {
    pub(super) root: PathBuf,
    pub(super) state: State,
    pub(super) head: Head,
    /// Of the copies that the journal has written.
    pub(super) checksums: Checksums,
    /// The entries that are missing or changed.
    pub(super) unsound: Vec<RangeInclusive<u32>>,
    /// The older format that the folder has, until its first entry is written.
    pub(super) older_format: Option<u32>,
    /// What an older folder holds. The state has it, and it is entered before the next act.
    pub(super) unentered: Vec<Deed>,
    /// Why an institution's folder cannot be adopted, by its name.
    pub(super) unadopted: BTreeMap<String, Arc<Error>>,
    /// What keeps the files of an act that has been entered from their places.
    pub(super) unfinished: Vec<Arc<Error>>,
    pub(super) _lock: Lock,
}

impl Register {
    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn head(&self) -> &Head {
        &self.head
    }

    /// One that has filed nothing is empty.
    pub fn institution(&self, folder: &str) -> Cow<'_, Institution> {
        self.state
            .institutions
            .get(folder)
            .map_or_else(|| Cow::Owned(Institution::new(folder)), Cow::Borrowed)
    }

    /// A path in the output folder, as a page at its top links to it.
    pub(super) fn link_to(&self, path: &Path) -> String {
        let parts = path.strip_prefix(&self.root).unwrap_or(path).iter().map(|part| part.to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    }

    pub(super) fn listing(&self) -> Result<Listing, Error> {
        listing(&self.root)
    }

    /// For an act that moves files which an earlier one may still be about to move.
    pub(super) fn ensure_finished(&self) -> Result<(), Error> {
        self.unfinished.first().map_or(Ok(()), |error| Err(Error::Shared(error.clone())))
    }
}

/// A share that has gone may look like an empty folder, so the listing must hold the format file.
pub(super) fn listing(root: &Path) -> Result<Listing, Error> {
    let listing = disk::list(root)?;
    if listing.has(FORMAT_FILE) { Ok(listing) } else { Err(Error::NoResults(root.to_owned())) }
}

/// What the folder `name` holds. It is empty if the listing of `parent` lacks it.
pub(super) fn listing_within(parent: &Path, listing: &Listing, name: &str) -> Result<Listing, disk::Error> {
    if listing.has(name) { disk::list(&parent.join(name)) } else { Ok(Listing::default()) }
}

/// Waits for the folder's lock. Without the register, it is for changing the folder's rates and words.
pub(crate) fn lock(root: &Path, observer: &dyn Observer) -> Result<Lock, Error> {
    let mut polls = 0_u32;
    loop {
        if let Some(lock) = Lock::try_take(&root.join(LOCK_FILE))? {
            return Ok(lock);
        }
        if observer.is_stopped() {
            return Err(Error::Stopped);
        }
        polls = polls.saturating_add(1);
        if polls == POLLS_BEFORE_NOTICE {
            observer.lock_is_busy(root);
        }
        std::thread::sleep(LOCK_POLL);
    }
}

/// Whether the path is, or lies within, an output folder.
pub(crate) fn is_in_an_output_folder(path: &Path) -> bool {
    let path = std::path::absolute(disk::target_of(path)).unwrap_or_else(|_| path.to_owned());
    // A folder above that cannot be looked into is none of ours.
    path.ancestors().any(|folder| disk::inspect(&folder.join(FORMAT_FILE)).is_ok_and(|facts| facts.is_some()))
}
