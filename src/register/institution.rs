//! One institution's folder: its versions by reporting date, and its decisions.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::{children, read_json};
use crate::files::{self, Explained};
use crate::language::Language;
use crate::model::Snapshot;
use crate::model::{Decision, Level, folded, institution_key};

pub(super) const RECORD_FILE: &str = "record.json";
pub(super) const DECISIONS: &str = "decisions";
const VERSIONS: &str = "versions";

/// Stored as JSON in the output folder, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub format: u32,
    pub program: String,
    /// Counts the submissions for one reporting date from 1.
    pub version: u32,
    pub accepted: bool,
    pub number: Option<String>,
    pub name: String,
    /// Otherwise the name is the file's.
    pub name_is_stated: bool,
    pub level: Level,
    pub date: Option<NaiveDate>,
    pub language: Language,
    pub received: String,
    pub file: String,
    /// A digest of the file's path, and when it was last written.
    pub source: String,
    pub source_modified: Option<String>,
    pub input_sha256: String,
    /// A digest of everything that the result depends on.
    pub fingerprint: String,
    pub warnings: usize,
    pub figures: Snapshot,
}

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub record: Record,
    pub folder: PathBuf,
}

pub(super) struct Institution {
    pub folder: PathBuf,
    /// By date and then by number.
    pub versions: Vec<Version>,
}

/// The folder for an institution number. A plain number is its own name.
pub(super) fn folder_for_number(number: &str) -> String {
    let key = institution_key(number);
    if key.bytes().all(|byte| byte.is_ascii_digit()) && !key.is_empty() {
        key
    } else {
        readable_and_unique(&key, &format!("number {key}"))
    }
}

pub(super) fn folder_for_name(name: &str) -> String {
    readable_and_unique(name, &format!("name {}", folded(name)))
}

/// Two banks may send files of the same name with no cover, so the path tells them apart.
pub(super) fn folder_for_file(name: &str, path_key: &str) -> String {
    readable_and_unique(name, &format!("file {path_key}"))
}

/// Only a-z, digits and hyphens, so that no name can steer a path or be reserved on Windows.
fn readable_and_unique(name: &str, identity: &str) -> String {
    let letters: String = folded(name).nfd().filter(char::is_ascii).collect();
    let words: Vec<&str> =
        letters.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let readable: String = words.join("-").chars().take(40).collect();
    format!(
        "{}-{}",
        if readable.is_empty() { "institution" } else { readable.trim_end_matches('-') },
        &files::sha256(identity.as_bytes())[..10]
    )
}

fn date_name(date: Option<NaiveDate>) -> String {
    date.map_or_else(|| "undated".to_owned(), |date| date.to_string())
}

/// In the order that they were made.
pub(super) fn decisions_in(folder: &Path) -> Result<Vec<Decision>> {
    let paths = children(&folder.join(DECISIONS))?;
    let is_json = |path: &&PathBuf| path.extension().is_some_and(|ending| ending == "json");
    let mut decisions =
        paths.iter().filter(is_json).map(|path| read_json(path)).collect::<Result<Vec<Decision>>>()?;
    decisions.sort_by_key(|decision| decision.number);
    Ok(decisions)
}

impl Institution {
    pub fn is_at(folder: &Path) -> bool {
        let holds_a_version = || {
            children(folder).is_ok_and(|inside| inside.iter().any(|child| child.join(RECORD_FILE).exists()))
        };
        folder.join(VERSIONS).is_dir() || holds_a_version()
    }

    /// A folder that is not there is an institution with nothing filed.
    pub fn load(folder: &Path) -> Result<Self> {
        let mut versions = Vec::new();
        for folder in [children(folder)?, children(&folder.join(VERSIONS))?].concat() {
            let path = folder.join(RECORD_FILE);
            if path.exists() {
                versions.push(Version { record: read_json(&path)?, folder });
            }
        }
        let mut institution = Self { folder: folder.to_owned(), versions };
        institution.sort();
        Ok(institution)
    }

    fn sort(&mut self) {
        self.versions.sort_by_key(|version| (version.record.date, version.record.version));
    }

    pub fn add(&mut self, version: Version) {
        self.versions.push(version);
        self.sort();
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

    pub fn next_number(&self, date: Option<NaiveDate>) -> u32 {
        let after_last =
            self.on(date).next_back().map_or(1, |version| version.record.version.saturating_add(1));
        (after_last..u32::MAX).find(|number| !self.shelf(date, *number).exists()).unwrap_or(u32::MAX)
    }

    /// Where a version is kept while it is not the current one.
    pub fn shelf(&self, date: Option<NaiveDate>, number: u32) -> PathBuf {
        self.folder.join(VERSIONS).join(format!("{}-v{number}", date_name(date)))
    }

    /// Moves the current version into the date's folder, and the one that was there to its shelf. Each
    /// step is one rename, so after an interruption this only has to be called again.
    pub fn settle(&mut self, date: Option<NaiveDate>) -> Result<()> {
        let front = self.folder.join(date_name(date));
        let Some(current) = self
            .current(date)
            .filter(|current| current.folder != front)
            .map(|current| current.folder.clone())
        else {
            return Ok(());
        };
        if let Some(former) = self.versions.iter().find(|version| version.folder == front) {
            let shelf = self.shelf(former.record.date, former.record.version);
            self.relocate(&front, &shelf, &front)?;
        }
        self.relocate(&current, &front, &front)
    }

    fn relocate(&mut self, from: &Path, to: &Path, blamed: &Path) -> Result<()> {
        fs::rename(from, to).writing(blamed)?;
        self.versions
            .iter_mut()
            .filter(|version| version.folder == from)
            .for_each(|version| version.folder = to.to_owned());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folder_names_are_safe_and_distinct() {
        let names = [
            "Bank A/B",
            "Bank A_B",
            "../../etc",
            "CON",
            "Sparbanken Åre",
            "Sparbanken Are",
            "…",
            "publications",
        ];
        let folders: std::collections::BTreeSet<String> =
            names.iter().map(|name| folder_for_name(name)).collect();
        assert_eq!(folders.len(), names.len());
        for folder in folders {
            assert!(
                folder.contains('-')
                    && folder.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-')),
                "{folder}"
            );
        }
        assert_eq!(["090101", "90 101", "90,101", "90101.0"].map(folder_for_number), ["90101"; 4]);
        assert_ne!(folder_for_number("901/01"), folder_for_number("901-01"));
    }
}
