//! The bank's first page, and its own estimate of a workbook.

use anyhow::Result;
use chrono::NaiveDate;

use super::frame::Frame;
use super::meanings::{self, Meanings};
use super::refused_list::RefusedList;
use super::{address, cells, filling};
use crate::assessment::Assessment;
use crate::language::Language;
use crate::language::phrase::{self, bank, desk};
use crate::model::{Excerpt, Field, Finding, Findings, SheetKind, Term};
use crate::report::SUMMARY;
use crate::report::document::{Block, Control, Form, Section};
use crate::report::sections::{self, findings, reconciliation};

pub(crate) fn page(frame: &Frame) -> Result<String> {
    let mut opening = Section::new("", "");
    opening.say(frame.text(bank::INTRO));
    opening.link([(frame.text(phrase::words::TITLE), "words".to_owned())]);
    frame.render(frame.text(desk::BANK), vec![opening, check_form(frame), filling::form(frame)])
}

fn check_form(frame: &Frame) -> Section {
    let mut section = frame.section(bank::CHECK);
    section.ask(
        Form::new("check", frame.text(bank::DO_CHECK))
            .with(Control::File, "workbook", frame.text(bank::WORKBOOK))
            .hinting(frame.text(desk::DROP_HERE))
            .required()
            .with(Control::File, "previous", frame.text(bank::PREVIOUS))
            .hinting(frame.text(bank::PREVIOUS_HINT)),
    );
    section
}

pub(crate) struct Estimate<'a> {
    pub assessment: &'a Assessment,
    /// They go with its findings.
    pub excerpts: &'a [Option<Excerpt>],
    pub upload: &'a str,
    /// What the addresses of its reports begin with.
    pub reports: &'a str,
    pub tried: TriedContracts<'a>,
    /// Each currency and reference rate that a swap can be tried in.
    pub floating_rates: &'a [(&'static str, &'static str)],
    /// If the workbook was filled in here.
    pub filled: Option<filling::FillResult<'a>>,
    /// If the market data lacks the previous workbook's date: that date, and its add-on with this one's rates.
    pub previous_without_rates: Option<(NaiveDate, Option<f64>)>,
    /// The batch that a changed word has led to.
    pub refiling: Option<String>,
}

pub(crate) struct TriedContracts<'a> {
    /// The workbook's upload, and their own. That is empty if none are tried.
    pub upload: &'a str,
    pub id: &'a str,
    pub names: Vec<String>,
    /// They are more than a swap that was typed in.
    pub has_lists: bool,
    /// If the lists have errors or unknown words.
    pub meanings: Option<Meanings<'a>>,
}

pub(crate) fn estimate(frame: &Frame, estimate: &Estimate) -> Result<String> {
    let (language, assessment, tried) = (frame.language, estimate.assessment, &estimate.tried);
    let mut sections = vec![meanings::refiling(frame, estimate.refiling.clone())];
    sections.extend(estimate.filled.iter().flat_map(|filled| filling::opening(frame, filled)));
    let mut verdict = verdict(assessment, language);
    if let Some(review) = &assessment.review {
        verdict.say(reconciliation::checked_against(assessment, review, review.earlier_date, language));
    }
    if assessment.provenance.market.is_none() && assessment.is_accepted()
        || !assessment.awaited_rates().is_empty()
    {
        verdict.warn(frame.text(bank::NO_RATES));
        verdict.link([(frame.text(bank::ADD_RATES), "start".to_owned())]);
    }
    if !tried.names.is_empty() {
        verdict.warn(language.fill(bank::Tried { lists: &tried.names.join(", ") }));
    }
    if tried.has_lists {
        verdict.link([meanings::link(frame, tried.upload, tried.id)]);
    }
    sections.push(verdict);
    sections.extend(tried.meanings.iter().filter(|it| it.has_questions()).flat_map(|it| it.sections(frame)));
    sections.extend(figures(frame, estimate));
    sections.extend(estimate.previous_without_rates.map(|previous| without_rates(frame, previous)));
    let [list, notes] = cells::sections(frame, assessment.findings(), estimate.excerpts, |_| None);
    sections.push(list);
    if assessment.figures.as_ref().is_some_and(|figures| figures.market_risk().is_some()) {
        sections.push(what_if_forms(frame, estimate));
    }
    sections.push(check_form(frame));
    sections.extend(estimate.filled.iter().flat_map(|filled| filling::proof(frame, filled)));
    sections.push(notes);
    frame.render_with_facts(&assessment.institution_name(), sections::facts(assessment, language), sections)
}

/// A workbook with no errors or warnings may still be far from ready to send.
fn verdict(assessment: &Assessment, language: Language) -> Section {
    let mut section = findings::verdict(assessment, &assessment.findings, language);
    let left = if assessment.is_accepted() { left_to_do(assessment, language) } else { Vec::new() };
    if let Some(Block::Figures(figures)) = section.blocks.first_mut().filter(|_| !left.is_empty()) {
        for figure in figures {
            figure.notes.retain(|note| note != language.text(phrase::finding::NOTHING_TO_DO));
            figure.notes.extend(left.iter().cloned());
        }
    }
    section
}

