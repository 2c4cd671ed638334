//! One institution's folder: its versions by reporting date, and its decisions.
//!
//! All of it is read from listings, and anything that is listed must be readable. So a fault can never pass
//! for a version or a decision that is not there.

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::Error;
use super::json_file::read_json;
use super::later_warnings::LaterWarnings;
use super::names::{DECISIONS, RECORD_FILE, VERSIONS, date_name, is_version_name};
use super::version::{Record, Version};
use crate::disk::{self, Entry, Listing};
use crate::model::{Decision, KnownWarning};

#[derive(Clone)]
pub(super) struct Institution {
    pub folder: PathBuf,
    /// By date and then by number.
    pub versions: Vec<Version>,
    pub later_warnings: LaterWarnings,
}

pub(super) fn is_hidden(entry: &Entry) -> bool {
    entry.name().as_encoded_bytes().starts_with(b".")
}

/// In the order that they were made. `listing` is of the institution's folder.
pub(super) fn decisions_in(folder: &Path, listing: &Listing) -> Result<Vec<Decision>, Error> {
    let mut decisions: Vec<Decision> = Vec::new();
    if listing.has(DECISIONS) {
        for entry in disk::list(&folder.join(DECISIONS))?.entries() {
            if !is_hidden(entry) && entry.path.extension().is_some_and(|ending| ending == "json") {
                decisions.push(read_json(&entry.path)?);
            }
        }
    }
    decisions.sort_by_key(|decision| decision.number);
    Ok(decisions)
}

/// As [`decisions_in`], each one [completed](Institution::completed).
pub(super) fn completed_decisions_in(folder: &Path, listing: &Listing) -> Result<Vec<Decision>, Error> {
    let decisions = decisions_in(folder, listing)?;
    if decisions.is_empty() {
        return Ok(decisions);
    }
    match Institution::load(folder, listing) {
        Ok(institution) => Ok(decisions.iter().map(|decision| institution.completed(decision)).collect()),
        // No figure depends on the versions then, and the index names the one that cannot be read.
        Err(_) if decisions.iter().all(|decision| decision.risk_exposure_amount.is_some()) => Ok(decisions),
        Err(error) => Err(error),
    }
}

/// A folder with a version's name must hold its record. Any other counts only if it does.
fn version_in(entry: &Entry) -> Result<Option<Version>, Error> {
    let name = entry.name().to_string_lossy();
    if is_hidden(entry) || name == VERSIONS || name == DECISIONS || !entry.leads_to_folder()? {
        return Ok(None);
    }
    let record_path = entry.path.join(RECORD_FILE);
    if !is_version_name(&name) && disk::inspect(&record_path)?.is_none() {
        return Ok(None);
    }
    Ok(Some(Version { record: read_json(&record_path)?, folder: entry.path.clone() }))
}

impl Institution {
    pub fn with_nothing_filed(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), versions: Vec::new(), later_warnings: LaterWarnings::default() }
    }

    pub fn load(folder: &Path, listing: &Listing) -> Result<Self, Error> {
        let archived =
            if listing.has(VERSIONS) { disk::list(&folder.join(VERSIONS))? } else { Listing::default() };
        let later_warnings = LaterWarnings::load(folder, listing)?;
        let mut institution = Self { later_warnings, ..Self::with_nothing_filed(folder) };
        for entry in listing.entries().iter().chain(archived.entries()) {
            if let Some(version) = version_in(entry)? {
                institution.add(version);
            }
        }
        Ok(institution)
    }

    pub fn add(&mut self, version: Version) {
        let order = |version: &Version| (version.record.date, version.record.version);
        let position = self.versions.partition_point(|other| order(other) <= order(&version));
        self.versions.insert(position, version);
    }

    pub fn dates(&self) -> Vec<Option<NaiveDate>> {
        let mut dates: Vec<_> = self.versions.iter().map(|version| version.record.date).collect();
        dates.dedup();
        dates
    }

    pub fn on(&self, date: Option<NaiveDate>) -> impl DoubleEndedIterator<Item = &Version> + Clone {
        self.versions.iter().filter(move |version| version.record.date == date)
    }

    pub fn latest_accepted(&self, date: Option<NaiveDate>) -> Option<&Version> {
        self.on(date).rfind(|version| version.record.accepted)
    }

    /// A rejected version never displaces an accepted one.
    pub fn current(&self, date: Option<NaiveDate>) -> Option<&Version> {
        self.latest_accepted(date).or_else(|| self.on(date).next_back())
    }

    /// Those in its reports, and those of a later release.
    pub fn warnings_on(&self, version: &Version) -> Result<Vec<KnownWarning>, Error> {
        Ok([&version.warnings()?, self.later_warnings.of(&version.record)].concat())
    }

    pub fn decided_in(&self, decision: &Decision) -> Option<&Version> {
        self.on(Some(decision.reporting_date)).find(|version| version.record.version == decision.version)
    }

    /// With what only the versions tell. Release 0.1 kept the risk exposure amount nowhere else.
    pub fn completed(&self, decision: &Decision) -> Decision {
        let decided = self.decided_in(decision).map(|version| &version.record);
        let in_record = decided.and_then(|record| record.figures.risk_exposure_amount);
        Decision {
            risk_exposure_amount: decision.risk_exposure_amount.or(in_record),
            is_recalculated: decided.is_some_and(|record| self.has_recalculated(record)),
            ..decision.clone()
        }
    }

    /// Whether a later release has read the version's workbook, and the latest result is another.
    fn has_recalculated(&self, old: &Record) -> bool {
        let mut later = self
            .on(old.date)
            .map(|version| &version.record)
            .filter(|later| later.version > old.version && later.input_sha256 == old.input_sha256);
        later.clone().any(|later| later.recalculates.is_some())
            && later.next_back().is_some_and(|last| !last.has_same_outcome(old))
    }

    pub fn next_number(&self, date: Option<NaiveDate>) -> u32 {
        self.on(date).next_back().map_or(1, |version| version.record.version.saturating_add(1))
    }

    /// Where a version is kept while it is not the current one.
    pub fn archive_folder(&self, date: Option<NaiveDate>, number: u32) -> PathBuf {
        self.folder.join(VERSIONS).join(format!("{}-v{number}", date_name(date)))
    }

    /// Moves the current version into the date's folder, and the one that was there to the archive.
    ///
    /// The records say which version counts, not their places. Each step is one rename, so after an
    /// interruption this only has to be called again.
    pub fn bring_current_forward(&mut self, date: Option<NaiveDate>) -> Result<(), disk::Error> {
        let date_folder = self.folder.join(date_name(date));
        let Some(current_folder) = self.current(date).map(|current| current.folder.clone()) else {
            return Ok(());
        };
        if current_folder == date_folder {
            return Ok(());
        }
        if let Some(former) = self.versions.iter().find(|version| version.folder == date_folder) {
            let archive_folder = self.archive_folder(former.record.date, former.record.version);
            self.move_version(&date_folder, &archive_folder)?;
        }
        self.move_version(&current_folder, &date_folder)
    }

    fn move_version(&mut self, from: &Path, to: &Path) -> Result<(), disk::Error> {
        let moved = disk::move_folder(from, to);
        let has_moved = moved.as_ref().err().is_none_or(disk::Error::is_only_unflushed);
        if has_moved && let Some(version) = self.versions.iter_mut().find(|version| version.folder == from) {
            version.folder = to.to_owned();
        }
        moved
    }
}
