//! One filed version of a submission.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Error;
use super::json_file::read_json;
use super::made_from::MadeFrom;
use super::names::{INPUTS, KEPT_WORKBOOK};
use super::scan::workbook_ending;
use crate::assessment::Assessment;
use crate::disk;
use crate::language::Language;
use crate::model::{Difference, KnownWarning, Level, Severity, Snapshot};
use crate::report::{self, json};

/// Stored as JSON in the output folder, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub format: u32,
    pub program: String,
    /// Counts the submissions for one reporting date from 1, both levels in one series.
    pub version: u32,
    pub accepted: bool,
    /// The currencies that the market data lacked, if that alone kept it from being accepted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub awaited_rates: Vec<String>,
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
    /// `None` in a record of format 1.
    pub made_from: Option<MadeFrom>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
    /// The version that the same file became when it came, if it has been assessed again where it lay.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_filed_as: Option<u32>,
    pub warnings: usize,
    /// How many of the warnings the bank has explained.
    #[serde(default)]
    pub explained: usize,
    pub figures: Snapshot,
    /// The version that this one follows only because another release gives other figures, or another verdict.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recalculates: Option<u32>,
}

/// The versions that take each other's place. A group and its bank share a number, but are two reporters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub date: Option<NaiveDate>,
    pub level: Level,
}

impl Record {
    /// Whether a labels file was in use when it was read.
    pub fn had_labels(&self) -> bool {
        self.made_from.as_ref().is_none_or(MadeFrom::has_labels)
    }

    /// When the file was last written before it was filed.
    pub fn modified(&self) -> Option<SystemTime> {
        SystemTime::UNIX_EPOCH.checked_add(Duration::from_nanos(self.source_modified.as_ref()?.parse().ok()?))
    }

    pub(super) fn slot(&self) -> Slot {
        Slot { date: self.date, level: self.level }
    }

    /// Orders the files of a slot by when they came.
    pub(super) fn arrival(&self) -> u32 {
        self.first_filed_as.unwrap_or(self.version)
    }

    pub(super) fn has_workbook_of(&self, other: &Self) -> bool {
        self.input_sha256 == other.input_sha256
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub record: Record,
    pub folder: PathBuf,
}

impl Version {
    /// The copy of the workbook that was filed.
    pub fn kept_workbook(&self) -> PathBuf {
        workbook_in(&self.folder, Path::new(&self.record.file))
    }

    /// As its reports word them.
    pub(super) fn warnings(&self) -> Result<Vec<KnownWarning>, Error> {
        #[derive(Deserialize)]
        struct Stored {
            severity: Severity,
            #[serde(flatten)]
            warning: KnownWarning,
        }
        #[derive(Deserialize)]
        struct StoredResult {
            findings: Vec<Stored>,
        }
        if self.record.warnings == 0 {
            return Ok(Vec::new());
        }
        let StoredResult { findings } = read_json(&self.folder.join(report::RESULT))?;
        Ok(findings
            .into_iter()
            .filter(|finding| finding.severity == Severity::Warning)
            .map(|finding| finding.warning)
            .collect())
    }

    /// Whether this release gives the verdict and every figure that the version's result has.
    pub(super) fn has_result_of(&self, assessment: &Assessment) -> Result<bool, Error> {
        if !self.record.accepted || !assessment.is_accepted() {
            return Ok(self.record.accepted == assessment.is_accepted());
        }
        let stored = match read_json(&self.folder.join(report::RESULT)) {
            Err(Error::Damaged { .. }) => return Ok(false),
            stored => stored?,
        };
        Ok(self.record.figures.agrees_with(&assessment.snapshot())
            && json::has_figures_of(assessment, &stored))
    }

    /// After a power cut, a report that was not flushed may be missing, cut short or full of zeros.
    pub(super) fn has_whole_reports(&self) -> Result<bool, disk::Error> {
        let listing = disk::list(&self.folder)?;
        let mut texts = vec![(report::SUMMARY, "</html>\n"), (report::RESULT, "}\n")];
        if self.record.accepted {
            texts.push((report::POSITIONS, "\n"));
        }
        for (name, ending) in texts {
            if !listing.has(name) || !is_whole_text(&self.folder.join(name), ending)? {
                return Ok(false);
            }
        }
        if !self.record.accepted {
            return Ok(true);
        }
        Ok(listing.has(report::WORKBOOK)
            && check_archive(&disk::read(&self.folder.join(report::WORKBOOK))?).is_ok())
    }
}

pub(super) fn workbook_in(version_folder: &Path, original: &Path) -> PathBuf {
    version_folder
        .join(INPUTS)
        .join(format!("{KEPT_WORKBOOK}.{}", workbook_ending(original).unwrap_or("bin")))
}

fn is_whole_text(path: &Path, ending: &str) -> Result<bool, disk::Error> {
    const CHUNK: u64 = 1 << 20;
    disk::read_with(path, |mut file| {
        let mut text = Vec::new();
        while file.by_ref().take(CHUNK).read_to_end(&mut text)? > 0 {
            if text.contains(&0) {
                return Ok(false);
            }
            text.drain(..text.len().saturating_sub(ending.len()));
        }
        Ok(text == ending.as_bytes())
    })
}

/// Reading a part to its end checks its checksum.
fn check_archive(bytes: &[u8]) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    for index in 0..archive.len() {
        io::copy(&mut archive.by_index(index)?, &mut io::sink())?;
    }
    Ok(())
}
