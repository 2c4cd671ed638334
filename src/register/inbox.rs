//! The drop folder: which files are still to be dealt with, whose they are, and their receipts.
//!
//! It is polled, since a network share may give no events at all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use chrono::NaiveDate;

pub(crate) use super::inbox_log::Stamp;
use super::inbox_log::{Acknowledged, InboxLog};
use super::scan::{self, FolderKind, RECEIPT_ENDING, Scan};
use super::{Arrival, Error, Filed, Outcome, Register};
use crate::assessor::Assessor;
use crate::digest::{path_key, sha256};
use crate::disk;
use crate::journal::Coming;
use crate::language::Language;
use crate::report::receipt;

pub(crate) struct Inbox {
    /// As the user named it. Where it really is may change while it is watched.
    folder: PathBuf,
    log: InboxLog,
}

/// A workbook in one state.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dropped {
    pub path: PathBuf,
    pub stamp: Stamp,
}

/// What the watcher reads the inbox with.
pub(crate) trait InboxSettings: Sync {
    fn assessor(&self) -> &Assessor;

    fn language(&self) -> Language;

    fn has_folders_labels(&self) -> bool;

    /// A digest of everything but the workbook that a receipt for that reporting date depends on.
    fn digest(&self, date: Option<NaiveDate>) -> String;
}

fn receipt_path(workbook: &Path) -> PathBuf {
    let mut name = workbook.file_name().unwrap_or_default().to_owned();
    // A name may have 255 bytes, and the ending must fit.
    if name.len() + RECEIPT_ENDING.len() > 255 {
        let start: String = name.to_string_lossy().chars().take(50).collect();
        name = format!("{start}-{}", &sha256(name.as_encoded_bytes())[..10]).into();
    }
    name.push(RECEIPT_ENDING);
    workbook.with_file_name(name)
}

impl Inbox {
    pub fn open(folder: &Path, register: &Register) -> Result<Self, Error> {
        let log = InboxLog::load(register, &path_key(&disk::real_path(folder)?))?;
        Ok(Self { folder: folder.to_owned(), log })
    }

    /// What it remembers may not be what the output folder has.
    pub fn is_outdated(&self) -> bool {
        self.log.is_outdated()
    }

    pub fn reopen(&mut self, register: &Register) -> Result<(), Error> {
        *self = Self::open(&self.folder, register)?;
        Ok(())
    }

