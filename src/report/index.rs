//! All submissions side by side: `index.html` and `overview.xlsx`.

use anyhow::Result;
use chrono::NaiveDate;

use super::document::{
    Block, Cell, Chart, Document, Figure, Layout, Section, Shown, Table, Tone, amount, decimal, empty, link,
    percent, reported, status, text,
};
use super::{SUMMARY, WORKBOOK, page, sections, workbook};
use crate::language::phrase::column;
use crate::language::{Language, Phrase, phrase};
use crate::methods::pension::traffic_light::TrafficLight;
use crate::model::Snapshot;
use crate::model::{ChargeKey, Decision, Risk};

pub(crate) const PAGE: &str = "index.html";
pub(crate) const OVERVIEW: &str = "overview.xlsx";

/// One version of a submission.
pub(crate) struct Entry<'a> {
    pub name: &'a str,
    pub number: Option<&'a str>,
    pub date: Option<NaiveDate>,
    pub version: u32,
    pub file: &'a str,
    pub sha256: &'a str,
    /// Relative to the index, with `/` between its parts.
    pub folder: String,
    pub is_accepted: bool,
    pub warnings: usize,
    pub explained: usize,
    pub figures: &'a Snapshot,
    pub decision: Option<&'a Decision>,
    /// The figures have changed since the decision.
    pub is_resubmitted: bool,
    /// The folder of a rejected version that came after this one.
    pub later_rejection: Option<String>,
}

#[derive(Default)]
pub(crate) struct Index<'a> {
    pub current: Vec<Entry<'a>>,
    pub earlier: Vec<Entry<'a>>,
    /// Each with the link to its sheet.
    pub decisions: Vec<(&'a Decision, String)>,
    pub problems: Vec<&'a str>,
}

/// The page and the workbook.
pub(crate) fn render(index: &Index, language: Language) -> Result<(String, Vec<u8>)> {
    let mut opening = Section::untitled(language, phrase::sheet::SUBMISSIONS).shown(Shown::OnPage);
    opening.blocks.push(Block::Figures(counts(index, language)));
    opening
        .blocks
        .push(Block::Links(vec![(language.text(phrase::link::OVERVIEW).to_owned(), OVERVIEW.to_owned())]));
    let mut submissions = Section::titled(language, phrase::section::SUBMISSIONS, phrase::sheet::SUBMISSIONS);
    index.problems.iter().for_each(|problem| submissions.warn(*problem));
    submissions.add(current(index, language));
    if submissions.blocks.is_empty() {
        submissions.say(language.text(phrase::index::EMPTY));
    }
    let document = Document {
        language,
        kind: language.text(phrase::index::KIND).to_owned(),
        title: language.text(phrase::index::TITLE).to_owned(),
        facts: Vec::new(),
        sections: vec![
            opening,
            submissions,
            side_by_side(index, language),
            decisions(&index.decisions, language),
            earlier(index, language),
        ],
        layout: Layout::Wide,
        footer: crate::PROGRAM.to_owned(),
    };
    let (page, workbook) = rayon::join(|| page::render(&document), || workbook::render(&document));
    Ok((page?, workbook?))
}

impl<'a> Index<'a> {
    pub fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.current.iter().chain(&self.earlier)
    }

    /// Whether nothing has come after it for the same institution and date.
    pub fn is_last(&self, entry: &Entry) -> bool {
        let is_later = |other: &Entry| other.date == entry.date && other.version > entry.version;
        !self
            .entries()
            .any(|other| is_later(other) && other.institution_folder() == entry.institution_folder())
    }
}

impl Entry<'_> {
    pub fn institution_folder(&self) -> &str {
        self.folder.split('/').next().unwrap_or_default()
    }

    pub(super) fn status(&self) -> (Phrase, Tone) {
        match (self.is_accepted, self.decision) {
            (false, _) => (phrase::status::REJECTED, Tone::Bad),
            (true, Some(_)) if self.is_resubmitted => (phrase::status::RESUBMITTED, Tone::Caution),
            (true, Some(_)) => (phrase::status::DECIDED, Tone::Good),
            (true, None) if self.warnings > 0 => (phrase::status::IN_DOUBT, Tone::Caution),
            (true, None) => (phrase::status::ACCEPTED, Tone::Muted),
        }
    }

    fn identity(&self, language: Language) -> [Cell; 4] {
        let (key, tone) = self.status();
        [
            link(crate::language::printable(self.name), format!("{}/{SUMMARY}", self.folder)),
            self.number.map_or(empty(), text),
            self.date.map_or(empty(), text),
            status(language.text(key), tone),
        ]
    }
}

