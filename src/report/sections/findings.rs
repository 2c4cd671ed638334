//! Findings, for the summary and for the receipt.

use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase, shortened};
use crate::model::{Finding, Findings, Severity};
use crate::report::document::{Block, Figure, Section, Shown, Table, Tone, status, text};

pub(in crate::report) fn table(findings: impl IntoIterator<Item = Finding>, language: Language) -> Table {
    let mut table = Table {
        is_prose: true,
        ..Table::headed(
            language,
            &[column::SEVERITY, column::PLACE, column::MESSAGE, column::CODE, column::EXPLANATION],
        )
    };
    for finding in findings {
        let tone = match finding.severity() {
            Severity::Error => Tone::Bad,
            Severity::Warning => Tone::Caution,
            Severity::Note => Tone::Muted,
        };
        let cells = [
            text(finding.location(language)),
            text(finding.message(language)),
            text(finding.code()),
            text(finding.explanation().unwrap_or_default()),
        ];
        table.row([status(finding.severity().name(language), tone)].into_iter().chain(cells));
    }
    table
}

fn only(assessment: &Assessment, severity: Severity) -> impl Iterator<Item = Finding> {
    assessment.findings().into_iter().filter(move |finding| finding.severity() == severity)
}

/// More, or longer ones, would not fit the first page.
const WARNINGS_ON_FIRST_PAGE: usize = 3;
const LONGEST_ON_FIRST_PAGE: usize = 300;

fn fits_first_page(warnings: &[Finding], language: Language) -> bool {
    let length = |warning: &Finding| warning.one_line(language).chars().count();
    warnings.len() <= WARNINGS_ON_FIRST_PAGE
        && warnings.iter().all(|warning| length(warning) <= LONGEST_ON_FIRST_PAGE)
}

pub(super) fn warnings(assessment: &Assessment, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::WARNINGS, phrase::sheet::SUMMARY);
    let warnings: Vec<Finding> = only(assessment, Severity::Warning).collect();
    if warnings.is_empty() {
        section.say(language.text(phrase::finding::NO_WARNINGS));
    }
    if let Some(review) = &assessment.review {
        section.say(super::reconciliation::checked_against(
            assessment,
            review,
            review.earlier_date,
            language,
        ));
    }
    // The summary sheet's columns are too narrow for the page's table.
    let mut lines = Table::headed(language, &[column::MESSAGE]).shown(Shown::InWorkbook);
    for warning in &warnings {
        lines.row([text(warning.one_line(language))]);
    }
    if fits_first_page(&warnings, language) {
        section.add(table(warnings, language).shown(Shown::OnPage));
    } else {
        section.add(first_of(&warnings, language).shown(Shown::OnPage));
    }
    section.add(lines);
    section
}

fn first_of(warnings: &[Finding], language: Language) -> Table {
    let mut table = Table {
        is_prose: true,
        ..Table::headed(language, &[column::SEVERITY, column::PLACE, column::MESSAGE])
    };
    for warning in warnings.iter().take(WARNINGS_ON_FIRST_PAGE) {
        let words = shortened(&warning.one_line(language), LONGEST_ON_FIRST_PAGE);
        table.row([status(Severity::Warning.name(language), Tone::Caution), text(""), text(words)]);
    }
    let count = &warnings.len().to_string();
    table.row([
        status("…", Tone::Muted),
        text(""),
        text(language.fill(phrase::summary::AllWarningsBelow { count })),
    ]);
    table
}

/// Empty if the first page has them all in full.
pub(super) fn all_warnings(assessment: &Assessment, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::ALL_WARNINGS, phrase::sheet::FINDINGS)
        .shown(Shown::OnPage);
    let warnings: Vec<Finding> = only(assessment, Severity::Warning).collect();
    if !fits_first_page(&warnings, language) {
        section.add(table(warnings, language));
    }
    section
}

pub(super) fn notes(assessment: &Assessment, language: Language) -> Section {
    let mut section =
        Section::titled(language, phrase::section::NOTES, phrase::sheet::FINDINGS).shown(Shown::OnPage);
    section.add(table(only(assessment, Severity::Note), language));
    section
}

pub(in crate::report) fn all(findings: &Findings, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::FINDINGS, phrase::sheet::FINDINGS);
    section.add(table(findings.sorted(), language));
    if section.blocks.is_empty() {
        section.say(language.text(phrase::finding::NONE));
    }
    section
}

/// Accepted or rejected, in large type, with what to do next.
pub(in crate::report) fn verdict(
    assessment: &Assessment,
    findings: &Findings,
    language: Language,
) -> Section {
    let errors = findings.count(Severity::Error).to_string();
    let warnings = findings.count(Severity::Warning).to_string();
    let (key, advice, tone) = match assessment.is_accepted() {
        false if !assessment.awaited_rates().is_empty() => {
            (phrase::status::WAITING, phrase::finding::AWAIT_RATES, Tone::Caution)
        }
        false => (phrase::status::REJECTED, phrase::finding::MEND, Tone::Bad),
        true if findings.count(Severity::Warning) > 0 => {
            (phrase::status::IN_DOUBT, phrase::finding::LOOK, Tone::Caution)
        }
        true => (phrase::status::ACCEPTED, phrase::finding::NOTHING_TO_DO, Tone::Good),
    };
    let notes = vec![
        language.fill(phrase::finding::Counts { errors: &errors, warnings: &warnings }),
        language.text(advice).to_owned(),
    ];
    let mut section = Section::untitled(language, phrase::sheet::SUMMARY);
    let figure = Figure {
        label: assessment.file_name(),
        value: language.text(key).to_owned(),
        notes,
        tone: Some(tone),
    };
    section.blocks.push(Block::Figures(vec![figure]));
    section
}
