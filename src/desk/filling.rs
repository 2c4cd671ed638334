//! Filling in the workbook from contracts.

use super::exchange::{Answer, Done, Question, Reply, page};
use super::refusal::Refusal;
use super::visit::{Unobserved, Visit};
use crate::language::file_name;
use crate::language::phrase::remedy;
use crate::model::{Field, SizeClass, Term, Words};
use crate::report::desk::address;
use crate::report::desk::filling::{self, COVER, Outcome};
use crate::workflow::fill;
use crate::workflow::starters::Existing;
use crate::{disk, read};

pub(super) fn fill(visit: &Visit) -> Done {
    let language = visit.language;
    let label = Words::of(|language| Field::ReportingDate.label(language).to_owned());
    let date = visit
        .fields()
        .required(Question::new("date", label, remedy::DATE), |typed| read::typed_date(typed).ok())?;
    let upload = visit.receive(&["lists"])?;
    let typed = |field: Field| {
        let typed = visit.field(field.key());
        let size = SizeClass::all().find(|size| field == Field::SizeClass && size.key() == typed);
        (field.label(language).to_owned(), size.map_or(typed, |size| size.label(language)).to_owned())
    };
    let request = fill::Request {
        lists: upload.files("lists")?,
        date: Some(date),
        cover: COVER.into_iter().map(typed).filter(|(_, typed)| !typed.is_empty()).collect(),
        workbook: upload.place_for("workbook", 0, &format!("pelare2-{date}.xlsx"))?,
        from: None,
        flows: None,
        existing: Existing::Keep,
        workbook_language: language,
    };
    let filled = fill::fill(&request, &visit.settings()?, &Unobserved)?;
    let page = if filled.findings.has_errors() { "filling" } else { "estimate" };
    Ok(visit.path_to(&address::of(
        page,
        &[("upload", &upload.id), ("filling", &visit.desk.fillings.keep(filled))],
    )))
}

pub(super) fn show(visit: &Visit) -> Answer {
    let filled = visit.desk.fillings.get(visit.field("filling")).ok_or(Refusal::NotFound)?;
    page(filling::not_filled(
        &visit.frame(),
        &Outcome { findings: &filled.findings, reconciliation: &filled.reconciliation },
    ))
}

pub(super) fn download(visit: &Visit) -> Answer {
    let workbook = visit.uploads().get(visit.field("upload"))?.file("workbook")?.ok_or(Refusal::NotFound)?;
    Ok(Reply::Download { name: file_name(&workbook), bytes: disk::read(&workbook)? })
}
