//! One filed version: its status, and its findings in their cells.

use std::collections::HashSet;

use anyhow::Result;

use super::frame::Frame;
use super::{address, cells};
use crate::assessment::Assessment;
use crate::language::phrase::{column, desk, version};
use crate::language::printable;
use crate::model::{Excerpt, Field, Finding, Lesson, Taught, Term};
use crate::report::SUMMARY;
use crate::report::document::{Block, Figure, Form, Section};
use crate::report::index::{self, Index, IndexEntry};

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

/// Without `reading`, its workbook has been removed.
pub(crate) fn page(
    frame: &Frame,
    index: &Index,
    entry: &IndexEntry,
    reading: Option<&Reread>,
) -> Result<String> {
    let language = frame.language;
    let (words, tone) = entry.status();
    let add_on = entry
        .figures
        .amounts
        .total()
        .map(|total| format!("{}: {}", frame.text(column::ADD_ON), language.kronor(total)));
    let mut opening = Section::new("", "");
    opening.blocks.push(Block::Figures(vec![Figure {
        label: printable(entry.file),
        value: frame.text(words).to_owned(),
        notes: add_on.into_iter().chain([index::remarks(entry, language)]).collect(),
        tone: Some(tone),
    }]));
    let last = index.last_of(entry);
    let later =
        (last.version != entry.version).then(|| (frame.text(version::SEE_LAST), address::findings(last)));
    if later.is_some() {
        opening.warn(language.fill(version::HasLater { version: &last.version.to_string() }));
    }
    opening.link(later.into_iter().chain([
        (frame.text(desk::SUMMARY), address::file(&format!("{}/{SUMMARY}", entry.folder))),
        (frame.text(desk::OWN_WORKBOOK), address::own_workbook(entry)),
        (frame.text(desk::TO_INSTITUTION), address::institution(entry.institution_folder())),
    ]));
    if let Some(form) =
        address::new_decision(entry).filter(|_| index.is_current(entry) && entry.decision.is_none())
    {
        opening.show(frame.next(desk::DECIDE, form));
    }
    let mut sections = vec![opening];
    match reading {
        Some(reading) => sections.extend(findings(frame, entry, reading)),
        None => sections[0].warn(frame.text(version::REMOVED)),
    }
    let mut facts =
        Vec::from_iter(entry.date.map(|date| (Field::ReportingDate.label(language), date.to_string())));
    facts.extend(entry.number.map(|number| (Field::InstitutionNumber.label(language), printable(number))));
    facts.push((frame.text(column::VERSION), entry.version.to_string()));
    frame.render_with_facts(&index::name_at_level(entry.name, entry.level, language), facts, sections)
}

fn findings(frame: &Frame, entry: &IndexEntry, reading: &Reread) -> Vec<Section> {
    let language = frame.language;
    let on_version = |form: Form| {
        form.hidden("folder", entry.institution_folder())
            .hidden("date", &entry.date.map(|date| date.to_string()).unwrap_or_default())
            .hidden("version", &entry.version.to_string())
    };
    let lesson_in = |finding: &Finding| Lesson::from(finding, language).filter(|_| reading.today.is_some());
    let found = reading.as_filed.findings();
    let (taught, untaught): (Vec<_>, Vec<_>) =
        found.iter().filter_map(lesson_in).partition(|lesson| reading.is_taught(lesson));

    let mut advice = Section::new("", "");
    if reading.as_filed.is_accepted() != entry.is_accepted && entry.awaited_rates.is_empty() {
        advice.warn(frame.text(version::SEE_SUMMARY));
    }
    let is_other_today = |today: &Assessment| {
        today.is_accepted() && (!entry.is_accepted || !today.snapshot().agrees_with(entry.figures))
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
