//! The form for a decision or a correction. Its amounts are in millions of kronor.

use anyhow::Result;
use chrono::NaiveDate;

use super::deciding;
use super::frame::Frame;
use crate::language::phrase::{self, column, decision, decision_form as form};
use crate::language::{Phrase, printable};
use crate::model::{Amounts, Decision, KnownWarning, Level, Risk, Term, Terms};
use crate::report::document::{Control, Form, Section, Table, amount, reported, text};
use crate::report::index;

/// The fields for percentages, in the order of [`Terms::named`].
pub(crate) const TERMS: [(&str, Phrase); 5] = [
    ("guidance", form::GUIDANCE),
    ("leverage_requirement", form::LEVERAGE_REQUIREMENT),
    ("leverage_guidance", form::LEVERAGE_GUIDANCE),
    ("cet1_share", form::CET1_SHARE),
    ("tier1_share", form::TIER1_SHARE),
];

/// The fields for the name and the amount of a further risk.
pub(crate) fn addition_fields(index: usize) -> [String; 2] {
    [format!("added_name_{}", index + 1), format!("added_amount_{}", index + 1)]
}

/// The form has this many rows beyond those that are filled in, and gets more each time that it comes back.
const EMPTY_ADDITIONS: usize = 2;

/// What the form starts from.
pub(crate) struct Start<'a> {
    pub name: &'a str,
    pub number: &'a str,
    pub date: NaiveDate,
    pub level: Level,
    pub version: u32,
    pub assessed: &'a Amounts,
    pub warnings: &'a [KnownWarning],
    /// The accepted versions, each with its add-on. A correction may move to another.
    pub versions: Vec<(u32, Option<f64>)>,
    /// The decision to start from, with the terms that were chosen in it.
    pub earlier: Option<&'a (Decision, Terms)>,
    pub is_correction: bool,
    pub next_number: u32,
    pub today: NaiveDate,
}

impl Start<'_> {
    fn earlier(&self) -> Option<&Decision> {
        self.earlier.map(|(decision, _)| decision)
    }

    fn corrected(&self) -> Option<&Decision> {
        self.earlier().filter(|_| self.is_correction)
    }
}

pub(crate) fn page(frame: &Frame, start: &Start) -> Result<String> {
    let language = frame.language;
    let name = &index::name_at_level(start.name, start.level, language);
    let title = match start.corrected() {
        Some(old) => language.fill(form::CorrectionTitle { number: &old.number.to_string(), name }),
        None => language.fill(form::Title { name }),
    };
    let mut fields = frame.section(form::THE_DECISION);
    if let Some(old) = start.earlier() {
        let number = &old.number.to_string();
        fields.say(match start.is_correction {
            true => language.fill(form::StartsAsCorrection { number }),
            false => language.fill(form::StartsFrom { number, date: &old.effective.to_string() }),
        });
        if !start.is_correction && old.replaced_amounts().next().is_some() {
            fields.warn(language.fill(form::CarriesAmounts { number }));
        }
    }
    let ask = Form::new("draft", frame.text(form::CONTINUE))
        .hidden("number", start.number)
        .hidden("date", &start.date.to_string())
        .hidden("level", start.level.key())
        .hidden("replaces", &start.corrected().map(|old| old.number.to_string()).unwrap_or_default())
        .hidden("decision", &start.next_number.to_string());
    fields.ask(with_grounds(frame, start, with_terms(frame, start, with_amounts(frame, start, ask))));
    frame.render(&title, vec![amounts(frame, start), deciding::known_warnings(frame, start.warnings), fields])
}

fn amounts(frame: &Frame, start: &Start) -> Section {
    let (language, earlier) = (frame.language, start.earlier());
    let mut table = Table::headed(language, &[column::RISK, decision::ASSESSED]).in_kronor();
    table
        .columns
        .extend(earlier.map(|old| language.fill(decision::Numbered { number: &old.number.to_string() })));
    for risk in Risk::all() {
        let decided = amount(earlier.and_then(|old| old.decided.get(risk)));
        table.row([text(risk.name(language)), reported(start.assessed.get(risk), language), decided]);
    }
    for addition in earlier.iter().flat_map(|old| &old.additions) {
        table.row([text(&addition.name), amount(None), amount(addition.amount)]);
    }
    table.total([
        text(frame.text(phrase::word::TOTAL)),
        reported(start.assessed.total(), language),
        amount(earlier.map(Decision::total)),
    ]);
    let mut section = Section::new("", "");
    section.say(
        language
            .fill(decision::RestsOn { version: &start.version.to_string(), date: &start.date.to_string() }),
    );
    section.add(table);
    section
}

