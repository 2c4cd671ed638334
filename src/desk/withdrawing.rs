//! Taking something back, and restoring it.

use super::exchange::{Answer, Done, page};
use super::job::problems_in;
use super::refusal::Refusal;
use super::visit::Visit;
use crate::language::phrase::{desk, withdrawal};
use crate::language::printable;
use crate::model::Words;
use crate::register::Unobserved;
use crate::report::desk::withdrawing::{self, Question};
use crate::report::desk::{Notice, address};
use crate::workflow::record;
use crate::workflow::withdraw::{self, Request, Target};

/// The fields that say what is withdrawn. The page has them in its address, and sends them on.
const SUBJECT: [&str; 8] = ["folder", "date", "version", "level", "decision", "proposal", "quarter", "undo"];

fn request(visit: &Visit) -> Result<Request, Refusal> {
    let (fields, institution) = (visit.fields(), visit.field("folder").to_owned());
    let target = if !visit.field("quarter").is_empty() {
        Target::Quarter(fields.given("quarter")?)
    } else if !visit.field("decision").is_empty() {
        Target::Decision { institution, number: fields.given("decision")? }
    } else if !visit.field("proposal").is_empty() {
        Target::Proposal { institution, number: fields.given("proposal")? }
    } else {
        Target::Versions {
            institution,
            date: fields.if_given("date")?,
            version: fields.if_given("version")?,
            level: fields.level(),
        }
    };
    Ok(Request {
        target,
        is_undo: !visit.field("undo").is_empty(),
        reason: visit.field("reason").to_owned(),
        by: Some(visit.field("by").to_owned()),
    })
}

fn way_back(visit: &Visit) -> String {
    match visit.field("folder") {
        "" => "publisher".to_owned(),
        folder => address::institution(folder),
    }
}

pub(super) fn ask(visit: &Visit) -> Answer {
    let (mut frame, settings) = (visit.frame(), visit.settings()?);
    let consequences = match withdraw::preview(&request(visit)?, &settings, &Unobserved) {
        Ok(consequences) => consequences,
        Err(error) => {
            frame.tell(Refusal::from(error).notice());
            let back = (desk::TO_DESK, way_back(visit));
            return page(frame.alone(withdrawal::WITHDRAW, Some(back)));
        }
    };
    let name = record::browse(&settings, &Unobserved, |index| {
        let entry = index.entries().find(|entry| entry.institution.folder == visit.field("folder"))?;
        Some(printable(entry.record.number.as_ref().unwrap_or(&entry.record.name)))
    })?;
    let question = Question {
        subject: &consequences.subject,
        is_undo: consequences.is_undo,
        name,
        afterwards: &consequences.now,
        findings: &consequences.findings,
        fields: SUBJECT.map(|name| (name, visit.field(name))).into(),
        way_back: way_back(visit),
    };
    page(withdrawing::page(&frame, &question))
}

pub(super) fn withdraw(visit: &Visit) -> Done {
    let withdraw::Done { consequences, index, .. } =
        withdraw::withdraw(&request(visit)?, &visit.settings()?, &Unobserved)?;
    let mut notices = vec![Notice::Done(consequences.done())];
    notices.extend(consequences.now.iter().cloned().map(Notice::Done));
    let warnings =
        consequences.findings.sorted().into_iter().map(|it| Words::of(|language| it.message(language)));
    notices.extend(warnings.chain(problems_in(&index)).map(Notice::Caution));
    Ok(visit.telling(&way_back(visit), notices))
}
