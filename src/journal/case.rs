//! Where one reporter's submission for one date stands. The index, the queue and a bank's page all show this.

use std::collections::HashMap;

use super::institution::Institution;
use super::proposal::KeptProposal;
use super::record::Slot;
use super::version::Version;
use crate::model::{ChangeSinceDecision, Decision};

/// The most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Rejected,
    Waiting,
    Proposed,
    InDoubt,
    Changed,
    Recalculated,
    Accepted,
    NotFiled,
    Decided,
    Withdrawn,
}

impl Status {
    /// As `status` gives it. Its flags tell those with one key apart.
    pub fn key(self) -> &'static str {
        match self {
            Self::Rejected => "rejected",
            Self::Waiting => "waiting",
            Self::Proposed => "proposed",
            Self::InDoubt | Self::Accepted => "accepted",
            Self::Changed | Self::Recalculated | Self::Decided => "decided",
            Self::NotFiled | Self::Withdrawn => "not_filed",
        }
    }

    /// Of the version by itself, whatever has come after it or been decided on it.
    pub fn of(version: &Version) -> Self {
        if version.withdrawn.is_some() {
            Self::Withdrawn
        } else if version.record.waits_for_rates() {
            Self::Waiting
        } else if !version.record.accepted {
            Self::Rejected
        } else if version.has_unreviewed_warnings() {
            Self::InDoubt
        } else {
            Self::Accepted
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub institution: &'a Institution,
    /// The version whose figures count, or else `last`.
    pub current: &'a Version,
    /// The last workbook that has come, and has not been answered by another.
    pub last: &'a Version,
    /// The decision on this date's figures that comes into force last.
    pub decision: Option<&'a Decision>,
    pub change: Option<ChangeSinceDecision>,
    /// One that is open, and rests on this date's figures.
    pub proposal: Option<&'a KeptProposal>,
}

impl Case<'_> {
    pub fn status(&self) -> Status {
        let proposed = self.proposal.map(|_| Status::Proposed);
        proposed
            .or(self.status_of_decision())
            .filter(|_| self.last.record.accepted)
            .unwrap_or(Status::of(self.last))
    }

    /// How the figures that count stand against the decision, if there is one.
    pub fn status_of_decision(&self) -> Option<Status> {
        self.decision.map(|_| match self.change {
            None => Status::Decided,
            Some(ChangeSinceDecision::Recalculated) => Status::Recalculated,
            Some(ChangeSinceDecision::Outdated(_) | ChangeSinceDecision::Rejected(_)) => Status::Changed,
        })
    }
}

/// When a file last came from each path, by the path's digest.
type LastFromPath<'a> = HashMap<&'a str, usize>;

pub(super) fn cases<'a>(institutions: impl Iterator<Item = &'a Institution> + Clone) -> Vec<Case<'a>> {
    let mut from_path = LastFromPath::new();
    for version in institutions.clone().flat_map(Institution::standing) {
        let place = from_path.entry(&version.record.source).or_default();
        *place = version.place.max(*place);
    }
    let mut cases = Vec::new();
    for institution in institutions {
        cases.extend(institution.slots().into_iter().filter_map(|slot| case(institution, slot, &from_path)));
    }
    cases
}

fn case<'a>(institution: &'a Institution, slot: Slot, from_path: &LastFromPath) -> Option<Case<'a>> {
    let counted = institution.counted(slot);
    let last =
        institution.last(slot).filter(|last| !is_answered(institution, last, from_path)).or(counted)?;
    let decision = slot.date.and_then(|date| institution.decisions.on_figures_of(slot.level, date));
    Some(Case {
        institution,
        proposal: institution
            .open_proposal(slot.level)
            .filter(|it| Some(it.decision.reporting_date) == slot.date),
        current: counted.unwrap_or(last),
        last,
        decision,
        change: decision.and_then(|decision| institution.change_since(decision)),
    })
}

/// A rejection that hides its date or its number cannot be followed by a workbook for that reporter and date.
fn is_answered(institution: &Institution, last: &Version, from_path: &LastFromPath) -> bool {
    let record = &last.record;
    if record.accepted {
        return false;
    }
    let has_later_workbook = || institution.standing().any(|other| other.place > last.place);
    let has_later_file = || from_path.get(record.source.as_str()).is_some_and(|place| *place > last.place);
    last.is_reread
        || record.date.is_none() && has_later_workbook()
        || record.number.is_none() && has_later_file()
}
