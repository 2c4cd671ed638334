//! From a request to the decision that would be stored.

use chrono::NaiveDate;

use super::drafted::{Drafted, one_line, to_be_replaced, who};
use super::request::{Request, Step};
use super::{amounts, approval, warnings};
use crate::FORMAT;
use crate::journal::{Institution, Slot, Version};
use crate::methods::capital_shares::capital_shares_percent;
use crate::model::{
    Decision, Decisions, Findings, KeptParameters, Level, Message, Proposal, Snapshot, Term, Terms, message,
    today,
};
use crate::register::{Depth, Register, folder_for_number, timestamp};
use crate::workflow::outdated::{if_stale, outdated_quarters};
use crate::workflow::{DecisionRefusal, Error, Settings};

pub(crate) struct DecisionDraft {
    pub decision: Decision,
    /// If it is only proposed.
    pub proposal: Option<Proposal>,
    /// The institution's decisions, with this one.
    pub all: Decisions,
    /// The decision that was in force on the effective date, or else the one that is replaced.
    pub in_force: Option<Decision>,
    pub later: Vec<(NaiveDate, Snapshot)>,
    pub findings: Findings,
}

pub(super) fn draft(
    request: Request,
    settings: &Settings,
    register: &Register,
) -> Result<DecisionDraft, Error> {
    let request = request.tidied()?;
    let case = register.institution(&folder_for_number(&request.number));
    register.ensure_not_stopped(&case)?;
    if request.number_seen.is_some_and(|seen| seen != case.next_decision()) {
        return Err(DecisionRefusal::DecidedMeanwhile.into());
    }
    let Drafted { decision, request, version, mut findings } = match request.step {
        Step::Approve(number) => approval::draft(number, request, &case, register)?,
        Step::Decide | Step::Propose => from_request(request, &case, settings, register)?,
    };
    let kept_version = register.kept(version)?;
    kept_version.workbook()?;

    let parameters = settings.assessor()?.parameters().on(decision.effective).map_err(Error::Internal)?;
    findings.extend(warnings::about_decision(&decision, &request, &case, &parameters)?);
    findings.extend(warnings::about_version(&decision, version, &case));
    findings.extend(warnings::against_the_list(&decision, version, &case, register.state()));
    // If the workbook has been assessed anew already, `later-version` says so.
    let counted = case.counted(version.record.slot()).filter(|counted| !counted.is(version));
    if counted.is_none_or(|counted| !counted.record.has_workbook_of(&version.record)) {
        findings.extend(if_stale(&kept_version, settings)?);
    }
    let all = case.decisions.with(&decision);
    let outdated = outdated_quarters(&decision, &all, register.state());
    findings.extend(outdated.map(|quarter| message::QuarterToPublishAgain { quarter }.finding()));
    let depth = |other: &Version| if other.is(version) { Depth::EveryFile } else { Depth::Record };
    findings.extend(register.odd_files(&case, depth)?.iter().map(|odd| odd.finding()));
    let replaced = decision.replaces.and_then(|number| case.decisions.numbered(number));
    Ok(DecisionDraft {
        proposal: (request.step == Step::Propose).then(|| Proposal {
            number: case.next_proposal(),
            reply_by: request.reply_by,
            has_effective_date: request.effective.is_some(),
            decision: Decision { number: 0, ..decision.clone() },
        }),
        all,
        in_force: case.decisions.in_force(decision.level, decision.effective).or(replaced).cloned(),
        later: later_figures(&case, version),
        findings: findings.into_iter().collect(),
        decision,
    })
}

