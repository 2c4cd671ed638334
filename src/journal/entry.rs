//! One file of the journal.
//!
//! It is JSON whose first line holds the SHA-256 of all that follows that line, so that any change to it shows.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::act::Deed;
use crate::digest::sha256;

const BEFORE_CHECKSUM: &str = "{\"checksum\":\"";
const AFTER_CHECKSUM: &str = "\",\n";
const CHECKSUM_LENGTH: usize = 64;

/// SHA-256 by path.
pub(crate) type Checksums = BTreeMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    #[serde(default, skip_serializing)]
    pub checksum: String,
    pub number: u32,
    /// The checksum of the entry before it.
    pub previous: Option<String>,
    pub program: String,
    /// Tells the files that were staged for it from those of another process that wanted its number.
    pub writer: String,
    /// Earlier entries that were lost or changed, and that the journal goes on without.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gives_up: Vec<RangeInclusive<u32>>,
    pub acts: Vec<Deed>,
    /// Of the copies that go with the acts, such as a decision's file and sheet, from the top of the output folder.
    pub files: Checksums,
}

impl Entry {
    /// Sets its checksum, and returns its file.
    pub fn seal(&mut self) -> serde_json::Result<String> {
        let json = serde_json::to_string(self)?;
        let rest = format!("{}\n", json.strip_prefix('{').unwrap_or(&json));
        self.checksum = sha256(rest.as_bytes());
        Ok(format!("{BEFORE_CHECKSUM}{}{AFTER_CHECKSUM}{rest}", self.checksum))
    }

    /// `None` if the file has been changed. An error means that it is whole, and from a later release.
    pub fn open(file: &[u8]) -> serde_json::Result<Option<Self>> {
        if is_whole(file) == Some(true) { serde_json::from_slice(file).map(Some) } else { Ok(None) }
    }
}

fn is_whole(file: &[u8]) -> Option<bool> {
    let (checksum, rest) =
        file.strip_prefix(BEFORE_CHECKSUM.as_bytes())?.split_at_checked(CHECKSUM_LENGTH)?;
    Some(sha256(rest.strip_prefix(AFTER_CHECKSUM.as_bytes())?).as_bytes() == checksum)
}
