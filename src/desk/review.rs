//! FI's list of institutions, notes, and what a change of rules would do.

use super::exchange::{Answer, Done, Reply, page};
use super::job::problems_in;
use super::refusal::Refusal;
use super::visit::Visit;
use crate::language::phrase;
use crate::model::{Method, Words};
use crate::register::Unobserved;
use crate::report::desk::{Notice, address, review};
use crate::report::impact::{self as report, Impact};
use crate::workflow::{Error, ReviewRefusal, Settings, impact, institutions, note, record};

pub(super) fn list(visit: &Visit) -> Answer {
    let frame = visit.frame();
    page(record::browse(&visit.settings()?, &Unobserved, |index| review::list(&frame, index))?)
}

pub(super) fn list_workbook(visit: &Visit) -> Answer {
    Ok(Reply::Download {
        name: visit.language.text(phrase::roster::FILE).to_owned(),
        bytes: institutions::to_fill_in(&visit.settings()?, &Unobserved)?,
    })
}

pub(super) fn enter_list(visit: &Visit) -> Done {
    let upload = visit.receive(&["list"])?;
    let file = upload.file("list")?.ok_or(Refusal::NotFound)?;
    let entered = institutions::enter(&file, Some(visit.field("by")), &visit.settings()?, &Unobserved);
    upload.discard();
    let institutions::Entered { changes, findings, index, .. } = entered?;
    let mut notices: Vec<Notice> = changes.sentences().into_iter().map(Notice::Done).collect();
    let warnings = findings.sorted().into_iter().map(|it| Words::of(|language| it.one_line(language)));
    notices.extend(warnings.chain(problems_in(&index)).map(Notice::Caution));
    Ok(visit.telling("institutions", notices))
}

pub(super) fn note(visit: &Visit) -> Done {
    let version_seen = visit.fields().if_given("reviewed")?;
    let request = note::Request {
        institution: visit.field("folder").to_owned(),
        date: visit.fields().given("date")?,
        text: visit.field("text").to_owned(),
        is_review: version_seen.is_some(),
        level: visit.fields().level(),
        version_seen,
        by: Some(visit.field("by").to_owned()),
    };
    let noted = note::note(&request, &visit.settings()?, &Unobserved)?;
    let mut notices = vec![Notice::Done(phrase::note::ADDED.into())];
    notices.extend(problems_in(&noted.index).into_iter().map(Notice::Caution));
    Ok(visit.telling(&address::institution(&noted.note.institution), notices))
}

pub(super) fn rules_form(visit: &Visit) -> Answer {
    let frame = visit.frame();
    page(record::browse(&visit.settings()?, &Unobserved, |index| review::rules_form(&frame, index))?)
}

fn comparison(page: &str, visit: &Visit, upload: &str) -> String {
    address::of(page, &[("date", visit.field("date")), ("method", visit.field("method")), ("upload", upload)])
}

/// Only what the form gives is changed, whatever the desk was started with.
fn change_in(visit: &Visit, upload: &str) -> Result<Settings, Refusal> {
    let upload = visit.uploads().get(upload)?;
    Ok(Settings {
        rules_file: upload.file("rules")?,
        market_file: upload.file("market")?,
        method: Method::ALL.into_iter().find(|method| method.year() == visit.field("method")),
        ..visit.settings()?
    })
}

pub(super) fn take_rules(visit: &Visit) -> Done {
    if visit.request.files.is_empty() && visit.field("method").is_empty() {
        return Err(Error::from(ReviewRefusal::NoChangeOfRules).into());
    }
    let upload = visit.uploads().add(&visit.request.files)?;
    change_in(visit, &upload.id)?.check()?;
    Ok(visit.path_to(&comparison("impact", visit, &upload.id)))
}

fn compare(visit: &Visit) -> Result<Impact, Refusal> {
    Ok(impact::impact(visit.fields().given("date")?, &change_in(visit, visit.field("upload"))?, &Unobserved)?)
}

pub(super) fn impact(visit: &Visit) -> Answer {
    let workbook = comparison("impact-workbook", visit, visit.field("upload"));
    page(review::impact(&visit.frame(), &compare(visit)?, workbook))
}

pub(super) fn impact_workbook(visit: &Visit) -> Answer {
    let bytes = report::workbook(&compare(visit)?, visit.language).map_err(Error::Internal)?;
    Ok(Reply::Download { name: report::WORKBOOK.to_owned(), bytes })
}
