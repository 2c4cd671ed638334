//! The report on one submission, with a file for each section.

mod causes;
mod changes;
mod concentration;
mod currencies;
pub(super) mod findings;
mod gap;
mod headline;
mod market_risk;
mod mortgage_floor;
mod outliers;
mod pension;
mod positions;
mod provenance;
pub(super) mod reconciliation;
mod spread_and_basis;
mod subject;
mod what_if;

pub(crate) use headline::reliefs_in_words;
pub(super) use headline::{charge_names, in_doubt};

use super::document::{Document, PageLayout, Section, Shown};
use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{Field, History, Term};
use crate::rules::Workings;
use subject::Subject;

pub(super) fn summary(assessment: &Assessment, history: &History, language: Language) -> Document {
    let mut sections = match &assessment.figures {
        Some(figures) => {
            let subject = Subject { assessment, figures, language };
            first_page(subject, history)
                .into_iter()
                .chain(workings(subject, history).into_iter().map(Section::folded))
                .collect()
        }
        None => vec![
            findings::verdict(assessment, &assessment.findings, language),
            findings::all(&assessment.findings, language),
        ],
    };
    sections.push(provenance::sources(assessment, language).folded());
    let mut facts = facts(assessment, language);
    facts.extend(history.version.map(|version| (language.text(column::VERSION), version.to_string())));
    Document {
        language,
        kind: language.text(phrase::summary::KIND).to_owned(),
        title: assessment.institution_name(),
        facts,
        sections,
        layout: PageLayout::Report,
        footer: language.fill(phrase::summary::Footer { program: crate::PROGRAM }),
    }
}

/// The add-on, any what-if and the change, for a page that lists the findings in its own way.
pub(super) fn estimate(assessment: &Assessment, language: Language) -> Vec<Section> {
    let Some(figures) = &assessment.figures else { return Vec::new() };
    let mut sections = first_page(Subject { assessment, figures, language }, &History::default());
    sections.pop();
    sections
}

/// What can be read alone, on one sheet of paper.
fn first_page(subject: Subject, history: &History) -> Vec<Section> {
    let mut sections = vec![headline::section(subject, history)];
    sections.extend(what_if::section(subject));
    sections.extend([
        causes::overview(subject, history),
        findings::warnings(subject.assessment, subject.language),
    ]);
    sections
}

fn workings(subject: Subject, history: &History) -> Vec<Section> {
    let assessment = subject.assessment;
    let language = subject.language;
    let mut sections = vec![
        findings::all_warnings(assessment, language),
        causes::section(subject),
        changes::section(subject, history),
    ];
    for workings in subject.figures.workings.values() {
        match workings {
            Workings::Market(market) => sections.extend(market_risk::sections(subject, market)),
            Workings::Concentration(concentration) => {
                sections.push(concentration::section(subject, concentration))
            }
            Workings::Pension(pension) => sections.push(pension::section(subject, pension)),
        }
    }
    sections.extend(pension::traffic_light(subject));
    sections.extend(mortgage_floor::section(subject));
    sections.extend([
        reconciliation::section(subject),
        positions::surveys(subject),
        positions::section(subject),
        findings::notes(assessment, language),
        findings::all(&assessment.findings, language).shown(Shown::InWorkbook),
        provenance::readings(subject),
        provenance::parameters(subject),
        provenance::market_data(subject),
    ]);
    sections
}

/// Who reported, and for when.
pub(super) fn facts(assessment: &Assessment, language: Language) -> Vec<(&'static str, String)> {
    let cover = &assessment.submission.cover;
    let facts = [
        (Field::ReportingDate, assessment.date().map(|date| date.to_string())),
        (Field::InstitutionNumber, cover.number.get()),
        (Field::Level, assessment.date().map(|_| cover.level().label(language).to_owned())),
        (Field::SizeClass, cover.size_class.get().map(|class| class.label(language).to_owned())),
    ];
    facts.into_iter().filter_map(|(field, value)| Some((field.label(language), value?))).collect()
}
