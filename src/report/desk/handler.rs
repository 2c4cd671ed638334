//! Filing workbooks, and one institution's versions and decisions.

use anyhow::Result;

use super::frame::{Frame, address, file_address};
use crate::language::phrase::{self, column, desk};
use crate::language::{Language, printable};
use crate::model::Term;
use crate::report::document::{
    Cell, Chart, Control, Form, Section, Table, amount, decimal, empty, link, percent, status, text,
};
use crate::report::index::{self, Entry, Index, ListedDecision};
use crate::report::{SUMMARY, WORKBOOK};

pub(crate) fn page(frame: &Frame, index: &Index) -> Result<String> {
    let language = frame.language;
    let mut filing = frame.section(desk::FILE);
    filing.ask(
        Form::new("file", language.text(desk::DO_FILE))
            .with(Control::Files, "workbooks", language.text(desk::WORKBOOKS))
            .required(),
    );

    let mut submissions = frame.section(phrase::section::SUBMISSIONS);
    index.problems.iter().for_each(|problem| submissions.warn(problem));
    if !index.current.is_empty() {
        submissions.link([(language.text(desk::INDEX), file_address(index::PAGE))]);
    }
    let columns = [
        column::INSTITUTION,
        column::NUMBER,
        column::DATE,
        column::STATUS,
        column::ADD_ON,
        phrase::index::PLACE,
        column::CHANGE,
        column::WARNINGS,
        column::REMARK,
    ];
    let mut table =
        Table::headed(language, &columns).in_kronor().noting(language.text(phrase::index::CHANGE_NOTE));
    for entry in &index.current {
        let rejection = entry.later_rejection.as_ref().map(|later| language.text(later.words()));
        table.row([
            link(
                index::name_at_level(entry.name, entry.level, language),
                address("institution", "folder", entry.institution_folder()),
            ),
            entry.number.map_or(empty(), text),
            entry.date.map_or(empty(), text),
            status_of(entry, language),
            amount(entry.figures.amounts.total()),
            index.place_cell(entry, language),
            amount(entry.change_since_previous_date()),
            decimal(entry.warnings as f64, 0),
            text([rejection.unwrap_or_default(), &index::remarks(entry, language)].join(" ").trim()),
        ]);
    }
    submissions.add(table);
    frame.render(language.text(desk::HANDLER), vec![filing, submissions])
}

fn date_at_level(entry: &Entry, language: Language) -> Cell {
    entry.date.map_or(empty(), |date| text(index::name_at_level(&date.to_string(), entry.level, language)))
}

fn status_of(entry: &Entry, language: Language) -> Cell {
    let (words, tone) = entry.status();
    status(language.text(words), tone)
}

/// `None` if nothing is filed in that folder.
pub(crate) fn institution(frame: &Frame, index: &Index, folder: &str) -> Option<Result<String>> {
    let is_its = |entry: &&Entry| entry.institution_folder() == folder;
    let current: Vec<&Entry> = index.current.iter().filter(is_its).collect();
    let mut all: Vec<&Entry> = index.entries().filter(is_its).collect();
    all.sort_by_key(|entry| std::cmp::Reverse((entry.date, entry.version)));
    let name = current.first().or(all.first())?.name;

    let decisions = index.decisions.iter().filter(|listed| listed.sheet.split('/').next() == Some(folder));
    let decisions: Vec<_> =
        decisions.map(|listed| ListedDecision { sheet: file_address(&listed.sheet), ..*listed }).collect();
    let sections = vec![
        over_time(frame, &current),
        index::later_warnings(current.iter().copied(), frame.language),
        versions(frame, index, &all),
        index::decisions(&decisions, frame.language),
    ];
    Some(frame.render(&printable(name), sections))
}

fn over_time(frame: &Frame, current: &[&Entry]) -> Section {
    let language = frame.language;
    let columns = [
        column::DATE,
        column::ADD_ON,
        column::SHARE_OF_REA,
        column::CHANGE,
        column::STATUS,
        column::REMARK,
        desk::DECIDE,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for entry in current.iter().rev().filter(|entry| entry.is_accepted) {
        let decide = entry.number.zip(entry.date).map(|(number, date)| {
            link(
                language.text(desk::DECIDE),
                format!("{}&date={date}&level={}", address("decision", "number", number), entry.level.key()),
            )
        });
        table.row([
            date_at_level(entry, language),
            amount(entry.figures.amounts.total()),
            percent(entry.figures.share_of_rea(), 2),
            amount(entry.change_since_previous_date()),
            status_of(entry, language),
            text(index::remarks(entry, language)),
            decide.unwrap_or_default(),
        ]);
    }
    table.chart = Chart::bars(0..table.rows.len(), 1).filter(|chart| chart.rows.len() > 1);
    let mut section = frame.section(desk::OVER_TIME);
    section.add(table);
    section
}

fn versions(frame: &Frame, index: &Index, all: &[&Entry]) -> Section {
    let language = frame.language;
    let columns = [
        column::DATE,
        column::VERSION,
        column::STATUS,
        column::FILE,
        column::ADD_ON,
        desk::SUMMARY,
        column::WORKBOOK,
        phrase::section::FINDINGS,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for entry in all {
        let report = |words: &str, file| link(words, file_address(&format!("{}/{file}", entry.folder)));
        let findings = link(language.text(desk::CELLS), address("findings", "version", &entry.folder));
        table.row([
            date_at_level(entry, language),
            decimal(f64::from(entry.version), 0),
            status_of(entry, language),
            text(entry.file),
            amount(entry.figures.amounts.total()),
            report(language.text(desk::SUMMARY), SUMMARY),
            if entry.is_accepted { report("xlsx", WORKBOOK) } else { empty() },
            if index.is_last(entry) { findings } else { empty() },
        ]);
    }
    let mut section = frame.section(desk::VERSIONS);
    section.add(table);
    section
}
