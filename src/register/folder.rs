//! Opens and locks the output folder, and finds the institutions in it.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rayon::prelude::*;

use super::Error;
use super::institution::Institution;
use super::json_file::{Format, read_json_up_to, to_json};
use super::names::{
    DECISIONS, EARLIER_PUBLICATIONS, FORMAT_FILE, LOCK_FILE, PUBLICATIONS, STAGING, VERSIONS, is_hidden,
    is_institution_name,
};
use crate::disk::{self, FolderEntry, Kind, Listing, Lock};

/// A release that reads only format 1 would publish a replaced decision, and take a solo version for the group's.
const FOLDER_FORMAT: u32 = 2;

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
    format: Mutex<u32>,
    _lock: Lock,
}

impl Register {
    /// A path in the output folder, as a page at its top links to it.
    pub(super) fn link_to(&self, folder: &Path) -> String {
        let parts =
            folder.strip_prefix(&self.root).unwrap_or(folder).iter().map(|part| part.to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    }

    /// Begins an output folder if there is none.
    pub fn open_or_create(root: &Path, observer: &dyn Observer) -> Result<Self, Error> {
        disk::create_folders(root)?;
        let lock = wait_for_lock(root, observer)?;
        if !disk::list(root)?.has(FORMAT_FILE) {
            disk::create(&root.join(FORMAT_FILE), to_json(&Format { format: FOLDER_FORMAT })?)?;
        }
        Self::locked(root, lock)
    }

    pub fn open(root: &Path, observer: &dyn Observer) -> Result<Self, Error> {
        if disk::inspect(&root.join(FORMAT_FILE))?.is_none() {
            return Err(Error::NoResults(root.to_owned()));
        }
        Self::locked(root, wait_for_lock(root, observer)?)
    }

    fn locked(root: &Path, lock: Lock) -> Result<Self, Error> {
        let Format { format } = read_json_up_to(FOLDER_FORMAT, &root.join(FORMAT_FILE))?;
        let register = Self { root: root.to_owned(), format: Mutex::new(format), _lock: lock };
        register.clear_staging();
        Ok(register)
    }

    /// The whole migration from format 1, which shuts earlier releases out. It comes before anything is added to the record.
    pub(super) fn raise_format(&self) -> Result<(), Error> {
        let mut format = self.format.lock().unwrap_or_else(PoisonError::into_inner);
        if *format < FOLDER_FORMAT {
            disk::replace(&self.root.join(FORMAT_FILE), to_json(&Format { format: FOLDER_FORMAT })?)?;
            disk::flush_folder(&self.root)?;
            *format = FOLDER_FORMAT;
        }
        Ok(())
    }

    /// Whatever is there was left by a command that failed or was killed.
    pub(super) fn clear_staging(&self) {
        _ = disk::remove_folder(&self.root.join(STAGING));
    }

    /// A share that has gone may look like an empty folder, so the listing must hold the format file.
    pub(super) fn listing(&self) -> Result<Listing, Error> {
        let listing = disk::list(&self.root)?;
        if listing.has(FORMAT_FILE) { Ok(listing) } else { Err(Error::NoResults(self.root.clone())) }
    }

    /// The institution in the folder of that name, and that folder's listing. `root` is the register's.
    pub(super) fn institution(&self, root: &Listing, name: &str) -> Result<(Institution, Listing), Error> {
        let folder = self.root.join(name);
        let listing = if root.has(name) { disk::list(&folder)? } else { Listing::default() };
        Ok((Institution::load(&folder, &listing)?, listing))
    }

    /// What `read` gives for each institution's folder, or why it cannot be read.
    pub(super) fn each_institution<T: Send>(
        &self,
        read: impl Fn(&Path, &Listing) -> Result<T, Error> + Sync,
    ) -> Result<Vec<Result<T, Error>>, Error> {
        let read_entry = |entry: &FolderEntry| {
            if !is_institution_name(&entry.name().to_string_lossy()) || !entry.leads_to_folder()? {
                return Ok(None);
            }
            read(&entry.path, &disk::list(&entry.path)?).map(Some)
        };
        Ok(self.listing()?.entries().par_iter().map(read_entry).filter_map(Result::transpose).collect())
    }

    /// The folders that hold an institution's record under a name that this program never gives, and so do not count.
    pub(super) fn copies_of_institutions(&self) -> Result<Vec<PathBuf>, Error> {
        let is_copy = |entry: &&FolderEntry| {
            // One that cannot be listed is someone else's, such as the system's own at the top of a share.
            entry.kind == Kind::Folder
                && !is_hidden(entry)
                && !is_institution_name(&entry.name().to_string_lossy())
                && ![PUBLICATIONS, EARLIER_PUBLICATIONS].iter().any(|name| entry.name() == *name)
                && disk::list(&entry.path).is_ok_and(|inside| inside.has(VERSIONS) || inside.has(DECISIONS))
        };
        Ok(self.listing()?.entries().iter().filter(is_copy).map(|entry| entry.path.clone()).collect())
    }
}

fn wait_for_lock(root: &Path, observer: &dyn Observer) -> Result<Lock, Error> {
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