fn left_to_do(assessment: &Assessment, language: Language) -> Vec<String> {
    let submission = &assessment.submission;
    let fields =
        [(Field::Institution, &submission.cover.name), (Field::InstitutionNumber, &submission.cover.number)];
    let empty = fields.iter().filter(|(_, input)| input.is_blank()).map(|(field, _)| field.label(language));
    let empty = empty.collect::<Vec<_>>().join(", ");
    let mut left =
        Vec::from_iter((!empty.is_empty()).then(|| language.fill(bank::CoverLeft { fields: &empty })));
    match assessment.figures.as_ref().map(|figures| figures.add_on.lacking()) {
        Some(lacking) if lacking.is_empty() => {}
        Some(lacking) => {
            left.push(language.fill(bank::RisksLeft { parts: &sections::charge_names(lacking, language) }));
        }
        None if submission.filled.iter().any(|(kind, _)| OF_OTHER_RISKS.contains(kind)) => {}
        None => left.push(language.text(bank::OTHER_SHEETS_LEFT).to_owned()),
    }
    left
}

/// With no market data there are no figures to tell which risks are reported, but only these sheets.
const OF_OTHER_RISKS: [SheetKind; 6] = [
    SheetKind::CreditSpread,
    SheetKind::NameConcentration,
    SheetKind::SectorConcentration,
    SheetKind::GeographicConcentration,
    SheetKind::PensionRisk,
    SheetKind::TrafficLight,
];

fn without_rates(frame: &Frame, (date, total): (NaiveDate, Option<f64>)) -> Section {
    let (language, date) = (frame.language, &date.to_string());
    let mut section = frame.section(phrase::section::WHY);
    section.warn(language.fill(bank::NoEarlierRates { date }));
    if let Some(total) = total {
        section.say(language.fill(bank::EarlierTotal { date, total: &language.kronor(total) }));
    }
    section.link([(frame.text(bank::ADD_RATES), "start".to_owned())]);
    section
}

/// `faults` are those of the bad rows, and `refiling` is the batch that a changed word has led to.
pub(crate) fn not_tried(
    frame: &Frame,
    tried: &TriedContracts,
    (findings, faults): (&Findings, &[(Finding, usize)]),
    refiling: Option<String>,
) -> Result<String> {
    let refused = RefusedList {
        findings,
        faults,
        bad_rows: address::of("tried-bad-rows", &[("upload", tried.upload), ("tried", tried.id)]),
        meanings: tried.meanings.as_ref().filter(|_| tried.has_lists),
        remedy: bank::MEND_TRIED,
    };
    let mut again = frame.section(bank::AGAIN_TITLE);
    again.ask(list_form(frame, tried.upload));
    again.link([(frame.text(bank::TO_WORKBOOK), address::of("estimate", &[("upload", tried.upload)]))]);
    let mut sections = vec![meanings::refiling(frame, refiling)];
    sections.extend(refused.sections(frame));
    sections.push(again);
    frame.render(frame.text(bank::NOT_TRIED_TITLE), sections)
}

/// The summary's first page, with its links led to this estimate's files.
fn figures(frame: &Frame, estimate: &Estimate) -> Vec<Section> {
    let mut sections = sections::estimate(estimate.assessment, frame.language);
    for block in sections.iter_mut().flat_map(|section| &mut section.blocks) {
        if let Block::Links(links) = block {
            links.insert(0, (frame.text(bank::REPORT).to_owned(), SUMMARY.to_owned()));
            links.iter_mut().for_each(|(_, target)| target.insert_str(0, estimate.reports));
        }
    }
    // Whoever has tried contracts has come to see what they do.
    if estimate.assessment.what_if.is_some() && sections.len() > 1 {
        sections.swap(0, 1);
        sections[1].title = frame.text(bank::WITHOUT).to_owned();
    }
    sections
}

fn what_if_forms(frame: &Frame, estimate: &Estimate) -> Section {
    let mut section = frame.section(bank::TRY);
    section.say(frame.text(bank::TRY_HELP));
    let choice = |key: &str, words| (key.to_owned(), frame.text(words).to_owned());
    let rates = estimate
        .floating_rates
        .iter()
        .map(|(currency, rate)| ((*rate).to_owned(), format!("{currency}, {rate}")));
    section.ask(
        Form::new("swap", frame.text(bank::TRY_SWAP))
            .hidden("upload", estimate.upload)
            .heading(frame.text(bank::ONE_SWAP))
            .select(
                "side",
                frame.text(bank::SIDE),
                vec![choice("pay", bank::PAY_FIXED), choice("receive", bank::RECEIVE_FIXED)],
            )
            .required()
            .select("index", frame.text(bank::INDEX), rates.collect())
            .holding(estimate.floating_rates.first().map_or("", |(_, rate)| rate))
            .required()
            .with(Control::Text, "nominal", frame.text(bank::NOMINAL))
            .required()
            .with(Control::Date, "maturity", frame.text(bank::MATURITY))
            .required()
            .with(Control::Text, "fixed", frame.text(bank::FIXED))
            .required()
            .with(Control::Text, "floating", frame.text(bank::FLOATING))
            .hinting(frame.text(bank::FLOATING_HINT)),
    );
    section.ask(list_form(frame, estimate.upload));
    section
}

fn list_form(frame: &Frame, upload: &str) -> Form {
    Form::new("try", frame.text(bank::TRY_LIST))
        .hidden("upload", upload)
        .heading(frame.text(bank::A_LIST))
        .with(Control::Files, "with", frame.text(bank::LISTS_TO_TRY))
        .hinting(frame.text(desk::DROP_HERE))
        .required()
}
