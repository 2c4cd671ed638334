//! One filed version of a submission: the act that filed it, and what has happened to it since.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::Arc;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::record::Record;
use crate::model::{Field, KnownWarning, Omitted, WarningChanges, Withdrawn};

/// Names one version for good, wherever it lies.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct VersionKey {
    /// The name of the institution's folder.
    pub institution: String,
    pub date: Option<NaiveDate>,
    pub number: u32,
}

/// All that later work needs to know of a version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Filing {
    /// The name of the institution's folder.
    pub institution: String,
    pub record: Record,
    /// As its reports have them.
    pub warnings: Vec<KnownWarning>,
    pub facts: Facts,
    /// The version whose workbook this is another reading of, and whose place in the order of arrival it keeps.
    pub rereads: Option<VersionKey>,
    pub rival: Option<Rival>,
    /// A digest of all that the workbook was read as. An adopted version has none.
    pub reading: Option<String>,
    /// It was read with the output folder's own labels file, and so follows what is taught and undone there.
    pub has_folders_labels: bool,
    /// The SHA-256 of each of its files, by the path within its folder.
    pub files: BTreeMap<String, String>,
}

/// What a case handler needs beside the charges. An adopted version has what its `result.json` says.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub total_assets: Option<f64>,
    pub is_from_return: Option<bool>,
    /// By the cover's field that claims it.
    pub reliefs: BTreeMap<Field, ReliefClaimed>,
    /// By their keys in the JSON results.
    pub outlier_tests: BTreeMap<String, OutlierResult>,
}

/// Kronor. The keys are those of the JSON results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ReliefClaimed {
    pub with: f64,
    pub without: Option<f64>,
}

/// The keys are those of the JSON results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OutlierResult {
    pub loss: f64,
    pub share_of_tier_one: Option<f64>,
    pub outlier: Option<bool>,
}

/// Another file for the same reporter and date, which came together with this one and has other figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rival {
    pub file: String,
    pub sha256: String,
    /// The rival counts, and not this one.
    pub counts: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub filing: Arc<Filing>,
    /// When its workbook came, among all that the journal has.
    pub place: usize,
    pub later_warnings: WarningChanges,
    pub withdrawn: Option<Withdrawn>,
    /// Its workbook has been read again, as this reporter's or as another's.
    pub is_reread: bool,
    /// The warnings that a case handler has said that they have looked at.
    pub reviewed: Vec<KnownWarning>,
}

impl Deref for Version {
    type Target = Filing;

    fn deref(&self) -> &Filing {
        &self.filing
    }
}

impl ReliefClaimed {
    pub fn saved(&self) -> Option<f64> {
        Some(self.without? - self.with)
    }
}

impl Facts {
    /// The reliefs that it claims, as a decision can do without them.
    pub fn omissible(&self) -> impl Iterator<Item = Omitted> {
        Omitted::ALL
            .into_iter()
            .filter(|relief| self.reliefs.keys().any(|claim| Omitted::of(*claim) == *relief))
    }

    pub fn is_outlier(&self) -> bool {
        self.outlier_tests.values().any(|test| test.outlier == Some(true))
    }
}

impl Filing {
    pub fn key(&self) -> VersionKey {
        VersionKey {
            institution: self.institution.clone(),
            date: self.record.date,
            number: self.record.version,
        }
    }
}

impl Version {
    pub fn new(filing: Arc<Filing>, place: usize) -> Self {
        Self {
            filing,
            place,
            later_warnings: WarningChanges::NONE.clone(),
            withdrawn: None,
            is_reread: false,
            reviewed: Vec::new(),
        }
    }

    /// Of two versions for one reporter and date, the greater is the later: by arrival, and then by reading.
    pub fn order(&self) -> (usize, u32) {
        (self.place, self.record.version)
    }

    pub fn is(&self, other: &Self) -> bool {
        (self.record.date, self.record.version) == (other.record.date, other.record.version)
    }

    /// The warnings that hold now, which may not be those in its reports.
    pub fn warnings_now(&self) -> Vec<KnownWarning> {
        let WarningChanges { added, withdrawn } = &self.later_warnings;
        let standing = self.warnings.iter().filter(|warning| !withdrawn.iter().any(|gone| gone.is(warning)));
        standing.chain(added).cloned().collect()
    }

    pub fn has_unreviewed_warnings(&self) -> bool {
        self.count_warnings() > 0
            && (self.reviewed.is_empty()
                || self.warnings_now().iter().any(|it| !self.reviewed.iter().any(|seen| seen.is(it))))
    }

    pub fn count_warnings(&self) -> usize {
        self.later_warnings.count(self.record.warnings, |_| true)
    }

    pub fn count_explained(&self) -> usize {
        self.later_warnings.count(self.record.explained, |warning| warning.explanation.is_some())
    }
}
