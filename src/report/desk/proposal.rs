//! A proposal, for a second person to look over and approve.

use anyhow::Result;

use super::frame::Frame;
use super::{address, deciding};
use crate::language::phrase::{self, column, decision, desk, proposal as words, withdrawal};
use crate::model::{Decision, Findings};
use crate::report::decision_sheet::{self, DecisionSheet, Proposed};
use crate::report::document::{Control, Form, Section};
use crate::report::index::ListedProposal;
use crate::report::sections::findings;

/// What an approval would lead to now.
pub(crate) struct IfApproved<'a> {
    pub decision: &'a Decision,
    pub in_force: Option<&'a Decision>,
    pub findings: &'a Findings,
}

/// Without `if_approved`, it cannot be approved.
pub(crate) fn page(
    frame: &Frame,
    listed: &ListedProposal,
    if_approved: Option<IfApproved>,
) -> Result<String> {
    let (language, ListedProposal { institution, proposal, sheet }) = (frame.language, listed);
    let (closed, folder) = (institution.why_closed(proposal), &institution.folder);
    let proposed = Some(Proposed::of(proposal, closed));
    let mut opening = Section::new("", "");
    let withdraw = closed.is_none().then(|| {
        (frame.text(withdrawal::WITHDRAW), address::withdrawal_of_proposal(folder, proposal.number, false))
    });
    let links = [
        (frame.text(words::OPEN_SHEET), address::file(sheet)),
        (frame.text(desk::TO_INSTITUTION), address::institution(folder)),
        (frame.text(desk::TO_QUEUE), "handler".to_owned()),
    ];
    opening.link(links.into_iter().chain(withdraw));

    let mut sections = vec![opening];
    let shown =
        DecisionSheet { decision: &proposal.decision, all: &institution.decisions, workbook: None, proposed };
    sections.extend(decision_sheet::sections(&shown, language)?);
    if let Some(IfApproved { decision, in_force, findings }) = if_approved {
        let mut doubts = frame.section(phrase::deciding::DOUBTS);
        doubts.add(findings::table(findings.sorted(), language));
        sections.extend([deciding::changes(frame, in_force, decision), doubts, approval(frame, listed)]);
    }
    let name = &deciding::name_of(frame, &proposal.decision);
    let title = language.fill(words::PageTitle { number: &proposal.number.to_string(), name });
    frame.render_with_facts(&title, decision_sheet::facts(&proposal.decision, proposed, language), sections)
}

fn approval(frame: &Frame, ListedProposal { institution, proposal, .. }: &ListedProposal) -> Section {
    let effective = proposal.has_effective_date.then(|| proposal.decision.effective.to_string());
    let form = Form::new("approve", frame.text(words::APPROVE_IT))
        .hidden("folder", &institution.folder)
        .hidden("proposal", &proposal.number.to_string())
        .with(Control::Text, "by", frame.text(words::APPROVER))
        .required()
        .with(Control::Date, "effective", frame.text(column::EFFECTIVE))
        .holding(&effective.unwrap_or_default())
        .with(Control::Text, "reference", frame.text(decision::REFERENCE))
        .holding(proposal.decision.reference.as_deref().unwrap_or_default());
    let mut section = frame.section(words::APPROVE);
    section.ask(form);
    section
}
