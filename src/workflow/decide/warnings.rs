//! What the case handler should know about a new decision. None of it stops the decision.

use chrono::Months;

use super::request::Request;
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::{ChangeSinceDecision, Decision, Finding, Message, Risk, message};
use crate::parameters::Parameters;
use crate::register::{CaseFile, Record};
use crate::rules::sense::decision::{self, group_of};
use crate::workflow::Error;

/// `case` is as it was before.
pub(super) fn about_decision(
    new: &Decision,
    request: &Request,
    case: &CaseFile,
    parameters: &Parameters,
) -> Result<Vec<Finding>, Error> {
    let all = case.decisions().with(new);
    let mut findings = decision::unlikely_amounts(new, None, &parameters.sense.decision);
    findings.extend(decision::overriding(new, &all));
    findings.extend(decision::older_figures(new, &all));
    // A correction carries its own terms over, but can still push aside another decision of the same day.
    let in_force = case.decisions().in_force(new.level, new.effective).filter(|old| match new.replaces {
        Some(replaced) => old.number != replaced && old.effective == new.effective,
        None => true,
    });
    if let Some(old) = in_force {
        let old_terms = chosen_terms(old.terms, &parameters_of(old).map_err(Error::Internal)?);
        let risks: Vec<Risk> = request.replacements.iter().map(|(risk, _)| *risk).collect();
        findings.extend(decision::dropped_terms(new, &risks, request.terms, old, old_terms));
    }
    if let Some(ChangeSinceDecision::Rejected(later)) = case.change_since(new) {
        findings.push(decision::rejected_since(new, later));
    }
    for number in case.lost_decisions() {
        findings.push(message::DecisionLost { number, group: group_of(new) }.finding());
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

pub(super) fn about_version(new: &Decision, decided: &Record, case: &CaseFile) -> Vec<Finding> {
    let mut notes = Vec::new();
    if case.change_since(new).is_some()
        && let Some(latest) = case.latest_accepted(new.reporting_date, new.level)
        && latest.record.version > new.version
    {
        notes.push(message::LaterVersion { version: new.version, later: latest.record.version }.finding());
    }
    if case.is_last_rejected(decided) {
        notes.push(message::LaterVersionRejected.finding());
    }
    if decided.figures.is_overridden {
        notes.push(message::VersionOverridden.finding());
    }
    if !decided.figures.lacking.is_empty() {
        notes.push(message::VersionIncomplete.finding());
    }
    notes
}