fn counts(index: &Index, language: Language) -> Vec<Figure> {
    let figure = |label: Phrase, count: usize, tone| Figure {
        label: language.text(label).to_owned(),
        value: count.to_string(),
        notes: Vec::new(),
        tone,
    };
    let count =
        |keys: &[Phrase]| index.current.iter().filter(|entry| keys.contains(&entry.status().0)).count();
    let rejected = count(&[phrase::status::REJECTED]);
    vec![
        figure(phrase::section::SUBMISSIONS, index.current.len(), None),
        figure(phrase::index::REJECTED, rejected, (rejected > 0).then_some(Tone::Bad)),
        figure(
            phrase::index::UNDECIDED,
            count(&[phrase::status::ACCEPTED, phrase::status::IN_DOUBT, phrase::status::RESUBMITTED]),
            None,
        ),
        figure(phrase::index::DECIDED, count(&[phrase::status::DECIDED]), None),
    ]
}

/// The headings of a table with a column for each risk.
fn around_risks(before: &[Phrase], after: &[Phrase]) -> Vec<Phrase> {
    let risks: Vec<Phrase> = Risk::all().map(|risk| risk.names().column).collect();
    [before, &risks, after].concat()
}

fn current(index: &Index, language: Language) -> Table {
    let columns = around_risks(
        &[
            column::INSTITUTION,
            column::NUMBER,
            column::DATE,
            column::STATUS,
            column::ADD_ON,
            column::SHARE_OF_REA,
        ],
        &[column::DECIDED, column::WARNINGS, column::WORKBOOK, column::REMARK, column::LATER_FILE],
    );
    let mut table = Table::headed(language, &columns).in_kronor();
    for entry in &index.current {
        let mut cells = Vec::from(entry.identity(language));
        if entry.is_accepted {
            let figures = entry.figures;
            cells.extend([amount(figures.amounts.total()), percent(figures.share_of_rea(), 2)]);
            cells.extend(Risk::all().map(|risk| reported(figures.amounts.get(risk), language)));
            cells.extend([amount(entry.decision.map(Decision::total)), decimal(entry.warnings as f64, 0)]);
            let rejection = entry.later_rejection.as_ref().map(|folder| {
                link(language.text(phrase::index::LATER_REJECTED), format!("{folder}/{SUMMARY}"))
            });
            cells.extend([
                link("xlsx", format!("{}/{WORKBOOK}", entry.folder)),
                text(remarks(entry, language)),
                rejection.unwrap_or_default(),
            ]);
        }
        table.row(cells);
    }
    if index.current.iter().all(|entry| entry.later_rejection.is_none()) {
        table.columns.pop();
    }
    table
}

/// The latest reporting dates' banks by their add-on's share of REA, so that an odd one stands out.
fn side_by_side(index: &Index, language: Language) -> Section {
    const MOST_DATES: usize = 4;
    let mut section = Section::titled(language, phrase::index::SIDE_BY_SIDE, phrase::index::SIDE_BY_SIDE);
    let shares: Vec<(NaiveDate, f64, &Entry)> = index
        .current
        .iter()
        .filter_map(|entry| Some((entry.date?, entry.figures.share_of_rea()?, entry)))
        .collect();
    for banks in
        shares.chunk_by(|one, other| one.0 == other.0).filter(|banks| banks.len() > 1).take(MOST_DATES)
    {
        let mut banks = banks.to_vec();
        banks.sort_by(|one, other| other.1.total_cmp(&one.1));
        let columns = around_risks(&[column::INSTITUTION, column::SHARE_OF_REA], &[]);
        let mut table = Table {
            title: language.fill(phrase::index::SharesOn { date: &banks[0].0.to_string() }),
            chart: Chart::bars(0..banks.len(), 1),
            ..Table::headed(language, &columns).noting(language.text(phrase::index::SHARES_NOTE))
        };
        for (_, share, entry) in banks {
            let risks = Risk::all().map(|risk| percent(entry.figures.risks_share_of_rea(risk), 2));
            table.row(
                [text(crate::language::printable(entry.name)), percent(share, 2)].into_iter().chain(risks),
            );
        }
        section.add(table);
    }
    section
}

