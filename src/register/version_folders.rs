//! Tells the versions in an institution's folder from the copies that people make of them.
//!
//! A version lies under one of the names that this program gives it. Anything that is listed under such a name must
//! be readable, so a fault can never pass for a version that is not there.

use std::path::{Path, PathBuf};

use super::Error;
use super::json_file::read_json;
use super::names::{
    DECISIONS, RECORD_FILE, VERSIONS, archive_name, date_name, folder_for_number, is_archive_name,
    is_current_name, is_hidden, level_name,
};
use super::version::{Record, Version};
use crate::disk::{self, Listing};

#[derive(Default)]
pub(super) struct VersionFolders {
    pub versions: Vec<Version>,
    pub copies: Vec<PathBuf>,
}

/// `listing` is of the institution's folder.
pub(super) fn find(folder: &Path, listing: &Listing) -> Result<VersionFolders, Error> {
    let archived =
        if listing.has(VERSIONS) { disk::list(&folder.join(VERSIONS))? } else { Listing::default() };
    let is_proper: [fn(&str) -> bool; 2] = [is_current_name, is_archive_name];
    let mut found = VersionFolders::default();
    let mut otherwise_named = Vec::new();
    for (listing, is_proper) in [listing, &archived].into_iter().zip(is_proper) {
        for entry in listing.entries() {
            let name = entry.name().to_string_lossy();
            if is_hidden(entry) || name == VERSIONS || name == DECISIONS || !entry.leads_to_folder()? {
                continue;
            }
            if is_proper(&name) {
                found.add(read_version(&entry.path)?, folder)?;
            } else if disk::inspect(&entry.path.join(RECORD_FILE))?.is_some() {
                otherwise_named.push(entry.path.clone());
            }
        }
    }
    for path in otherwise_named {
        found.add_copy(path, folder)?;
    }
    Ok(found)
}

fn read_version(folder: &Path) -> Result<Version, Error> {
    Ok(Version { record: read_json(&folder.join(RECORD_FILE))?, folder: folder.to_owned() })
}

/// Every place where this program may have put the version.
fn proper_places(record: &Record, institution: &Path) -> [PathBuf; 3] {
    let institution = match &record.number {
        Some(number) => institution.with_file_name(folder_for_number(number)),
        None => institution.to_owned(),
    };
    [
        institution.join(VERSIONS).join(archive_name(record.date, record.version)),
        institution.join(date_name(record.date)),
        institution.join(level_name(record.date, record.level)),
    ]
}

impl VersionFolders {
    fn original_of(&self, record: &Record) -> Option<&Version> {
        self.versions.iter().find(|Version { record: known, .. }| {
            (known.date, known.version) == (record.date, record.version)
                || (&known.received, &known.input_sha256) == (&record.received, &record.input_sha256)
        })
    }

    fn add(&mut self, version: Version, institution: &Path) -> Result<(), Error> {
        let places = proper_places(&version.record, institution);
        if !places.contains(&version.folder) {
            let [proper, ..] = places;
            return Err(Error::Misplaced { path: version.folder, proper });
        }
        match self.original_of(&version.record) {
            None => self.versions.push(version),
            Some(original) if original.record == version.record => self.copies.push(version.folder),
            Some(original) => return Err(Error::TwoOfOneVersion(original.folder.clone(), version.folder)),
        }
        Ok(())
    }

    /// A folder whose original is gone may be the version itself, renamed. To pass it over would let an earlier one count.
    fn add_copy(&mut self, path: PathBuf, institution: &Path) -> Result<(), Error> {
        match read_version(&path) {
            Ok(version) if self.original_of(&version.record).is_none() => {
                let [proper, ..] = proper_places(&version.record, institution);
                return Err(Error::Misplaced { path, proper });
            }
            Err(error @ Error::Disk(_)) => return Err(error),
            // An edit may have left the copy's record unreadable.
            Ok(_) | Err(_) => self.copies.push(path),
        }
        Ok(())
    }
}
