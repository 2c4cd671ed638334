//! One institution's versions, by reporting date and level, and where each belongs.

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::later_warnings::LaterWarnings;
use super::names::{VERSIONS, archive_name, date_name, level_name};
use super::version::{Record, Slot, Version};
use super::{Error, version_folders};
use crate::disk::{self, Listing};
use crate::model::{ChangeSinceDecision, Decision, KnownWarning, Level};

#[derive(Clone)]
pub(super) struct Institution {
    pub folder: PathBuf,
    /// By date and then by number.
    pub versions: Vec<Version>,
    pub later_warnings: LaterWarnings,
    /// The copies that someone has made of its versions. They do not count.
    pub copies: Vec<PathBuf>,
}

impl Institution {
    pub fn load(folder: &Path, listing: &Listing) -> Result<Self, Error> {
        let version_folders::VersionFolders { mut versions, copies } =
            version_folders::find(folder, listing)?;
        versions.sort_by_key(|version| (version.record.date, version.record.version));
        Ok(Self {
            folder: folder.to_owned(),
            versions,
            later_warnings: LaterWarnings::load(folder, listing)?,
            copies,
        })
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

    pub fn in_slot(&self, slot: Slot) -> impl DoubleEndedIterator<Item = &Version> + Clone {
        self.on(slot.date).filter(move |version| version.record.level == slot.level)
    }

    pub fn latest_accepted(&self, slot: Slot) -> Option<&Version> {
        self.in_slot(slot).rfind(|version| version.record.accepted)
    }

    /// A rejected version never displaces an accepted one.
    pub fn current(&self, slot: Slot) -> Option<&Version> {
        self.latest_accepted(slot).or_else(|| self.in_slot(slot).next_back())
    }

    pub fn is_current(&self, record: &Record) -> bool {
        self.current(record.slot()).is_some_and(|current| current.record.version == record.version)
    }

    pub fn is_last(&self, record: &Record) -> bool {
        self.in_slot(record.slot()).all(|other| other.record.version <= record.version)
    }

    /// The same reporter's latest accepted version of an earlier date.
    pub fn before(&self, slot: Slot) -> Option<&Version> {
        self.versions.iter().rfind(|Version { record, .. }| {
            record.accepted && record.level == slot.level && record.date < slot.date
        })
    }

    /// The warnings that hold now, which may not be those in its reports.
    pub fn warnings_on(&self, version: &Version) -> Result<Vec<KnownWarning>, Error> {
        let later = self.later_warnings.of(&version.record);
        let mut warnings = version.warnings()?;
        warnings.retain(|warning| !later.withdrawn.contains(warning));
        Ok([warnings, later.added.clone()].concat())
    }

    pub fn decided_in(&self, decision: &Decision) -> Option<&Version> {
        self.on(Some(decision.reporting_date)).find(|version| version.record.version == decision.version)
    }

    pub fn change_since(&self, decision: &Decision) -> Option<ChangeSinceDecision> {
        let decided = &self.decided_in(decision)?.record;
        let latest = &self.latest_accepted(decided.slot())?.record;
        let has_other_figures = !latest.figures.agrees_with(&decided.figures);
        let mut later = self
            .in_slot(decided.slot())
            .map(|version| &version.record)
            .filter(|it| it.version > decided.version);
        let recalculation =
            later.rfind(|later| later.recalculates.is_some() && later.has_workbook_of(decided));
        match recalculation.filter(|_| latest.has_workbook_of(decided)) {
            Some(again) if has_other_figures || again.version > latest.version => {
                Some(ChangeSinceDecision::Recalculated)
            }
            _ if has_other_figures => Some(ChangeSinceDecision::Outdated(latest.version)),
            _ => self.rejection_on_rereading(latest).map(ChangeSinceDecision::Rejected),
        }
    }

    /// The number of the workbook's last reading, if that found errors. To lack rates is none.
    fn rejection_on_rereading(&self, accepted: &Record) -> Option<u32> {
        let last = &self.in_slot(accepted.slot()).rfind(|it| it.record.has_workbook_of(accepted))?.record;
        (!last.accepted && last.awaited_rates.is_empty()).then_some(last.version)
    }

    pub fn next_number(&self, date: Option<NaiveDate>) -> u32 {
        self.on(date).next_back().map_or(1, |version| version.record.version.saturating_add(1))
    }

    /// Where a version is kept while it is not the current one.
    pub fn archive_folder(&self, date: Option<NaiveDate>, number: u32) -> PathBuf {
        self.folder.join(VERSIONS).join(archive_name(date, number))
    }

    /// The date's own folder is for the group, unless only the solo bank has an accepted version.
    fn proper_folder(&self, record: &Record) -> PathBuf {
        if !self.is_current(record) {
            return self.archive_folder(record.date, record.version);
        }
        let foremost = self
            .on(record.date)
            .max_by_key(|other| (other.record.accepted, other.record.level == Level::Group));
        if foremost.is_some_and(|foremost| foremost.record.level == record.level) {
            self.folder.join(date_name(record.date))
        } else {
            self.folder.join(level_name(record.date, record.level))
        }
    }

    /// Moves the date's current versions into their folders, and those that were there to the archive.
    ///
    /// The records say which version counts, not their places. Each step is one rename, so after an
    /// interruption this only has to be called again.
    pub fn bring_current_forward(&mut self, date: Option<NaiveDate>) -> Result<(), disk::Error> {
        let mut to_archive = Vec::new();
        let mut from_archive = Vec::new();
        for Version { record, folder } in self.on(date) {
            let (archive, proper) = (self.archive_folder(date, record.version), self.proper_folder(record));
            if *folder != proper {
                to_archive.push((folder.clone(), archive.clone()));
                from_archive.push((archive, proper));
            }
        }
        let mut moves = to_archive.into_iter().chain(from_archive).filter(|(from, to)| from != to);
        moves.try_for_each(|(from, to)| self.move_version(&from, &to))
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
