//! Writes an entry, which is the moment of its acts.

use std::io::ErrorKind;
use std::sync::Arc;

use super::copies::copies;
use super::journal_files::{FormatFile, entry_path};
use super::json_file::timestamp;
use super::names::JOURNAL;
use super::staging::{Staging, writer};
use super::{Error, Register};
use crate::digest::sha256;
use crate::journal::{Act, Checksums, Deed, Entry, Head, State};
use crate::language::shortened;
use crate::{PROGRAM, disk};

/// An act that the user does now.
pub(crate) fn deed(act: Act) -> Deed {
    Deed { at: timestamp(), by: whoami::username().ok(), act }
}

/// With no name, or a blank one, it is the user's login name.
pub(crate) fn deed_by(name: Option<&str>, act: Act) -> Deed {
    let own = deed(act);
    let named = name.map(str::trim).filter(|name| !name.is_empty());
    Deed { by: named.map(|name| shortened(name, 200)).or(own.by), ..own }
}

impl Register {
    /// Where to stage the files of the next act. An older folder's own entry will come before it.
    pub(super) fn staging(&self) -> Staging {
        let entries = if self.unentered.is_empty() { 1 } else { 2 };
        Staging::for_entry(&self.root, self.head.number.saturating_add(entries))
    }

    /// For acts whose only files are the copies that the journal gives.
    pub fn enter(&mut self, deeds: Vec<Deed>) -> Result<(), Error> {
        self.enter_staged(&self.staging(), Entry { acts: deeds, ..Entry::default() })
    }

    /// An error means that nothing was entered. If the files do not get into place, the index's update says so.
    pub(super) fn enter_staged(&mut self, staging: &Staging, mut entry: Entry) -> Result<(), Error> {
        let after = self.prepare(staging, &mut entry).inspect_err(|_| staging.discard())?;
        self.write_entry(staging, entry)?;
        self.state = after;
        Ok(())
    }

    /// Whether the next entry has been written by another process. If it is our own, only its answer was lost.
    pub(super) fn is_overtaken(&self) -> bool {
        let next = disk::read_if_there(&entry_path(&self.root, self.head.number.saturating_add(1)));
        let next = next.ok().flatten().and_then(|file| Entry::open(&file).ok().flatten());
        next.is_some_and(|entry| entry.writer != writer())
    }

    fn prepare(&mut self, staging: &Staging, entry: &mut Entry) -> Result<State, Error> {
        self.enter_what_is_older()?;
        let mut after = self.state.clone();
        entry.acts.iter().for_each(|deed| after.apply(deed.clone()));
        entry.files.extend(stage_copies(staging, &self.state, &after)?);
        Ok(after)
    }

    fn enter_what_is_older(&mut self) -> Result<(), Error> {
        if self.unentered.is_empty() {
            return Ok(());
        }
        let entry = self.with_checksums(self.unentered.clone())?;
        if let Some(format) = self.older_format {
            FormatFile::adopting(format).write(&self.root)?;
        }
        self.write_adoption(entry)?;
        (self.older_format, self.unentered) = (None, Vec::new());
        Ok(())
    }

    /// The state has its acts already, and now gets their checksums too.
    pub(super) fn write_adoption(&mut self, entry: Entry) -> Result<(), Error> {
        let acts = entry.acts.clone();
        self.write_entry(&Staging::for_entry(&self.root, self.head.number.saturating_add(1)), entry)?;
        acts.iter().for_each(|deed| self.state.take_checksums_from(&deed.act));
        Ok(())
    }

    fn write_entry(&mut self, staging: &Staging, mut entry: Entry) -> Result<(), Error> {
        entry.number = self.head.number.saturating_add(1);
        entry.previous = self.head.checksum.clone();
        (entry.program, entry.writer) = (PROGRAM.to_owned(), writer().to_owned());
        let file = entry.seal().map_err(|error| Error::Output(error.into()))?;
        disk::create_folder(&self.root.join(JOURNAL))?;
        staging.flush().inspect_err(|_| staging.discard())?;
        // After any other error the entry may be there after all, so the staged files are left for the next command.
        match disk::create_through(
            &staging.path("entry")?,
            &entry_path(&self.root, entry.number),
            file.as_bytes(),
        ) {
            Ok(()) => {}
            Err(error) if error.is_only_unflushed() => self.unfinished.push(Arc::new(error.into())),
            Err(error) if error.cause.kind() == ErrorKind::AlreadyExists => {
                staging.discard();
                return Err(Error::Overtaken);
            }
            Err(error) => return Err(error.into()),
        }
        self.head = Head { number: entry.number, checksum: Some(entry.checksum) };
        self.checksums.extend(entry.files);
        let afterwards = [staging.finish(), FormatFile::noting(&self.head).write(&self.root)];
        self.unfinished.extend(afterwards.into_iter().filter_map(Result::err).map(Arc::new));
        Ok(())
    }
}

/// Stages the copies that the acts add or change, and has those removed that they end.
fn stage_copies(staging: &Staging, before: &State, after: &State) -> Result<Checksums, Error> {
    let (mut old, mut checksums) = (copies(before), Checksums::new());
    for (path, copy) in copies(after) {
        let earlier = old.remove(&path);
        if earlier.as_ref() == Some(&copy) {
            continue;
        }
        let content = copy.render()?;
        match earlier {
            Some(_) => staging.renew_file(&path, content.as_bytes())?,
            None => staging.put_file(&path, content.as_bytes())?,
        }
        checksums.insert(path, sha256(content.as_bytes()));
    }
    old.into_keys().for_each(|path| staging.remove(path));
    Ok(checksums)
}
