//! Warnings that a later release has for a version, where the figures stand and so no new version is filed.

use std::path::Path;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Error;
use super::json_file::{read_json, to_json};
use super::names::LATER_WARNINGS;
use super::version::{Record, Version};
use crate::assessment::Assessment;
use crate::disk::{self, Listing};
use crate::language::Language;
use crate::model::{KnownWarning, Severity};
use crate::{FORMAT, PROGRAM};

/// One institution's. Stored as JSON in the output folder, so a field may be added but never renamed or removed.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct LaterWarnings {
    format: u32,
    versions: Vec<OfVersion>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct OfVersion {
    date: Option<NaiveDate>,
    version: u32,
    program: String,
    warnings: Vec<KnownWarning>,
}

impl OfVersion {
    fn is_of(&self, record: &Record) -> bool {
        (self.date, self.version) == (record.date, record.version)
    }
}

impl LaterWarnings {
    /// `listing` is of the institution's folder.
    pub fn load(folder: &Path, listing: &Listing) -> Result<Self, Error> {
        if listing.has(LATER_WARNINGS) {
            read_json(&folder.join(LATER_WARNINGS))
        } else {
            Ok(Self::default())
        }
    }

    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        let stored = Self { format: FORMAT, ..self.clone() };
        Ok(disk::replace(&folder.join(LATER_WARNINGS), to_json(&stored)?)?)
    }

    pub fn of(&self, record: &Record) -> &[KnownWarning] {
        self.versions.iter().find(|entry| entry.is_of(record)).map_or(&[], |entry| &entry.warnings)
    }

    /// Keeps those of the assessment's warnings that the version's reports lack.
    pub fn update(
        &mut self,
        version: &Version,
        assessment: &Assessment,
        language: Language,
    ) -> Result<(), Error> {
        let reported = version.warnings()?;
        // A release may name another cell for the same fault.
        let is_new =
            |new: &KnownWarning| !reported.iter().any(|old| old.code == new.code && old.sheet == new.sheet);
        let findings = assessment.findings();
        let findings = findings.iter().filter(|finding| finding.severity() == Severity::Warning);
        let warnings: Vec<_> =
            findings.map(|finding| KnownWarning::of(finding, language)).filter(is_new).collect();
        if warnings != self.of(&version.record) {
            let Record { date, version: number, .. } = version.record;
            self.versions.retain(|entry| !entry.is_of(&version.record));
            self.versions.push(OfVersion { date, version: number, program: PROGRAM.to_owned(), warnings });
        }
        Ok(())
    }
}