fn from_request<'a>(
    mut request: Request,
    case: &'a Institution,
    settings: &Settings,
    register: &Register,
) -> Result<Drafted<'a>, Error> {
    if let Some(number) = request.replaces {
        request = request.correcting(to_be_replaced(number, &case.decisions)?)?;
    }
    let version = chosen_version(&request, case)?;
    let record = &version.record;
    if request.version_seen.is_some_and(|seen| seen != record.version) {
        return Err(DecisionRefusal::NewerVersion(record.version).into());
    }
    let listed = register.state().roster.row(&case.folder, record.level);
    let decided = amounts::decided(&request, &register.kept(version)?, listed)?;
    let effective = request.effective.unwrap_or_else(today);
    let parameters = settings.assessor()?.parameters().on(effective).map_err(Error::Internal)?;
    let kept = KeptParameters::from(&parameters.publication);
    let decision = Decision {
        format: FORMAT,
        number: case.next_decision(),
        replaces: request.replaces,
        decided: decided.risks,
        terms: complete_terms(request.terms, &kept)?,
        institution: record.number.clone().unwrap_or_else(|| request.number.clone()),
        name: listed.map(|row| row.name.clone()).or(record.name_is_stated.then(|| record.name.clone())),
        level: record.level,
        reporting_date: request.reporting_date,
        version: record.version,
        effective,
        made_at: timestamp(),
        made_by: who(&request),
        reference: request.reference.as_deref().map(one_line),
        assessed: record.figures.amounts.clone(),
        additions: request.additions.clone(),
        reason: request.reason.clone(),
        warnings: register.warnings_on(version)?,
        risk_exposure_amount: record.figures.risk_exposure_amount,
        parameters: Some(kept),
        language: request.language.or(Some(settings.language)),
        is_overridden: record.figures.is_overridden,
        assessed_parts: record.figures.parts(),
        decided_parts: decided.parts,
        set: Some(request.amounts_set().map(|(key, _)| key).collect()),
        without: decided.without,
        reliefs: decided.reliefs,
        waived: decided.waived,
        proposal: None,
        proposed_by: None,
    };
    Ok(Drafted { decision, request, version, findings: Vec::new() })
}

/// FI may use more than one measuring point (dnr 19-4434 §1.2), so the same reporter's later dates are shown.
pub(super) fn later_figures(case: &Institution, version: &Version) -> Vec<(NaiveDate, Snapshot)> {
    const MOST: usize = 4;
    let is_later = |other: &&Version| {
        other.record.level == version.record.level
            && other.record.date > version.record.date
            && other.record.accepted
            && case.is_current(other)
    };
    let later = case.standing().filter(is_later).take(MOST);
    later.filter_map(|other| Some((other.record.date?, other.record.figures.clone()))).collect()
}

pub(super) fn chosen_version<'a>(
    request: &Request,
    case: &'a Institution,
) -> Result<&'a Version, DecisionRefusal> {
    let date = request.reporting_date;
    let is_wanted = |level: Level| request.level.is_none_or(|wanted| wanted == level);
    let levels = Level::all().filter(|level| is_wanted(*level));
    let counted: Vec<&Version> =
        levels.filter_map(|level| case.counted(Slot { date: Some(date), level })).collect();
    let at_level = case.standing().filter(|it| it.record.accepted && is_wanted(it.record.level));
    match (&counted[..], request.version) {
        ([], _) => {
            let mut other_dates: Vec<NaiveDate> =
                at_level.filter_map(|version| version.record.date).collect();
            other_dates.dedup();
            Err(DecisionRefusal::NoSubmission {
                number: request.number.clone(),
                date,
                level: request.level,
                other_dates,
            })
        }
        (_, Some(number)) => {
            let mut on_date = at_level.filter(|version| version.record.date == Some(date));
            let accepted = on_date.clone().map(|version| version.record.version).collect();
            on_date
                .find(|it| it.record.version == number)
                .ok_or(DecisionRefusal::NoSuchVersion { number, accepted })
        }
        ([only], None) => Ok(only),
        (_, None) => Err(DecisionRefusal::TwoLevels(date)),
    }
}

/// With the capital shares written out, so that the decision says all that it binds the bank to.
fn complete_terms(mut terms: Terms, parameters: &KeptParameters) -> Result<Terms, DecisionRefusal> {
    let (cet1, tier1) = capital_shares_percent(&terms, parameters);
    for (capital, given, least) in [("CET1", terms.cet1_share, cet1), ("Tier 1", terms.tier1_share, tier1)] {
        if given.is_some_and(|given| given < least) {
            return Err(DecisionRefusal::ShareTooLow { capital, least });
        }
    }
    if parameters.is_decided_in_percent {
        (terms.cet1_share, terms.tier1_share) = (Some(cet1), Some(tier1));
    }
    Ok(terms)
}
