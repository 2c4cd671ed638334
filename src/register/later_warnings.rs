//! How a version's warnings have changed since its reports were written.
//!
//! An upgrade changes them, and so does a previous date that is filed afterwards. The figures stand, so no new
//! version is filed.

use std::path::Path;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Error;
use super::json_file::{read_json, to_json};
use super::names::LATER_WARNINGS;
use super::version::{Record, Version};
use crate::assessment::Assessment;
use crate::disk::{self, Listing};
use crate::model::{KnownWarning, Severity, WarningChanges};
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
    #[serde(flatten)]
    warnings: WarningChanges,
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

    pub fn of(&self, record: &Record) -> &WarningChanges {
        self.versions
            .iter()
            .find(|entry| entry.is_of(record))
            .map_or(WarningChanges::NONE, |entry| &entry.warnings)
    }

    /// `assessment` is of the version's workbook.
    pub fn update(&mut self, version: &Version, assessment: &Assessment) -> Result<(), Error> {
        let findings = assessment.findings();
        let found = findings.iter().filter(|finding| finding.severity() == Severity::Warning);
        let found: Vec<_> = found.map(|finding| KnownWarning::of(finding, version.record.language)).collect();
        let warnings = WarningChanges::between(&version.warnings()?, &found);
        if warnings != *self.of(&version.record) {
            let Record { date, version: number, .. } = version.record;
            self.versions.retain(|entry| !entry.is_of(&version.record));
            self.versions.push(OfVersion { date, version: number, program: PROGRAM.to_owned(), warnings });
        }
        Ok(())
    }
}
