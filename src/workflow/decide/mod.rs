//! Fixing the amounts of an institution's submission, and correcting such a decision.

mod drafting;
mod request;
mod warnings;

use std::path::PathBuf;

use chrono::NaiveDate;
pub(crate) use drafting::{DecisionDraft, today};
pub(crate) use request::{Replacement, Request};

use super::{Error, Settings};
use crate::disk;
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::{Decision, KnownWarning, Terms};
use crate::register::{IndexUpdate, Observer, Record, Register};

pub(crate) struct Decided {
    pub draft: DecisionDraft,
    /// The page for the bank, which is written with the index.
    pub sheet: PathBuf,
    /// It is stored, but could not be flushed.
    pub unflushed: Option<disk::Error>,
    /// The decision stands even if the index has problems, and must not be made again.
    pub index: IndexUpdate,
}

pub(crate) fn decide(
    request: Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Decided, Error> {
    let register = Register::open(&settings.output, observer)?;
    let draft = drafting::draft(request, settings, &register)?;
    let unflushed = register.store_decision(&draft.decision)?;
    let sheet = register.decision_sheet(&draft.decision);
    Ok(Decided { draft, sheet, unflushed, index: register.update_index(settings.language) })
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
}

pub(crate) fn starting_point(
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<StartingPoint, Error> {
    let case = Register::open(&settings.output, observer)?.case_file(&request.number)?;
    let replaced =
        request.replaces.map(|number| drafting::to_be_replaced(number, case.decisions())).transpose()?;
    let version = drafting::chosen_version(
        &Request { version: request.version.or(replaced.map(|old| old.version)), ..request.clone() },
        &case,
    )?;
    let record = version.record.clone();
    let earlier = replaced.or(case.decisions().in_force(record.level, NaiveDate::MAX));
    let with_terms = |old: &Decision| Ok((old.clone(), chosen_terms(old.terms, &parameters_of(old)?)));
    let accepted = case.accepted().map(|version| &version.record);
    Ok(StartingPoint {
        warnings: case.warnings_in(settings.language, version)?,
        versions: accepted
            .filter(|other| (other.date, other.level) == (record.date, record.level))
            .cloned()
            .collect(),
        earlier: earlier.map(with_terms).transpose().map_err(Error::Internal)?,
        next_number: case.next_number(),
        record,
    })
}
