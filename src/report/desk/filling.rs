//! Filling in the workbook from contracts.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{self, bank, desk};
use crate::model::{Field, Findings, Reconciled, SizeClass, Term};
use crate::report::document::{Control, Form, Section, Table, decimal, text};
use crate::report::sections::findings;
use crate::report::template::reconciliation::HEADINGS;

/// The fields of the cover that the form asks for, each under its key.
pub(crate) const COVER: [Field; 3] = [Field::Institution, Field::InstitutionNumber, Field::SizeClass];

pub(crate) struct Outcome<'a> {
    pub findings: &'a Findings,
    pub reconciliation: &'a [Reconciled],
}

pub(super) fn form(frame: &Frame) -> Section {
    let (language, mut section) = (frame.language, frame.section(bank::FILL));
    let form = Form::new("fill", frame.text(bank::DO_FILL))
        .with(Control::Files, "lists", frame.text(bank::LISTS))
        .hinting(frame.text(desk::DROP_HERE))
        .required()
        .with(Control::Date, "date", Field::ReportingDate.label(language))
        .required();
    let sizes =
        || SizeClass::all().map(|size| (size.key().to_owned(), size.label(language).to_owned())).collect();
    section.ask(COVER.into_iter().fold(form, |form, field| match field {
        Field::SizeClass => form.select(field.key(), field.label(language), sizes()),
        _ => form.with(Control::Text, field.key(), field.label(language)),
    }));
    section
}

pub(super) fn download(frame: &Frame, upload: &str) -> Section {
    let mut section = Section::new("", "");
    section.say(frame.text(bank::FILLED_HELP));
    section.show(frame.next(bank::FILLED, address::of("filled", &[("upload", upload)])));
    section
}

pub(super) fn proof(frame: &Frame, outcome: &Outcome) -> Vec<Section> {
    let language = frame.language;
    let mut found = frame.section(bank::ABOUT_THE_LIST);
    found.add(findings::table(outcome.findings.sorted(), language));
    let (mut proof, mut table) =
        (frame.section(phrase::reconciled::TITLE), Table::headed(language, &HEADINGS));
    for line in outcome.reconciliation {
        let names = [text(line.currency), text(line.item.label(language))];
        table.row(names.into_iter().chain(line.figures().map(|figure| decimal(figure, 0))));
    }
    proof.add(table);
    vec![found, proof]
}

pub(crate) fn not_filled(frame: &Frame, outcome: &Outcome) -> Result<String> {
    let mut opening = Section::new("", "");
    opening.warn(frame.text(bank::NOT_FILLED));
    frame.render(
        frame.text(bank::FILL),
        [opening].into_iter().chain(proof(frame, outcome)).chain([form(frame)]).collect(),
    )
}
