//! One filed version: its status, and its findings in their cells.

use std::collections::HashSet;

use anyhow::Result;

use super::frame::Frame;
use super::{address, cells};
use crate::assessment::Assessment;
use crate::journal::Status;
use crate::language::phrase::{column, desk, version, withdrawal};
use crate::language::printable;
use crate::model::{Excerpt, Field, Finding, Lesson, Taught, Term};
use crate::report::SUMMARY;
use crate::report::document::{Block, Figure, Form, Section};
use crate::report::index::{self, IndexEntry};

/// The version's workbook, read again.
pub(crate) struct Reread {
    /// With the settings that it was filed with.
    pub as_filed: Assessment,
    /// They go with its findings.
    pub excerpts: Vec<Option<Excerpt>>,
    /// `None` if it must not be filed again.
    pub today: Option<Assessment>,
    pub taught: Vec<Taught>,
}

impl Reread {
    fn is_taught(&self, lesson: &Lesson) -> bool {
        self.taught.iter().any(|word| word.group == lesson.group && word.name == lesson.name)
    }
}

/// Without `reading`, its kept inputs are gone.
pub(crate) fn page(frame: &Frame, entry: &IndexEntry, reading: Option<&Reread>) -> Result<String> {
    let (language, IndexEntry { version: own, record, .. }, last) = (frame.language, entry, entry.last());
    let is_last = last.is(own) || last.order() < own.order();
    let (words, tone) = index::name_and_tone(if is_last { entry.status() } else { Status::of(own) });
    let total = record.figures.amounts.total();
    let add_on = total.map(|total| format!("{}: {}", frame.text(column::ADD_ON), language.kronor(total)));
    let mut opening = Section::new("", "");
    opening.blocks.push(Block::Figures(vec![Figure {
        label: printable(&record.file),
        value: frame.text(words).to_owned(),
        notes: add_on.into_iter().chain([index::remarks(entry, language)]).collect(),
        tone: Some(tone),
    }]));
    let later = (!is_last).then(|| (frame.text(version::SEE_LAST), address::findings(last)));
    if later.is_some() {
        opening.warn(language.fill(version::HasLater { version: &last.record.version.to_string() }));
    }
    let withdraw = if own.withdrawn.is_some() { withdrawal::UNDO } else { withdrawal::WITHDRAW };
    opening.link(later.into_iter().chain([
        (frame.text(desk::SUMMARY), address::file(&format!("{}/{SUMMARY}", entry.folder))),
        (frame.text(desk::OWN_WORKBOOK), address::own_workbook(own)),
        (frame.text(desk::TO_INSTITUTION), address::institution(&entry.institution.folder)),
        (frame.text(withdraw), address::withdrawal_of_version(own)),
    ]));
    if let Some(form) = address::new_decision(own)
        .filter(|_| entry.case.is_some_and(|case| case.decision.is_none() && case.proposal.is_none()))
    {
        opening.show(frame.next(desk::DECIDE, form));
    }
    let mut sections = vec![opening];
    match reading {
        Some(reading) => sections.extend(findings(frame, entry, reading)),
        None => sections[0].warn(frame.text(version::REMOVED)),
    }
    if entry.case.is_some() && record.accepted && own.has_unreviewed_warnings() {
        sections.push(super::notes::review_of(frame, own));
    }
    let mut facts =
        Vec::from_iter(record.date.map(|date| (Field::ReportingDate.label(language), date.to_string())));
    facts
        .extend(record.number.as_deref().map(|it| (Field::InstitutionNumber.label(language), printable(it))));
    facts.push((frame.text(column::VERSION), record.version.to_string()));
    frame.render_with_facts(&entry.name(language), facts, sections)
}

fn findings(frame: &Frame, entry: &IndexEntry, reading: &Reread) -> Vec<Section> {
    let (language, record) = (frame.language, entry.record);
    let fields = address::fields_of(&entry.version.key());
    let on_version = |form: Form| fields.iter().fold(form, |form, (name, value)| form.hidden(name, value));
    let lesson_in = |finding: &Finding| Lesson::from(finding, language).filter(|_| reading.today.is_some());
    let found = reading.as_filed.findings();
    let (taught, untaught): (Vec<_>, Vec<_>) =
        found.iter().filter_map(lesson_in).partition(|lesson| reading.is_taught(lesson));

    let mut advice = Section::new("", "");
    if reading.as_filed.is_accepted() != record.accepted {
        advice.warn(frame.text(version::SEE_SUMMARY));
    }
    let is_other_today = |today: &Assessment| {
        today.is_accepted() != record.accepted || !today.snapshot().agrees_with(&record.figures)
    };
    if !taught.is_empty() || reading.today.as_ref().is_some_and(is_other_today) {
        advice.warn(frame.text(version::OTHERWISE_TODAY));
        advice.ask(on_version(Form::new("again", frame.text(version::FILE_AGAIN))));
    }
    if !untaught.is_empty() {
        advice.warn(frame.text(version::TEACH_HELP));
    }
    let mut asked = HashSet::new();
    let ask = |finding: &Finding| {
        let Lesson { group, name, meanings } = lesson_in(finding).filter(|lesson| {
            !reading.is_taught(lesson) && asked.insert((lesson.group, lesson.name.clone()))
        })?;
        let form = on_version(Form::new("teach", frame.text(version::TEACH)))
            .hidden("group", group)
            .hidden("name", &name);
        Some(form.select("key", &language.fill(desk::Means { name: &name }), meanings).required())
    };
    [advice].into_iter().chain(cells::sections(frame, found, &reading.excerpts, ask)).collect()
}
