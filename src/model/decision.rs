//! A case handler's decision on the Pillar 2 amounts.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::charge::total;
use super::{Amounts, ChargeKey, Field, KnownWarning, Level, Omitted, Part, Risk, Terms, folded};
use crate::language::Language;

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
    /// A risk that is set as a whole has no decided parts.
    #[serde(default)]
    pub assessed_parts: BTreeMap<Part, f64>,
    #[serde(default)]
    pub decided_parts: BTreeMap<Part, f64>,
    /// The risks and parts that the case handler gave amounts for. A decision from before 0.4 does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set: Option<Vec<ChargeKey>>,
    /// The reliefs that the figures were worked out without.
    #[serde(default)]
    pub without: Vec<Omitted>,
    /// Those that the decided amounts rest on.
    #[serde(default)]
    pub reliefs: Vec<DecidedRelief>,
    /// What FI's list left out for the firm, and the firm did not report.
    #[serde(default)]
    pub waived: Vec<ChargeKey>,
    /// The proposal that it approves, and who made that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proposal: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proposed_by: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DecidedRelief {
    /// The cover's field that claims it.
    pub relief: Field,
    /// Kronor, if the workbook gives the figure without it.
    pub saved: Option<f64>,
    pub is_granted: bool,
}

/// A decision that waits for the firm's comments and a second person. Nothing of it is in force.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Proposal {
    /// Counts the institution's proposals from 1.
    pub number: u32,
    pub reply_by: Option<NaiveDate>,
    /// Otherwise it takes effect on the day that it is approved.
    pub has_effective_date: bool,
    /// As it would be made. Its `made_by` is the proposer, and it has no number yet.
    pub decision: Decision,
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

    pub fn decided_amount(&self, key: ChargeKey) -> Option<f64> {
        match key {
            ChargeKey::Risk(risk) => self.decided.get(risk),
            ChargeKey::Part(part) => self.decided_parts.get(&part).copied(),
        }
    }

    pub fn assessed_amount(&self, key: ChargeKey) -> Option<f64> {
        match key {
            ChargeKey::Risk(risk) => self.assessed.get(risk),
            ChargeKey::Part(part) => self.assessed_parts.get(&part).copied(),
        }
    }

    /// Each risk, followed by the parts that it has an amount for, or waives.
    pub fn charges(&self) -> impl Iterator<Item = ChargeKey> {
        ChargeKey::all().filter(|key| {
            let has_amount = self.assessed_amount(*key).or(self.decided_amount(*key)).is_some();
            matches!(key, ChargeKey::Risk(_)) || has_amount || self.waived.contains(key)
        })
    }

    /// The amounts that it set in place of the assessed ones.
    pub fn replaced_amounts(&self) -> impl Iterator<Item = (ChargeKey, f64)> {
        let differing = || {
            let risks = Risk::all().filter(|risk| self.assessed.get(*risk) != self.decided.get(*risk));
            risks.map(ChargeKey::Risk).collect()
        };
        let keys = self.set.clone().unwrap_or_else(differing);
        keys.into_iter().filter_map(|key| Some((key, self.decided_amount(key)?)))
    }

    pub fn addition(&self, name: &str) -> Option<&Addition> {
        self.additions.iter().find(|addition| addition.is_named(name))
    }
}
