//! Findings, for the summary and for the receipt.

use super::section;
use crate::assessment::Assessment;
use crate::language::Language;
use crate::model::{Finding, Severity};
use crate::report::document::{Block, Figure, Section, Shown, Table, Tone, status, text};

fn table(findings: impl IntoIterator<Item = Finding>, language: Language) -> Table {
    let mut table =
        Table { is_prose: true, ..Table::titled(language, "", &["severity", "place", "message", "code"]) };
    for finding in findings {
        let tone = match finding.severity() {
            Severity::Error => Tone::Bad,
            Severity::Warning => Tone::Caution,
            Severity::Note => Tone::Muted,
        };
        let cells = [text(finding.location(language)), text(finding.message(language)), text(finding.code())];
        table.row([status(finding.severity().name(language), tone)].into_iter().chain(cells));
    }
    table
}

fn only(assessment: &Assessment, severity: Severity) -> impl Iterator<Item = Finding> {
    assessment.findings().into_iter().filter(move |finding| finding.severity() == severity)
}

pub(super) fn warnings(assessment: &Assessment, language: Language) -> Section {
    let mut section = section(language, "warnings", "summary");
    let warnings: Vec<Finding> = only(assessment, Severity::Warning).collect();
    if warnings.is_empty() {
        section.say(language.text("finding.no_warnings"));
    }
    // The summary sheet's columns are too narrow for the page's table.
    let mut lines = Table::titled(language, "", &["message"]).shown(Shown::InWorkbook);
    for warning in &warnings {
        lines.row([text(warning.one_line(language))]);
    }
    section.add(table(warnings, language).shown(Shown::OnPage));
    section.add(lines);
    section
}

pub(super) fn notes(assessment: &Assessment, language: Language) -> Section {
    let mut section = section(language, "notes", "findings").shown(Shown::OnPage);
    section.add(table(only(assessment, Severity::Note), language));
    section
}

pub(in crate::report) fn all(assessment: &Assessment, language: Language) -> Section {
    let mut section = section(language, "findings", "findings");
    section.add(table(assessment.findings(), language));
    if section.blocks.is_empty() {
        section.say(language.text("finding.none"));
    }
    section
}

/// Accepted or rejected, in large type, with what to do next.
pub(in crate::report) fn verdict(assessment: &Assessment, language: Language) -> Section {
    let (errors, warnings) =
        (assessment.count(Severity::Error).to_string(), assessment.count(Severity::Warning).to_string());
    let (key, advice, tone) = match assessment.is_accepted() {
        false => ("status.rejected", "finding.mend", Tone::Bad),
        true if assessment.count(Severity::Warning) > 0 => ("status.accepted", "finding.look", Tone::Good),
        true => ("status.accepted", "finding.nothing_to_do", Tone::Good),
    };
    let notes = vec![
        language.fill("finding.counts", &[("errors", &errors), ("warnings", &warnings)]),
        language.text(advice).to_owned(),
    ];
    let mut section = section(language, "", "summary");
    let figure = Figure {
        label: assessment.file_name(),
        value: language.text(key).to_owned(),
        notes,
        tone: Some(tone),
    };
    section.blocks.push(Block::Figures(vec![figure]));
    section
}
