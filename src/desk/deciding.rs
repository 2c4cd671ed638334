//! A decision in three steps: the form, the decision as it would be, and the confirmation.

use std::sync::Arc;

use chrono::NaiveDate;

use super::exchange::{Answer, Done, FormAnswers, Question, page};
use super::job::problems_in;
use super::refusal::Refusal;
use super::visit::{Note, Visit};
use crate::language::phrase::{column, deciding as words, decision_form as label, proposal, remedy};
use crate::language::{Language, Phrase, file_name, printable};
use crate::model::{Addition, ChargeKey, DecisionTerm, Omitted, Terms, Words};
use crate::read::{typed_date, typed_millions, typed_term};
use crate::register::Unobserved;
use crate::report::acts;
use crate::report::decision_sheet::{DecisionSheet, Proposed};
use crate::report::desk::decision_form::{self, PROPOSE, Start, addition_fields, without_field};
use crate::report::desk::{Notice, address, deciding};
use crate::workflow::decide::{self, Decided, Replacement, Step};
use crate::workflow::record;

/// The fields that say what is decided. The form has them in its address, and sends them on.
const SUBJECT: [&str; 4] = ["number", "date", "level", "replaces"];

fn subject(fields: &FormAnswers) -> Result<decide::Request, Refusal> {
    Ok(decide::Request {
        level: fields.level(),
        replaces: fields.text("replaces").parse().ok(),
        ..decide::Request::new(fields.text("number"), fields.given("date")?)
    })
}

pub(super) fn form(visit: &Visit) -> Answer {
    let request = subject(visit.fields())?;
    let start = decide::starting_point(&request, &visit.settings()?, &Unobserved)?;
    let start = Start {
        name: &start.record.name,
        number: &request.number,
        date: request.reporting_date,
        level: start.record.level,
        version: start.record.version,
        assessed: &start.record.figures,
        later: &start.later,
        omissible: &start.omissible,
        waived: &start.waived,
        warnings: &start.warnings,
        versions: start
            .versions
            .iter()
            .map(|record| (record.version, record.figures.amounts.total()))
            .collect(),
        earlier: start.earlier.as_ref(),
        is_correction: request.replaces.is_some(),
        next_number: start.next_number,
    };
    page(decision_form::page(&visit.frame(), &start))
}

pub(super) fn take_answers(visit: &Visit) -> Done {
    decide::preview(read(visit.fields(), visit.language)?, &visit.settings()?, &Unobserved)?;
    let answers = visit.desk.notes.keep(Note { typed: Some(visit.typed(None)), ..Note::default() });
    Ok(visit.path_to(&address::of("draft", &[("answers", &answers)])))
}

fn answers(visit: &Visit) -> Result<(Arc<Note>, FormAnswers), Refusal> {
    let note = visit.desk.notes.get(visit.field("answers")).ok_or(Refusal::NotFound)?;
    let fields = FormAnswers(note.typed.as_ref().ok_or(Refusal::NotFound)?.fields.clone());
    Ok((note, fields))
}

pub(super) fn draft(visit: &Visit) -> Answer {
    let (mut frame, (note, fields)) = (visit.frame(), answers(visit)?);
    if let Some(confirmation) = note.outcome.get() {
        frame.tell(Notice::Done(words::MADE_ALREADY.into()));
        return page(frame.alone(label::THE_DECISION, Some((words::SEE_CONFIRMATION, confirmation.clone()))));
    }
    let form = address::of("decision", &SUBJECT.map(|name| (name, fields.text(name))));
    let form = address::of(&form, &[("note", visit.field("answers"))]);
    let (request, settings) = (read(&fields, visit.language)?, visit.settings()?);
    match decide::preview(request.clone(), &settings, &Unobserved) {
        Ok(decide::DecisionDraft { decision, proposal, all, in_force, findings, .. }) => {
            let proposed = proposal.map(|proposal| Proposed::of(&proposal, None));
            let sheet = DecisionSheet { decision: &decision, all: &all, workbook: None, proposed };
            let draft = deciding::DraftPage {
                sheet,
                in_force: in_force.as_ref(),
                findings: &findings,
                warnings: &decide::starting_point(&request, &settings, &Unobserved)?.warnings,
                answers: visit.field("answers"),
                form,
            };
            page(deciding::draft(&frame, &draft))
        }
        Err(error) => {
            frame.tell(Refusal::from(error).notice());
            page(frame.alone(words::NOT_MADE, Some((words::CHANGE, form))))
        }
    }
}

/// One set of answers gives one decision, however often it is sent.
pub(super) fn decide(visit: &Visit) -> Done {
    let (note, fields) = answers(visit)?;
    if let Some(confirmation) = note.outcome.get() {
        return Ok(visit.path_to(confirmation));
    }
    let decided = decide::decide(read(&fields, visit.language)?, &visit.settings()?, &Unobserved)?;
    Ok(visit.telling(note.outcome.get_or_init(|| address_of(&decided)), notices_of(&decided)))
}

