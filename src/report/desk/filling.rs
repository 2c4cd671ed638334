//! Filling in the workbook from contracts or a return: the form, and what came of it.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use super::meanings::{self, Meanings};
use super::refused_list::RefusedList;
use crate::language::phrase::{self, bank};
use crate::model::{
    Accounted, Currency, Field, Finding, Findings, Provided, Reconciled, Severity, SheetKind, SizeClass, Term,
};
use crate::report::document::{Control, Form, Section, Table, decimal, text};
use crate::report::sections::findings;
use crate::report::template::reconciliation::{CREDIT_HEADINGS, HEADINGS};
use crate::report::{credit_sheets, own_figures};
use crate::rules::irrbb::OwnFigure;

/// The fields of the cover that the form asks for, each under its key.
pub(crate) const COVER: [Field; 7] = {
    use Field::*;
    [
        Institution,
        InstitutionNumber,
        SizeClass,
        TotalAssets,
        RiskExposureAmount,
        TierOneCapital,
        CreditRiskCapital,
    ]
};

pub(crate) struct FillResult<'a> {
    pub upload: &'a str,
    pub findings: &'a Findings,
    pub reconciliation: &'a [Reconciled],
    pub accounts: &'a [Accounted],
    pub sheets: &'a [(SheetKind, Provided)],
    /// A finding for each fault of the bad rows, with their number.
    pub faults: &'a [(Finding, usize)],
    pub is_from_lists: bool,
    /// If the lists have errors or unknown words.
    pub meanings: Option<Meanings<'a>>,
    /// The taught words have changed since.
    pub has_older_words: bool,
    /// If it is from an IRRBB return: the currency of its amounts, and the bank's own figures.
    pub of_return: Option<&'a (Currency, Vec<OwnFigure>)>,
}

impl FillResult<'_> {
    fn address(&self, page: &str) -> String {
        address::of(page, &[("upload", self.upload)])
    }
}

pub(super) fn form(frame: &Frame) -> Section {
    let (language, mut section) = (frame.language, frame.section(bank::FILL));
    let form = Form::new("fill", frame.text(bank::DO_FILL))
        .with(Control::Files, "lists", frame.text(bank::LISTS))
        .hinting(frame.text(bank::LISTS_HINT))
        .required()
        .with(Control::File, "rest", frame.text(bank::REST))
        .hinting(frame.text(bank::REST_HINT))
        .with(Control::File, "previous", frame.text(bank::PREVIOUS))
        .hinting(frame.text(bank::PREVIOUS_HINT))
        .with(Control::Date, "date", Field::ReportingDate.label(language))
        .hinting(frame.text(bank::DATE_HINT))
        .on_new_row();
    let sizes =
        || SizeClass::all().map(|size| (size.key().to_owned(), size.label(language).to_owned())).collect();
    section.ask(COVER.into_iter().fold(form, |form, field| {
        match field {
            Field::SizeClass => form.select(field.key(), field.label(language), sizes()),
            Field::TotalAssets => form
                .with(Control::Text, field.key(), field.label(language))
                .hinting(frame.text(bank::AMOUNT_HINT))
                .on_new_row(),
            Field::CreditRiskCapital => form
                .with(Control::Text, field.key(), field.label(language))
                .hinting(frame.text(bank::REQUIREMENT_HINT)),
            _ if field.kind().is_amount() => form
                .with(Control::Text, field.key(), field.label(language))
                .hinting(frame.text(bank::AMOUNT_HINT)),
            _ => form.with(Control::Text, field.key(), field.label(language)),
        }
    }));
    section
}

/// What stands above the estimate of a workbook that has been filled in.
pub(super) fn opening(frame: &Frame, outcome: &FillResult) -> Vec<Section> {
    let mut download = Section::new("", "");
    download.say(frame.text(bank::FILLED_HELP));
    for sentence in credit_sheets::sentences(outcome.sheets, frame.language) {
        download.say(sentence);
    }
    download.show(frame.next(bank::FILLED, outcome.address("filled")));
    if outcome.is_from_lists {
        if outcome.has_older_words {
            download.warn(frame.text(bank::OLDER_WORDS));
        }
        download.link([meanings::link(frame, outcome.upload, "")]);
    }
    let questions = outcome.meanings.iter().filter(|it| it.has_questions());
    [download].into_iter().chain(questions.flat_map(|it| it.sections(frame))).collect()
}

/// What was found in the files, and their own figures to hold the workbook against.
pub(super) fn proof(frame: &Frame, outcome: &FillResult) -> [Section; 4] {
    let language = frame.language;
    let mut found = frame.section(bank::ABOUT_THE_LIST);
    found.is_folded = outcome.findings.count(Severity::Warning) == 0;
    found.add(findings::table(outcome.findings.sorted(), language));
    let (mut proof, mut table) =
        (frame.section(phrase::reconciled::TITLE).folded(), Table::headed(language, &HEADINGS));
    for line in outcome.reconciliation {
        let names = [text(line.currency), text(line.item.label(language))];
        table.row(names.into_iter().chain(line.figures().map(|figure| decimal(figure, 0))));
    }
    proof.add(table);
    let (mut accounts, mut table) =
        (frame.section(phrase::credit::TITLE).folded(), Table::headed(language, &CREDIT_HEADINGS));
    for account in outcome.accounts {
        let names = [text(account.currency), text(account.sheet.label(language))];
        table.row(names.into_iter().chain(account.figures().map(|figure| decimal(figure, 0))));
    }
    accounts.add(table);
    let mut own = frame.section(bank::OWN_FIGURES);
    if let Some((base, figures)) = outcome.of_return.filter(|(_, figures)| !figures.is_empty()) {
        own.say(frame.text(phrase::irrbb::OWN_FIGURES_DIFFER));
        own.add(own_figures::table(*base, figures, language));
    }
    [found, own, proof, accounts]
}

/// `refiling` is the batch that a changed word has led to.
pub(crate) fn not_filled(frame: &Frame, outcome: &FillResult, refiling: Option<String>) -> Result<String> {
    let refused = RefusedList {
        findings: outcome.findings,
        faults: outcome.faults,
        bad_rows: outcome.address("bad-rows"),
        meanings: outcome.meanings.as_ref(),
        remedy: bank::NOT_FILLED,
    };
    let mut sections = vec![meanings::refiling(frame, refiling)];
    sections.extend(refused.sections(frame));
    // The form of meanings also reads the files again.
    if outcome.meanings.as_ref().is_none_or(|it| it.glossary.words.is_empty()) {
        let mut again = frame.section(bank::AGAIN_TITLE);
        again.say(frame.text(bank::AGAIN_HELP));
        again.ask(Form::new("answer", frame.text(bank::AGAIN)).hidden("upload", outcome.upload));
        sections.push(again);
    }
    sections.push(form(frame));
    frame.render(frame.text(bank::NOT_FILLED_TITLE), sections)
}
