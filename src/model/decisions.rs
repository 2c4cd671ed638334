//! An institution's decisions together, and which of them is in force.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::{Decision, Level};

/// In the order that they were made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Decisions(Vec<Decision>);

/// When a decision is in force.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Period {
    /// Never, since the decision with this number corrects it.
    Replaced(u32),
    /// Never, since the decision with this number takes effect on the same day.
    Displaced(u32),
    /// From its effective date, and up to and including this day if another has taken over.
    Until(Option<NaiveDate>),
}

/// Why the figures that were decided on are no longer the current ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ChangeSinceDecision {
    /// This later version has other figures: from another workbook, other rates or other settings.
    Outdated(u32),
    /// A later release gives other figures for the same inputs, or rejects them.
    Recalculated,
    /// The same workbook has been read again as this version, with other labels or settings, and rejected.
    Rejected(u32),
}

/// What the record has on an institution, as far as a publication depends on it.
#[derive(Debug, Default)]
pub(crate) struct Dossier {
    pub decisions: Decisions,
    /// By the decision's number.
    pub changes: BTreeMap<u32, ChangeSinceDecision>,
    /// The latest name that an accepted submission states.
    pub names: BTreeMap<Level, String>,
    /// The reporting date of the group's first accepted submission.
    pub first_group_date: Option<NaiveDate>,
    /// The decisions whose files have been removed.
    pub lost_decisions: Vec<u32>,
    /// Why its versions cannot be read. The decisions then have no `changes`.
    pub unreadable: Option<String>,
}

/// Of two decisions that have taken effect, the greater counts.
fn precedence(decision: &Decision) -> (NaiveDate, u32) {
    (decision.effective, decision.number)
}

impl Decisions {
    pub fn new(mut decisions: Vec<Decision>) -> Self {
        decisions.sort_by_key(|decision| decision.number);
        Self(decisions)
    }

    pub fn with(&self, decision: &Decision) -> Self {
        Self::new(self.iter().chain([decision]).cloned().collect())
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Decision> {
        self.0.iter()
    }

    pub fn numbered(&self, number: u32) -> Option<&Decision> {
        self.iter().find(|decision| decision.number == number)
    }

    pub fn replacement_of(&self, decision: &Decision) -> Option<&Decision> {
        self.iter().find(|other| other.replaces == Some(decision.number))
    }

    /// The decision that it replaces, the one that that replaces, and so on.
    pub fn replaced_by<'a>(&'a self, decision: &'a Decision) -> impl Iterator<Item = &'a Decision> {
        let replaced =
            |later: &&Decision| self.numbered(later.replaces.filter(|number| *number < later.number)?);
        std::iter::successors(Some(decision), replaced).skip(1)
    }

    /// Those at the level that no correction has made void.
    pub fn standing(&self, level: Level) -> impl Iterator<Item = &Decision> {
        self.iter().filter(move |decision| decision.level == level && self.replacement_of(decision).is_none())
    }

    /// Of those that are not replaced, the one that took effect last by `day`. A tie goes to the higher number.
    pub fn in_force(&self, level: Level, day: NaiveDate) -> Option<&Decision> {
        self.standing(level)
            .filter(|decision| decision.effective <= day)
            .max_by_key(|decision| precedence(decision))
    }

    /// The decision on a reporting date's figures that comes into force last.
    pub fn on_figures_of(&self, level: Level, reporting_date: NaiveDate) -> Option<&Decision> {
        let on_them = self.standing(level).filter(|decision| decision.reporting_date == reporting_date);
        on_them.max_by_key(|decision| precedence(decision))
    }

    /// The standing decisions that this one takes over from, at once or through others.
    pub fn before<'a>(&'a self, decision: &'a Decision) -> impl Iterator<Item = &'a Decision> {
        self.standing(decision.level).filter(|other| precedence(other) < precedence(decision))
    }

    pub fn period_of(&self, decision: &Decision) -> Period {
        if let Some(replacement) = self.replacement_of(decision) {
            return Period::Replaced(replacement.number);
        }
        match self.in_force(decision.level, decision.effective) {
            Some(other) if other.number != decision.number => Period::Displaced(other.number),
            _ => {
                let days = self.standing(decision.level).map(|other| other.effective);
                Period::Until(
                    days.filter(|day| *day > decision.effective).min().and_then(|day| day.pred_opt()),
                )
            }
        }
    }
}
