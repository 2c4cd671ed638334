//! The case handler's list of what is left to do.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::Phrase;
use crate::language::phrase::{self, column, desk, queue};
use crate::model::{Decision, Localised};
use crate::report::document::{
    Cell, Control, Count, Form, Section, Table, Tone, Widget, amount, empty, link, percent, status, text,
};
use crate::report::index::{self, Index, IndexEntry};

/// What a submission needs, the most pressing first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Rejected,
    Waiting,
    InDoubt,
    Changed,
    Undecided,
    Nothing,
}

impl Need {
    pub const PRESSING: [Self; 5] =
        [Self::Rejected, Self::Waiting, Self::InDoubt, Self::Changed, Self::Undecided];

    pub fn of(entry: &IndexEntry) -> Self {
        match entry.decision {
            _ if !entry.awaited_rates.is_empty() => Self::Waiting,
            _ if !entry.is_accepted => Self::Rejected,
            Some(_) if entry.change_since_decision.is_some() => Self::Changed,
            Some(_) => Self::Nothing,
            None if entry.warnings > 0 => Self::InDoubt,
            None => Self::Undecided,
        }
    }

    /// Its key in an address, what a count of them is called, and its tone.
    pub fn names(self) -> (&'static str, Phrase, Tone) {
        match self {
            Self::Rejected => ("rejected", phrase::index::REJECTED, Tone::Bad),
            Self::Waiting => ("waiting", phrase::status::WAITING, Tone::Caution),
            Self::InDoubt => ("in-doubt", queue::IN_DOUBT, Tone::Caution),
            Self::Changed => ("changed", queue::CHANGED, Tone::Caution),
            Self::Undecided => ("undecided", phrase::index::UNDECIDED, Tone::Muted),
            Self::Nothing => ("decided", phrase::index::DECIDED, Tone::Good),
        }
    }

    pub fn next_step(self, frame: &Frame, entry: &IndexEntry) -> Cell {
        let (words, target) = match (self, address::new_decision(entry)) {
            (Self::Rejected, _) => (queue::SEE_ERRORS, address::findings(entry)),
            (Self::Waiting, _) => (queue::ADD_RATES, "start".to_owned()),
            (Self::InDoubt, _) => (queue::SEE_WARNINGS, address::findings(entry)),
            (Self::Changed, Some(form)) => (queue::DECIDE_AGAIN, form),
            (Self::Undecided, Some(form)) => (desk::DECIDE, form),
            _ => (desk::OPEN, address::findings(entry)),
        };
        link(frame.text(words), target)
    }
}

/// One reporter and date, by the last version that has come.
struct Case<'a> {
    entry: &'a IndexEntry<'a>,
    need: Need,
    /// The accepted version that counts, if the last one is not accepted.
    standing: Option<u32>,
}

fn cases<'a>(index: &'a Index<'a>) -> Vec<Case<'a>> {
    let case = |current: &'a IndexEntry<'a>| {
        let entry = if current.later_rejection.is_some() { index.last_of(current) } else { current };
        // Once a later date is accepted, that is the one to decide.
        let is_overtaken = index
            .current
            .iter()
            .any(|other| other.is_accepted && other.date > entry.date && other.is_from_reporter_of(entry));
        let need = if entry.is_accepted && is_overtaken { Need::Nothing } else { Need::of(entry) };
        Case { entry, need, standing: (entry.version != current.version).then_some(current.version) }
    };
    let mut cases: Vec<Case> = index.current.iter().map(case).collect();
    cases.sort_by_key(|case| case.need);
    cases
}

const ALL: &str = "all";

