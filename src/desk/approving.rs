//! Looking at a proposal, and approving it.

use super::deciding::{address_of, notices_of, typed_day};
use super::exchange::{Answer, Done, page};
use super::refusal::Refusal;
use super::visit::Visit;
use crate::language::phrase::column;
use crate::model::{Severity, Words};
use crate::register::Unobserved;
use crate::report::desk::Notice;
use crate::report::desk::proposal::{self, IfApproved};
use crate::report::index::{Index, ListedProposal};
use crate::workflow::decide::{self, Request, Step};
use crate::workflow::{Error, ReviewRefusal, record};

fn with_proposal<T>(visit: &Visit, look: impl FnOnce(&ListedProposal) -> T) -> Result<T, Refusal> {
    let (folder, number) = (visit.field("folder"), visit.fields().given::<u32>("proposal")?);
    let is_it =
        |listed: &&ListedProposal| listed.institution.folder == folder && listed.proposal.number == number;
    let find = |index: &Index| index.proposals.iter().find(is_it).map(look);
    record::browse(&visit.settings()?, &Unobserved, find)?.ok_or(Refusal::NotFound)
}

fn approval(ListedProposal { proposal, .. }: &ListedProposal) -> Request {
    let subject = Request::new(&proposal.decision.institution, proposal.decision.reporting_date);
    Request { step: Step::Approve(proposal.number), ..subject }
}

pub(super) fn show(visit: &Visit) -> Answer {
    let mut frame = visit.frame();
    let draft = match decide::preview(with_proposal(visit, approval)?, &visit.settings()?, &Unobserved) {
        Ok(draft) => Some(draft),
        // Its sheet says why.
        Err(Error::Review(ReviewRefusal::Closed { .. })) => None,
        Err(error) => {
            frame.tell(Refusal::from(error).notice());
            None
        }
    };
    let if_approved = draft.as_ref().map(|it| IfApproved {
        decision: &it.decision,
        in_force: it.in_force.as_ref(),
        findings: &it.findings,
    });
    page(with_proposal(visit, |listed| proposal::page(&frame, listed, if_approved))?)
}

pub(super) fn approve(visit: &Visit) -> Done {
    let request = Request {
        effective: typed_day(visit.fields(), "effective", column::EFFECTIVE)?,
        reference: Some(visit.field("reference").to_owned()),
        made_by: Some(visit.field("by").to_owned()),
        ..with_proposal(visit, approval)?
    };
    let decided = decide::decide(request, &visit.settings()?, &Unobserved)?;
    // The date that was typed here may give warnings that the proposal's page did not have.
    let warnings =
        decided.draft.findings.sorted().into_iter().filter(|it| it.severity() == Severity::Warning);
    let mut notices = notices_of(&decided);
    notices.extend(warnings.map(|it| Notice::Caution(Words::of(|language| it.message(language)))));
    Ok(visit.telling(&address_of(&decided), notices))
}
