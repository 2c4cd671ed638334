//! Where an institution's versions belong, where they lie, and what lies there that the journal does not know.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use chrono::NaiveDate;
use rayon::prelude::*;

use super::copies::Marker;
use super::folder::listing_within;
use super::json_file::read_json;
use super::kept_version::KeptVersion;
use super::names::{
    self, DATA, DECISIONS, MARKER, ODD_ENDING, PROPOSALS, RECORD_FILE, SHEET, VERSIONS, is_hidden,
};
use super::staging::{create_parents, set_aside};
use super::{Error, Register};
use crate::disk::{self, FolderEntry, Listing};
use crate::journal::{Act, Institution, Version};
use crate::model::Level;

/// What an institution's folder holds. Paths are from the top of the output folder.
pub(super) struct Places {
    root: PathBuf,
    /// By date and number. A version that is not here is gone.
    found: BTreeMap<(Option<NaiveDate>, u32), String>,
    /// What people have copied or renamed. It does not count.
    pub copies: Vec<String>,
    /// The names in its folder of decisions.
    pub decision_files: Listing,
    /// Those beside its versions and its decisions.
    pub markers: Vec<String>,
}

/// The date's own folder is for the group, unless only the solo bank has an accepted version.
fn proper_place(institution: &Institution, version: &Version) -> String {
    let record = &version.record;
    if !institution.is_current(version) {
        return names::archived_version(&version.key());
    }
    let standing = institution.on(record.date).iter().filter(|other| other.withdrawn.is_none());
    let foremost = standing.max_by_key(|other| (other.record.accepted, other.record.level == Level::Group));
    let name = if foremost.is_some_and(|foremost| foremost.record.level == record.level) {
        names::date_name(record.date)
    } else {
        names::level_name(record.date, record.level)
    };
    format!("{}/{name}", institution.folder)
}

impl Places {
    /// For an institution whose folder cannot be looked into.
    pub fn as_they_should_be(root: &Path, institution: &Institution) -> Self {
        let place = |it: &Version| ((it.record.date, it.record.version), proper_place(institution, it));
        Self { found: institution.versions.iter().map(place).collect(), ..Self::empty(root) }
    }

