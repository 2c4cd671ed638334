//! Filling in the workbook from contracts or an IRRBB return, and learning what a list's own words mean.

use std::sync::Arc;

use super::exchange::{Answer, Done, FormAnswers, Question, Reply, page};
use super::refusal::Refusal;
use super::uploads::Upload;
use super::visit::{FillAttempt, Visit};
use crate::language::file_name;
use crate::language::phrase::{bank, remedy};
use crate::model::{Field, SizeClass, Taught, Term, Words};
use crate::register::Unobserved;
use crate::report::bad_rows;
use crate::report::desk::filling::{self, COVER, FillResult, answer_field};
use crate::report::desk::{Notice, TypedAnswers, address};
use crate::workflow::starters::Existing;
use crate::workflow::{Error, fill, teach};
use crate::{disk, read};

pub(super) fn fill(visit: &Visit) -> Done {
    fill_from(visit, &visit.receive(&["lists"])?, visit.fields(), Vec::new())
}

/// Remembers the answers, and tries the same files again.
pub(super) fn answer(visit: &Visit) -> Done {
    let earlier = named(visit)?;
    let mut words = Vec::new();
    for (place, unknown) in earlier.filled.unknown_words.iter().enumerate() {
        let key = visit.field(&answer_field(place));
        if !key.is_empty() {
            words.push(Taught {
                group: unknown.group.to_owned(),
                key: key.to_owned(),
                name: unknown.word.clone(),
            });
        }
    }
    let mut notices = Vec::new();
    if !words.is_empty() {
        teach::teach(&visit.labels_file(), &words, &visit.output())?;
        notices.push(Notice::Done(Words::saying(bank::Remembered { count: &words.len().to_string() })));
    }
    fill_from(visit, &visit.uploads().get(&earlier.sources)?, &earlier.fields, notices)
}

/// Each try gets an upload of its own for what it makes.
fn fill_from(visit: &Visit, sources: &Upload, fields: &FormAnswers, notices: Vec<Notice>) -> Done {
    let language = visit.language;
    let label = Words::of(|language| Field::ReportingDate.label(language).to_owned());
    let date =
        fields.optional(Question::new("date", label, remedy::DATE), |typed| read::typed_date(typed).ok())?;
    let typed = |field: Field| {
        let typed = fields.text(field.key());
        let size = SizeClass::all().find(|size| field == Field::SizeClass && size.key() == typed);
        (field.label(language).to_owned(), size.map_or(typed, |size| size.label(language)).to_owned())
    };
    let upload = visit.uploads().add([])?;
    let request = fill::Request {
        lists: sources.files("lists")?,
        date,
        cover: COVER.into_iter().map(typed).filter(|(_, typed)| !typed.is_empty()).collect(),
        from: sources.file("rest")?,
        workbook: upload.place_for(
            "workbook",
            0,
            &date.map_or("pelare2-irrbb.xlsx".to_owned(), |date| format!("pelare2-{date}.xlsx")),
        )?,
        flows: None,
        existing: Existing::Keep,
        workbook_language: language,
    };
    let filled = fill::fill(&request, &visit.settings()?, &Unobserved)?;
    if let Some(previous) = sources.file("previous")? {
        disk::write(&upload.place_for("previous", 0, &file_name(&previous))?, disk::read(&previous)?)?;
    }
    let page = address::of(
        if filled.findings.has_errors() { "filling" } else { "estimate" },
        &[("upload", &upload.id)],
    );
    visit.desk.fillings.keep(FillAttempt {
        upload: upload.id,
        sources: sources.id.clone(),
        fields: fields.clone(),
        filled,
    });
    Ok(visit.telling(&page, notices))
}

/// The try that made the upload which the address names.
pub(super) fn named(visit: &Visit) -> Result<Arc<FillAttempt>, Refusal> {
    visit.desk.fillings.find(|filling| filling.upload == visit.field("upload")).ok_or(Refusal::NotFound)
}

pub(super) fn outcome(FillAttempt { upload, filled, .. }: &FillAttempt) -> FillResult<'_> {
    let fill::Filled { findings, reconciliation, bad_rows, unknown_words, of_return, .. } = filled;
    FillResult { upload, findings, reconciliation, bad_rows, unknown_words, of_return: of_return.as_ref() }
}

pub(super) fn show(visit: &Visit) -> Answer {
    let (mut frame, tried) = (visit.frame(), named(visit)?);
    // The mended file is likely to be for the same bank and date.
    frame.typed.get_or_insert_with(|| TypedAnswers {
        action: "fill".to_owned(),
        fields: tried.fields.0.clone(),
        faulty: None,
    });
    page(filling::not_filled(&frame, &outcome(&tried)))
}

pub(super) fn workbook(visit: &Visit) -> Answer {
    let workbook = visit.uploads().get(visit.field("upload"))?.file("workbook")?.ok_or(Refusal::NotFound)?;
    Ok(Reply::Download { name: file_name(&workbook), bytes: disk::read(&workbook)? })
}

pub(super) fn bad_rows(visit: &Visit) -> Answer {
    let bytes = bad_rows::render(&named(visit)?.filled.bad_rows, visit.language)
        .map_err(|error| Error::Internal(error.into()))?;
    Ok(Reply::Download { name: visit.language.text(bank::BAD_ROWS_FILE).to_owned(), bytes })
}
