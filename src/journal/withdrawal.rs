//! Taking something back, and restoring it.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::model::Quarter;

/// An institution is named by its folder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Subject {
    Versions { institution: String, date: Option<NaiveDate>, numbers: Vec<u32> },
    Decision { institution: String, number: u32 },
    Proposal { institution: String, number: u32 },
    Quarter { quarter: Quarter, editions: Vec<u32> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Withdrawal {
    pub subject: Subject,
    pub reason: String,
}

impl Subject {
    pub fn institution(&self) -> Option<&str> {
        match self {
            Self::Versions { institution, .. }
            | Self::Decision { institution, .. }
            | Self::Proposal { institution, .. } => Some(institution),
            Self::Quarter { .. } => None,
        }
    }
}
