//! The form for a decision, and the decision as it would be made.

use std::collections::BTreeMap;

use anyhow::Result;

use super::frame::Frame;
use crate::language::phrase::{self, column, decision, desk};
use crate::language::{Phrase, printable};
use crate::model::{Amounts, Decision, KnownWarning, Risk, Severity};
use crate::report::decision_changes;
use crate::report::decision_sheet::{self, Sheet};
use crate::report::document::{Control, Form, Section, Table, Tone, reported, status, text};

/// The form's fields for percentages.
pub(crate) const TERMS: [(&str, Phrase); 5] = [
    ("guidance", desk::GUIDANCE),
    ("leverage_requirement", desk::LEVERAGE_REQUIREMENT),
    ("leverage_guidance", desk::LEVERAGE_GUIDANCE),
    ("cet1_share", desk::CET1_SHARE),
    ("tier1_share", desk::TIER1_SHARE),
];

/// The fields for the name and the amount of each further risk.
pub(crate) const ADDITIONS: [[&str; 2]; 2] =
    [["added_name_1", "added_amount_1"], ["added_name_2", "added_amount_2"]];

/// The form's fields, by name.
type Typed = BTreeMap<String, String>;

pub(crate) fn form(
    frame: &Frame,
    name: &str,
    assessed: &Amounts,
    warnings: &[KnownWarning],
    typed: &Typed,
) -> Result<String> {
    let language = frame.language;
    let mut table = Table::headed(language, &[column::RISK, decision::ASSESSED]).in_kronor();
    for risk in Risk::all() {
        table.row([text(risk.name(language)), reported(assessed.get(risk), language)]);
    }
    table.total([text(language.text(phrase::word::TOTAL)), reported(assessed.total(), language)]);
    let value = |name: &str| typed.get(name).map_or("", String::as_str);
    let mut amounts = Section::new("", "");
    amounts.say(language.fill(decision::RestsOn { version: value("version"), date: value("date") }));
    amounts.add(table);
    frame.render(&printable(name), vec![amounts, known_warnings(frame, warnings), fields(frame, typed)])
}

pub(crate) fn draft(
    frame: &Frame,
    sheet: &Sheet,
    in_force: Option<&Decision>,
    typed: &Typed,
) -> Result<String> {
    let (language, draft) = (frame.language, sheet.decision);
    let mut sections = decision_sheet::sections(sheet, language)?;
    sections.extend(in_force.map(|old| changes(frame, old, draft)));
    let mut commit = frame.section(desk::DECIDE);
    commit.say(format!("{}: {}.", language.text(column::EFFECTIVE), draft.effective));
    let form = Form::new("decide", language.text(desk::COMMIT)).hidden("decision", &draft.number.to_string());
    commit.ask(typed.iter().fold(form, |form, (name, value)| form.hidden(name, value)));
    sections.extend([known_warnings(frame, &draft.warnings), commit, fields(frame, typed)]);
    frame.render(&printable(draft.name.as_ref().unwrap_or(&draft.institution)), sections)
}

fn changes(frame: &Frame, old: &Decision, new: &Decision) -> Section {
    let mut rows = decision_changes::rows(old, new, frame.language).into_iter();
    let mut table = Table::new("", rows.next().unwrap_or_default());
    for row in rows {
        table.row(row.into_iter().map(text));
    }
    let mut section = frame.section(decision::WHAT_CHANGES);
    section.add(table);
    section
}

fn known_warnings(frame: &Frame, warnings: &[KnownWarning]) -> Section {
    let (language, mut section) = (frame.language, frame.section(phrase::section::WARNINGS));
    let columns = [column::SEVERITY, column::PLACE, column::MESSAGE, column::CODE, column::EXPLANATION];
    let mut table = Table { is_prose: true, ..Table::headed(language, &columns) };
    for warning in warnings {
        table.row([
            status(Severity::Warning.name(language), Tone::Caution),
            text(warning.place()),
            text(&warning.message),
            text(&warning.code),
            text(warning.explanation.as_deref().unwrap_or_default()),
        ]);
    }
    section.add(table);
    if warnings.is_empty() {
        section.say(language.text(phrase::finding::NO_WARNINGS));
    }
    section
}

fn fields(frame: &Frame, typed: &Typed) -> Section {
    let language = frame.language;
    let value = |name: &str| typed.get(name).map_or("", String::as_str);
    let words = |(name, label): (&'static str, Phrase)| (name, language.text(label).to_owned());
    let risks =
        Risk::all().map(|risk| (risk.key(), language.fill(desk::Instead { risk: risk.name(language) })));
    let additions = ADDITIONS
        .into_iter()
        .flat_map(|[name, amount]| [(name, desk::ADDED_NAME), (amount, desk::ADDED_AMOUNT)]);
    let texts = [("by", decision::MADE_BY), ("reference", decision::REFERENCE), ("reason", column::REASON)]
        .map(words)
        .into_iter()
        .chain(risks)
        .chain(TERMS.into_iter().chain(additions).map(words));

    let form = Form::new("draft", language.text(desk::SHOW_DRAFT));
    let form = ["number", "date", "level", "version"]
        .into_iter()
        .fold(form, |form, name| form.hidden(name, value(name)));
    let form = form
        .with(Control::Date, "effective", language.text(column::EFFECTIVE))
        .holding(value("effective"))
        .required();
    let mut section = frame.section(desk::TERMS);
    section.ask(
        texts.fold(form, |form, (name, label)| form.with(Control::Text, name, &label).holding(value(name))),
    );
    section
}
