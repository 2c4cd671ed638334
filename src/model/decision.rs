//! The three Pillar 2 amounts, and a case handler's decision on them.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Level;
use crate::language::{Language, Phrase, phrase};

/// One of the three risks that the Pillar 2 total adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
pub(crate) enum Part {
    #[serde(rename = "market_risk")]
    #[strum(serialize = "market_risk")]
    Market,
    #[serde(rename = "concentration_risk")]
    #[strum(serialize = "concentration_risk")]
    Concentration,
    #[serde(rename = "pension_risk")]
    #[strum(serialize = "pension_risk")]
    Pension,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Market, Self::Concentration, Self::Pension];

    pub fn key(self) -> &'static str {
        self.into()
    }

    pub fn phrase(self) -> Phrase {
        match self {
            Self::Market => phrase::risk::MARKET_RISK,
            Self::Concentration => phrase::risk::CONCENTRATION_RISK,
            Self::Pension => phrase::risk::PENSION_RISK,
        }
    }

    pub fn name(self, language: Language) -> &'static str {
        language.text(self.phrase())
    }
}

/// Kronor. A risk that was not reported is absent, never zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Amounts {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub market_risk: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub concentration_risk: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pension_risk: Option<f64>,
}

impl Amounts {
    pub fn get(mut self, part: Part) -> Option<f64> {
        *self.slot(part)
    }

    pub fn slot(&mut self, part: Part) -> &mut Option<f64> {
        match part {
            Part::Market => &mut self.market_risk,
            Part::Concentration => &mut self.concentration_risk,
            Part::Pension => &mut self.pension_risk,
        }
    }

    /// Risks are added with no diversification (dnr 14-14414 §5).
    pub fn total(self) -> Option<f64> {
        Part::ALL.iter().filter_map(|part| self.get(*part)).reduce(|sum, amount| sum + amount)
    }

    pub fn not_reported(self) -> Vec<Part> {
        Part::ALL.into_iter().filter(|part| self.get(*part).is_none()).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Addition {
    pub name: String,
    pub amount: f64,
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
    pub assessed: Amounts,
    pub decided: Amounts,
    pub additions: Vec<Addition>,
    pub reason: Option<String>,
}

impl Decision {
    pub fn other(&self) -> Option<f64> {
        self.additions.iter().map(|addition| addition.amount).reduce(|sum, amount| sum + amount)
    }

    pub fn total(&self) -> f64 {
        self.decided.total().unwrap_or(0.0) + self.other().unwrap_or(0.0)
    }

    /// The latest to have taken effect by `day`. A tie goes to the newer decision.
    pub fn in_force(decisions: &[Self], day: NaiveDate) -> Option<&Self> {
        decisions.iter().filter(|decision| decision.effective <= day).max_by_key(|d| (d.effective, d.number))
    }
}