/// The page that confirms a decision, or that shows a proposal.
pub(super) fn address_of(decided: &Decided) -> String {
    let folder = decided.sheet.ancestors().nth(2).map(file_name).unwrap_or_default();
    match &decided.draft.proposal {
        Some(proposal) => address::proposal(&folder, proposal.number),
        None => address::of(
            "decided",
            &[("folder", &folder), ("decision", &decided.draft.decision.number.to_string())],
        ),
    }
}

pub(super) fn notices_of(decided: &Decided) -> Vec<Notice> {
    let mut notices: Vec<Notice> = problems_in(&decided.index).into_iter().map(Notice::Caution).collect();
    let proposed = decided
        .draft
        .proposal
        .iter()
        .map(|it| Words::saying(proposal::Made { number: &it.number.to_string() }));
    notices.extend(proposed.map(Notice::Done));
    notices.push(Notice::Done(Words::of(|language| acts::head(&decided.head, language))));
    notices
}

pub(super) fn typed_day(
    fields: &FormAnswers,
    name: &str,
    label: Phrase,
) -> Result<Option<NaiveDate>, Refusal> {
    fields.optional(Question::new(name, label, remedy::DATE), |typed| typed_date(typed).ok())
}

pub(super) fn confirmation(visit: &Visit) -> Answer {
    let (frame, folder, number) =
        (visit.frame(), visit.field("folder"), visit.fields().given::<u32>("decision")?);
    let rendered = record::browse(&visit.settings()?, &Unobserved, |index| {
        let listed = index.decisions_in(folder).find(|listed| listed.decision.number == number)?;
        Some(deciding::confirmation(&frame, listed, folder))
    })?;
    page(rendered.ok_or(Refusal::NotFound)?)
}

fn read(fields: &FormAnswers, language: Language) -> Result<decide::Request, Refusal> {
    let mut replacements = Vec::new();
    for key in ChargeKey::all() {
        let name = Words::of(|language| key.name(language).to_owned());
        let kronor = fields.optional(Question::new(key.as_str(), name, remedy::MILLIONS), typed_millions)?;
        replacements.extend(kronor.map(|kronor| (key, Replacement::Kronor(kronor))));
    }
    let mut terms = Terms::default();
    for (term, definition) in DecisionTerm::all().map(|term| (term, term.definition())) {
        let question = Question::new(definition.key, definition.question, definition.remedy);
        *terms.of_term(term) = fields.optional(question, |typed| typed_term(term, typed).ok())?;
    }
    let is_ticked = |relief: &Omitted| !fields.text(&without_field(*relief)).is_empty();
    let (subject, version) = (subject(fields)?, fields.given("version")?);
    Ok(decide::Request {
        is_whole: true,
        // A correction names its version. A new decision takes the latest, which must be the one that was seen.
        version: subject.replaces.map(|_| version),
        version_seen: Some(version),
        number_seen: Some(fields.given("decision")?),
        step: if fields.text("step") == PROPOSE { Step::Propose } else { Step::Decide },
        reply_by: typed_day(fields, "reply_by", proposal::REPLY_BY)?,
        effective: typed_day(fields, "effective", column::EFFECTIVE)?,
        replacements,
        without: Some(Omitted::ALL.into_iter().filter(is_ticked).collect()),
        additions: additions(fields)?,
        terms,
        reason: Some(fields.text("reason").to_owned()),
        reference: Some(fields.text("reference").to_owned()),
        made_by: Some(fields.text("by").to_owned()),
        language: subject.replaces.is_none().then_some(language),
        ..subject
    })
}

fn additions(fields: &FormAnswers) -> Result<Vec<Addition>, Refusal> {
    let mut additions = Vec::new();
    let rows = (0..)
        .map(|index| (index, addition_fields(index)))
        .take_while(|(_, [name, _])| fields.contains_key(name));
    for (index, [name, amount]) in
        rows.filter(|(_, row)| row.iter().any(|field| !fields.text(field).is_empty()))
    {
        let number = &(index + 1).to_string();
        let name = Question::new(&name, Words::saying(label::AddedName { number }), remedy::NAME);
        let amount = Question::new(&amount, Words::saying(label::AddedAmount { number }), remedy::MILLIONS);
        additions.push(Addition {
            name: fields.required(name, |typed| (!typed.is_empty()).then(|| printable(typed)))?,
            amount: fields.required(amount, typed_millions)?,
        });
    }
    // As in a correction on the command line, an amount of zero takes the risk away.
    additions.retain(|addition| addition.amount > 0.0);
    Ok(additions)
}
