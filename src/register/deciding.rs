//! Decisions. Each is a new file, and none is ever changed.

use std::path::PathBuf;

use chrono::NaiveDate;

use super::institution::{Institution, decisions_in};
use super::json_file::{timestamp, to_json};
use super::names::{DECISIONS, folder_for_number};
use super::version::Record;
use super::{Error, Register};
use crate::disk;
use crate::language::Language;
use crate::model::{Decision, KnownWarning};
use crate::parameters::DatedParameters;
use crate::report::decision_sheet;

/// What a decision on one institution and date can rest on.
pub(crate) struct Basis {
    /// The latest accepted version.
    pub record: Option<Record>,
    pub warnings: Vec<KnownWarning>,
    pub has_later_rejection: bool,
    /// The dates that have an accepted version.
    pub accepted_dates: Vec<NaiveDate>,
    pub next_number: u32,
    pub now: String,
}

fn file_name(decision: &Decision, ending: &str) -> String {
    format!("{:04}.{ending}", decision.number)
}

/// Writes the sheet of each decision that has none: a new one, or one that an interruption or an earlier release left.
pub(super) fn write_missing_sheets(
    institution: &Institution,
    decisions: &[Decision],
    language: Language,
) -> Result<(), Error> {
    if decisions.is_empty() {
        return Ok(());
    }
    let folder = institution.folder.join(DECISIONS);
    let listing = disk::list(&folder)?;
    for decision in decisions.iter().filter(|decision| !listing.has(file_name(decision, "html"))) {
        let record = institution.decided_in(decision).map(|version| &version.record);
        let basis =
            record.map(|record| decision_sheet::Basis { file: &record.file, sha256: &record.input_sha256 });
        let parameters = DatedParameters::default().on(decision.effective).map_err(Error::Output)?;
        let page = decision_sheet::render(
            &institution.completed(decision),
            basis,
            &parameters.publication,
            language,
        );
        disk::replace(&folder.join(file_name(decision, "html")), page.map_err(Error::Output)?)?;
    }
    Ok(())
}

impl Register {
    pub fn basis_for_decision(&self, number: &str, date: NaiveDate) -> Result<Basis, Error> {
        let (institution, listing) = self.institution(&self.listing()?, &folder_for_number(number))?;
        let decisions = decisions_in(&institution.folder, &listing)?;
        let latest_accepted = |date| institution.on(date).rfind(|version| version.record.accepted);
        let accepted_dates = institution.dates().into_iter().filter(|date| latest_accepted(*date).is_some());
        let version = latest_accepted(Some(date));
        Ok(Basis {
            record: version.map(|version| version.record.clone()),
            warnings: version.map_or(Ok(Vec::new()), |version| institution.warnings_on(version))?,
            has_later_rejection: institution
                .on(Some(date))
                .next_back()
                .is_some_and(|last| !last.record.accepted),
            accepted_dates: accepted_dates.flatten().collect(),
            next_number: decisions.last().map_or(1, |last| last.number.saturating_add(1)),
            now: timestamp(),
        })
    }

    pub fn decision_sheet(&self, decision: &Decision) -> PathBuf {
        self.root
            .join(folder_for_number(&decision.institution))
            .join(DECISIONS)
            .join(file_name(decision, "html"))
    }

    /// The inner error means that the decision is stored, but could not be flushed.
    pub fn store_decision(&self, decision: &Decision) -> Result<Option<disk::Error>, Error> {
        let institution_folder = self.root.join(folder_for_number(&decision.institution));
        let folder = institution_folder.join(DECISIONS);
        self.raise_format()?;
        disk::create_folder(&folder)?;
        disk::flush_folder(&institution_folder)?;
        match disk::create(&folder.join(file_name(decision, "json")), to_json(decision)?) {
            Ok(()) => Ok(None),
            Err(error) if error.is_only_unflushed() => Ok(Some(error)),
            Err(error) => Err(error.into()),
        }
    }
}
