//! Checking a workbook, and filling one in from contracts.

use std::path::{Path, PathBuf};

use super::exchange::{Answer, Refusal, Reply, Request, page};
use super::state::{Desk, Unobserved};
use crate::assessment::Assessment;
use crate::model::{Field, Term};
use crate::report::desk::bank;
use crate::workflow::starters::Existing;
use crate::workflow::{Error, check, fill, inputs};
use crate::{disk, read};

const FILLED_TRAY: &str = "filled";
const FILLED: &str = "pelare2.xlsx";

pub(super) fn show(desk: &mut Desk) -> Answer {
    page(bank::page(&desk.frame()))
}

pub(super) fn check(desk: &mut Desk, request: &Request) -> Answer {
    let workbook = desk.receive(request, "workbook")?;
    let has_previous = request.uploads.iter().any(|upload| upload.field == "previous");
    let previous = if has_previous { desk.receive(request, "previous")?.pop() } else { None };
    show_findings(desk, &workbook, previous.as_deref(), |_| false)
}

pub(super) fn show_findings(
    desk: &mut Desk,
    workbook: &[PathBuf],
    previous: Option<&Path>,
    may_teach: impl Fn(&Assessment) -> bool,
) -> Answer {
    let settings = desk.settings()?;
    let labels = settings.assessor()?.labels;
    let mut answer = Err(Refusal::NotFound);
    let request = check::Request { previous: previous.map(Path::to_owned), ..check::Request::default() };
    check::check(&inputs::gather(workbook, &settings)?, &request, &Unobserved, |assessment| {
        let bytes = assessment.source.bytes.as_deref().unwrap_or_default();
        let excerpts = read::excerpts(bytes, &labels, &assessment.findings());
        answer = page(bank::checked(&desk.frame(), assessment, &excerpts, may_teach(assessment)));
        Ok::<_, Error>(())
    })?;
    answer
}

pub(super) fn fill(desk: &mut Desk, request: &Request) -> Answer {
    let language = desk.language();
    let cover =
        bank::COVER.map(|field| (field.label(language).to_owned(), request.field(field.key()).to_owned()));
    let filling =
        fill::Request {
            lists: desk.receive(request, "lists")?,
            date: Some(request.required("date", Field::ReportingDate.label(language), |typed| {
                read::typed_date(typed).ok()
            })?),
            cover: cover.into_iter().filter(|(_, typed)| !typed.is_empty()).collect(),
            workbook: desk.empty_tray(FILLED_TRAY)?.join(FILLED),
            flows: None,
            from: None,
            existing: Existing::Keep,
            workbook_language: language,
        };
    let filled = fill::fill(&filling, &desk.settings()?, &Unobserved)?;
    page(bank::filled(&desk.frame(), &filled.findings, &filled.reconciliation))
}

pub(super) fn filled(desk: &Desk) -> Answer {
    let bytes = disk::read(&desk.tray(FILLED_TRAY).join(FILLED))?;
    Ok(Reply::Download { name: FILLED.to_owned(), bytes })
}
