//! A case handler's decision on the Pillar 2 amounts.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::charge::total;
use super::{Amounts, KnownWarning, Level};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Addition {
    pub name: String,
    pub amount: f64,
}

/// What a decision may set beside its amounts, in percent. They bear on the quarters from 2021.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Terms {
    /// Of the risk exposure amount.
    pub guidance: Option<f64>,
    /// Of the leverage exposure, above its minimum.
    pub leverage_requirement: Option<f64>,
    pub leverage_guidance: Option<f64>,
    /// Of the Pillar 2 requirement. Without them, the law's least shares hold.
    pub cet1_share: Option<f64>,
    pub tier1_share: Option<f64>,
}

/// Stored as JSON in the output folder, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Decision {
    pub format: u32,
    /// Counts the institution's decisions from 1.
    pub number: u32,
    pub institution: String,
    /// Only if the workbook stated it: a file's name must not be published.
    pub name: Option<String>,
    pub level: Level,
    pub reporting_date: NaiveDate,
    /// The version of the submission that was decided.
    pub version: u32,
    pub effective: NaiveDate,
    pub made_at: String,
    pub made_by: Option<String>,
    pub assessed: Amounts,
    pub decided: Amounts,
    pub additions: Vec<Addition>,
    #[serde(flatten)]
    pub terms: Terms,
    pub reason: Option<String>,
    #[serde(default)]
    pub warnings: Vec<KnownWarning>,
    /// The submission's, in kronor. Where the file lacks it, the register takes it from the version.
    pub risk_exposure_amount: Option<f64>,
    /// A later release gives other figures for the submission, or rejects it. The register tells; it is not stored.
    #[serde(skip)]
    pub is_recalculated: bool,
}

impl Decision {
    pub fn other(&self) -> Option<f64> {
        total(self.additions.iter().map(|addition| addition.amount))
    }

    pub fn total(&self) -> f64 {
        self.decided.total().unwrap_or(0.0) + self.other().unwrap_or(0.0)
    }

    /// The latest to have taken effect by `day`. A tie goes to the newer decision.
    pub fn in_force(decisions: &[Self], day: NaiveDate) -> Option<&Self> {
        decisions.iter().filter(|decision| decision.effective <= day).max_by_key(|d| (d.effective, d.number))
    }
}
