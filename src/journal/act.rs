//! What can be done to the record. The journal stores these, so a field may be added but never renamed or removed.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::edition::Edition;
use super::roster::Listed;
use super::version::{Filing, VersionKey};
use super::withdrawal::Withdrawal;
use crate::model::{Decision, Proposal, WarningChanges};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Act {
    Filed(Arc<Filing>),
    /// A workbook that is on file has come again after another, and so is the last one once more.
    SentAgain(VersionKey),
    /// An upgrade, or another previous date, has changed a version's warnings and none of its figures.
    WarningsChanged {
        version: VersionKey,
        changes: WarningChanges,
    },
    /// Some of a version's files were gone or changed, and have been written anew with these checksums.
    PutBack {
        version: VersionKey,
        files: BTreeMap<String, String>,
    },
    Decided {
        institution: String,
        decision: Arc<Decision>,
    },
    Proposed {
        institution: String,
        proposal: Arc<Proposal>,
    },
    Noted(Note),
    /// FI's list of institutions, in place of the last one.
    Listed(Arc<Vec<Listed>>),
    Published(Arc<Edition>),
    Withdrawn(Withdrawal),
    Restored(Withdrawal),
    /// The other acts of its entry were found in the folder, and not done now.
    Adopted(Adoption),
    /// These copies were written anew from the journal.
    Repaired {
        paths: Vec<String>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Adoption {
    /// Why the folder is taken as it stands, unless it is simply of an older format.
    pub reason: Option<String>,
    /// The institutions' folders that could not be read. Each is adopted once it can be.
    pub unreadable: Vec<String>,
    /// By institution: the numbers that decisions have had, whose files are gone.
    pub lost_decisions: BTreeMap<String, Vec<u32>>,
}

/// What a case handler has written on a case. No bank gets to see it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Note {
    pub institution: String,
    pub date: NaiveDate,
    pub text: String,
    /// The version whose warnings have been looked at.
    pub reviewed: Option<u32>,
}

/// An act, with who did it and when.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Deed {
    /// In UTC.
    pub at: String,
    pub by: Option<String>,
    pub act: Act,
}

impl Act {
    /// The folder of the institution whose page shows it.
    pub fn institution(&self) -> Option<&str> {
        match self {
            Self::Filed(filing) => Some(&filing.institution),
            Self::SentAgain(version)
            | Self::WarningsChanged { version, .. }
            | Self::PutBack { version, .. } => Some(&version.institution),
            Self::Decided { institution, .. }
            | Self::Proposed { institution, .. }
            | Self::Noted(Note { institution, .. }) => Some(institution),
            Self::Withdrawn(withdrawal) | Self::Restored(withdrawal) => withdrawal.subject.institution(),
            Self::Listed(_) | Self::Published(_) | Self::Adopted(_) | Self::Repaired { .. } => None,
        }
    }
}
