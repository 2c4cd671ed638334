//! Tells the versions in an institution's folder from the copies that people make of them.
//!
//! A version lies under one of the names that this program gives it. Anything that is listed under such a name must
//! be readable, so a fault can never pass for a version that is not there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;

use crate::disk::{self, Listing};
use crate::journal::{Act, Checksums, Deed, Facts, Filing, Institution, Record, VersionKey};
use crate::model::{KnownWarning, Severity, WarningChanges};
use crate::register::Error;
use crate::register::copies::{LaterWarnings, OfVersion};
use crate::register::folder::listing_within;
use crate::register::json_file::read_json;
use crate::register::kept_version::KeptSettings;
use crate::register::names::{
    self, DECISIONS, LABELS_FILE, LATER_WARNINGS, ODD_ENDING, RECORD_FILE, VERSIONS,
};
use crate::register::readings::facts_in;
use crate::report;

struct Lying {
    record: Record,
    folder: PathBuf,
}

/// The acts that filed the versions that `known` lacks. `listing` is of the institution's folder.
pub(super) fn find(root: &Path, listing: &Listing, known: &Institution) -> Result<Vec<Deed>, Error> {
    let folder = root.join(&known.folder);
    let mut versions = scan(&folder, listing, known)?;
    versions.retain(|it| known.version(it.record.date, it.record.version).is_none());
    versions.sort_by_key(|it| (it.record.date, it.record.version));
    let later = listing.has(LATER_WARNINGS) && !versions.is_empty();
    let later: Option<LaterWarnings> = later.then(|| read_json(&folder.join(LATER_WARNINGS))).transpose()?;
    let later = later.map(|later| later.versions).unwrap_or_default();
    let has_labels_file = disk::inspect(&root.join(LABELS_FILE))?.is_some();

    let mut deeds = Vec::new();
    for on_date in versions.chunk_by(|one, other| one.record.date == other.record.date) {
        // Their numbers say in which order they came, whatever the clocks said.
        let mut at = String::new();
        for version in on_date {
            at = at.max(version.record.received.clone());
            let filing = filing(version, &known.folder, has_labels_file)?;
            let is_its =
                |it: &&OfVersion| (it.date, it.version) == (filing.record.date, filing.record.version);
            let changes = later
                .iter()
                .find(is_its)
                .map(|it| it.warnings.clone())
                .filter(|it| it != WarningChanges::NONE);
            let changed = changes.map(|changes| Act::WarningsChanged { version: filing.key(), changes });
            let acts = [Act::Filed(Arc::new(filing))].into_iter().chain(changed);
            deeds.extend(acts.map(|act| Deed { at: at.clone(), by: None, act }));
        }
    }
    Ok(deeds)
}

/// Where an institution's versions lie, by when each was received.
pub(super) fn folders(
    root: &Path,
    root_listing: &Listing,
    name: &str,
) -> Result<BTreeMap<String, PathBuf>, Error> {
    let (proper, _) = candidates(&root.join(name), &listing_within(root, root_listing, name)?)?;
    let mut folders = BTreeMap::new();
    for folder in proper {
        let record = disk::read_if_there(&folder.join(RECORD_FILE))?;
        if let Some(record) = record.and_then(|file| serde_json::from_slice::<Record>(&file).ok()) {
            folders.entry(record.received).or_insert(folder);
        }
    }
    Ok(folders)
}

fn filing(
    Lying { record, folder }: &Lying,
    institution: &str,
    has_labels_file: bool,
) -> Result<Filing, Error> {
    let mut record = record.clone();
    if record.made_from.workbook.is_empty() {
        record.made_from = KeptSettings::read(folder)?.made_from(&record.input_sha256, &record.program);
    }
    let (warnings, facts) = match stored_result(folder) {
        // The figures are in the record, so only its warnings make the result needed.
        Err(Error::Damaged { .. }) if record.warnings == 0 => Default::default(),
        Err(_) if record.warnings == 0 && disk::inspect(&folder.join(report::RESULT))?.is_none() => {
            Default::default()
        }
        result => result?,
    };
    let first = |number| VersionKey { institution: institution.to_owned(), date: record.date, number };
    Ok(Filing {
        institution: institution.to_owned(),
        warnings,
        facts,
        rereads: record.first_filed_as.map(first),
        rival: None,
        reading: None,
        has_folders_labels: has_labels_file && record.made_from.labels.is_some(),
        files: Checksums::new(),
        record,
    })
}

