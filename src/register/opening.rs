//! Opens the output folder: takes its lock, reads its journal and finishes what a crash left undone.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::folder::{listing, lock};
use super::journal_files::{FormatFile, entry_path, read_chain};
use super::names::{FORMAT_FILE, JOURNAL};
use super::{Error, Observer, Register, staging};
use crate::disk;
use crate::journal::{Head, State};

/// So many lost entries in a row are no longer bad luck.
const MOST_ATTEMPTS: u32 = 50;

impl Register {
    /// Begins an output folder if there is none.
    pub fn open_or_create(root: &Path, observer: &dyn Observer) -> Result<Self, Error> {
        disk::create_folders(root)?;
        Self::read(root, observer)?.if_sound()
    }

    pub fn open(root: &Path, observer: &dyn Observer) -> Result<Self, Error> {
        Self::open_as_it_is(root, observer)?.if_sound()
    }

    /// Also if entries are lost. It then has what the sound ones say.
    pub fn open_as_it_is(root: &Path, observer: &dyn Observer) -> Result<Self, Error> {
        if disk::inspect(&root.join(FORMAT_FILE))?.is_none() && disk::inspect(&root.join(JOURNAL))?.is_none()
        {
            return Err(Error::NoResults(root.to_owned()));
        }
        Self::read(root, observer)
    }

    /// Does `act`, and checks it anew if another machine has got an entry in first.
    pub fn change<T, E: From<Error>>(
        root: &Path,
        observer: &dyn Observer,
        mut act: impl FnMut(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        for _ in 0..MOST_ATTEMPTS {
            let mut register = Self::open(root, observer)?;
            match act(&mut register) {
                Err(_) if register.is_overtaken() => {}
                result => return result,
            }
        }
        Err(Error::Overtaken.into())
    }

    /// One error for each run of entries that are missing or changed.
    pub fn lost_entries(&self) -> impl Iterator<Item = Error> {
        let path = |number: &u32| entry_path(&self.root, *number);
        self.unsound.iter().map(move |lost| Error::EntriesLost(path(lost.start()), path(lost.end())))
    }

    fn if_sound(self) -> Result<Self, Error> {
        let lost = self.lost_entries().next();
        lost.map_or(Ok(self), Err)
    }

    fn read(root: &Path, observer: &dyn Observer) -> Result<Self, Error> {
        let lock = lock(root, observer)?;
        if !disk::list(root)?.has(FORMAT_FILE) {
            FormatFile::noting(&Head::default()).write(root)?;
        }
        // The note comes after its entry, so it is read before the entries.
        let noted = FormatFile::read(root)?;
        let listing = listing(root)?;
        let chain = read_chain(root, &listing, &noted.head())?;
        let unfinished = staging::finish_all(root, &listing, &chain)?.into_iter().map(Arc::new).collect();
        let (head, unsound) = (chain.head.clone(), chain.unsound.clone());
        if unsound.is_empty() && head.number > noted.head().number {
            // One who may only read the folder has lost nothing by failing here.
            _ = FormatFile::noting(&head).write(root);
        }
        let (deeds, checksums) = chain.into_acts();
        let mut register = Self {
            root: root.to_owned(),
            state: State::after(deeds),
            older_format: noted.older_format().filter(|_| head.number == 0),
            head,
            checksums,
            unsound,
            unentered: Vec::new(),
            unadopted: BTreeMap::new(),
            unfinished,
            _lock: lock,
        };
        register.take_in_what_is_older()?;
        Ok(register)
    }
}
