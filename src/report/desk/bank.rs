//! Checking a workbook, and filling one in.

use anyhow::Result;

use super::frame::Frame;
use crate::assessment::Assessment;
use crate::language::phrase::{self, column, desk};
use crate::model::{CellRef, Excerpt, Field, Findings, Lesson, Reconciled, Severity, SizeClass, Term};
use crate::report::document::{Control, Form, Section, Table, Tone, decimal, status, text};
use crate::report::sections::{findings, reconciliation};
use crate::report::template::reconciliation::HEADINGS;

/// The fields of the cover that the form for contracts asks for, each under its key.
pub(crate) const COVER: [Field; 3] = [Field::Institution, Field::InstitutionNumber, Field::SizeClass];

pub(crate) fn page(frame: &Frame) -> Result<String> {
    frame.render(frame.language.text(desk::BANK), vec![check_form(frame), fill_form(frame)])
}

fn check_form(frame: &Frame) -> Section {
    let (language, mut section) = (frame.language, frame.section(desk::CHECK));
    section.say(language.text(desk::CHECK_HELP));
    section.ask(
        Form::new("check", language.text(desk::DO_CHECK))
            .with(Control::File, "workbook", language.text(column::WORKBOOK))
            .required()
            .with(Control::File, "previous", language.text(desk::PREVIOUS)),
    );
    section
}

fn fill_form(frame: &Frame) -> Section {
    let (language, mut section) = (frame.language, frame.section(desk::FILL));
    let form = Form::new("fill", language.text(desk::DO_FILL))
        .with(Control::Files, "lists", language.text(desk::LISTS))
        .required()
        .with(Control::Date, "date", Field::ReportingDate.label(language))
        .required();
    let sizes = || {
        SizeClass::all()
            .map(|size| size.label(language).to_owned())
            .map(|size| (size.clone(), size))
            .collect()
    };
    section.ask(COVER.into_iter().fold(form, |form, field| match field {
        Field::SizeClass => form.select(field.key(), field.label(language), sizes()),
        _ => form.with(Control::Text, field.key(), field.label(language)),
    }));
    section
}

/// `excerpts` go with the findings. With `may_teach`, an unknown row or sheet gets a choice of meanings.
pub(crate) fn checked(
    frame: &Frame,
    assessment: &Assessment,
    excerpts: &[Option<Excerpt>],
    may_teach: bool,
) -> Result<String> {
    let language = frame.language;
    let mut verdict = findings::verdict(assessment, &assessment.findings, language);
    if let Some(review) = &assessment.review {
        verdict.say(reconciliation::checked_against(assessment, review, review.earlier_date, language));
    }
    let mut list = frame.section(phrase::section::FINDINGS);
    let mut has_lessons = false;
    for (finding, excerpt) in assessment.findings().into_iter().zip(excerpts) {
        let tone = if finding.severity() == Severity::Error { Tone::Bad } else { Tone::Caution };
        let lesson = Lesson::from(&finding, language).filter(|_| may_teach);
        list.add(findings::table([finding], language));
        if let Some(excerpt) = excerpt {
            list.add(cells(excerpt, tone));
        }
        if let Some(Lesson { group, name, meanings }) = lesson {
            has_lessons = true;
            list.ask(
                Form::new("teach", language.text(desk::TEACH))
                    .hidden("file", &assessment.file_name())
                    .hidden("group", group)
                    .hidden("name", &name)
                    .select("key", &language.fill(desk::Means { name: &name }), meanings)
                    .required(),
            );
        }
    }
    if has_lessons {
        verdict.warn(language.text(desk::TEACH_HELP));
    }
    let again = (!may_teach).then(|| check_form(frame));
    frame.render(&assessment.institution_name(), [verdict, list].into_iter().chain(again).collect())
}

fn cells(excerpt: &Excerpt, tone: Tone) -> Table {
    let letters = excerpt.columns.iter().map(|column| CellRef::column_letters(*column));
    let mut table = Table::new("", [String::new()].into_iter().chain(letters));
    for (row, texts) in &excerpt.rows {
        let cell = |(column, shown): (&u16, &String)| {
            if excerpt.at == (CellRef { row: *row, column: *column }) {
                status(format!("{shown}\u{a0}"), tone)
            } else {
                text(shown)
            }
        };
        table.row([text(row + 1)].into_iter().chain(excerpt.columns.iter().zip(texts).map(cell)));
    }
    table
}

pub(crate) fn filled(frame: &Frame, found: &Findings, reconciliation: &[Reconciled]) -> Result<String> {
    let (language, mut opening) = (frame.language, Section::new("", ""));
    if found.has_errors() {
        opening.warn(language.text(desk::NOT_FILLED));
    } else {
        opening.link([(language.text(desk::FILLED), "filled".to_owned())]);
        opening.say(language.text(desk::FILLED_HELP));
    }
    let (mut proof, mut table) =
        (frame.section(phrase::reconciled::TITLE), Table::headed(language, &HEADINGS));
    for line in reconciliation {
        let names = [text(line.currency), text(line.item.label(language))];
        table.row(names.into_iter().chain(line.figures().map(|figure| decimal(figure, 0))));
    }
    proof.add(table);
    let next = if found.has_errors() { fill_form(frame) } else { check_form(frame) };
    frame.render(language.text(desk::BANK), vec![opening, findings::all(found, language), proof, next])
}
