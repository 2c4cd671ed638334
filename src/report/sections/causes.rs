//! Why the add-on has moved since the previous reporting date.

use super::subject::Subject;
use crate::language::Language;
use crate::language::phrase::{self, changes, column};
use crate::model::{ChargeKey, Headline, History, Localised};
use crate::report::document::{Chart, Section, Shown, Table, amount, reported, text};
use crate::report::wording;
use crate::rules::change::{Cause, Causes, Change, GapMoves, RowMove};

/// For the first page: one sentence, and the way from the earlier add-on to this one.
pub(super) fn overview(subject: Subject, history: &History) -> Section {
    let Subject { assessment, language, .. } = subject;
    let mut section = Section::titled(language, phrase::section::WHY, phrase::sheet::SUMMARY);
    let Some(change) = &assessment.change else {
        if let Some((date, earlier)) = &history.previous_date
            && let Some(kronor) = assessment.snapshot().change_since(earlier, Headline::Total)
        {
            section.say(wording::since(*date, kronor, language));
        }
        return section;
    };
    section.say(wording::largest_cause(change, language));
    let mut table = Table::headed(language, &[column::ITEM, column::AMOUNT]).in_kronor().shown(Shown::OnPage);
    table.total([text(change.since), amount(change.earlier.total().unwrap_or(0.0))]);
    for cause in Cause::ALL {
        table.row([text(language.text(wording::name_of(cause))), amount(change.total().get(cause))]);
    }
    table.total([text(assessment.date().unwrap_or_default()), amount(assessment.total())]);
    table.chart = Chart::waterfall(0..table.rows.len(), 1);
    section.add(table);
    section
}

pub(super) fn section(subject: Subject) -> Section {
    let language = subject.language;
    let mut section = Section::titled(language, phrase::section::WHAT_MOVED, phrase::sheet::WHAT_MOVED);
    let Some(change) = &subject.assessment.change else { return section };
    section.add(by_risk(subject, change));
    for (risk, error) in &change.unassessable {
        let cause = error
            .as_ref()
            .map_or_else(|| language.text(changes::NO_FIGURE).to_owned(), |error| error.one_line(language));
        section.warn(language.fill(changes::Unassessable { risk: risk.name(language), cause: &cause }));
    }
    if change.parts.len() > 1 {
        section.add(by_part(change, language));
    }
    if let Some((moves, gap)) = change.gap.as_ref().zip(subject.figures.gap()) {
        section.add(by_row(moves, &gap.name_of(gap.worst.scenario, language), language));
    }
    section
}

fn by_risk(Subject { figures, language, .. }: Subject, change: &Change) -> Table {
    let mut table =
        Table::headed(language, &[column::RISK]).in_kronor().noting(language.text(changes::ORDER));
    table.columns.push(change.since.to_string());
    table.columns.extend(Cause::ALL.map(|cause| language.text(wording::name_of(cause)).to_owned()));
    table.columns.push(language.text(column::NOW).to_owned());
    let line = |name: &str, then: Option<f64>, causes: Causes, now: Option<f64>| {
        [text(name), amount(then)]
            .into_iter()
            .chain(Cause::ALL.map(|cause| amount(causes.get(cause))))
            .chain([amount(now)])
    };
    let now = figures.add_on.amounts();
    for (&risk, &causes) in &change.risks {
        table.row(line(risk.name(language), change.earlier.get(risk), causes, now.get(risk)));
    }
    table.total(line(
        language.text(phrase::word::TOTAL),
        change.earlier.total(),
        change.total(),
        now.total(),
    ));
    table
}

fn by_part(change: &Change, language: Language) -> Table {
    let columns = [column::CHARGE, changes::EARLIER_POSITIONS, column::CHANGE, column::NOW];
    let mut table = Table::titled(language, changes::BY_PART, &columns)
        .in_kronor()
        .noting(language.text(changes::BY_PART_NOTE));
    for moved in &change.parts {
        let name = ChargeKey::Part(moved.part).name(language);
        table.row([
            text(name),
            reported(moved.before, language),
            amount(moved.kronor()),
            reported(moved.now, language),
        ]);
    }
    table
}

fn cells_of(row: &RowMove, language: Language) -> String {
    let now = &row
        .cells
        .as_ref()
        .map_or_else(|| language.text(changes::NOW_EMPTY).to_owned(), |cells| cells.text(language));
    match &row.earlier_cells {
        Some(earlier) => language.fill(changes::CellsThen { now, then: &earlier.text(language) }),
        None => now.clone(),
    }
}

fn by_row(moves: &GapMoves, scenario: &str, language: Language) -> Table {
    let columns = [column::ITEM, column::AMOUNT, changes::MOST_IN, column::CELLS];
    let mut table = Table::titled(language, changes::GAP_BY_ROW, &columns)
        .in_kronor()
        .noting(language.fill(changes::GapNote { scenario }));
    table.total([text(language.text(changes::EARLIER_POSITIONS)), amount(moves.before)]);
    for row in &moves.rows {
        table.row([
            text(format!("{}, {}", row.origin.name(language), row.currency)),
            amount(row.kronor),
            text(row.bucket.heading(language)),
            text(cells_of(row, language)),
        ]);
    }
    table.row([text(language.text(changes::OTHER_ROWS)), amount(moves.rest)]);
    if moves.scenario.abs() >= 1.0 {
        table.row([text(language.text(changes::OTHER_SCENARIO)), amount(moves.scenario)]);
    }
    table.total([text(language.text(changes::GAP_NOW)), amount(moves.now)]);
    table.chart = Chart::waterfall(0..table.rows.len(), 1);
    table
}
