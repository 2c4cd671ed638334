//! The report on one submission, with a file for each section.

mod changes;
mod concentration;
mod currencies;
pub(super) mod findings;
mod gap;
mod headline;
mod market_risk;
mod mortgage_floor;
mod pension;
mod positions;
mod provenance;
mod spread_and_basis;

pub(super) use headline::charge_names;

use super::History;
use super::document::{Document, Section, Shown};
use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{Field, Term};
use crate::rules::{Figures, Topic};

/// A table on the page is cut after this many rows; the workbook has more.
const PAGE_ROWS: usize = 10;

/// A list that is longer would swamp the workbook, and is shown summed or cut.
const WORKBOOK_ROWS: usize = 20_000;

/// The note under a table that shows only the first [`WORKBOOK_ROWS`] of `rows`.
fn note_if_cut(rows: usize, language: Language) -> Option<String> {
    (rows > WORKBOOK_ROWS).then(|| language.text(phrase::word::FIRST_ROWS_ONLY).to_owned())
}

/// What every section of an accepted submission is made from.
#[derive(Clone, Copy)]
struct Subject<'a> {
    assessment: &'a Assessment,
    figures: &'a Figures,
    language: Language,
}

impl Subject<'_> {
    /// Says so beside a figure that rests on something unconfirmed.
    fn flag_unconfirmed(self, section: &mut Section, topic: Topic) {
        if self.figures.rests_on_unconfirmed(topic) {
            section.warn(self.language.text(phrase::summary::UNCONFIRMED));
        }
    }
}

pub(super) fn summary(assessment: &Assessment, history: &History, language: Language) -> Document {
    let mut sections = match &assessment.figures {
        Some(figures) => accepted(Subject { assessment, figures, language }, history),
        None => vec![findings::verdict(assessment, language), findings::all(assessment, language)],
    };
    sections.push(provenance::sources(assessment, language));
    let mut facts = facts(assessment, language);
    facts.extend(history.version.map(|version| (language.text(column::VERSION), version.to_string())));
    Document {
        language,
        kind: language.text(phrase::summary::KIND).to_owned(),
        title: assessment.institution_name(),
        facts,
        sections,
        is_wide: false,
        footer: language.fill(phrase::summary::Footer { program: crate::PROGRAM }),
    }
}

fn accepted(subject: Subject, history: &History) -> Vec<Section> {
    let (assessment, language) = (subject.assessment, subject.language);
    let mut sections = vec![
        headline::section(subject),
        findings::warnings(assessment, language),
        changes::section(subject, history),
    ];
    if let Some(risk) = &subject.figures.market_risk {
        sections.push(market_risk::charges(subject, risk));
        if let Some(gap) = &risk.gap {
            sections.extend([
                gap::scenarios(subject, gap),
                gap::drivers(subject, gap),
                currencies::curves(subject, gap),
            ]);
            sections.extend(gap.books.iter().map(|book| currencies::flows(subject, gap, book)));
        }
        sections.extend(
            [spread_and_basis::credit_spread(subject, risk), spread_and_basis::basis_risk(subject, risk)]
                .into_iter()
                .flatten(),
        );
        sections.extend([market_risk::reliefs(subject, risk), market_risk::comparison(subject, risk)]);
    }
    let others = [concentration::section, pension::section, pension::traffic_light, mortgage_floor::section];
    sections.extend(others.into_iter().filter_map(|section| section(subject)));
    sections.extend([
        positions::surveys(subject),
        positions::section(subject),
        findings::notes(assessment, language),
        findings::all(assessment, language).shown(Shown::InWorkbook),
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
