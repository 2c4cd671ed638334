//! One filed version of a submission.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Error;
use super::json_file::read_json;
use crate::language::Language;
use crate::model::{KnownWarning, Level, Severity, Snapshot};
use crate::{disk, report};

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
    /// A digest of everything that the result depends on, the release included.
    pub fingerprint: String,
    pub warnings: usize,
    /// How many of the warnings the bank has explained.
    #[serde(default)]
    pub explained: usize,
    pub figures: Snapshot,
    /// The version whose workbook this is, if another release gave other figures for it, or another verdict.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recalculates: Option<u32>,
}

impl Record {
    /// Fingerprints of two releases never agree, so their results are compared as they are stored.
    pub(super) fn has_same_result(&self, other: &Self) -> bool {
        let is_same = if self.program == other.program {
            self.fingerprint == other.fingerprint
        } else {
            self.input_sha256 == other.input_sha256 && self.has_same_outcome(other)
        };
        is_same && self.language == other.language
    }

    pub(super) fn has_same_outcome(&self, other: &Self) -> bool {
        self.accepted == other.accepted && (!self.accepted || self.figures.agrees_with(&other.figures))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub record: Record,
    pub folder: PathBuf,
}

impl Version {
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
