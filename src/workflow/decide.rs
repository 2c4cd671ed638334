//! Fixing the amounts of an institution's latest accepted submission.

use std::path::PathBuf;

use chrono::NaiveDate;

use super::{DecisionRefusal, Error, Settings};
use crate::language::{Language, phrase, shortened};
use crate::methods::capital_stack::capital_shares_percent;
use crate::model::{Addition, Amounts, Decision, Risk, Terms, folded};
use crate::register::deciding::Basis;
use crate::register::{IndexUpdate, Observer, Register};
use crate::{FORMAT, disk, parameters};

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub number: String,
    pub reporting_date: NaiveDate,
    pub effective: NaiveDate,
    pub replacements: Vec<(Risk, f64)>,
    pub additions: Vec<Addition>,
    pub terms: Terms,
    pub reason: Option<String>,
    /// Without it, the user's login name.
    pub made_by: Option<String>,
    /// The version that the user has seen. The decision is refused if another one is current.
    pub version_seen: Option<u32>,
    /// The number that the user's draft had. It keeps a second click, or a reload, from deciding twice.
    pub number_seen: Option<u32>,
}

/// What the case handler should know about a decision that was stored.
pub(crate) enum Caution {
    LaterVersionRejected,
    SettingsOverridden,
    PartNotReported,
    EffectiveBeforeReportingDate,
    StaysInKronor,
    Unflushed(disk::Error),
}

impl Caution {
    pub fn message(&self, language: Language) -> String {
        let words = match self {
            Self::LaterVersionRejected => phrase::terminal::LATER_REJECTION,
            Self::SettingsOverridden => phrase::terminal::WAS_OVERRIDDEN,
            Self::PartNotReported => phrase::terminal::WAS_INCOMPLETE,
            Self::EffectiveBeforeReportingDate => phrase::terminal::EFFECTIVE_EARLY,
            Self::StaysInKronor => phrase::decision::NO_REA,
            Self::Unflushed(error) => {
                return language.fill(phrase::terminal::Unflushed { error: &error.to_string() });
            }
        };
        language.text(words).to_owned()
    }
}

pub(crate) struct Draft {
    pub decision: Decision,
    pub cautions: Vec<Caution>,
}

pub(crate) struct Decided {
    pub decision: Decision,
    pub cautions: Vec<Caution>,
    /// The page for the bank, which is written with the index.
    pub sheet: PathBuf,
    /// The decision stands even if the index has problems, and must not be made again.
    pub index: IndexUpdate,
}

pub(crate) fn decide(
    request: Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Decided, Error> {
    let register = Register::open(&settings.output, observer)?;
    let Draft { decision, mut cautions } = draft(request, settings, &register)?;
    cautions.extend(register.store_decision(&decision)?.map(Caution::Unflushed));
    Ok(Decided {
        sheet: register.decision_sheet(&decision),
        decision,
        cautions,
        index: register.update_index(settings.language),
    })
}

/// The decision as it would be stored now. Nothing is written.
pub(crate) fn preview(
    request: Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Draft, Error> {
    draft(request, settings, &Register::open(&settings.output, observer)?)
}

/// What a decision on the institution and date would rest on.
pub(crate) fn basis(
    number: &str,
    date: NaiveDate,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Basis, Error> {
    Ok(Register::open(&settings.output, observer)?.basis_for_decision(number, date)?)
}

fn draft(request: Request, settings: &Settings, register: &Register) -> Result<Draft, Error> {
    let stated = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
    let request = Request { reason: stated(request.reason), made_by: stated(request.made_by), ..request };
    let basis = register.basis_for_decision(&request.number, request.reporting_date)?;
    let Some(record) = basis.record else {
        return Err(DecisionRefusal::NoSubmission {
            number: request.number,
            date: request.reporting_date,
            other_dates: basis.accepted_dates,
        }
        .into());
    };
    if request.version_seen.is_some_and(|seen| seen != record.version) {
        return Err(DecisionRefusal::NewerVersion(record.version).into());
    }
    if request.number_seen.is_some_and(|seen| seen != basis.next_number) {
        return Err(DecisionRefusal::DecidedMeanwhile.into());
    }
    let parameters =
        settings.assessor()?.parameters().on(request.effective).map_err(Error::Internal)?.publication;
    let decision = Decision {
        format: FORMAT,
        number: basis.next_number,
        decided: decided_amounts(&request, &record.figures.amounts)?,
        terms: complete_terms(request.terms, &parameters)?,
        institution: record.number.unwrap_or(request.number),
        name: record.name_is_stated.then_some(record.name),
        level: record.level,
        reporting_date: request.reporting_date,
        version: record.version,
        effective: request.effective,
        made_at: basis.now,
        made_by: request.made_by.or_else(login_name).map(|name| shortened(name.trim(), 200)),
        assessed: record.figures.amounts,
        additions: request.additions,
        reason: request.reason,
        warnings: basis.warnings,
        risk_exposure_amount: record.figures.risk_exposure_amount,
        is_recalculated: false,
    };

    let mut cautions = Vec::new();
    if basis.has_later_rejection {
        cautions.push(Caution::LaterVersionRejected);
    }
    if record.figures.is_overridden {
        cautions.push(Caution::SettingsOverridden);
    }
    if !record.figures.lacking.is_empty() {
        cautions.push(Caution::PartNotReported);
    }
    if decision.effective < decision.reporting_date {
        cautions.push(Caution::EffectiveBeforeReportingDate);
    }
    if parameters.is_decided_in_percent && decision.risk_exposure_amount.is_none() {
        cautions.push(Caution::StaysInKronor);
    }
    Ok(Draft { decision, cautions })
}

/// The day that a decision takes effect unless another is given.
pub(crate) fn today() -> NaiveDate {
    chrono::Local::now().date_naive()
}

fn login_name() -> Option<String> {
    whoami::username().ok()
}

/// With the capital shares written out, so that the decision says all that it binds the bank to.
fn complete_terms(mut terms: Terms, parameters: &parameters::Publication) -> Result<Terms, DecisionRefusal> {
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

/// The assessed amounts with the request's replacements, if the request is complete.
fn decided_amounts(request: &Request, assessed: &Amounts) -> Result<Amounts, DecisionRefusal> {
    let mut decided = assessed.clone();
    for (index, &(risk, amount)) in request.replacements.iter().enumerate() {
        if request.replacements[..index].iter().any(|(earlier, _)| *earlier == risk) {
            return Err(DecisionRefusal::ReplacedTwice(risk));
        }
        decided.set(risk, amount);
    }
    for (index, Addition { name, .. }) in request.additions.iter().enumerate() {
        if request.additions[..index].iter().any(|earlier| folded(&earlier.name) == folded(name)) {
            return Err(DecisionRefusal::AddedTwice(name.clone()));
        }
    }
    if decided.total().is_none() && request.additions.is_empty() {
        return Err(DecisionRefusal::NoAmounts);
    }
    if request.reason.is_none() {
        if !request.replacements.is_empty() || !request.additions.is_empty() {
            return Err(DecisionRefusal::ChangeNeedsReason);
        }
        if !assessed.not_reported().is_empty() {
            return Err(DecisionRefusal::GapNeedsReason(assessed.not_reported()));
        }
    }
    Ok(decided)
}
