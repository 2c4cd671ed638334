//! A proposal as the decision that a second person makes of it.

use super::drafted::{self, Drafted};
use super::request::Request;
use crate::journal::{Institution, KeptProposal};
use crate::methods::capital_shares::{chosen_terms, parameters_of};
use crate::model::{Decision, Message, folded, message, today};
use crate::register::{Register, timestamp};
use crate::workflow::decide::Replacement;
use crate::workflow::{Error, ReviewRefusal};

pub(super) fn draft<'a>(
    number: u32,
    request: Request,
    case: &'a Institution,
    register: &Register,
) -> Result<Drafted<'a>, Error> {
    let proposal = open_proposal(number, &request, case)?;
    let proposed = &proposal.decision;
    proposed.replaces.map(|old| drafted::to_be_replaced(old, &case.decisions)).transpose()?;
    let version = case.decided_in(proposed).ok_or(ReviewRefusal::NoSuchProposal(number))?;
    let mut decision = Decision {
        number: case.next_decision(),
        effective: request
            .effective
            .or(proposal.has_effective_date.then_some(proposed.effective))
            .unwrap_or_else(today),
        reference: request.reference.as_deref().map(drafted::one_line).or(proposed.reference.clone()),
        made_at: timestamp(),
        made_by: drafted::who(&request),
        warnings: register.warnings_on(version)?,
        proposal: Some(number),
        proposed_by: proposed.made_by.clone(),
        ..proposed.clone()
    };
    let listed = register.state().roster.row(&case.folder, decision.level);
    for claim in &mut decision.reliefs {
        claim.is_granted = listed.is_some_and(|row| row.grants(claim.relief, proposed.reporting_date));
    }
    // The warnings ask what the case handler stated, which is what the proposal holds.
    let request = Request {
        replacements: proposed
            .replaced_amounts()
            .map(|(key, kronor)| (key, Replacement::Kronor(kronor)))
            .collect(),
        terms: chosen_terms(proposed.terms, &parameters_of(proposed).map_err(Error::Internal)?),
        ..request
    };
    let too_early = proposal.reply_by.filter(|day| *day >= today());
    let findings = too_early.map(|date| message::ReplyTimeNotOver { date }.finding()).into_iter().collect();
    Ok(Drafted { decision, request, version, findings })
}

fn open_proposal<'a>(
    number: u32,
    request: &Request,
    case: &'a Institution,
) -> Result<&'a KeptProposal, ReviewRefusal> {
    let proposal = case.proposal(number).ok_or(ReviewRefusal::NoSuchProposal(number))?;
    let date = proposal.decision.reporting_date;
    if date != request.reporting_date {
        Err(ReviewRefusal::OtherDate { number, date })
    } else if let Some(why) = case.why_closed(proposal) {
        Err(ReviewRefusal::Closed { number, why })
    } else if let Some(newer) = case.newer_figures(proposal) {
        Err(ReviewRefusal::NewerFigures { number, version: newer.record.version })
    } else {
        Ok(proposal)
    }
}

/// Names are not authenticated, so this guards against a slip and no more.
pub(super) fn ensure_second_person(decision: &Decision) -> Result<(), ReviewRefusal> {
    let [approver, proposer] =
        [&decision.made_by, &decision.proposed_by].map(|name| name.as_deref().unwrap_or_default());
    if decision.proposal.is_some() && folded(approver) == folded(proposer) {
        return Err(ReviewRefusal::SamePerson(proposer.to_owned()));
    }
    Ok(())
}
