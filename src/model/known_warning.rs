//! Warnings as the output folder stores them.

use serde::{Deserialize, Serialize};

use super::Finding;
use crate::language::{Language, phrase};

/// A warning on a filed version, as its reports word it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct KnownWarning {
    pub code: String,
    pub sheet: Option<String>,
    pub cell: Option<String>,
    pub message: String,
    pub explanation: Option<String>,
    /// The message in each language. A warning that a release before 0.4 stored has only `message`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wordings: Option<Wordings>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Wordings {
    en: String,
    sv: String,
}

impl KnownWarning {
    pub fn of(finding: &Finding, language: Language) -> Self {
        Self {
            code: finding.code().to_owned(),
            sheet: finding.sheet().map(str::to_owned),
            cell: finding.cell(),
            message: finding.message(language),
            explanation: finding.explanation().map(str::to_owned),
            wordings: Some(Wordings {
                en: finding.message(Language::English),
                sv: finding.message(Language::Swedish),
            }),
        }
    }

    /// Whether both are one warning, in whichever languages they are kept.
    pub fn is(&self, other: &Self) -> bool {
        (&self.code, &self.sheet, &self.cell, &self.message)
            == (&other.code, &other.sheet, &other.cell, &other.message)
    }

    pub fn message_in(&self, language: Language) -> &str {
        self.wordings.as_ref().map_or(&self.message, |Wordings { en, sv }| language.pick(en, sv))
    }

    /// The place, the message and the bank's explanation.
    pub fn one_line(&self, language: Language) -> String {
        let mut line = self.message_in(language).to_owned();
        if self.sheet.is_some() {
            line = format!("{}: {line}", self.place());
        }
        if let Some(words) = &self.explanation {
            line = format!("{line} {}", language.fill(phrase::finding::Explanation { words }));
        }
        line
    }

    /// Like `SEK!F7`.
    pub fn place(&self) -> String {
        [self.sheet.as_deref(), self.cell.as_deref()].into_iter().flatten().collect::<Vec<_>>().join("!")
    }
}

/// How the warnings that hold now differ from those in a version's reports.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WarningChanges {
    #[serde(rename = "warnings")]
    pub added: Vec<KnownWarning>,
    #[serde(default)]
    pub withdrawn: Vec<KnownWarning>,
}

impl WarningChanges {
    pub const NONE: &Self = &Self { added: Vec::new(), withdrawn: Vec::new() };

    pub fn between(reported: &[KnownWarning], now: &[KnownWarning]) -> Self {
        let only_in = |these: &[KnownWarning], others: &[KnownWarning]| {
            // A release may name another cell for the same fault.
            let is_shared = |one: &KnownWarning| {
                others.iter().any(|other| (&one.code, &one.sheet) == (&other.code, &other.sheet))
            };
            these.iter().filter(|warning| !is_shared(warning)).cloned().collect()
        };
        Self { added: only_in(now, reported), withdrawn: only_in(reported, now) }
    }

    pub fn are(&self, other: &Self) -> bool {
        let are_same = |these: &[KnownWarning], others: &[KnownWarning]| {
            these.len() == others.len() && these.iter().zip(others).all(|(one, other)| one.is(other))
        };
        are_same(&self.added, &other.added) && are_same(&self.withdrawn, &other.withdrawn)
    }

    /// How many warnings of a kind there are now, if the reports have `reported` of them.
    pub fn count(&self, reported: usize, is_of_kind: impl Fn(&KnownWarning) -> bool) -> usize {
        let count = |warnings: &[KnownWarning]| warnings.iter().filter(|warning| is_of_kind(warning)).count();
        (reported + count(&self.added)).saturating_sub(count(&self.withdrawn))
    }
}