fn stored_result(folder: &Path) -> Result<(Vec<KnownWarning>, Facts), Error> {
    #[derive(Deserialize)]
    struct StoredFinding {
        severity: Severity,
        #[serde(flatten)]
        warning: KnownWarning,
    }
    let path = folder.join(report::RESULT);
    let result: Value = read_json(&path)?;
    let findings = Vec::<StoredFinding>::deserialize(&result["findings"])
        .map_err(|cause| Error::Damaged { path, cause })?;
    let warnings = findings.into_iter().filter(|it| it.severity == Severity::Warning).map(|it| it.warning);
    Ok((warnings.collect(), facts_in(&result)))
}

/// The folders that have a version's name, and the others that hold a record.
fn candidates(folder: &Path, listing: &Listing) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Error> {
    let archive = listing_within(folder, listing, VERSIONS)?;
    let date_in: [fn(&str) -> _; 2] = [names::date_of_current, names::date_of_archived];
    let (mut proper, mut others) = (Vec::new(), Vec::new());
    for (listing, date_in) in [listing, &archive].into_iter().zip(date_in) {
        for entry in listing.entries() {
            let name = entry.name().to_string_lossy();
            let is_ours = name == VERSIONS || name == DECISIONS || name.ends_with(ODD_ENDING);
            if is_ours || names::is_hidden(entry) || !entry.leads_to_folder()? {
                continue;
            } else if date_in(&name).is_some() {
                proper.push(entry.path.clone());
            } else if disk::inspect(&entry.path.join(RECORD_FILE))?.is_some() {
                others.push(entry.path.clone());
            }
        }
    }
    Ok((proper, others))
}

fn scan(institution: &Path, listing: &Listing, known: &Institution) -> Result<Vec<Lying>, Error> {
    let (proper, otherwise_named) = candidates(institution, listing)?;
    let mut found: Vec<Lying> = Vec::new();
    for folder in proper {
        // What has happened to a version that the journal has is no obstacle to adopting the others.
        let version = match read_version(folder.clone()) {
            Err(_) if is_known_place(&folder, known) => continue,
            version => version?,
        };
        if is_known(&version.record, known) {
            continue;
        }
        let places = proper_places(&version.record, institution);
        if !places.contains(&version.folder) {
            let [proper, ..] = places;
            return Err(Error::Misplaced { path: version.folder, proper });
        }
        match found.iter().find(|other| is_one_version(&other.record, &version.record)) {
            None => found.push(version),
            Some(original) if original.record == version.record => {}
            Some(original) => return Err(Error::TwoOfOneVersion(original.folder.clone(), version.folder)),
        }
    }
    // A folder whose original is gone may be the version itself, renamed. To pass it over would let an earlier one count.
    for folder in otherwise_named {
        match read_version(folder) {
            Ok(Lying { record, folder })
                if !is_known(&record, known)
                    && found.iter().all(|it| !is_one_version(&it.record, &record)) =>
            {
                let [proper, ..] = proper_places(&record, institution);
                return Err(Error::Misplaced { path: folder, proper });
            }
            Err(error @ Error::Disk(_)) => return Err(error),
            // An edit may have left the copy's record unreadable.
            Ok(_) | Err(_) => {}
        }
    }
    Ok(found)
}

fn read_version(folder: PathBuf) -> Result<Lying, Error> {
    Ok(Lying { record: read_json(&folder.join(RECORD_FILE))?, folder })
}

fn is_one_version(one: &Record, other: &Record) -> bool {
    (one.date, one.version) == (other.date, other.version)
        || (&one.received, &one.input_sha256) == (&other.received, &other.input_sha256)
}

fn is_known(record: &Record, known: &Institution) -> bool {
    known.versions.iter().any(|version| is_one_version(&version.record, record))
}

fn is_known_place(folder: &Path, known: &Institution) -> bool {
    let institution = Path::new(&known.folder);
    known
        .versions
        .iter()
        .flat_map(|it| proper_places(&it.record, institution))
        .any(|place| folder.ends_with(place))
}

/// Every place where this program may have put the version.
fn proper_places(record: &Record, institution: &Path) -> [PathBuf; 3] {
    let institution = match &record.number {
        Some(number) => institution.with_file_name(names::folder_for_number(number)),
        None => institution.to_owned(),
    };
    [
        institution.join(VERSIONS).join(names::archive_name(record.date, record.version)),
        institution.join(names::date_name(record.date)),
        institution.join(names::level_name(record.date, record.level)),
    ]
}
