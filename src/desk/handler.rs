//! Filing workbooks, looking at them, and teaching the reader their words.

use std::collections::HashSet;
use std::path::Path;

use super::bank;
use super::exchange::{Answer, Refusal, Request, page};
use super::state::{Desk, Unobserved, within};
use crate::assessment::Assessment;
use crate::digest::sha256;
use crate::disk;
use crate::language::phrase::{desk, status};
use crate::language::{Language, file_name};
use crate::model::{Severity, institution_key};
use crate::register::Filed;
use crate::report::desk::{Notice, handler};
use crate::workflow::run::{self, Filing};
use crate::workflow::{Error, Settings, inputs, record, teach};

/// Holds the filed workbook whose findings are on show.
const REVIEW_TRAY: &str = "review";

pub(super) fn show(desk: &mut Desk) -> Answer {
    let frame = desk.frame();
    page(record::browse(&desk.settings()?, &Unobserved, |index| handler::page(&frame, index))?)
}

pub(super) fn institution(desk: &mut Desk, folder: &str) -> Answer {
    let frame = desk.frame();
    let rendered =
        record::browse(&desk.settings()?, &Unobserved, |index| handler::institution(&frame, index, folder))?;
    page(rendered.ok_or(Refusal::NotFound)?)
}

pub(super) fn file(desk: &mut Desk, request: &Request) -> Answer {
    desk.receive(request, "workbooks")?;
    file_all(desk, &desk.tray("workbooks"), &desk.settings()?)?;
    show(desk)
}

/// Leaves a notice for each file.
pub(super) fn file_all(desk: &mut Desk, path: &Path, settings: &Settings) -> Result<(), Refusal> {
    let language = desk.language();
    let mut inputs = inputs::gather(&[path.to_owned()], settings)?;
    let passed_over =
        inputs.passed_over.iter().map(|(path, _)| language.fill(desk::PassedOver { file: &file_name(path) }));
    desk.notices.extend(passed_over.map(Notice::Caution));
    desk.notices.extend(inputs.problems.drain(..).map(|error| Refusal::from(error).notice(language)));
    let mut seen = HashSet::new();
    let update = run::run(inputs, settings, &Unobserved, |assessment, filing| {
        let file = &assessment.file_name();
        let failed = |error: String| {
            Notice::Problem(language.fill(desk::Failed { error: &format!("{file}: {error}") }))
        };
        desk.notices.push(match filing {
            Filing::Filed(filed) => notice_of(assessment, &filed, language),
            Filing::Unread => {
                failed(assessment.findings().iter().map(|finding| finding.message(language)).collect())
            }
            Filing::Failed(error) => failed(error.to_string()),
        });
        // A browser does not say which file was saved last.
        let identity = assessment.institution_number().map(institution_key).zip(assessment.date());
        if assessment.is_accepted() && identity.is_some_and(|identity| !seen.insert(identity)) {
            desk.notices.push(Notice::Caution(language.fill(desk::SameDate { file })));
        }
        Ok::<_, Error>(())
    })?;
    desk.tell_of(&update);
    Ok(())
}

fn notice_of(assessment: &Assessment, filed: &Filed, language: Language) -> Notice {
    let (record, warnings) = (&filed.version.record, assessment.count(Severity::Warning));
    let mut sentences = vec![language.fill(desk::Filed {
        file: &assessment.file_name(),
        status: language.text(if record.accepted { status::ACCEPTED } else { status::REJECTED }),
        version: &record.version.to_string(),
        warnings: &warnings.to_string(),
    })];
    sentences.extend((!filed.is_new).then(|| language.text(desk::UNCHANGED).to_owned()));
    sentences.extend((!filed.is_current).then(|| language.text(desk::NOT_CURRENT).to_owned()));
    match (record.accepted, warnings) {
        (false, _) => Notice::Problem(sentences.join(" ")),
        (true, 0) => Notice::Done(sentences.join(" ")),
        (true, _) => Notice::Caution(sentences.join(" ")),
    }
}

pub(super) fn findings(desk: &mut Desk, request: &Request) -> Answer {
    let kept = record::kept_workbook(request.field("version"), &desk.settings()?, &Unobserved)?
        .ok_or(Refusal::NotFound)?;
    let copy = within(&desk.empty_tray(REVIEW_TRAY)?, &kept.name);
    disk::create(&copy, disk::read(&kept.path)?)?;
    // One that lay in another institution's inbox folder must not get in by this way.
    let is_its_own = |assessment: &Assessment| {
        assessment.institution_number().map(institution_key) == kept.number.as_deref().map(institution_key)
    };
    desk.notices.push(Notice::Caution(desk.language().text(desk::READ_AGAIN).to_owned()));
    bank::show_findings(desk, &[copy], None, is_its_own)
}

pub(super) fn teach(desk: &mut Desk, request: &Request) -> Answer {
    let copy = within(&desk.tray(REVIEW_TRAY), request.field("file"));
    if record::is_superseded(&sha256(&disk::read(&copy)?), &desk.settings()?, &Unobserved)? {
        return Err(Refusal::Because(desk::SUPERSEDED));
    }
    teach::teach(&desk.labels_file(), request.field("group"), request.field("key"), request.field("name"))?;
    file_all(desk, &copy, &desk.settings()?)?;
    bank::show_findings(desk, &[copy], None, |_| true)
}
