//! An institution's decisions together, and which of them is in force.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;

use super::{Decision, Level, Withdrawn};

#[derive(Clone, Debug, Default)]
pub(crate) struct Decisions {
    /// In the order that they were made.
    all: Vec<Arc<Decision>>,
    /// By the decision's number.
    withdrawn: BTreeMap<u32, Withdrawn>,
    /// The reporter's last day, after which none is in force.
    pub last_days: BTreeMap<Level, NaiveDate>,
}

/// When a decision is in force.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Period {
    /// Never, since it has been taken back.
    Withdrawn,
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
    /// As FI's list has them. They go before any other.
    pub listed_names: BTreeMap<Level, String>,
    /// The names that only withdrawn versions state.
    pub withdrawn_names: Vec<String>,
    /// Those of the version that was decided, in kronor, by the decision's number.
    pub total_assets: BTreeMap<u32, f64>,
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
    /// In place of one with its number, if there is one.
    pub fn add(&mut self, decision: Arc<Decision>) {
        match self.all.binary_search_by_key(&decision.number, |other| other.number) {
            Ok(position) => self.all[position] = decision,
            Err(position) => self.all.insert(position, decision),
        }
    }

    pub fn with(&self, decision: &Decision) -> Self {
        let mut all = self.clone();
        all.add(Arc::new(decision.clone()));
        all
    }

    /// Takes a decision back, or with `None` restores it.
    pub fn mark(&mut self, number: u32, mark: Option<Withdrawn>) {
        match mark {
            Some(mark) => self.withdrawn.insert(number, mark),
            None => self.withdrawn.remove(&number),
        };
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Decision> {
        self.all.iter().map(Arc::as_ref)
    }

    pub fn numbered(&self, number: u32) -> Option<&Decision> {
        self.iter().find(|decision| decision.number == number)
    }

    pub fn withdrawal_of(&self, decision: &Decision) -> Option<&Withdrawn> {
        self.withdrawn.get(&decision.number)
    }

    /// A decision stays void if its replacement is withdrawn, and may then be replaced anew.
    pub fn replacement_of(&self, decision: &Decision) -> Option<&Decision> {
        let replacements = self.iter().filter(|other| other.replaces == Some(decision.number));
        replacements.max_by_key(|other| (self.withdrawal_of(other).is_none(), other.number))
    }

    /// The last of the corrections that have followed from it, unless that one has been withdrawn.
    pub fn standing_correction_of(&self, decision: &Decision) -> Option<&Decision> {
        let next = |old: &&Decision| self.replacement_of(old).filter(|new| new.number > old.number);
        let last = std::iter::successors(next(&decision), next).last();
        last.filter(|last| self.withdrawal_of(last).is_none())
    }

    pub fn may_be_replaced(&self, decision: &Decision) -> bool {
        self.withdrawal_of(decision).is_none() && self.standing_correction_of(decision).is_none()
    }

    pub fn is_void(&self, decision: &Decision) -> bool {
        self.withdrawal_of(decision).is_some() || self.replacement_of(decision).is_some()
    }

    /// The decision that it replaces, the one that that replaces, and so on.
    pub fn replaced_by<'a>(&'a self, decision: &'a Decision) -> impl Iterator<Item = &'a Decision> {
        let replaced =
            |later: &&Decision| self.numbered(later.replaces.filter(|number| *number < later.number)?);
        std::iter::successors(Some(decision), replaced).skip(1)
    }

    /// Those at the level that are neither replaced nor withdrawn.
    pub fn standing(&self, level: Level) -> impl Iterator<Item = &Decision> {
        self.iter().filter(move |decision| decision.level == level && !self.is_void(decision))
    }

    /// Of those that stand, the one that took effect last by `day`. A tie goes to the higher number.
    pub fn in_force(&self, level: Level, day: NaiveDate) -> Option<&Decision> {
        let has_ended = self.last_days.get(&level).is_some_and(|last_day| *last_day < day);
        self.standing(level)
            .filter(|decision| decision.effective <= day && !has_ended)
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
        if self.withdrawal_of(decision).is_some() {
            return Period::Withdrawn;
        }
        if let Some(replacement) = self.replacement_of(decision) {
            return Period::Replaced(replacement.number);
        }
        match self.in_force(decision.level, decision.effective) {
            Some(other) if other.number != decision.number => Period::Displaced(other.number),
            _ => {
                let days = self.standing(decision.level).map(|other| other.effective);
                let next = days.filter(|day| *day > decision.effective).min().and_then(|day| day.pred_opt());
                Period::Until(next.into_iter().chain(self.last_days.get(&decision.level).copied()).min())
            }
        }
    }
}
