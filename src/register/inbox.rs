//! The drop folder: which files are still to be dealt with, whose they are, and their receipts.
//!
//! It is polled, since a network share may give no events at all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(crate) use super::inbox_log::Stamp;
use super::inbox_log::{Acknowledged, InboxLog};
use super::scan::{self, FolderKind, RECEIPT_ENDING, Scan};
use super::{Arrival, Error, Filed, Register};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::digest::{path_key, sha256};
use crate::disk;
use crate::language::Language;
use crate::model::{Entry, Message, institution_key, message};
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

    pub fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.folder).unwrap_or(path)
    }

    fn key(&self, path: &Path) -> String {
        self.relative(path).to_string_lossy().into_owned()
    }

    /// Also returns the workbooks that are new or changed, lack a receipt, or were assessed with other `settings`.
    pub fn look(&mut self, settings: &str) -> (Scan, Vec<Dropped>) {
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
            let is_done = done
                .is_some_and(|done| done.stamp == stamp && done.settings == settings && !done.was_unreadable);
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
    pub fn assess(&self, file: &Dropped, assessor: &Assessor) -> Result<Option<Arrival>, disk::Error> {
        if self.still_in_place(file)?.is_none() {
            return Ok(None);
        }
        let mut assessment = assessor.assess(&file.path);
        let Some(real_path) = self.still_in_place(file)? else { return Ok(None) };
        let folder_number = self.folder_number(&file.path);
        if let Some(folder) = &folder_number {
            hold_to_number(&mut assessment, folder);
        }
        Ok(Some(Arrival {
            assessment,
            source_key: path_key(&real_path),
            modified: file.stamp.modified(),
            has_just_come: self.log.is_news(&self.key(&file.path), file.stamp),
            folder_number,
        }))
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
        assessment: &Assessment,
        filed: Option<&Filed>,
        settings: &str,
        language: Language,
    ) -> Result<(), Error> {
        if self.still_in_place(file)?.is_none() {
            return Ok(());
        }
        let status = filed.map(|filed| receipt::FiledAs {
            version: filed.version.record.version,
            received: &filed.version.record.received,
            is_current: filed.is_current,
            is_from_own_folder: self.folder_number(&file.path).is_some(),
        });
        let page = receipt::render(assessment, status.as_ref(), language).map_err(Error::Output)?;
        disk::replace(&receipt_path(&file.path), page)?;
        let done = Acknowledged {
            stamp: file.stamp,
            settings: settings.to_owned(),
            was_unreadable: assessment.is_unread(),
        };
        self.log.done.insert(self.key(&file.path), done);
        Ok(())
    }

    pub fn save(&self, register: &Register) -> Result<(), Error> {
        self.log.save(register)
    }
}

/// Keeps one bank from overwriting another's result.
fn hold_to_number(assessment: &mut Assessment, folder: &str) {
    let number = &mut assessment.submission.cover.number;
    let finding = match number.get() {
        Some(stated) if institution_key(&stated) == institution_key(folder) => return,
        Some(stated) => message::WrongInstitutionNumber { value: stated, folder }.at(&number.place),
        None => {
            number.entry = Entry::Given(folder.to_owned());
            if assessment.submission.cover.date.is_blank() {
                // Nothing at all could be read.
                return;
            }
            message::NumberFromFolder { folder }.at(&assessment.submission.cover.number.place)
        }
    };
    assessment.add_finding(finding);
}
