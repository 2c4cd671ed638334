//! All submissions side by side: `index.html` and `overview.xlsx`.

pub(super) mod cases;
mod decisions;
mod entries;
mod flat;
pub(super) mod peers;
mod remarks;
mod tallies;

pub(crate) use cases::{status_json, status_rows};
pub(super) use decisions::{in_force, in_words};
pub(crate) use entries::{Index, IndexEntry, ListedDecision, ListedProposal, Whereabouts};
pub(super) use entries::{name_and_tone, name_at_level, status_cell};
pub(super) use peers::category_name;
pub(super) use remarks::{of_review, remarks, why_new};
pub(super) use tallies::Tally;
pub(crate) use tallies::counts_in_words;

use anyhow::Result;

use super::document::{
    Block, Cell, Document, Figure, PageLayout, Section, Shown, Table, Tone, amount, decimal, empty, link,
    reported, status, text,
};
use super::{SUMMARY, WORKBOOK, page, workbook};
use crate::journal::{Queue, Review};
use crate::language::phrase::column;
use crate::language::{Language, Phrase, phrase};
use crate::model::{Localised, Risk};

/// Of a table that grows with the years. More make the page slow to write and to open.
const MOST_ROWS: usize = 400;

pub(crate) const PAGE: &str = "index.html";
pub(crate) const OVERVIEW: &str = "overview.xlsx";

/// The page and the workbook.
pub(crate) fn render(index: &Index, language: Language) -> Result<(String, Vec<u8>)> {
    let queue = Queue::of(&index.reviews, None);
    let cases: Vec<&Review> = queue.all().collect();
    let mut opening = Section::untitled(language, phrase::sheet::SUBMISSIONS).shown(Shown::OnPage);
    opening.blocks.push(Block::Figures(counts(&queue, language)));
    opening.link([(language.text(phrase::link::OVERVIEW), OVERVIEW.to_owned())]);
    let mut submissions = Section::titled(language, phrase::section::SUBMISSIONS, phrase::sheet::SUBMISSIONS);
    index.problems.iter().for_each(|problem| submissions.warn(problem.text(language)));
    if !index.copies.is_empty() {
        submissions.say(language.fill(phrase::index::Copies { paths: &index.copies.join(", ") }));
    }
    submissions.add(with_reports(index, &cases, language));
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
            later_warnings(&index.current, language),
            peers::section(&queue.cases, language),
            other_dates(index, language),
            decisions::decisions(&index.decisions, language),
            earlier(index, language),
            flat::section(index, language),
        ],
        layout: PageLayout::Wide,
        footer: crate::PROGRAM.to_owned(),
    };
    let (page, workbook) = rayon::join(|| page::render(&document), || workbook::render(&document));
    Ok((page?, workbook?))
}

fn identity(entry: &IndexEntry, language: Language) -> [Cell; 4] {
    [
        link(entry.name(language), format!("{}/{SUMMARY}", entry.folder)),
        entry.record.number.as_ref().map_or(empty(), text),
        entry.record.date.map_or(empty(), text),
        status_cell(entry.status(), language),
    ]
}

fn counts(queue: &Queue, language: Language) -> Vec<Figure> {
    let figure = |label: Phrase, count: usize, tone| Figure {
        label: language.text(label).to_owned(),
        value: count.to_string(),
        notes: Vec::new(),
        tone,
    };
    let mut figures = vec![figure(phrase::review::CASES, queue.all().count(), None)];
    for (tally, count) in
        Tally::all().map(|tally| (tally, tally.count_in(queue))).filter(|(_, count)| *count > 0)
    {
        figures.push(figure(tally.name(), count, Some(tally.tone()).filter(|tone| *tone != Tone::Muted)));
    }
    figures
}

/// The cases, with each risk and the links to their reports.
fn with_reports(index: &Index, cases: &[&Review], language: Language) -> Table {
    let risks = Risk::all().map(|risk| risk.names().column);
    let columns: Vec<Phrase> = risks.chain([column::WORKBOOK, column::LATER_FILE]).collect();
    let extras = cases::Extras {
        target: &|review| Some(format!("{}/{SUMMARY}", index.entry_of(review)?.folder)),
        place: cases::Place::Index,
        columns: &columns,
        cells: &|review| {
            index.entry_of(review).map(|entry| risks_and_links(entry, language)).unwrap_or_default()
        },
    };
    cases::table(index, cases, &extras, language)
}

