//! One publication of a quarter.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::methods::capital_stack::Capital;
use crate::model::{Quarter, Withdrawn};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edition {
    pub quarter: Quarter,
    /// Counts the quarter's publications from 1, and names its folder among the earlier ones.
    pub number: u32,
    /// Unrounded, unless it is adopted. One that is adopted has none if its CSV file could not be read.
    pub requirements: Vec<Requirement>,
    /// It lay among the earlier publications when it was adopted.
    #[serde(default)]
    pub was_replaced: bool,
    /// The SHA-256 of each of its files, by name.
    pub files: BTreeMap<String, String>,
}

/// A requirement that a publication shows, for its own quarter or an earlier one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Requirement {
    pub institution: String,
    pub quarter: Quarter,
    pub capital: Capital,
    pub share: f64,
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
