//! The bank's first page, and its own estimate of a workbook.

use anyhow::Result;

use super::frame::Frame;
use super::{cells, filling};
use crate::assessment::Assessment;
use crate::language::phrase::{bank, desk};
use crate::model::Excerpt;
use crate::report::SUMMARY;
use crate::report::document::{Block, Control, Form, Section};
use crate::report::sections::{self, findings, reconciliation};

pub(crate) fn page(frame: &Frame) -> Result<String> {
    let mut opening = Section::new("", "");
    opening.say(frame.text(bank::INTRO));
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
    /// The names of the lists that are tried on it.
    pub tried: &'a [String],
    /// Each currency and reference rate that a swap can be tried in.
    pub floating_rates: &'a [(&'static str, &'static str)],
    /// If the workbook was filled in here.
    pub filled: Option<filling::FillResult<'a>>,
}

pub(crate) fn estimate(frame: &Frame, estimate: &Estimate) -> Result<String> {
    let (language, assessment) = (frame.language, estimate.assessment);
    let mut sections =
        Vec::from_iter(estimate.filled.iter().flat_map(|filled| filling::opening(frame, filled)));
    let mut verdict = findings::verdict(assessment, &assessment.findings, language);
    if let Some(review) = &assessment.review {
        verdict.say(reconciliation::checked_against(assessment, review, review.earlier_date, language));
    }
    if assessment.provenance.market.is_none() && assessment.is_accepted()
        || !assessment.awaited_rates().is_empty()
    {
        verdict.warn(frame.text(bank::NO_RATES));
    }
    if !estimate.tried.is_empty() {
        verdict.warn(language.fill(bank::Tried { lists: &estimate.tried.join(", ") }));
    }
    sections.push(verdict);
    sections.extend(figures(frame, estimate));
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
    if !estimate.tried.is_empty() && sections.len() > 1 {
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
    section.ask(
        Form::new("try", frame.text(bank::TRY_LIST))
            .hidden("upload", estimate.upload)
            .heading(frame.text(bank::A_LIST))
            .with(Control::Files, "with", frame.text(bank::LISTS_TO_TRY))
            .hinting(frame.text(desk::DROP_HERE))
            .required(),
    );
    section
}
