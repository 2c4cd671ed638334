//! Holds the files against the journal.

use std::path::PathBuf;

use super::copies::{Copies, Copy, copies_of, markers_of_publications};
use super::folder::listing_within;
use super::json_file::to_json;
use super::kept_version::workbook_name;
use super::names::{self, PUBLICATIONS, RECORD_FILE};
use super::places::Places;
use super::{Error, Register};
use crate::digest::sha256;
use crate::disk;
use crate::journal::{Institution, Version};
use crate::language::{Phrase, phrase};
use crate::model::{Finding, Message, Quarter, message};

/// How much of a version is looked at.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    Record,
    EveryFile,
}

/// A file that is not as the journal says.
pub(crate) struct OddFile {
    /// From the top of the output folder.
    pub path: String,
    pub(super) oddness: Oddness,
    pub(super) remedy: Remedy,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Oddness {
    Gone,
    Changed,
    /// The journal says that there is no such file.
    Unexpected,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Remedy {
    Repair,
    FileAgain,
    Restore,
}

/// An institution's folder, with its odd files or why it is stopped.
type Inspected = (String, Result<Vec<OddFile>, Error>);

impl OddFile {
    pub fn finding(&self) -> Finding {
        let what: Phrase = match self.oddness {
            Oddness::Gone => phrase::odd_file::GONE,
            Oddness::Changed => phrase::odd_file::CHANGED,
            Oddness::Unexpected => phrase::odd_file::UNEXPECTED,
        };
        let remedy: Phrase = match self.remedy {
            Remedy::Repair => phrase::odd_file::REPAIR,
            Remedy::FileAgain => phrase::odd_file::FILE_AGAIN,
            Remedy::Restore => phrase::odd_file::RESTORE,
        };
        message::RecordDiffers { file: &self.path, what, remedy }.finding()
    }
}

/// How the file differs from one with that checksum, if it does.
fn oddness(
    path: PathBuf,
    is_right: impl FnOnce(&str) -> Result<bool, Error>,
) -> Result<Option<Oddness>, Error> {
    Ok(match disk::checksum(&path)? {
        None => Some(Oddness::Gone),
        Some(checksum) => (!is_right(&checksum)?).then_some(Oddness::Changed),
    })
}

impl Places {
    /// By their paths within the version's folder.
    pub(super) fn odd_files_of(
        &self,
        version: &Version,
        depth: Depth,
    ) -> Result<Vec<(String, Oddness)>, Error> {
        let folder = self.kept(version).folder;
        let mut odd = Vec::new();
        for (name, expected) in
            version.files.iter().filter(|(name, _)| depth == Depth::EveryFile || *name == RECORD_FILE)
        {
            let is_right = |checksum: &str| {
                Ok(checksum == expected
                    || name == RECORD_FILE && checksum == sha256(to_json(&version.record)?.as_bytes()))
            };
            odd.extend(oddness(folder.join(name), is_right)?.map(|oddness| (name.clone(), oddness)));
        }
        Ok(odd)
    }
}

impl Register {
    /// An error means that nothing may be filed or decided for the institution.
    pub fn odd_files(
        &self,
        institution: &Institution,
        depth: impl Fn(&Version) -> Depth,
    ) -> Result<Vec<OddFile>, Error> {
        self.odd_files_in(&self.places_of(institution)?, institution, depth)
    }

    pub(super) fn odd_files_in(
        &self,
        places: &Places,
        institution: &Institution,
        depth: impl Fn(&Version) -> Depth,
    ) -> Result<Vec<OddFile>, Error> {
        let copies = copies_of(institution);
        let mut odd = self.odd_copies(&copies)?;
        for path in places.markers.iter().filter(|path| !copies.contains_key(*path)) {
            odd.push(OddFile { path: path.clone(), oddness: Oddness::Unexpected, remedy: Remedy::Repair });
        }
        for version in &institution.versions {
            let folder = places.link_to(version);
            if !places.has(version) {
                odd.push(OddFile { path: folder, oddness: Oddness::Gone, remedy: Remedy::FileAgain });
                continue;
            }
            for (name, oddness) in places.odd_files_of(version, depth(version))? {
                let is_input = name == workbook_name(&version.record.file) || name.starts_with(names::INPUTS);
                let remedy = if is_input { Remedy::FileAgain } else { Remedy::Repair };
                odd.push(OddFile { path: format!("{folder}/{name}"), oddness, remedy });
            }
        }
        Ok(odd)
    }

    pub(super) fn odd_copies(&self, copies: &Copies) -> Result<Vec<OddFile>, Error> {
        let mut odd = Vec::new();
        for (path, copy) in copies {
            // An older folder has no checksums until it is adopted.
            let Some(expected) = self.checksums.get(path) else { continue };
            let is_right =
                |checksum: &str| Ok(checksum == expected || checksum == sha256(copy.render()?.as_bytes()));
            match oddness(self.root.join(path), is_right)? {
                // The index's update writes a missing sheet.
                Some(Oddness::Gone) if matches!(copy, Copy::Sheet(_)) => {}
                Some(oddness) => odd.push(OddFile { path: path.clone(), oddness, remedy: Remedy::Repair }),
                None => {}
            }
        }
        Ok(odd)
    }

    /// For each institution in the journal or in the folder, its odd files or what stops the work on it.
    pub fn inspect_all(
        &self,
        depth: impl Fn(&Institution, &Version) -> Depth + Sync,
    ) -> Result<Vec<Inspected>, Error> {
        use rayon::prelude::*;
        let inspect = |(folder, places): (String, Result<Places, Error>)| {
            let institution = self.institution(&folder);
            let odd = places
                .and_then(|places| self.odd_files_in(&places, &institution, |it| depth(&institution, it)));
            (folder, odd)
        };
        Ok(self.all_places()?.into_par_iter().map(inspect).collect())
    }

    pub fn odd_publications(&self) -> Result<Vec<OddFile>, Error> {
        let mut odd = self.odd_copies(&markers_of_publications(&self.state))?;
        for edition in self.state.editions.iter().filter(|edition| edition.has_folder()) {
            let folder = self.link_to_edition(edition);
            if disk::inspect(&self.root.join(&folder))?.is_none() {
                odd.push(OddFile { path: folder, oddness: Oddness::Gone, remedy: Remedy::Restore });
                continue;
            }
            for (name, expected) in &edition.files {
                let path = format!("{folder}/{name}");
                let oddness = oddness(self.root.join(&path), |checksum| Ok(checksum == expected))?;
                odd.extend(oddness.map(|oddness| OddFile { path, oddness, remedy: Remedy::Restore }));
            }
        }
        for entry in listing_within(&self.root, &self.listing()?, PUBLICATIONS)?.entries() {
            let quarter: Option<Quarter> = entry.name().to_str().and_then(names::quarter_named);
            if quarter.is_some_and(|quarter| self.state.public_edition(quarter).is_none()) {
                let path = self.link_to(&entry.path);
                odd.push(OddFile { path, oddness: Oddness::Unexpected, remedy: Remedy::Restore });
            }
        }
        Ok(odd)
    }
}
