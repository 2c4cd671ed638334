//! Fixing the amounts of an institution's latest accepted submission.

use chrono::NaiveDate;

use super::{DecisionRefusal, Error, Settings};
use crate::model::{Addition, Amounts, Decision, Risk, folded};
use crate::register::{IndexUpdate, Observer, Register};
use crate::{FORMAT, disk};

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub number: String,
    pub reporting_date: NaiveDate,
    pub effective: NaiveDate,
    pub replacements: Vec<(Risk, f64)>,
    pub additions: Vec<Addition>,
    pub reason: Option<String>,
}

/// What the case handler should know about a decision that was stored.
pub(crate) enum Caution {
    LaterVersionRejected,
    SettingsOverridden,
    PartNotReported,
    EffectiveBeforeReportingDate,
    Unflushed(disk::Error),
}

pub(crate) struct Decided {
    pub decision: Decision,
    pub cautions: Vec<Caution>,
    /// The decision stands even if the index has problems, and must not be made again.
    pub index: IndexUpdate,
}

pub(crate) fn decide(
    mut request: Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Decided, Error> {
    request.reason = request.reason.filter(|reason| !reason.trim().is_empty());
    let register = Register::open(&settings.output, observer)?;
    let basis = register.basis_for_decision(&request.number, request.reporting_date)?;
    let Some(record) = basis.record else {
        return Err(DecisionRefusal::NoSubmission {
            number: request.number,
            date: request.reporting_date,
            other_dates: basis.accepted_dates,
        }
        .into());
    };
    let decided = decided_amounts(&request, &record.figures.amounts)?;
    let decision = Decision {
        format: FORMAT,
        number: basis.next_number,
        institution: record.number.unwrap_or(request.number),
        name: record.name_is_stated.then_some(record.name),
        level: record.level,
        reporting_date: request.reporting_date,
        version: record.version,
        effective: request.effective,
        made_at: basis.now,
        assessed: record.figures.amounts,
        decided,
        additions: request.additions,
        reason: request.reason,
        warnings: basis.warnings,
        risk_exposure_amount: record.figures.risk_exposure_amount,
    };
    let unflushed = register.store_decision(&decision)?;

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
    cautions.extend(unflushed.map(Caution::Unflushed));
    Ok(Decided { decision, cautions, index: register.update_index(settings.language) })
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