/// What a reader must know beside the total.
pub(super) fn remarks(entry: &Entry, language: Language) -> String {
    let figures = entry.figures;
    let doubt = (entry.warnings > 0).then(|| {
        sections::in_doubt(entry.warnings, entry.explained, language).trim_end_matches('.').to_owned()
    });
    let lacking = (!figures.lacking.is_empty()).then(|| {
        language.fill(phrase::index::Lacks {
            parts: &sections::charge_names(figures.lacking.iter().copied().map(ChargeKey::Part), language),
        })
    });
    let light = figures.traffic_light_ratio.map(|ratio| {
        if TrafficLight::is_red_at(ratio) { phrase::index::RED_LIGHT } else { phrase::index::GREEN_LIGHT }
    });
    let others = light.into_iter().chain(figures.is_overridden.then_some(phrase::index::OVERRIDDEN));
    doubt
        .into_iter()
        .chain(lacking)
        .chain(others.map(|key| language.text(key).to_owned()))
        .collect::<Vec<_>>()
        .join(". ")
}

pub(super) fn decisions(decisions: &[(&Decision, String)], language: Language) -> Section {
    let columns = around_risks(
        &[column::INSTITUTION, column::NUMBER, column::DATE, column::VERSION, column::EFFECTIVE],
        &[column::ADDITIONS, column::TOTAL, column::REASON, phrase::decision::SHEET],
    );
    let mut table =
        Table::headed(language, &columns).in_kronor().noting(language.text(phrase::index::DECISIONS_NOTE));
    for (decision, sheet) in decisions {
        let mut cells = vec![
            text(decision.name.as_deref().unwrap_or_default()),
            text(&decision.institution),
            text(decision.reporting_date),
        ];
        cells.extend([decimal(f64::from(decision.version), 0), text(decision.effective)]);
        cells.extend(Risk::all().map(|risk| amount(decision.decided.get(risk))));
        let replaced = Risk::all().filter(|risk| decision.decided.get(*risk) != decision.assessed.get(*risk));
        let replaced =
            replaced.map(|risk| language.fill(phrase::index::Replaced { part: risk.name(language) }));
        let added = decision
            .additions
            .iter()
            .map(|addition| format!("{}: {}.", addition.name, language.kronor(addition.amount)));
        let warned = (!decision.warnings.is_empty()).then(|| {
            language.fill(phrase::index::DecidedDespite { count: &decision.warnings.len().to_string() })
        });
        let words: Vec<String> =
            warned.into_iter().chain(replaced).chain(added).chain(decision.reason.clone()).collect();
        cells.extend([
            amount(decision.other()),
            amount(decision.total()),
            text(words.join(" ")),
            link(decision.number.to_string(), sheet),
        ]);
        table.row(cells);
    }
    let mut section = Section::titled(language, phrase::section::DECISIONS, phrase::sheet::DECISIONS);
    section.add(table);
    section
}

fn earlier(index: &Index, language: Language) -> Section {
    let mut table = Table::headed(
        language,
        &[column::INSTITUTION, column::NUMBER, column::DATE, column::STATUS, column::VERSION, column::ADD_ON],
    )
    .in_kronor();
    for entry in &index.earlier {
        table.row(
            entry
                .identity(language)
                .into_iter()
                .chain([decimal(f64::from(entry.version), 0), amount(entry.figures.amounts.total())]),
        );
    }
    let mut section =
        Section::titled(language, phrase::section::OTHER_VERSIONS, phrase::sheet::OTHER_VERSIONS);
    section.add(table);
    section
}
