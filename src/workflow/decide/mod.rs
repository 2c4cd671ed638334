//! Fixing the amounts of an institution's submission, and correcting such a decision.

mod drafting;
mod request;
mod warnings;

use std::path::PathBuf;

use chrono::NaiveDate;
pub(crate) use drafting::{Draft, today};
pub(crate) use request::{Replacement, Request};

use super::{Error, Settings};
use crate::disk;
use crate::model::{KnownWarning, Level};
use crate::register::{IndexUpdate, Observer, Record, Register};

pub(crate) struct Decided {
    pub draft: Draft,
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
) -> Result<Draft, Error> {
    drafting::draft(request, settings, &Register::open(&settings.output, observer)?)
}

/// The version that a new decision would rest on, and its warnings.
pub(crate) fn to_be_decided(
    number: &str,
    date: NaiveDate,
    level: Option<Level>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Record, Vec<KnownWarning>), Error> {
    let case = Register::open(&settings.output, observer)?.case_file(number)?;
    let version = drafting::chosen_version(&Request { level, ..Request::new(number, date) }, &case)?;
    Ok((version.record.clone(), case.warnings_on(version)?))
}
