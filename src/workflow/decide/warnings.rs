//! What the case handler should know about a new decision. None of it stops the decision.

use chrono::Months;

use super::request::Request;
use crate::journal::{Institution, State, Version};
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::today;
use crate::model::{ChangeSinceDecision, ChargeKey, Decision, Finding, Message, Words, message};
use crate::parameters::Parameters;
use crate::report::reliefs_in_words;
use crate::rules::sense::decision::{self, group_of};
use crate::workflow::Error;

/// `case` is as it was before.
pub(super) fn about_decision(
    new: &Decision,
    request: &Request,
    case: &Institution,
    parameters: &Parameters,
) -> Result<Vec<Finding>, Error> {
    let all = case.decisions.with(new);
    let mut findings = decision::unlikely_amounts(new, None, &parameters.sense.decision);
    findings.extend(decision::overriding(new, &all));
    findings.extend(decision::older_figures(new, &all));
    // A correction carries its own terms over, but can still push aside another decision of the same day.
    let in_force = case.decisions.in_force(new.level, new.effective).filter(|old| match new.replaces {
        Some(replaced) => old.number != replaced && old.effective == new.effective,
        None => true,
    });
    if let Some(old) = in_force {
        let old_terms = chosen_terms(old.terms, &parameters_of(old).map_err(Error::Internal)?);
        let workbooks = case.decided_in(old).zip(case.decided_in(new));
        let stated = decision::Stated {
            amounts: &request.replacements.iter().map(|(key, _)| *key).collect::<Vec<_>>(),
            terms: request.terms,
            has_chosen_reliefs: request.without.is_some() && !request.is_whole && new.replaces.is_none(),
            is_on_same_workbook: workbooks.is_some_and(|(old, new)| old.record.has_workbook_of(&new.record)),
        };
        findings.extend(decision::dropped_terms(new, &stated, old, old_terms));
    }
    if let Some(ChangeSinceDecision::Rejected(later)) = case.change_since(new) {
        findings.push(decision::rejected_since(new, later));
    }
    for &number in &case.lost_decisions {
        findings.push(message::DecisionLost { number, group: group_of(new) }.finding());
    }
    for relief in request.without.iter().flatten().filter(|relief| !new.without.contains(relief)) {
        findings.push(message::ReliefNotClaimed { relief: Words::from(relief.name()) }.finding());
    }
    if let Some(open) = case.open_proposal(new.level).filter(|open| Some(open.number) != new.proposal) {
        findings.push(message::ClosesProposal { number: open.number }.finding());
    }
    if new.reporting_date > today() {
        findings.push(message::DateInFuture { date: new.reporting_date }.finding());
    }
    if new.effective < new.reporting_date {
        findings.push(message::EffectiveEarly.finding());
    }
    let years = parameters.sense.quarterly.decision_most_years;
    if new
        .reporting_date
        .checked_add_months(Months::new(years.saturating_mul(12)))
        .is_some_and(|last| last < new.effective)
    {
        findings.push(message::EffectiveLate { date: new.effective, years }.finding());
    }
    if parameters.publication.is_decided_in_percent && new.risk_exposure_amount.is_none() {
        findings.push(message::StaysInKronor.finding());
    }
    Ok(findings)
}

pub(super) fn about_version(new: &Decision, version: &Version, case: &Institution) -> Vec<Finding> {
    let (decided, mut notes) = (&version.record, Vec::new());
    if case.change_since(new).is_some()
        && let Some(counted) = case.counted(decided.slot())
        && counted.order() > version.order()
    {
        notes.push(message::LaterVersion { version: new.version, later: counted.record.version }.finding());
    }
    if case.last(decided.slot()).is_some_and(|last| !last.record.accepted) {
        notes.push(message::LaterVersionRejected.finding());
    }
    if decided.figures.is_overridden {
        notes.push(message::VersionOverridden.finding());
    }
    if decided.figures.lacking.iter().any(|part| !new.waived.contains(&ChargeKey::Part(*part))) {
        notes.push(message::VersionIncomplete.finding());
    }
    notes
}

/// The listed name would hide a workbook under the wrong number, so both are checked.
pub(super) fn against_the_list(
    new: &Decision,
    version: &Version,
    case: &Institution,
    state: &State,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    for claim in new.reliefs.iter().filter(|claim| !claim.is_granted) {
        let relief =
            Words::of(|language| reliefs_in_words([(claim.relief, claim.saved)].into_iter(), language));
        findings.push(message::ReliefNotGranted { relief }.finding());
    }
    if state.roster.lacks(&case.folder) {
        findings.push(message::NotListed { number: &new.institution }.finding());
    }
    if let Some(row) = state.roster.row_with_other_name(&case.folder, &version.record) {
        findings.push(message::OtherName { stated: &version.record.name, listed: &row.name }.finding());
    }
    if let Some(date) = case.decisions.last_days.get(&new.level).filter(|last| **last < new.effective) {
        findings.push(message::FirmHasEnded { date: *date }.finding());
    }
    findings
}