    pub fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.folder).unwrap_or(path)
    }

    fn key(&self, path: &Path) -> String {
        self.relative(path).to_string_lossy().into_owned()
    }

    /// Also returns the workbooks that are new or changed, lack a receipt, or were assessed with other `settings`.
    pub fn look(&mut self, settings: &dyn InboxSettings) -> (Scan, Vec<Dropped>) {
        let mut scan = scan::scan(&self.folder, FolderKind::Inbox);
        let mut pending = Vec::new();
        let mut present = BTreeMap::new();
        for path in &scan.workbooks {
            let stamp = match disk::inspect(path) {
                Ok(Some(facts)) => Stamp::of(facts),
                Ok(None) => continue,
                Err(error) => {
                    scan.unreadable.push(error);
                    continue;
                }
            };
            present.insert(self.key(path), stamp);
            let done = self.log.done.get(&self.key(path));
            let is_done = done.is_some_and(|done| {
                done.stamp == stamp && done.settings == settings.digest(done.date) && !done.was_unreadable
            });
            if !is_done || !scan.receipts.contains(&receipt_path(path)) {
                pending.push(Dropped { path: path.clone(), stamp });
            }
        }
        self.log.update(&present, scan.unreadable.is_empty());
        (scan, pending)
    }

    /// The file's real path, if it is unchanged and no part of its path within the inbox has become a link.
    fn still_in_place(&self, file: &Dropped) -> Result<Option<PathBuf>, disk::Error> {
        if disk::inspect(&file.path)?.map(Stamp::of) != Some(file.stamp) {
            return Ok(None);
        }
        let expected = disk::real_path(&self.folder)?.join(self.relative(&file.path));
        Ok(Some(disk::real_path(&file.path)?).filter(|real| *real == expected))
    }

    /// `None` if the file changed, or became a link, while it was read.
    pub fn assess(
        &self,
        file: &Dropped,
        settings: &dyn InboxSettings,
    ) -> Result<Option<Arrival>, disk::Error> {
        if self.still_in_place(file)?.is_none() {
            return Ok(None);
        }
        let assessment = settings.assessor().assess(&file.path);
        let Some(real_path) = self.still_in_place(file)? else { return Ok(None) };
        let mut arrival = Arrival {
            assessment,
            source_key: path_key(&real_path),
            modified: file.stamp.modified(),
            coming: Coming::Lying,
            folder_number: None,
            language: settings.language(),
            has_folders_labels: settings.has_folders_labels(),
        };
        if let Some(folder) = self.folder_number(&file.path) {
            arrival.hold_to_number(&folder);
        }
        if self.log.is_news(&self.key(&file.path), file.stamp) {
            arrival.coming = Coming::Sent;
        } else if self.outcome_of(file).is_some_and(|earlier| earlier != arrival.outcome()) {
            arrival.coming = Coming::ReadAgain;
        }
        Ok(Some(arrival))
    }

    /// What came of the file in this state when it was last filed.
    fn outcome_of(&self, file: &Dropped) -> Option<&str> {
        self.log.done.get(&self.key(&file.path)).filter(|done| done.stamp == file.stamp)?.outcome.as_deref()
    }

    /// Marks the file as done if the changed settings do not concern it, and it still has its receipt.
    pub fn pass_if_unconcerned(
        &mut self,
        file: &Dropped,
        arrival: &Arrival,
        settings: &dyn InboxSettings,
    ) -> bool {
        let is_unconcerned = arrival.coming == Coming::Lying
            && self.outcome_of(file).is_some()
            && disk::inspect(&receipt_path(&file.path)).is_ok_and(|receipt| receipt.is_some());
        let key = self.key(&file.path);
        if let Some(done) = self.log.done.get_mut(&key).filter(|_| is_unconcerned) {
            done.settings = settings.digest(done.date);
        }
        is_unconcerned
    }

    /// The name of the subfolder directly under the inbox, if it is a number.
    fn folder_number(&self, path: &Path) -> Option<String> {
        let top = self.relative(path).parent()?.iter().next()?.to_str()?;
        top.bytes().all(|byte| byte.is_ascii_digit()).then(|| top.to_owned())
    }

    /// Whether the file has had a receipt in this state, whatever the settings.
    pub fn has_answered(&self, file: &Dropped) -> bool {
        self.log.done.get(&self.key(&file.path)).is_some_and(|done| done.stamp == file.stamp)
    }

    /// It is no news when it is read again, as it will be if its receipt cannot be written.
    pub fn mark_as_filed(&mut self, file: &Dropped) {
        self.log.mark_as_seen(self.key(&file.path), file.stamp);
    }

    /// Puts the receipt beside the file, and marks the file as done. One that has changed again gets none.
    pub fn acknowledge(
        &mut self,
        file: &Dropped,
        arrival: &Arrival,
        filed: Option<&Filed>,
        settings: &dyn InboxSettings,
    ) -> Result<(), Error> {
        if self.still_in_place(file)?.is_none() {
            return Ok(());
        }
        let assessment = &arrival.assessment;
        let status = filed.map(|filed| receipt::FiledAs {
            version: filed.kept.version.record.version,
            received: &filed.kept.version.record.received,
            is_current: filed.is_current,
            is_withdrawn: filed.outcome == Outcome::Withdrawn,
            is_from_own_folder: self.folder_number(&file.path).is_some(),
        });
        let page =
            receipt::render(assessment, status.as_ref(), settings.language()).map_err(Error::Output)?;
        disk::replace(&receipt_path(&file.path), page)?;
        let done = Acknowledged {
            stamp: file.stamp,
            settings: settings.digest(assessment.date()),
            date: assessment.date(),
            outcome: filed.map(|filed| filed.digest.clone()),
            was_unreadable: assessment.is_unread(),
        };
        self.log.done.insert(self.key(&file.path), done);
        Ok(())
    }

    pub fn save(&mut self, register: &Register) -> Result<(), Error> {
        self.log.save(register)
    }
}
