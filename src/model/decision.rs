//! A case handler's decision on the Pillar 2 amounts.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::charge::total;
use super::{Amounts, KnownWarning, Level, Risk, folded};
use crate::language::{Language, Phrase, phrase};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Addition {
    pub name: String,
    pub amount: f64,
}

impl Addition {
    pub fn is_named(&self, name: &str) -> bool {
        folded(&self.name) == folded(name)
    }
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

impl Terms {
    /// With the other's wherever these say nothing.
    pub fn or(self, other: Self) -> Self {
        Self {
            guidance: self.guidance.or(other.guidance),
            leverage_requirement: self.leverage_requirement.or(other.leverage_requirement),
            leverage_guidance: self.leverage_guidance.or(other.leverage_guidance),
            cet1_share: self.cet1_share.or(other.cet1_share),
            tier1_share: self.tier1_share.or(other.tier1_share),
        }
    }

    /// Each with its name.
    pub fn named(self) -> [(Phrase, Option<f64>); 5] {
        [
            (phrase::term::GUIDANCE, self.guidance),
            (phrase::term::LEVERAGE_REQUIREMENT, self.leverage_requirement),
            (phrase::term::LEVERAGE_GUIDANCE, self.leverage_guidance),
            (phrase::term::CET1_SHARE, self.cet1_share),
            (phrase::term::TIER1_SHARE, self.tier1_share),
        ]
    }
}

/// The parameters that a decision's sheet shows. The decision keeps them, so that a publication cannot use others.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct KeptParameters {
    pub is_decided_in_percent: bool,
    pub cet1_share_percent: f64,
    pub tier1_share_percent: f64,
    pub major_bank_cet1_share_percent: f64,
    pub other_cet1_share_percent: f64,
    pub minimum_leverage_percent: f64,
}

/// Stored as JSON in the output folder, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Decision {
    pub format: u32,
    /// Counts the institution's decisions from 1, both levels in one series.
    pub number: u32,
    /// The decision that this one corrects, and makes void for every day.
    pub replaces: Option<u32>,
    /// The case number.
    pub reference: Option<String>,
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
    /// A decision of format 1 lacks these two.
    pub parameters: Option<KeptParameters>,
    pub language: Option<Language>,
    /// The version was assessed with other parameters, or another method, than the built-in ones.
    #[serde(default)]
    pub is_overridden: bool,
}

impl Decision {
    pub fn other(&self) -> Option<f64> {
        total(self.additions.iter().map(|addition| addition.amount))
    }

    pub fn total(&self) -> f64 {
        self.decided.total().unwrap_or(0.0) + self.other().unwrap_or(0.0)
    }

    pub fn share_of_rea(&self, kronor: f64) -> Option<f64> {
        Some(kronor / self.risk_exposure_amount?)
    }

    /// The amounts that it set in place of the assessed ones.
    pub fn replaced_amounts(&self) -> impl Iterator<Item = (Risk, f64)> {
        let decided = Risk::all().filter_map(|risk| Some((risk, self.decided.get(risk)?)));
        decided.filter(|(risk, amount)| self.assessed.get(*risk) != Some(*amount))
    }

    pub fn addition(&self, name: &str) -> Option<&Addition> {
        self.additions.iter().find(|addition| addition.is_named(name))
    }
}
