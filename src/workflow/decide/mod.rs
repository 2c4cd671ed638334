//! Fixing the amounts of an institution's submission, proposing and approving that, and correcting such a decision.

mod amounts;
mod approval;
mod drafted;
mod drafting;
mod request;
mod warnings;

use std::path::PathBuf;
use std::sync::Arc;

use chrono::NaiveDate;
pub(crate) use drafting::DecisionDraft;
pub(crate) use request::{Replacement, Request, Step};

use super::{Error, Settings};
use crate::journal::{Act, Deed, Head, Record, Version};
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::{ChargeKey, Decision, KnownWarning, Omitted, Snapshot, Terms};
use crate::register::{IndexUpdate, Observer, Register, folder_for_number};

pub(crate) struct Decided {
    pub draft: DecisionDraft,
    /// The page for the bank.
    pub sheet: PathBuf,
    /// The journal's entry for it.
    pub head: Head,
    /// The decision stands even if the index has problems, and must not be made again.
    pub index: IndexUpdate,
}

pub(crate) fn decide(
    request: Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Decided, Error> {
    Register::change(&settings.output, observer, |register| {
        let draft = drafting::draft(request.clone(), settings, register)?;
        let decision = &draft.decision;
        approval::ensure_second_person(decision)?;
        let institution = folder_for_number(&decision.institution);
        let (act, sheet) = match &draft.proposal {
            Some(proposal) => (
                Act::Proposed { institution, proposal: Arc::new(proposal.clone()) },
                register.proposal_sheet(proposal),
            ),
            None => (
                Act::Decided { institution, decision: Arc::new(decision.clone()) },
                register.decision_sheet(decision),
            ),
        };
        register.enter(vec![Deed { at: decision.made_at.clone(), by: decision.made_by.clone(), act }])?;
        let head = register.head().clone();
        Ok(Decided { draft, sheet, head, index: register.update_index(settings.language) })
    })
}

/// The decision as it would be stored now. Nothing is written.
pub(crate) fn preview(
    request: Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<DecisionDraft, Error> {
    drafting::draft(request, settings, &Register::open(&settings.output, observer)?)
}

/// What a decision on a submission starts from.
pub(crate) struct StartingPoint {
    /// The version that it would rest on, and that version's warnings.
    pub record: Record,
    pub warnings: Vec<KnownWarning>,
    /// The accepted versions for the same date and level.
    pub versions: Vec<Record>,
    /// The decision that is corrected, or else the last to come into force, with the terms that were chosen in it.
    pub earlier: Option<(Decision, Terms)>,
    pub next_number: u32,
    pub later: Vec<(NaiveDate, Snapshot)>,
    /// The reliefs that any of the versions claims.
    pub omissible: Vec<Omitted>,
    pub waived: Vec<ChargeKey>,
}

pub(crate) fn starting_point(
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<StartingPoint, Error> {
    let register = Register::open(&settings.output, observer)?;
    let institution = register.institution(&folder_for_number(&request.number));
    let replaced =
        request.replaces.map(|number| drafted::to_be_replaced(number, &institution.decisions)).transpose()?;
    let version = drafting::chosen_version(
        &Request { version: request.version.or(replaced.map(|old| old.version)), ..request.clone() },
        &institution,
    )?;
    let record = version.record.clone();
    let earlier = replaced.or(institution.decisions.in_force(record.level, NaiveDate::MAX));
    let with_terms = |old: &Decision| Ok((old.clone(), chosen_terms(old.terms, &parameters_of(old)?)));
    let in_slot = institution.in_slot(record.slot()).map(|version| &version.record);
    let listed = register.state().roster.row(&institution.folder, record.level);
    let may_be_chosen = |other: &&Version| other.is(version) || replaced.is_some();
    let is_claimed = |relief: &Omitted| {
        institution
            .in_slot(record.slot())
            .filter(may_be_chosen)
            .any(|it| it.facts.omissible().any(|own| own == *relief))
    };
    Ok(StartingPoint {
        later: drafting::later_figures(&institution, version),
        omissible: Omitted::ALL.into_iter().filter(is_claimed).collect(),
        waived: record
            .figures
            .not_reported()
            .filter(|key| listed.is_some_and(|row| row.waives(*key)))
            .collect(),
        warnings: register.warnings_on(version)?,
        versions: in_slot.filter(|other| other.accepted).cloned().collect(),
        earlier: earlier.map(with_terms).transpose().map_err(Error::Internal)?,
        next_number: institution.next_decision(),
        record,
    })
}
