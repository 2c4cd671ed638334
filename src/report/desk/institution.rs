//! One institution's reporting dates, decisions and versions.

use anyhow::Result;

use super::frame::Frame;
use super::{address, queue};
use crate::journal::{Deed, Status};
use crate::language::phrase::{self, act, column, desk, institution, withdrawal};
use crate::language::{Language, printable};
use crate::model::{Field, Period, Term};
use crate::report::document::{Cell, Chart, Section, Table, amount, empty, link, percent, text};
use crate::report::index::{self, Index, IndexEntry, ListedDecision, Need};
use crate::report::{SUMMARY, WORKBOOK, acts};

/// `None` if nothing is filed in that folder.
pub(crate) fn page(frame: &Frame, index: &Index, folder: &str) -> Option<Result<String>> {
    let is_its = |entry: &&IndexEntry| entry.institution.folder == folder;
    let current: Vec<&IndexEntry> = index.current.iter().filter(is_its).collect();
    let mut all: Vec<&IndexEntry> = index.entries().filter(is_its).collect();
    all.sort_by_key(|entry| std::cmp::Reverse((entry.record.date, entry.version.order())));
    let latest = current.iter().find(|entry| entry.record.accepted).or(current.first()).or(all.first())?;
    let number = latest.record.number.as_deref();
    let facts = number.map(|number| (Field::InstitutionNumber.label(frame.language), printable(number)));
    let sections = vec![
        over_time(frame, &current),
        index::later_warnings(current.iter().copied(), frame.language),
        decisions(frame, index.decisions_in(folder)),
        versions(frame, &all),
        history(frame, &latest.institution.acts),
    ];
    Some(frame.render_with_facts(&printable(&latest.record.name), facts.into_iter().collect(), sections))
}

fn date_at_level(entry: &IndexEntry, language: Language) -> Cell {
    let date = entry.record.date.map_or(language.text(act::NO_DATE).to_owned(), |date| date.to_string());
    text(index::name_at_level(&date, entry.record.level, language))
}

fn next_step(frame: &Frame, entry: &IndexEntry) -> Cell {
    let words = if entry.decision().is_some() { phrase::queue::DECIDE_AGAIN } else { desk::DECIDE };
    match address::new_decision(entry.version) {
        Some(form) => link(frame.text(words), form),
        None => queue::next_step(frame, Need::for_status(entry.status()), entry.last()),
    }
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
        institution::IF_WRONG,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for entry in current {
        table.row([
            date_at_level(entry, language),
            amount(entry.record.figures.amounts.total()),
            percent(entry.record.figures.share_of_rea(), 2),
            amount(entry.change_since_previous_date()),
            index::status_cell(entry.status(), language),
            queue::remarks(frame, entry, None),
            next_step(frame, entry),
            link(frame.text(withdrawal::WITHDRAW_DATE), address::withdrawal_of_date(entry.version)),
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
        withdrawal::WITHDRAW,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for ListedDecision { institution, decision, period, sheet } in listed.rev() {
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
            if institution.decisions.may_be_replaced(decision) {
                link(frame.text(desk::CORRECT), address::correction(decision))
            } else {
                empty()
            },
            withdrawal_link(frame, *period == Period::Withdrawn, |is_withdrawn| {
                address::withdrawal_of_decision(&institution.folder, decision.number, is_withdrawn)
            }),
        ]);
    }
    let mut section = frame.section(phrase::section::DECISIONS);
    section.add(table);
    section
}

pub(super) fn withdrawal_link(
    frame: &Frame,
    is_withdrawn: bool,
    address: impl FnOnce(bool) -> String,
) -> Cell {
    link(
        frame.text(if is_withdrawn { withdrawal::UNDO } else { withdrawal::WITHDRAW }),
        address(is_withdrawn),
    )
}

/// Whether it counts, what has been decided on it, and why it was withdrawn.
fn standing_of(entry: &IndexEntry, language: Language) -> String {
    let counts = (entry.case.is_some() && entry.record.accepted)
        .then(|| language.text(institution::COUNTS).to_owned());
    let decided = entry.institution.decisions_on(entry.version);
    let decided = decided
        .map(|decision| language.fill(phrase::index::DecidedIn { number: &decision.number.to_string() }));
    let withdrawn = entry.version.withdrawn.iter();
    let withdrawn =
        withdrawn.map(|it| language.fill(withdrawal::Marked { day: it.day(), reason: &it.reason }));
    counts
        .into_iter()
        .chain(decided)
        .chain(index::why_new(entry, language))
        .chain(withdrawn)
        .collect::<Vec<_>>()
        .join(". ")
}

fn versions(frame: &Frame, all: &[&IndexEntry]) -> Section {
    let columns = [
        column::DATE,
        column::VERSION,
        institution::VERDICT,
        column::ADD_ON,
        column::REMARK,
        desk::OWN_WORKBOOK,
        phrase::section::FINDINGS,
        institution::REPORT,
        phrase::link::WORKBOOK,
        institution::IF_WRONG,
    ];
    let mut table = Table::headed(frame.language, &columns).in_kronor();
    for entry in all {
        let IndexEntry { version, record, folder, .. } = entry;
        let report = |words: &str, file| link(words, address::file(&format!("{folder}/{file}")));
        table.row([
            date_at_level(entry, frame.language),
            text(record.version),
            index::status_cell(Status::of(version), frame.language),
            amount(record.figures.amounts.total()),
            text(standing_of(entry, frame.language)),
            link(printable(&record.file), address::own_workbook(version)),
            link(frame.text(institution::SEE_FINDINGS), address::findings(version)),
            report(frame.text(desk::SUMMARY), SUMMARY),
            if record.accepted { report(WORKBOOK, WORKBOOK) } else { empty() },
            withdrawal_link(frame, version.withdrawn.is_some(), |_| address::withdrawal_of_version(version)),
        ]);
    }
    let mut section = frame.section(institution::VERSIONS);
    section.add(table);
    section
}

pub(super) fn history(frame: &Frame, deeds: &[Deed]) -> Section {
    let mut table = Table::headed(frame.language, &[act::WHEN, act::WHO, act::WHAT, column::REASON]);
    for Deed { at, by, act } in deeds {
        table.row([
            text(acts::clock(at)),
            by.as_ref().map_or(empty(), text),
            text(acts::what_was_done(act, frame.language)),
            acts::reason_for(act).map_or(empty(), text),
        ]);
    }
    let mut section = frame.section(act::HISTORY);
    section.add(table);
    section
}
