//! What an act leaves out of date: a version on rates or words that have been corrected, and published quarters.

use super::{Error, Settings, refile};
use crate::journal::State;
use crate::language::{Language, phrase};
use crate::model::{Decision, Decisions, Finding, Message, Quarter, Snapshot, Words, message};
use crate::register::{self, KeptVersion, folder_for_number};

/// The published quarters that show the decision's institution, and for which `after` has another decision in force.
pub(super) fn outdated_quarters<'a>(
    decision: &'a Decision,
    after: &'a Decisions,
    before: &'a State,
) -> impl Iterator<Item = String> + 'a {
    let earlier = before.institutions.get(&folder_for_number(&decision.institution)).map(|it| &it.decisions);
    let in_force = |all: &Decisions, quarter: Quarter| {
        all.in_force(decision.level, quarter.last_day()).map(|it| it.number)
    };
    before
        .public_editions()
        .filter(|edition| edition.shown.group(&decision.institution).is_some())
        .filter(move |edition| {
            earlier.and_then(|all| in_force(all, edition.quarter)) != in_force(after, edition.quarter)
        })
        .map(|edition| edition.quarter.to_string())
}

/// Assesses the workbook again, with the output folder's own rates and words wherever it has any.
pub(super) fn if_stale(kept: &KeptVersion, settings: &Settings) -> Result<Option<Finding>, Error> {
    let today = match refile::read_again(kept, &settings.of_the_folder()?) {
        // A kept file that has been changed gets a warning of its own.
        Err(Error::Register(register::Error::InputDiffers(_))) => return Ok(None),
        today => today?,
    };
    let (record, now) = (&kept.version.record, today.is_accepted().then(|| today.snapshot()));
    if now.as_ref().is_some_and(|now| now.agrees_with(&record.figures) && now.has_parts_of(&record.figures)) {
        return Ok(None);
    }
    let in_words = |figures: Option<&Snapshot>| Words::of(|language| result_in_words(figures, language));
    let (filed, now) = (in_words(Some(&record.figures)), in_words(now.as_ref()));
    Ok(Some(message::VersionStale { version: record.version, filed, now }.finding()))
}

/// `None` stands for a rejection. Whole kronor show also a small difference.
fn result_in_words(figures: Option<&Snapshot>, language: Language) -> String {
    match figures.map(|figures| figures.amounts.total()) {
        Some(Some(total)) => language.fill(phrase::stale::AddOn { kronor: &language.number(total, 0) }),
        Some(None) => language.text(phrase::stale::NO_ADD_ON).to_owned(),
        None => language.text(phrase::stale::REJECTION).to_owned(),
    }
}
