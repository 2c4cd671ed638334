//! The table of cases that the queue, `status` and the index all show.

use serde_json::{Value, json};

use super::entries::{Index, name_at_level, status_cell};
use super::remarks::of_review;
use super::tallies::Tally;
use crate::journal::{Flag, Queue, Review};
use crate::language::phrase::{self, column, review as words};
use crate::language::{Language, Phrase};
use crate::model::{Decision, Level, institution_key};
use crate::parameters::PERCENT;
use crate::report::document::{Cell, Emphasis, Table, Tone, amount, empty, link, percent, status, text};

/// A page has no room for every column, so the remark takes over from some.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::report) enum Place {
    Terminal,
    Queue,
    Index,
}

/// What one of the three adds to the table.
pub(in crate::report) struct Extras<'a> {
    /// Where the name leads.
    pub target: &'a dyn Fn(&Review) -> Option<String>,
    pub place: Place,
    pub columns: &'a [Phrase],
    pub cells: &'a dyn Fn(&Review) -> Vec<Cell>,
}

const COLUMNS: [Phrase; 14] = [
    column::INSTITUTION,
    column::NUMBER,
    column::DATE,
    column::STATUS,
    words::FLAGS,
    column::ADD_ON,
    column::SHARE_OF_REA,
    words::MEDIAN,
    phrase::index::PLACE,
    column::CHANGE,
    column::DECIDED,
    column::CATEGORY,
    words::HANDLER,
    column::REMARK,
];

/// A column that is empty for all is left out, so an office with no list sees none of the list's.
pub(in crate::report) fn table(
    index: &Index,
    cases: &[&Review],
    extras: &Extras,
    language: Language,
) -> Table {
    let notes =
        [words::NOTE].into_iter().chain((extras.place != Place::Queue).then_some(phrase::index::CHANGE_NOTE));
    let note = notes.map(|note| language.text(note)).collect::<Vec<_>>().join(" ");
    let mut table = Table::headed(language, &[&COLUMNS, extras.columns].concat()).in_kronor().noting(note);
    for (review, is_under_group) in under_their_groups(cases) {
        let name = name_at_level(review.name, review.level, language);
        let name = (extras.target)(review).map_or(text(&name), |target| link(&name, target));
        let row = table.row(
            [name]
                .into_iter()
                .chain(cells(index, review, extras.place, language))
                .chain((extras.cells)(review)),
        );
        row.emphasis = if is_under_group { Emphasis::Detail } else { Emphasis::Plain };
    }
    table.without_empty_columns()
}

fn cells(index: &Index, review: &Review, shown_in: Place, language: Language) -> [Cell; COLUMNS.len() - 1] {
    let if_any = |value: Option<f64>, cell: fn(f64) -> Cell| value.map_or(empty(), cell);
    let place = review.place.map(|(place, count)| {
        language.fill(phrase::index::PlaceOf { place: &place.to_string(), count: &count.to_string() })
    });
    let change = index.entry_of(review).and_then(|entry| entry.change_since_previous_date());
    let decided = review.case.and_then(|case| case.decision).map(Decision::total);
    let flag_count = match shown_in {
        Place::Terminal => usize::MAX,
        Place::Queue => 1,
        Place::Index => 0,
    };
    let (shown_flags, other_flags) = review.flags.split_at(review.flags.len().min(flag_count));
    // The status and the version's own remark say these two.
    let other_flags =
        other_flags.iter().filter(|flag| !matches!(flag, Flag::InDoubt | Flag::ChangedSinceDecision));
    let unless_in_queue = |cell: Cell| if shown_in == Place::Queue { empty() } else { cell };
    let if_in_terminal = |cell: Cell| if shown_in == Place::Terminal { cell } else { empty() };
    let other_amount = decided.filter(|_| shown_in == Place::Queue && decided != review.total());
    let mut remarks: Vec<String> =
        other_flags.map(|flag| language.text(Tally::Flag(*flag).name()).to_owned()).collect();
    remarks.extend(
        other_amount.map(|total| format!("{}: {}", language.text(column::DECIDED), language.kronor(total))),
    );
    remarks.extend(Some(of_review(index, review, language)).filter(|own| !own.is_empty()));
    [
        review.number.map_or(empty(), text),
        review.date.map_or(empty(), text),
        status_cell(review.status(), language),
        flags(shown_flags, language),
        amount(review.total()),
        percent(review.share_of_rea(), 2),
        if_any(review.peer_median, |share| percent(share, 2)),
        place.map_or(empty(), text),
        unless_in_queue(if_any(change, amount)),
        unless_in_queue(if_any(decided, amount)),
        if_in_terminal(review.category().map_or(empty(), text)),
        if_in_terminal(review.handler().map_or(empty(), text)),
        if remarks.is_empty() { empty() } else { text(remarks.join(". ")) },
    ]
}

pub(in crate::report) fn flags(flags: &[Flag], language: Language) -> Cell {
    let names: Vec<&str> = flags.iter().map(|flag| language.text(Tally::Flag(*flag).name())).collect();
    let is_grave = flags.iter().any(|flag| Tally::Flag(*flag).tone() == Tone::Bad);
    if names.is_empty() {
        empty()
    } else {
        status(names.join(", "), if is_grave { Tone::Bad } else { Tone::Caution })
    }
}

/// In the same order, but with each bank right after its group, where that is among them.
fn under_their_groups<'r, 'a>(cases: &[&'r Review<'a>]) -> Vec<(&'r Review<'a>, bool)> {
    let group_of = |bank: &Review| {
        let number = institution_key(bank.within()?);
        cases.iter().position(|it| {
            it.level == Level::Group
                && it.within().is_none()
                && it.number.map(institution_key).as_ref() == Some(&number)
        })
    };
    let mut placed: Vec<_> = cases
        .iter()
        .enumerate()
        .map(|(own, it)| (group_of(it).map_or((own, false), |group| (group, true)), *it))
        .collect();
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|((_, is_under_group), review)| (review, is_under_group)).collect()
}

/// As text, with the headings first.
pub(crate) fn status_rows(index: &Index, queue: &Queue, language: Language) -> Vec<Vec<String>> {
    let extras = Extras { target: &|_| None, place: Place::Terminal, columns: &[], cells: &|_| Vec::new() };
    let cases: Vec<&Review> = queue.all().collect();
    if cases.is_empty() { Vec::new() } else { table(index, &cases, &extras, language).as_text(language) }
}

pub(crate) fn status_json(queue: &Queue) -> Value {
    let all = |cases: &[&Review]| cases.iter().map(|review| case_json(review)).collect::<Vec<_>>();
    json!({"institutions": all(&queue.cases), "other_dates": all(&queue.others)})
}

fn case_json(review: &Review) -> Value {
    let in_percent = |share: Option<f64>| share.map(|share| share / PERCENT);
    json!({
        "id": review.number,
        "name": review.name,
        "level": review.level,
        "category": review.category(),
        "group": review.within(),
        "handler": review.handler(),
        "date": review.date,
        "due": review.listed.and_then(|row| row.due),
        "status": review.status().key(),
        "flags": review.flags.iter().map(|flag| flag.key()).collect::<Vec<_>>(),
        "version": review.counted().map(|version| version.record.version),
        "total": review.total(),
        "share_of_rea": in_percent(review.share_of_rea()),
        "peer_median": in_percent(review.peer_median),
        "proposal": review.case.and_then(|case| case.proposal).map(|proposal| proposal.number),
        "decision": review.case.and_then(|case| case.decision).map(|decision| decision.number),
    })
}
