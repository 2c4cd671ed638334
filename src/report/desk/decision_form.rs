//! The form for a decision or a correction. Its amounts are in millions of kronor.

use anyhow::Result;
use chrono::NaiveDate;

use super::deciding;
use super::frame::Frame;
use crate::language::phrase::{self, column, decision, decision_form as form, proposal};
use crate::language::printable;
use crate::model::{
    ChargeKey, Decision, DecisionTerm, Headline, KnownWarning, Level, Omitted, Snapshot, Term, Terms,
};
use crate::report::document::{
    Control, Emphasis, Form, Section, Table, amount, amount_as_set, missing, reported, text,
};
use crate::report::index;

/// The value of the field `step` for a proposal.
pub(crate) const PROPOSE: &str = "propose";

pub(crate) fn without_field(relief: Omitted) -> String {
    format!("without_{}", relief.key())
}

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
    pub assessed: &'a Snapshot,
    pub later: &'a [(NaiveDate, Snapshot)],
    pub omissible: &'a [Omitted],
    pub waived: &'a [ChargeKey],
    pub warnings: &'a [KnownWarning],
    /// The accepted versions, each with its add-on. A correction may move to another.
    pub versions: Vec<(u32, Option<f64>)>,
    /// The decision to start from, with the terms that were chosen in it.
    pub earlier: Option<&'a (Decision, Terms)>,
    pub is_correction: bool,
    pub next_number: u32,
}

impl Start<'_> {
    /// Each risk, with the parts that the version has, or that the earlier decision set.
    fn charges(&self) -> impl Iterator<Item = ChargeKey> {
        let is_shown = |key: &ChargeKey| {
            matches!(key, ChargeKey::Risk(_))
                || self.assessed.get(Headline::Charge(*key)).or(self.amount_set(*key)).is_some()
        };
        ChargeKey::all().filter(is_shown)
    }

    fn amount_set(&self, key: ChargeKey) -> Option<f64> {
        self.earlier()?.replaced_amounts().find(|(set, _)| *set == key).map(|(_, kronor)| kronor)
    }

    fn has_choice_of_version(&self) -> bool {
        self.is_correction && self.versions.len() > 1
    }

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
    fields.ask(with_grounds(
        frame,
        start,
        with_terms(frame, start, with_amounts(frame, start, with_reliefs(frame, start, ask))),
    ));
    frame.render(&title, vec![amounts(frame, start), deciding::known_warnings(frame, start.warnings), fields])
}

fn amounts(frame: &Frame, start: &Start) -> Section {
    let (language, earlier) = (frame.language, start.earlier());
    let mut table = Table::headed(language, &[column::RISK, decision::ASSESSED]).in_kronor();
    table.columns.extend(start.later.iter().map(|(date, _)| date.to_string()));
    table
        .columns
        .extend(earlier.map(|old| language.fill(decision::Numbered { number: &old.number.to_string() })));
    let at_each_date = |headline: Headline| {
        let own = match headline {
            Headline::Charge(key) if start.waived.contains(&key) => {
                missing(frame.text(phrase::review::WAIVED))
            }
            _ => reported(start.assessed.get(headline), language),
        };
        [own].into_iter().chain(start.later.iter().map(move |(_, figures)| amount(figures.get(headline))))
    };
    for key in start.charges() {
        let decided = earlier.map(|old| amount(old.decided_amount(key)));
        let row = table.row(
            [text(key.name(language))].into_iter().chain(at_each_date(Headline::Charge(key))).chain(decided),
        );
        row.emphasis = if let ChargeKey::Part(_) = key { Emphasis::Detail } else { Emphasis::Plain };
    }
    for addition in earlier.iter().flat_map(|old| &old.additions) {
        let unassessed = (0..=start.later.len()).map(|_| amount(None));
        table.row(
            [text(&addition.name)].into_iter().chain(unassessed).chain([amount_as_set(addition.amount)]),
        );
    }
    let decided = earlier.map(|old| amount(old.total()));
    table.total(
        [text(frame.text(phrase::word::TOTAL))]
            .into_iter()
            .chain(at_each_date(Headline::Total))
            .chain(decided),
    );
    let mut section = Section::new("", "");
    section.say(
        language
            .fill(decision::RestsOn { version: &start.version.to_string(), date: &start.date.to_string() }),
    );
    section.add(table);
    section
}