fn with_amounts(frame: &Frame, start: &Start, ask: Form) -> Form {
    let (language, earlier) = (frame.language, start.earlier());
    let millions = |kronor: f64| language.for_typing(kronor / 1e6);
    let mut ask = ask.heading(frame.text(form::REPLACED_AMOUNTS));
    for risk in Risk::all() {
        let replaced = earlier.and_then(|old| old.replaced_amounts().find(|(replaced, _)| *replaced == risk));
        let hint = match start.assessed.get(risk) {
            Some(kronor) => language.fill(form::LeaveEmpty { amount: &language.number(kronor / 1e6, 1) }),
            None => frame.text(form::NOT_REPORTED).to_owned(),
        };
        ask = ask
            .with(Control::Text, risk.key(), &language.fill(form::InMillions { risk: risk.name(language) }))
            .hinting(&hint)
            .holding(&replaced.map(|(_, kronor)| millions(kronor)).unwrap_or_default());
    }
    ask = ask.heading(frame.text(form::FURTHER_RISKS));
    let additions = earlier.map_or(&[][..], |old| &old.additions);
    let typed = |index: &usize| frame.typed.as_ref()?.fields.get(&addition_fields(*index)[0]);
    let typed_rows = (0..)
        .take_while(|index| typed(index).is_some())
        .filter(|index| typed(index).is_some_and(|name| !name.is_empty()));
    let filled = typed_rows.last().map_or(0, |index| index + 1).max(additions.len());
    for index in 0..filled + EMPTY_ADDITIONS {
        let ([name, amount], addition, number) =
            (addition_fields(index), additions.get(index), &(index + 1).to_string());
        ask = ask
            .with(Control::Text, &name, &language.fill(form::AddedName { number }))
            .on_new_row()
            .holding(&addition.map(|addition| printable(&addition.name)).unwrap_or_default())
            .with(Control::Text, &amount, &language.fill(form::AddedAmount { number }))
            .holding(&addition.map(|addition| millions(addition.amount)).unwrap_or_default());
    }
    ask
}

fn with_terms(frame: &Frame, start: &Start, ask: Form) -> Form {
    let terms = start.earlier.map(|(_, terms)| *terms).unwrap_or_default().named();
    TERMS.into_iter().zip(terms).fold(
        ask.heading(frame.text(form::TERMS)),
        |ask, ((name, label), (_, percent))| {
            ask.with(Control::Text, name, frame.text(label))
                .holding(&percent.map(|percent| frame.language.for_typing(percent)).unwrap_or_default())
        },
    )
}

fn with_grounds(frame: &Frame, start: &Start, ask: Form) -> Form {
    let (language, corrected) = (frame.language, start.corrected());
    let ask = ask
        .heading(frame.text(form::GROUNDS))
        .with(Control::Date, "effective", frame.text(column::EFFECTIVE))
        .holding(&corrected.map_or(start.today, |old| old.effective).to_string())
        .required()
        .with(Control::Text, "reference", frame.text(decision::REFERENCE))
        .holding(corrected.and_then(|old| old.reference.as_deref()).unwrap_or_default())
        .with(Control::Text, "by", frame.text(decision::MADE_BY))
        .hinting(frame.text(form::BY_HINT));
    let choice = |(version, total): &(u32, Option<f64>)| {
        let total = total.map(|total| format!(": {}", language.kronor(total))).unwrap_or_default();
        (version.to_string(), format!("{} {version}{total}", frame.text(column::VERSION)))
    };
    let ask = if start.is_correction && start.versions.len() > 1 {
        let choices = start.versions.iter().map(choice).collect();
        ask.select("version", frame.text(form::VERSION), choices)
            .holding(&start.version.to_string())
            .required()
    } else {
        ask.hidden("version", &start.version.to_string())
    };
    let ask = ask.with(Control::Line, "reason", frame.text(column::REASON));
    if start.is_correction {
        ask.hinting(frame.text(form::CORRECTION_REASON_HINT)).required()
    } else {
        ask.hinting(frame.text(form::REASON_HINT))
    }
}
