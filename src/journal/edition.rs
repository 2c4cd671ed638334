//! One publication of a quarter.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Quarter, QuarterlyFigures, Withdrawn};
use crate::rules::publication::Shown;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edition {
    pub quarter: Quarter,
    /// Counts the quarter's publications from 1, and names its folder among the earlier ones.
    pub number: u32,
    /// The quarterly figures that it enters: its own quarter's whole set, and any for other quarters.
    pub rows: Vec<QuarterlyFigures>,
    pub shown: Shown,
    /// The banks that FI's list put within a group, by `institution_key`. The list has no dates, so the quarter keeps them.
    #[serde(default)]
    pub within_groups: BTreeSet<String>,
    /// It was no longer in the public folder when it was adopted.
    #[serde(default)]
    pub was_replaced: bool,
    /// The SHA-256 of each of its files, by name.
    pub files: BTreeMap<String, String>,
}

impl Edition {
    /// One whose folder had been moved away before it was adopted has only its rows.
    pub fn has_folder(&self) -> bool {
        !self.files.is_empty()
    }
}

/// A publication, and what has happened to it since.
#[derive(Clone, Debug)]
pub(crate) struct KeptEdition {
    pub edition: Arc<Edition>,
    /// In UTC.
    pub at: String,
    pub withdrawn: Option<Withdrawn>,
}

impl Deref for KeptEdition {
    type Target = Edition;

    fn deref(&self) -> &Edition {
        &self.edition
    }
}