fn risks_and_links(entry: &IndexEntry, language: Language) -> Vec<Cell> {
    if !entry.record.accepted {
        return Vec::new();
    }
    let later = entry
        .later_folder
        .as_ref()
        .map(|folder| link(language.text(later_file(entry)), format!("{folder}/{SUMMARY}")));
    let risks = Risk::all().map(|risk| reported(entry.record.figures.amounts.get(risk), language));
    risks.chain([link("xlsx", format!("{}/{WORKBOOK}", entry.folder)), later.unwrap_or_default()]).collect()
}

/// The latest first. The workbook has them on its flat sheet.
fn other_dates(index: &Index, language: Language) -> Section {
    let mut others: Vec<&Review> =
        index.reviews.iter().filter(|it| !it.is_under_review && !it.is_pressing()).collect();
    others.sort_by_key(|review| std::cmp::Reverse(review.date));
    let mut section = Section::titled(language, phrase::review::OTHER_DATES, phrase::review::OTHER_DATES)
        .shown(Shown::OnPage);
    let first = others.get(..MOST_ROWS).unwrap_or(&others);
    section.add(Table { note: cut_short(others.len(), language), ..with_reports(index, first, language) });
    section
}

fn cut_short(rows: usize, language: Language) -> Option<String> {
    (rows > MOST_ROWS).then(|| language.fill(phrase::review::MoreRows { count: &MOST_ROWS.to_string() }))
}

/// What became of the version that came after the one that counts.
fn later_file(entry: &IndexEntry) -> Phrase {
    let later = &entry.last().record;
    if later.waits_for_rates() {
        phrase::status::WAITING
    } else if later.has_workbook_of(entry.record) {
        phrase::index::REJECTED_ON_REREADING
    } else {
        phrase::index::LATER_REJECTED
    }
}

pub(super) fn later_warnings<'a>(
    entries: impl IntoIterator<Item = &'a IndexEntry<'a>>,
    language: Language,
) -> Section {
    let columns =
        [column::INSTITUTION, column::DATE, column::STATUS, column::PLACE, column::MESSAGE, column::CODE];
    let mut table =
        Table::headed(language, &columns).noting(language.text(phrase::index::LATER_WARNINGS_NOTE));
    for entry in entries {
        let added = entry
            .version
            .later_warnings
            .added
            .iter()
            .map(|warning| (warning, phrase::index::WARNING_ADDED, Tone::Caution));
        let withdrawn = entry
            .version
            .later_warnings
            .withdrawn
            .iter()
            .map(|warning| (warning, phrase::index::WARNING_WITHDRAWN, Tone::Muted));
        for (warning, words, tone) in added.chain(withdrawn) {
            let date = entry.record.date.map_or(empty(), text);
            table.row([
                text(entry.name(language)),
                date,
                status(language.text(words), tone),
                text(warning.place()),
                text(warning.message_in(language)),
                text(&warning.code),
            ]);
        }
    }
    let mut section = Section::titled(language, phrase::index::LATER_WARNINGS, phrase::index::LATER_WARNINGS);
    section.add(table);
    section
}

fn earlier(index: &Index, language: Language) -> Section {
    let mut table = Table::headed(
        language,
        &[
            column::INSTITUTION,
            column::NUMBER,
            column::DATE,
            column::STATUS,
            column::VERSION,
            column::ADD_ON,
            column::REMARK,
        ],
    )
    .in_kronor();
    for entry in &index.earlier {
        table.row(
            identity(entry, language).into_iter().chain([
                decimal(f64::from(entry.record.version), 0),
                amount(entry.record.figures.amounts.total()),
                text(
                    remarks::about_standing(entry, language)
                        .into_iter()
                        .chain(why_new(entry, language))
                        .collect::<Vec<_>>()
                        .join(". "),
                ),
            ]),
        );
    }
    table.rows.iter_mut().skip(MOST_ROWS).for_each(|row| row.is_on_page = false);
    table.note = cut_short(table.rows.len(), language);
    let mut section =
        Section::titled(language, phrase::section::OTHER_VERSIONS, phrase::sheet::OTHER_VERSIONS);
    section.add(table);
    section
}
