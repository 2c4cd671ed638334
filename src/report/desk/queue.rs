//! The case handler's list of what is left to do.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::journal::Version;
use crate::language::phrase::{self, column, desk, queue};
use crate::language::{Language, Phrase};
use crate::model::{Decision, Localised};
use crate::report::document::{
    Cell, Control, Count, Form, Section, Table, Tone, Widget, amount, empty, link, percent, text,
};
use crate::report::index::{self, Index, IndexEntry, Need};

/// A drop that a desk was filing when it was stopped.
pub(crate) struct Interrupted {
    pub upload: String,
    pub time: String,
    /// The names of its workbooks that are not on file.
    pub files: Vec<String>,
}

impl Interrupted {
    pub fn in_words(&self, language: Language) -> String {
        language.fill(phrase::filing::Interrupted { time: &self.time, files: &self.files.join(", ") })
    }
}

/// `version` is the one that the step is about.
pub(super) fn next_step(frame: &Frame, need: Need, version: &Version) -> Cell {
    let (words, target) = match (need, address::new_decision(version)) {
        (Need::Rejected, _) => (queue::SEE_ERRORS, address::findings(version)),
        (Need::Waiting, _) => (queue::ADD_RATES, "start".to_owned()),
        (Need::InDoubt, _) => (queue::SEE_WARNINGS, address::findings(version)),
        (Need::Changed, Some(form)) => (queue::DECIDE_AGAIN, form),
        (Need::Undecided, Some(form)) => (desk::DECIDE, form),
        _ => (desk::OPEN, address::findings(version)),
    };
    link(frame.text(words), target)
}

struct Case<'a> {
    entry: &'a IndexEntry<'a>,
    need: Need,
}

fn cases<'a>(index: &'a Index<'a>) -> Vec<Case<'a>> {
    let mut cases: Vec<Case> =
        index.current.iter().map(|entry| Case { entry, need: Need::of(entry) }).collect();
    cases.sort_by_key(|case| case.need);
    cases
}

const ALL: &str = "all";

/// `shown` is the key of a need, or `all`. Otherwise all that needs attention is listed.
pub(crate) fn page(
    frame: &Frame,
    index: &Index,
    shown: &str,
    have_rates_come: bool,
    interrupted: &[Interrupted],
) -> Result<String> {
    let mut filing = Section::new("", "");
    index.problems.iter().for_each(|problem| filing.warn(problem.text(frame.language)));
    for drop in interrupted {
        filing.warn(drop.in_words(frame.language));
        filing.ask(Form::new("resume", frame.text(phrase::filing::RESUME)).hidden("upload", &drop.upload));
        filing.ask(Form::new("dismiss", frame.text(phrase::filing::DISMISS)).hidden("upload", &drop.upload));
    }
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
    let others = [(phrase::words::TITLE, "words"), (phrase::verify::TITLE, "record")];
    filing.link(
        whole_index.into_iter().chain(others.map(|(words, page)| (frame.text(words), page.to_owned()))),
    );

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
        list.add(table(frame, &listed));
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

fn table(frame: &Frame, cases: &[&Case]) -> Table {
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
    for Case { entry, need } in cases {
        let figures = &entry.record.figures;
        // The add-on beside "Decided" is the assessed one, so another decided amount must be seen too.
        let decided =
            entry.decision().map(Decision::total).filter(|total| Some(*total) != figures.amounts.total());
        let decided =
            decided.map(|total| format!("{}: {}", frame.text(column::DECIDED), language.kronor(total)));
        table.row(identity(frame, entry).into_iter().chain([
            index::status_cell(entry.status(), language),
            amount(figures.amounts.total()),
            percent(figures.share_of_rea(), 2),
            entry.place_cell(language),
            amount(entry.change_since_previous_date()),
            remarks(frame, entry, decided),
            next_step(frame, *need, entry.last()),
        ]));
    }
    table
}

/// The name, the number and the date.
pub(super) fn identity(frame: &Frame, entry: &IndexEntry) -> [Cell; 3] {
    [
        link(entry.name(frame.language), address::institution(&entry.institution.folder)),
        entry.record.number.as_ref().map_or(empty(), text),
        entry.record.date.map_or(empty(), text),
    ]
}

/// The index's remarks, after any others.
pub(super) fn remarks(frame: &Frame, entry: &IndexEntry, others: impl IntoIterator<Item = String>) -> Cell {
    let own = Some(index::remarks(entry, frame.language)).filter(|own| !own.is_empty());
    text(others.into_iter().chain(own).collect::<Vec<_>>().join(". "))
}