/// `shown` is the key of a need, or `all`. Otherwise all that needs attention is listed.
pub(crate) fn page(frame: &Frame, index: &Index, shown: &str, have_rates_come: bool) -> Result<String> {
    let mut filing = Section::new("", "");
    index.problems.iter().for_each(|problem| filing.warn(problem.text(frame.language)));
    filing.ask(
        Form::new("file", frame.text(queue::DO_FILE))
            .with(Control::Files, "workbooks", frame.text(queue::WORKBOOKS))
            .required(),
    );
    if have_rates_come {
        filing.warn(frame.text(queue::RATES_HAVE_COME));
        filing.ask(Form::new("waiting", frame.text(queue::ASSESS_WAITING)));
    }
    let whole_index =
        (!index.current.is_empty()).then(|| (frame.text(queue::INDEX), address::file(index::PAGE)));
    filing.link(whole_index.into_iter().chain([(frame.text(phrase::words::TITLE), "words".to_owned())]));

    let cases = cases(index);
    let chosen = Need::PRESSING.into_iter().find(|need| need.names().0 == shown);
    let is_listed =
        |case: &&Case| chosen.map_or(shown == ALL || case.need != Need::Nothing, |need| need == case.need);
    let listed: Vec<&Case> = cases.iter().filter(is_listed).collect();
    let mut list = Section::new("", "");
    list.show(counts(frame, &cases, if chosen.is_some() || shown == ALL { shown } else { "" }));
    if listed.is_empty() {
        list.say(frame.text(if cases.is_empty() { phrase::index::EMPTY } else { queue::NOTHING_HERE }));
    } else {
        list.show(Widget::Filter);
        list.add(table(frame, index, &listed));
    }
    frame.render(frame.text(desk::HANDLER), vec![filing, list])
}

fn counts(frame: &Frame, cases: &[Case], shown: &str) -> Widget {
    let count = |(key, label, tone): (&str, Phrase, Tone), is_counted: &dyn Fn(Need) -> bool| Count {
        label: frame.text(label),
        count: cases.iter().filter(|case| is_counted(case.need)).count(),
        tone,
        target: Some(address::of("handler", &[("show", key)])),
        is_current: key == shown,
    };
    let mut counts = vec![count(("", queue::ATTENTION, Tone::Muted), &|need| need != Need::Nothing)];
    counts.extend(Need::PRESSING.map(|wanted| count(wanted.names(), &|need| need == wanted)));
    counts.push(count((ALL, queue::ALL, Tone::Muted), &|_| true));
    Widget::Counts { counts }
}

fn table(frame: &Frame, index: &Index, cases: &[&Case]) -> Table {
    let language = frame.language;
    let columns = [
        column::INSTITUTION,
        column::NUMBER,
        column::DATE,
        column::STATUS,
        column::ADD_ON,
        column::SHARE_OF_REA,
        phrase::index::PLACE,
        column::CHANGE,
        column::REMARK,
        queue::NEXT_STEP,
    ];
    let mut table =
        Table::headed(language, &columns).in_kronor().noting(frame.text(phrase::index::CHANGE_NOTE));
    for Case { entry, need, standing } in cases {
        let standing =
            standing.map(|version| language.fill(queue::Standing { version: &version.to_string() }));
        // The add-on beside "Decided" is the assessed one, so another decided amount must be seen too.
        let decided =
            entry.decision.map(Decision::total).filter(|total| Some(*total) != entry.figures.amounts.total());
        let decided =
            decided.map(|total| format!("{}: {}", frame.text(column::DECIDED), language.kronor(total)));
        table.row(identity(frame, entry).into_iter().chain([
            amount(entry.figures.amounts.total()),
            percent(entry.figures.share_of_rea(), 2),
            index.place_cell(entry, language),
            amount(entry.change_since_previous_date()),
            remarks(frame, entry, standing.into_iter().chain(decided)),
            need.next_step(frame, entry),
        ]));
    }
    table
}

/// The name, the number, the date and the status.
pub(super) fn identity(frame: &Frame, entry: &IndexEntry) -> [Cell; 4] {
    [
        link(
            index::name_at_level(entry.name, entry.level, frame.language),
            address::institution(entry.institution_folder()),
        ),
        entry.number.map_or(empty(), text),
        entry.date.map_or(empty(), text),
        status_of(frame, entry),
    ]
}

pub(super) fn status_of(frame: &Frame, entry: &IndexEntry) -> Cell {
    let (words, tone) = entry.status();
    status(frame.text(words), tone)
}

/// The index's remarks, after any others.
pub(super) fn remarks(frame: &Frame, entry: &IndexEntry, others: impl IntoIterator<Item = String>) -> Cell {
    let own = Some(index::remarks(entry, frame.language)).filter(|own| !own.is_empty());
    text(others.into_iter().chain(own).collect::<Vec<_>>().join(". "))
}
