//! The table of decisions, with the days that each is in force.

use super::entries::{ListedDecision, name_at_level};
use crate::language::Language;
use crate::language::phrase::{self, column};
use crate::model::{Decision, Period, Risk};
use crate::report::document::{Cell, Section, Table, Tone, amount, decimal, link, percent, status, text};

pub(super) fn decisions(decisions: &[ListedDecision], language: Language) -> Section {
    let mut columns =
        vec![column::INSTITUTION, column::NUMBER, phrase::decision::SHEET, column::DATE, column::VERSION];
    columns.extend([column::EFFECTIVE, phrase::index::IN_FORCE]);
    columns.extend(Risk::all().map(|risk| risk.names().column));
    columns.extend([column::ADDITIONS, column::TOTAL, column::SHARE_OF_REA, column::REASON]);
    let mut table =
        Table::headed(language, &columns).in_kronor().noting(language.text(phrase::index::DECISIONS_NOTE));
    for ListedDecision { decision, period, sheet, .. } in decisions {
        let mut cells = vec![
            text(name_at_level(decision.name.as_deref().unwrap_or_default(), decision.level, language)),
            text(&decision.institution),
            link(decision.number.to_string(), sheet),
            text(decision.reporting_date),
            decimal(f64::from(decision.version), 0),
            text(decision.effective),
            in_force(*period, language),
        ];
        cells.extend(Risk::all().map(|risk| amount(decision.decided.get(risk))));
        cells.extend([
            amount(decision.other()),
            amount(decision.total()),
            percent(decision.share_of_rea(decision.total()), 2),
            text(in_words(decision, language)),
        ]);
        table.row(cells);
    }
    let mut section = Section::titled(language, phrase::section::DECISIONS, phrase::sheet::DECISIONS);
    section.add(table);
    section
}

pub(in crate::report) fn in_force(period: Period, language: Language) -> Cell {
    match period {
        Period::Withdrawn => status(language.text(phrase::index::WITHDRAWN), Tone::Bad),
        Period::Replaced(by) => {
            status(language.fill(phrase::index::ReplacedBy { number: &by.to_string() }), Tone::Bad)
        }
        Period::Displaced(by) => text(language.fill(phrase::index::DisplacedBy { number: &by.to_string() })),
        Period::Until(Some(day)) => text(language.fill(phrase::index::Until { date: &day.to_string() })),
        Period::Until(None) => text(language.text(phrase::index::UNTIL_FURTHER_NOTICE)),
    }
}

pub(in crate::report) fn in_words(decision: &Decision, language: Language) -> String {
    let mut sentences = Vec::new();
    sentences.extend(decision.reference.as_ref().map(|reference| format!("{reference}.")));
    sentences.extend(
        decision.replaces.map(|old| language.fill(phrase::index::Replaces { number: &old.to_string() })),
    );
    if !decision.warnings.is_empty() {
        sentences.push(
            language.fill(phrase::index::DecidedDespite { count: &decision.warnings.len().to_string() }),
        );
    }
    for relief in &decision.without {
        sentences
            .push(language.fill(phrase::review::DecidedWithout { reliefs: language.text(relief.name()) }));
    }
    for (key, _) in decision.replaced_amounts() {
        sentences.push(language.fill(phrase::index::Replaced { part: key.name(language) }));
    }
    for addition in &decision.additions {
        sentences.push(format!("{}: {}.", addition.name, language.kronor(addition.amount)));
    }
    sentences.extend(decision.reason.clone());
    sentences.join(" ")
}