    fn empty(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            found: BTreeMap::new(),
            copies: Vec::new(),
            decision_files: Listing::default(),
            markers: Vec::new(),
        }
    }

    pub fn has(&self, version: &Version) -> bool {
        self.found.contains_key(&(version.record.date, version.record.version))
    }

    /// One that is gone has the place that it would be put back in.
    pub fn link_to(&self, version: &Version) -> String {
        let found = self.found.get(&(version.record.date, version.record.version));
        found.cloned().unwrap_or_else(|| names::archived_version(&version.key()))
    }

    pub fn kept(&self, version: &Version) -> KeptVersion {
        KeptVersion { folder: self.root.join(self.link_to(version)), version: version.clone() }
    }

    /// Moves each version to where it belongs. Each step is one rename, so after an interruption this only has to
    /// be done again. One date's trouble does not hold the others up.
    pub fn settle(&mut self, institution: &Institution) -> Vec<disk::Error> {
        let dates = institution.versions.chunk_by(|one, other| one.record.date == other.record.date);
        dates.filter_map(|versions| self.settle_date(institution, versions).err()).collect()
    }

    fn settle_date(&mut self, institution: &Institution, versions: &[Version]) -> Result<(), disk::Error> {
        let with_places = versions.iter().map(|version| (version, proper_place(institution, version)));
        let misplaced: Vec<_> =
            with_places.filter(|(it, place)| self.has(it) && self.link_to(it) != *place).collect();
        for (version, _) in &misplaced {
            self.move_to(version, names::archived_version(&version.key()))?;
        }
        misplaced.into_iter().try_for_each(|(version, place)| self.move_to(version, place))
    }

    fn move_to(&mut self, version: &Version, place: String) -> Result<(), disk::Error> {
        let from = self.link_to(version);
        if from == place {
            return Ok(());
        }
        // No version lies there, so whatever does is a copy of one.
        set_aside(&self.root.join(&place))?;
        create_parents(&self.root, &place)?;
        let moved = disk::rename(&self.root.join(from), &self.root.join(&place));
        if moved.as_ref().err().is_none_or(disk::Error::is_only_unflushed) {
            self.found.insert((version.record.date, version.record.version), place);
        }
        moved
    }

    /// `lying` are the folders with that date's names.
    fn find_date(
        &mut self,
        institution: &Institution,
        date: Option<NaiveDate>,
        lying: &BTreeSet<String>,
    ) -> Result<(), Error> {
        let versions = institution.on(date);
        let proper: Vec<String> = versions.iter().map(|version| proper_place(institution, version)).collect();
        if proper.len() == lying.len() && proper.iter().all(|place| lying.contains(place)) {
            self.found.extend(versions.iter().map(|it| (date, it.record.version)).zip(proper));
            return Ok(());
        }
        let mut unknown = Vec::new();
        for place in lying {
            let archived = versions.iter().position(|it| names::archived_version(&it.key()) == *place);
            let index = match archived {
                Some(index) => index,
                None if place.contains(&format!("/{VERSIONS}/")) => return Err(self.not_in_journal(place)),
                None => match recognise(&self.root.join(place), versions)? {
                    Some(index) => index,
                    None => {
                        unknown.push(place);
                        continue;
                    }
                },
            };
            let key = (date, versions[index].record.version);
            if self.found.contains_key(&key) && *place != proper[index] {
                self.copies.push(place.clone());
            } else {
                self.copies.extend(self.found.insert(key, place.clone()));
            }
        }
        // A folder with nothing to know it by is taken for the version that belongs there, if that is nowhere else.
        for place in unknown {
            let missing = versions.iter().zip(&proper).find(|(it, proper)| *proper == place && !self.has(it));
            let (version, _) = missing.ok_or_else(|| self.not_in_journal(place))?;
            self.found.insert((date, version.record.version), place.clone());
        }
        Ok(())
    }

    fn not_in_journal(&self, path: &str) -> Error {
        Error::NotInJournal(self.root.join(path))
    }

    fn find_decisions(&mut self, institution: &Institution, listing: Listing) -> Result<(), Error> {
        for entry in listing.entries().iter().filter(|entry| is_worth_a_look(entry)) {
            let name = entry.name().to_string_lossy();
            let path = format!("{}/{DECISIONS}/{name}", institution.folder);
            match names::decision_number(&name, DATA).or(names::decision_number(&name, SHEET)) {
                Some(number) if institution.decisions.numbered(number).is_some() => {}
                Some(number) if institution.lost_decisions.contains(&number) => {}
                Some(_) => return Err(self.not_in_journal(&path)),
                None if names::decision_number(&name, MARKER).is_some() => self.markers.push(path),
                None if name.ends_with(DATA) => self.copies.push(path),
                None => {}
            }
        }
        self.decision_files = listing;
        Ok(())
    }

    fn find_proposals(&mut self, institution: &Institution, listing: &Listing) -> Result<(), Error> {
        for entry in listing.entries() {
            let name = entry.name().to_string_lossy();
            let path = format!("{}/{PROPOSALS}/{name}", institution.folder);
            if names::decision_number(&name, DATA)
                .is_some_and(|number| institution.proposal(number).is_none())
            {
                return Err(self.not_in_journal(&path));
            }
            self.markers.extend(names::decision_number(&name, MARKER).map(|_| path));
        }
        Ok(())
    }

    /// The marker of a withdrawal that has been undone may have come back from a backup. Any other is news.
    fn check_markers(&self, institution: &Institution) -> Result<(), Error> {
        if self.markers.is_empty() {
            return Ok(());
        }
        let expected = super::copies::copies_of(institution);
        for path in self.markers.iter().filter(|path| !expected.contains_key(*path)) {
            let marker: Marker = read_json(&self.root.join(path))?;
            let mut withdrawals =
                institution.acts.iter().filter(|deed| matches!(deed.act, Act::Withdrawn(_)));
            if withdrawals.all(|deed| deed.at != marker.withdrawn.at) {
                return Err(self.not_in_journal(path));
            }
        }
        Ok(())
    }
}

/// Which of a date's versions a folder holds: by its `record.json`, or else by the checksums of its files.
fn recognise(folder: &Path, versions: &[Version]) -> Result<Option<usize>, Error> {
    let record = disk::read_if_there(&folder.join(RECORD_FILE))?;
    let record: Option<serde_json::Value> = record.and_then(|file| serde_json::from_slice(&file).ok());
    if let Some(record) = &record {
        let by_time = versions.iter().position(|it| record["received"] == it.record.received.as_str());
        let by_number = versions.iter().position(|it| {
            record["version"] == it.record.version
                && record["input_sha256"] == it.record.input_sha256.as_str()
        });
        if by_time.or(by_number).is_some() {
            return Ok(by_time.or(by_number));
        } else if record["received"].is_string() {
            return Err(Error::NotInJournal(folder.to_owned()));
        }
    }
    let summary = disk::checksum(&folder.join(crate::report::SUMMARY))?;
    Ok(versions
        .iter()
        .position(|it| summary.is_some() && it.files.get(crate::report::SUMMARY) == summary.as_ref()))
}

