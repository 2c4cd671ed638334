//! One institution's reporting dates, decisions and versions.

use anyhow::Result;
use chrono::NaiveDate;

use super::frame::Frame;
use super::{address, notes, queue};
use crate::journal::{Deed, Review, Status};
use crate::language::phrase::{self, act, column, desk, institution, proposal, withdrawal};
use crate::language::{Language, printable};
use crate::model::{Field, Level, Period, Term};
use crate::report::document::{Cell, Chart, Section, Table, amount, empty, link, percent, text};
use crate::report::index::{self, Index, IndexEntry, ListedDecision, ListedProposal, cases};
use crate::report::{SUMMARY, WORKBOOK, acts};

/// `None` if nothing is filed in that folder, and no listed reporter has it.
pub(crate) fn page(frame: &Frame, index: &Index, folder: &str) -> Option<Result<String>> {
    let is_its = |entry: &&IndexEntry| entry.institution.folder == folder;
    let mut all: Vec<&IndexEntry> = index.entries().filter(is_its).collect();
    all.sort_by_key(|entry| std::cmp::Reverse((entry.record.date, entry.version.order())));
    let mut reviews: Vec<&Review> = index.reviews.iter().filter(|review| review.folder == folder).collect();
    reviews.sort_by_key(|review| std::cmp::Reverse(review.date));
    let latest = reviews.iter().find(|review| review.counted().is_some()).or(reviews.first());
    let (name, number) = latest
        .map(|it| (it.name, it.number))
        .or(all.first().map(|it| (it.record.name.as_str(), it.record.number.as_deref())))?;
    let facts = number.map(|number| (Field::InstitutionNumber.label(frame.language), printable(number)));
    let acts = index.state.institutions.get(folder).map_or(&[][..], |institution| &institution.acts);
    let sections = vec![
        over_time(frame, index, &reviews),
        index::later_warnings(index.current.iter().filter(is_its), frame.language),
        notes::section(frame, &reviews, acts),
        proposals(frame, index.proposals.iter().filter(|listed| listed.institution.folder == folder)),
        decisions(frame, index.decisions_in(folder)),
        versions(frame, &all),
        history(frame, acts),
    ];
    Some(frame.render_with_facts(&printable(name), facts.into_iter().collect(), sections))
}

fn date_at_level(date: Option<NaiveDate>, level: Level, language: Language) -> Cell {
    let date = date.map_or(language.text(act::NO_DATE).to_owned(), |date| date.to_string());
    text(index::name_at_level(&date, level, language))
}

fn next_step(frame: &Frame, review: &Review) -> Cell {
    let undisputed = review.case.filter(|case| case.proposal.is_none());
    match undisputed.and_then(|case| Some((case.decision, address::new_decision(case.current)?))) {
        Some((Some(_), form)) => link(frame.text(phrase::queue::DECIDE_AGAIN), form),
        Some((None, form)) => link(frame.text(desk::DECIDE), form),
        None => queue::next_step_in(frame, review),
    }
}

fn over_time(frame: &Frame, index: &Index, reviews: &[&Review]) -> Section {
    let language = frame.language;
    let columns = [
        column::DATE,
        column::ADD_ON,
        column::SHARE_OF_REA,
        column::CHANGE,
        column::STATUS,
        phrase::review::FLAGS,
        column::REMARK,
        phrase::queue::NEXT_STEP,
        institution::IF_WRONG,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for review in reviews {
        let entry = index.entry_of(review);
        table.row([
            date_at_level(review.date, review.level, language),
            amount(review.total()),
            percent(review.share_of_rea(), 2),
            amount(entry.and_then(IndexEntry::change_since_previous_date)),
            index::status_cell(review.status(), language),
            cases::flags(&review.flags, language),
            text(index::of_review(index, review, language)),
            next_step(frame, review),
            entry.map_or(empty(), |it| {
                link(frame.text(withdrawal::WITHDRAW_DATE), address::withdrawal_of_date(it.version))
            }),
        ]);
    }
    table.chart = Chart::bars(0..table.rows.len(), 1).filter(|chart| chart.rows.len() > 1);
    let mut section = frame.section(institution::OVER_TIME);
    section.add(table);
    section
}

fn proposals<'a>(frame: &Frame, listed: impl DoubleEndedIterator<Item = &'a ListedProposal<'a>>) -> Section {
    let language = frame.language;
    let columns = [
        proposal::TITLE,
        institution::RESTS_ON,
        proposal::MADE_BY,
        proposal::REPLY_BY,
        column::TOTAL,
        column::STATUS,
        withdrawal::WITHDRAW,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    for ListedProposal { institution, proposal, .. } in listed.rev() {
        let (decision, folder) = (&proposal.decision, &institution.folder);
        let date = &index::name_at_level(&decision.reporting_date.to_string(), decision.level, language);
        let withdraw = |is_withdrawn| address::withdrawal_of_proposal(folder, proposal.number, is_withdrawn);
        table.row([
            link(
                language.fill(proposal::Numbered { number: &proposal.number.to_string() }),
                address::proposal(folder, proposal.number),
            ),
            text(language.fill(institution::DateAndVersion { date, version: &decision.version.to_string() })),
            decision.made_by.as_ref().map_or(empty(), text),
            proposal.reply_by.map_or(empty(), text),
            amount(decision.total()),
            text(acts::standing_of_proposal(institution.why_closed(proposal), language)),
            if proposal.followed_by.is_none() {
                withdrawal_link(frame, proposal.withdrawn.is_some(), withdraw)
            } else {
                empty()
            },
        ]);
    }
    let mut section = frame.section(proposal::TITLE);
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
            date_at_level(record.date, record.level, frame.language),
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
