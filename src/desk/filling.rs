//! Filling in the workbook from contracts or an IRRBB return.

use std::sync::Arc;

use super::exchange::{Answer, Done, FormAnswers, Question, Reply, page};
use super::meanings::Lists;
use super::refusal::Refusal;
use super::uploads::Upload;
use super::visit::{FillAttempt, Note, Visit};
use crate::language::phrase::{bank, remedy};
use crate::language::{Language, file_name};
use crate::model::{BadRows, Field, SizeClass, Term, Words};
use crate::register::Unobserved;
use crate::report::bad_rows;
use crate::report::desk::filling::{self, COVER, FillResult};
use crate::report::desk::{TypedAnswers, address};
use crate::workflow::starters::Existing;
use crate::workflow::{Error, fill};
use crate::{disk, read};

/// Where an upload has the file of its bad rows, in each language.
fn bad_rows_folder(language: Language) -> String {
    format!("bad-rows-{}", language.code())
}

pub(super) fn fill(visit: &Visit) -> Done {
    fill_from(visit, &visit.receive(&["lists"])?, visit.fields(), Note::default())
}

/// Remembers the answers, and tries the same files again.
pub(super) fn answer(visit: &Visit) -> Done {
    let earlier = named(visit)?;
    let note = lists_of(visit, &earlier)?.map(|lists| lists.learn(visit)).transpose()?;
    fill_from(visit, &visit.uploads().get(&earlier.sources)?, &earlier.fields, note.unwrap_or_default())
}

/// Each try gets an upload of its own for what it makes.
fn fill_from(visit: &Visit, sources: &Upload, fields: &FormAnswers, note: Note) -> Done {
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
    let labels = visit.labels_checksum()?;
    let mut filled = fill::fill(&request, &visit.settings()?, &Unobserved)?;
    let bad_rows = std::mem::take(&mut filled.bad_rows);
    for language in Language::ALL.into_iter().filter(|_| !bad_rows.is_empty()) {
        let file = upload.place_for(&bad_rows_folder(language), 0, language.text(bank::BAD_ROWS_FILE))?;
        disk::write(&file, rendered(&bad_rows, language)?)?;
    }
    filled.bad_rows_file.take().map(|file| disk::remove_file(&file)).transpose()?;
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
        faults: bad_rows.by_fault().collect(),
        has_unknown_words: !std::mem::take(&mut filled.unknown_words).is_empty(),
        date_of_lists: filled.date_of_lists,
        labels,
        filled,
    });
    Ok(if note.notices.is_empty() { visit.path_to(&page) } else { visit.with_note(&page, note) })
}

/// The try that made the upload which the address names.
pub(super) fn named(visit: &Visit) -> Result<Arc<FillAttempt>, Refusal> {
    visit.desk.fillings.find(|filling| filling.upload == visit.field("upload")).ok_or(Refusal::NotFound)
}

/// `None` if it is from a return alone.
fn lists_of(visit: &Visit, attempt: &FillAttempt) -> Result<Option<Lists>, Refusal> {
    let Some(date) = attempt.date_of_lists else { return Ok(None) };
    let mut files = visit.uploads().get(&attempt.sources)?.files("lists")?;
    files.retain(|file| !fill::is_return(file).unwrap_or(false));
    Ok(Some(Lists { files, date }))
}

pub(super) fn outcome<'a>(visit: &Visit<'a>, attempt: &'a FillAttempt) -> Result<FillResult<'a>, Refusal> {
    let FillAttempt { upload, filled, faults, .. } = attempt;
    let has_questions =
        filled.findings.has_errors() || attempt.has_unknown_words && visit.field("tried").is_empty();
    let lists = if has_questions { lists_of(visit, attempt)? } else { None };
    Ok(FillResult {
        upload,
        findings: &filled.findings,
        reconciliation: &filled.reconciliation,
        accounts: &filled.accounts,
        sheets: &filled.sheets,
        faults,
        of_return: filled.of_return.as_ref(),
        is_from_lists: attempt.date_of_lists.is_some(),
        meanings: lists.map(|lists| lists.meanings(visit)).transpose()?,
        has_older_words: attempt.labels != visit.labels_checksum()?,
    })
}

pub(super) fn meanings(visit: &Visit) -> Answer {
    lists_of(visit, &*named(visit)?)?.ok_or(Refusal::NotFound)?.show(visit)
}

pub(super) fn show(visit: &Visit) -> Answer {
    let (mut frame, tried) = (visit.frame(), named(visit)?);
    // The mended file is likely to be for the same bank and date.
    frame.typed.get_or_insert_with(|| TypedAnswers {
        action: "fill".to_owned(),
        fields: tried.fields.0.clone(),
        faulty: None,
    });
    page(filling::not_filled(&frame, &outcome(visit, &tried)?, visit.refiling()))
}

pub(super) fn workbook(visit: &Visit) -> Answer {
    let workbook = visit.uploads().get(visit.field("upload"))?.file("workbook")?.ok_or(Refusal::NotFound)?;
    Ok(Reply::Download { name: file_name(&workbook), bytes: disk::read(&workbook)? })
}

pub(super) fn bad_rows(visit: &Visit) -> Answer {
    let upload = visit.uploads().get(visit.field("upload"))?;
    let file = upload.file(&bad_rows_folder(visit.language))?.ok_or(Refusal::NotFound)?;
    Ok(Reply::Download { name: file_name(&file), bytes: disk::read(&file)? })
}

pub(super) fn rendered(rows: &BadRows, language: Language) -> Result<Vec<u8>, Error> {
    bad_rows::render(rows, language).map_err(|error| Error::Internal(error.into()))
}