fn is_worth_a_look(entry: &FolderEntry) -> bool {
    !is_hidden(entry) && entry.path.extension().is_none_or(|ending| ending != ODD_ENDING)
}

impl Register {
    /// An error means that nothing may be filed or decided for the institution. `root` is the register's listing.
    pub(super) fn places(&self, root: &Listing, institution: &Institution) -> Result<Places, Error> {
        let name = &institution.folder;
        if let Some(error) = self.unadopted.get(name) {
            return Err(Error::Shared(error.clone()));
        }
        let (folder, mut places) = (self.root.join(name), Places::empty(&self.root));
        let listing = listing_within(&self.root, root, name)?;
        let archive = listing_within(&folder, &listing, VERSIONS)?;
        let mut lying: BTreeMap<Option<NaiveDate>, BTreeSet<String>> = BTreeMap::new();
        let in_folder = listing.entries().iter().map(|entry| (entry, false));
        for (entry, is_archived) in in_folder.chain(archive.entries().iter().map(|entry| (entry, true))) {
            let (own_name, path) = (entry.name().to_string_lossy(), self.link_to(&entry.path));
            if !is_worth_a_look(entry) || own_name == VERSIONS || own_name == DECISIONS {
                continue;
            }
            let date = if is_archived {
                names::date_of_archived(&own_name)
            } else {
                names::date_of_current(&own_name)
            };
            if !entry.leads_to_folder()? {
                places
                    .markers
                    .extend((is_archived && names::is_marker_of_version(&own_name)).then_some(path));
            } else if let Some(date) = date {
                lying.entry(date).or_default().insert(path);
            } else if disk::inspect(&entry.path.join(RECORD_FILE))?.is_some() {
                places.copies.push(path);
            }
        }
        for (date, lying) in &lying {
            places.find_date(institution, *date, lying)?;
        }
        places.find_decisions(institution, listing_within(&folder, &listing, DECISIONS)?)?;
        places.find_proposals(institution, &listing_within(&folder, &listing, PROPOSALS)?)?;
        places.check_markers(institution)?;
        Ok(places)
    }

    pub(super) fn places_of(&self, institution: &Institution) -> Result<Places, Error> {
        self.places(&self.listing()?, institution)
    }

    /// Of each institution that the journal or the folder has, by its folder's name.
    pub(super) fn all_places(&self) -> Result<BTreeMap<String, Result<Places, Error>>, Error> {
        let root = self.listing()?;
        let mut folders = institution_folders(&root)?;
        folders.extend(self.state.institutions.keys().cloned());
        let with_places = |folder: String| {
            let places = self.places(&root, &self.institution(&folder));
            (folder, places)
        };
        Ok(folders.into_par_iter().map(with_places).collect())
    }

    /// Fails if its folder has what the journal lacks, or cannot be adopted.
    pub fn ensure_not_stopped(&self, institution: &Institution) -> Result<(), Error> {
        self.places_of(institution).map(drop)
    }

    /// Where the version lies.
    pub fn kept(&self, version: &Version) -> Result<KeptVersion, Error> {
        Ok(self.places_of(&self.institution(&version.institution))?.kept(version))
    }

    /// As [`Self::kept`], for versions of many institutions.
    pub fn all_kept(&self, versions: &[&Version]) -> Result<Vec<Result<KeptVersion, Error>>, Error> {
        let root = self.listing()?;
        let kept = |version: &&Version| {
            Ok(self.places(&root, &self.institution(&version.institution))?.kept(version))
        };
        Ok(versions.par_iter().map(kept).collect())
    }
}

/// The names in the output folder that this program would give an institution.
pub(super) fn institution_folders(root: &Listing) -> Result<BTreeSet<String>, disk::Error> {
    let mut folders = BTreeSet::new();
    for entry in root.entries() {
        let name = entry.name().to_string_lossy();
        if names::is_institution_name(&name) && entry.leads_to_folder()? {
            folders.insert(name.into_owned());
        }
    }
    Ok(folders)
}
