//! The add-on before and after further contracts.

use super::findings;
use super::subject::Subject;
use crate::language::phrase::{self, column};
use crate::model::{ChargeKey, Part, Risk};
use crate::report::document::{Section, Table, amount, reported, text};
use crate::report::wording;
use crate::rules::what_if::change;

pub(super) fn section(Subject { assessment, figures, language }: Subject) -> Option<Section> {
    let what_if = assessment.what_if.as_ref()?;
    let mut section = Section::titled(language, phrase::section::WHAT_IF, phrase::section::WHAT_IF);
    let mut table =
        Table::headed(language, &[column::RISK, column::NOW, phrase::what_if::WITH, column::CHANGE])
            .in_kronor();
    let line = |name: &str, before: Option<f64>, after: Option<f64>| {
        [text(name), reported(before, language), reported(after, language), amount(change(before, after))]
    };
    let parts = [Some(Part::Gap), what_if.has_holdings.then_some(Part::CreditSpread), Some(Part::BasisRisk)];
    for key in parts.into_iter().flatten().map(ChargeKey::Part).chain([ChargeKey::Risk(Risk::Market)]) {
        if let Some(after) = what_if.add_on.amount_of(key) {
            table.row(line(key.name(language), figures.add_on.amount_of(key), Some(after)));
        }
    }
    table.total(line(language.text(phrase::summary::TOTAL), figures.add_on.total(), what_if.add_on.total()));
    section.add(table);
    section.say(wording::what_if_scope(what_if, language));
    section.add(findings::table(what_if.remarks.iter().cloned(), language));
    Some(section)
}
