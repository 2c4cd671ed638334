//! From the quarterly figures to the publication.

use anyhow::Result;

use super::frame::{Frame, address, file_address};
use crate::language::phrase::{self, column, desk};
use crate::language::printable;
use crate::model::{Decision, Findings, Quarter, institution_key};
use crate::report::document::{Control, Form, Section, Table, Tone, empty, link, status, text};
use crate::report::index::Index;
use crate::report::sections::findings;

/// How far a quarter is from being published.
pub(crate) struct Readiness {
    pub quarter: Quarter,
    /// All that the figures have.
    pub quarters: Vec<Quarter>,
    pub groups: Vec<Group>,
    /// `None` unless it can be published.
    pub findings: Option<Findings>,
    /// The page that was just published, relative to the output folder.
    pub published: Option<String>,
}

pub(crate) struct Group {
    pub number: String,
    /// Its name and its folder, if it has filed anything.
    pub on_file: Option<(String, String)>,
    pub decision: Option<Decision>,
}

impl Group {
    pub fn new(number: &str, decision: Option<&Decision>, index: &Index) -> Self {
        let entry =
            index.entries().find(|entry| entry.number.map(institution_key) == Some(institution_key(number)));
        Self {
            number: number.to_owned(),
            on_file: entry.map(|entry| (printable(entry.name), entry.institution_folder().to_owned())),
            decision: decision.cloned(),
        }
    }
}

pub(crate) fn page(frame: &Frame, readiness: Option<&Readiness>) -> Result<String> {
    let language = frame.language;
    let mut figures = frame.section(desk::FIGURES);
    figures.ask(
        Form::new("figures", language.text(desk::USE_FIGURES))
            .with(Control::File, "figures", language.text(desk::FIGURES_FILE))
            .required(),
    );
    let quarter = readiness.map(|readiness| quarter(frame, readiness));
    frame.render(language.text(desk::PUBLISHER), quarter.into_iter().chain([figures]).collect())
}

fn quarter(frame: &Frame, readiness: &Readiness) -> Section {
    let (language, quarter) = (frame.language, readiness.quarter.to_string());
    let mut section = Section::new(&quarter, "");
    if let Some(page) = &readiness.published {
        section.link([(language.text(desk::OPEN_PUBLICATION), file_address(page))]);
    }
    let others =
        readiness.quarters.iter().filter(|other| **other != readiness.quarter).map(Quarter::to_string);
    section.link(others.map(|other| (other.clone(), address("publisher", "quarter", &other))));

    let mut table =
        Table::headed(language, &[column::GROUP, column::NUMBER, column::STATUS, column::EFFECTIVE]);
    for Group { number, on_file, decision } in &readiness.groups {
        let (words, tone) = if decision.is_some() {
            (phrase::status::DECIDED, Tone::Good)
        } else {
            (desk::UNDECIDED, Tone::Bad)
        };
        table.row([
            on_file
                .as_ref()
                .map_or(empty(), |(name, folder)| link(name, address("institution", "folder", folder))),
            text(number),
            status(language.text(words), tone),
            decision.as_ref().map_or(empty(), |decision| text(decision.effective)),
        ]);
    }
    section.add(table);
    if readiness.groups.iter().any(|group| group.decision.is_none()) {
        section.warn(language.fill(desk::DecideFirst { date: &readiness.quarter.last_day().to_string() }));
    }
    if let Some(found) = &readiness.findings {
        section.add(findings::table(found.sorted(), language));
        section.link([(language.text(desk::PREVIEW), address("preview", "quarter", &quarter))]);
        section.ask(Form::new("publish", language.text(desk::PUBLISH)).hidden("quarter", &quarter));
    }
    section
}
