//! One institution's reporting dates, decisions and versions.

use anyhow::Result;

use super::frame::Frame;
use super::{address, queue};
use crate::language::phrase::{self, column, desk, institution};
use crate::language::{Language, printable};
use crate::model::{Field, Period, Term};
use crate::report::document::{Cell, Chart, Section, Table, amount, empty, link, percent, text};
use crate::report::index::{self, Index, IndexEntry, ListedDecision};
use crate::report::{SUMMARY, WORKBOOK};

/// `None` if nothing is filed in that folder.
pub(crate) fn page(frame: &Frame, index: &Index, folder: &str) -> Option<Result<String>> {
    let is_its = |entry: &&IndexEntry| entry.institution_folder() == folder;
    let current: Vec<&IndexEntry> = index.current.iter().filter(is_its).collect();
    let mut all: Vec<&IndexEntry> = index.entries().filter(is_its).collect();
    all.sort_by_key(|entry| std::cmp::Reverse((entry.date, entry.version)));
    let latest = current.first().or(all.first())?;
    let facts =
        latest.number.map(|number| (Field::InstitutionNumber.label(frame.language), printable(number)));
    let sections = vec![
        over_time(frame, &current),
        index::later_warnings(current.iter().copied(), frame.language),
        decisions(frame, index.decisions_in(folder)),
        versions(frame, &all),
    ];
    Some(frame.render_with_facts(&printable(latest.name), facts.into_iter().collect(), sections))
}

fn date_at_level(entry: &IndexEntry, language: Language) -> Cell {
    entry.date.map_or(empty(), |date| text(index::name_at_level(&date.to_string(), entry.level, language)))
}

fn over_time(frame: &Frame, current: &[&IndexEntry]) -> Section {
    let language = frame.language;
    let columns = [
        column::DATE,
        column::ADD_ON,
        column::SHARE_OF_REA,
        column::CHANGE,
        column::STATUS,
        column::REMARK,
        phrase::queue::NEXT_STEP,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for entry in current.iter().filter(|entry| entry.is_accepted) {
        let words = if entry.decision.is_some() { phrase::queue::DECIDE_AGAIN } else { desk::DECIDE };
        table.row([
            date_at_level(entry, language),
            amount(entry.figures.amounts.total()),
            percent(entry.figures.share_of_rea(), 2),
            amount(entry.change_since_previous_date()),
            queue::status_of(frame, entry),
            queue::remarks(frame, entry, None),
            address::new_decision(entry).map_or(empty(), |form| link(frame.text(words), form)),
        ]);
    }
    table.chart = Chart::bars(0..table.rows.len(), 1).filter(|chart| chart.rows.len() > 1);
    let mut section = frame.section(institution::OVER_TIME);
    section.add(table);
    section
}

fn decisions<'a>(frame: &Frame, listed: impl DoubleEndedIterator<Item = &'a ListedDecision<'a>>) -> Section {
    let language = frame.language;
    let columns = [
        phrase::decision::SHEET,
        institution::RESTS_ON,
        column::EFFECTIVE,
        phrase::index::IN_FORCE,
        column::TOTAL,
        column::SHARE_OF_REA,
        column::REASON,
        institution::IF_WRONG,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for ListedDecision { decision, period, sheet } in listed.rev() {
        let date = &index::name_at_level(&decision.reporting_date.to_string(), decision.level, language);
        table.row([
            link(
                language.fill(phrase::decision::Numbered { number: &decision.number.to_string() }),
                address::file(sheet),
            ),
            text(language.fill(institution::DateAndVersion { date, version: &decision.version.to_string() })),
            text(decision.effective),
            index::in_force(*period, language),
            amount(decision.total()),
            percent(decision.share_of_rea(decision.total()), 2),
            text(index::in_words(decision, language)),
            match period {
                Period::Replaced(_) => empty(),
                _ => link(frame.text(desk::CORRECT), address::correction(decision)),
            },
        ]);
    }
    let mut section = frame.section(phrase::section::DECISIONS);
    section.add(table);
    section
}

fn versions(frame: &Frame, all: &[&IndexEntry]) -> Section {
    let columns = [
        column::DATE,
        column::VERSION,
        column::STATUS,
        column::ADD_ON,
        desk::OWN_WORKBOOK,
        phrase::section::FINDINGS,
        institution::REPORT,
        phrase::link::WORKBOOK,
    ];
    let mut table = Table::headed(frame.language, &columns).in_kronor();
    for entry in all {
        let report = |words: &str, file| link(words, address::file(&format!("{}/{file}", entry.folder)));
        table.row([
            date_at_level(entry, frame.language),
            text(entry.version),
            queue::status_of(frame, entry),
            amount(entry.figures.amounts.total()),
            link(printable(entry.file), address::own_workbook(entry)),
            link(frame.text(institution::SEE_FINDINGS), address::findings(entry)),
            report(frame.text(desk::SUMMARY), SUMMARY),
            if entry.is_accepted { report(WORKBOOK, WORKBOOK) } else { empty() },
        ]);
    }
    let mut section = frame.section(institution::VERSIONS);
    section.add(table);
    section
}