fn with_reliefs(frame: &Frame, start: &Start, ask: Form) -> Form {
    let mut ask = if start.omissible.is_empty() { ask } else { ask.heading(frame.text(proposal::RELIEFS)) };
    for relief in start.omissible {
        let label = frame.language.fill(proposal::Without { relief: frame.text(relief.name()) });
        let is_left_out = start.earlier().is_some_and(|old| old.without.contains(relief));
        ask = ask.with(Control::Checkbox, &without_field(*relief), &label).holding(if is_left_out {
            "on"
        } else {
            ""
        });
    }
    ask
}

fn hint_for(frame: &Frame, start: &Start, key: ChargeKey) -> String {
    // The amount would be wrong as soon as another version is chosen, or a relief left out.
    let may_change = start.has_choice_of_version() || !start.omissible.is_empty();
    match start.assessed.get(Headline::Charge(key)) {
        Some(kronor) if !may_change => {
            frame.language.fill(form::LeaveEmpty { amount: &frame.language.number(kronor / 1e6, 1) })
        }
        None if start.waived.contains(&key) => frame.text(form::WAIVED).to_owned(),
        None if !start.has_choice_of_version() => frame.text(form::NOT_REPORTED).to_owned(),
        _ => frame.text(form::LEAVE_EMPTY_ANY).to_owned(),
    }
}

fn with_amounts(frame: &Frame, start: &Start, ask: Form) -> Form {
    let (language, earlier) = (frame.language, start.earlier());
    let millions = |kronor: f64| language.for_typing(kronor / 1e6);
    let mut ask = ask.heading(frame.text(form::REPLACED_AMOUNTS));
    for key in start.charges() {
        ask = ask
            .with(Control::Text, key.as_str(), &language.fill(form::InMillions { risk: key.name(language) }))
            .holding(&start.amount_set(key).map(millions).unwrap_or_default());
        if let ChargeKey::Risk(_) = key {
            ask = ask.on_new_row().hinting(&hint_for(frame, start, key));
        }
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
    let terms = start.earlier.map(|(_, terms)| *terms).unwrap_or_default();
    let mut ask = ask.heading(frame.text(form::TERMS));
    for term in DecisionTerm::all() {
        let typed = terms.get(term).map(|percent| frame.language.for_typing(percent));
        ask = ask
            .with(Control::Text, term.definition().key, frame.text(term.definition().question))
            .holding(&typed.unwrap_or_default());
    }
    ask
}

fn with_grounds(frame: &Frame, start: &Start, ask: Form) -> Form {
    let (language, corrected) = (frame.language, start.corrected());
    let steps = [(PROPOSE, proposal::PROPOSE), ("decide", proposal::AT_ONCE)];
    let ask = ask
        .heading(frame.text(form::GROUNDS))
        .select(
            "step",
            frame.text(proposal::STEP),
            steps.map(|(value, words)| (value.to_owned(), frame.text(words).to_owned())).into(),
        )
        .holding(PROPOSE)
        .required()
        .with(Control::Date, "reply_by", frame.text(proposal::REPLY_BY))
        .hinting(frame.text(proposal::REPLY_BY_HINT))
        .with(Control::Date, "effective", frame.text(column::EFFECTIVE))
        .holding(&corrected.map(|old| old.effective.to_string()).unwrap_or_default())
        .hinting(if start.is_correction { "" } else { frame.text(proposal::EFFECTIVE_HINT) })
        .with(Control::Text, "reference", frame.text(decision::REFERENCE))
        .holding(corrected.and_then(|old| old.reference.as_deref()).unwrap_or_default())
        .with(Control::Text, "by", frame.text(phrase::withdrawal::YOUR_NAME))
        .hinting(frame.text(form::BY_HINT));
    let choice = |(version, total): &(u32, Option<f64>)| {
        let total = total.map(|total| format!(": {}", language.kronor(total))).unwrap_or_default();
        (version.to_string(), format!("{} {version}{total}", frame.text(column::VERSION)))
    };
    let ask = if start.has_choice_of_version() {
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
