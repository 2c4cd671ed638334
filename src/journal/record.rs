//! What a version's `record.json` holds.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::made_from::MadeFrom;
use crate::language::Language;
use crate::model::{Difference, Level, Snapshot};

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
    /// A file of format 1 lacks it. Adoption works it out from the kept inputs.
    #[serde(default, deserialize_with = "or_default")]
    pub made_from: MadeFrom,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
    /// The version that the same file became when it came, if this is a later reading of it.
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

fn or_default<'a, D: serde::Deserializer<'a>>(deserializer: D) -> Result<MadeFrom, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}

/// The versions that take each other's place. A group and its bank share a number, but are two reporters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    pub date: Option<NaiveDate>,
    pub level: Level,
}

impl Record {
    pub fn slot(&self) -> Slot {
        Slot { date: self.date, level: self.level }
    }

    pub fn waits_for_rates(&self) -> bool {
        !self.awaited_rates.is_empty()
    }

    pub fn has_workbook_of(&self, other: &Self) -> bool {
        self.input_sha256 == other.input_sha256
    }

    /// Whether both are from one file that has not been written in between.
    pub fn has_file_of(&self, other: &Self) -> bool {
        self.has_workbook_of(other) && self.source_modified == other.source_modified
    }
}
