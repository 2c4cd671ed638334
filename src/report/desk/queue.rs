//! The case handler's list of what is left to do.

use std::collections::BTreeSet;

use anyhow::Result;
use chrono::NaiveDate;

use super::address;
use super::frame::Frame;
use crate::journal::{Flag, Queue, Review, Status, Version};
use crate::language::phrase::{self, column, desk, proposal, queue, review};
use crate::language::{Language, Phrase};
use crate::model::Localised;
use crate::report::document::{Cell, Control, Count, Form, Section, Tone, Widget, empty, link, text};
use crate::report::index::{self, Index, IndexEntry, Tally, cases, peers};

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
pub(super) fn next_step(frame: &Frame, status: Status, version: &Version) -> Cell {
    let (words, target) = match (status, address::new_decision(version)) {
        (Status::Rejected, _) => (queue::SEE_ERRORS, address::findings(version)),
        (Status::Waiting, _) => (queue::ADD_RATES, "start".to_owned()),
        (Status::InDoubt, _) => (queue::SEE_WARNINGS, address::findings(version)),
        (Status::Changed | Status::Recalculated, Some(form)) => (queue::DECIDE_AGAIN, form),
        (Status::Accepted, Some(form)) => (desk::DECIDE, form),
        _ => (desk::OPEN, address::findings(version)),
    };
    link(frame.text(words), target)
}

pub(super) fn next_step_in(frame: &Frame, review: &Review) -> Cell {
    let Some(case) = review.case else { return empty() };
    match case.proposal.filter(|_| review.status() == Status::Proposed) {
        Some(_) if review.overtaking_version().is_some() => next_step(frame, Status::Accepted, case.last),
        Some(open) => link(frame.text(proposal::APPROVE), address::proposal(review.folder, open.number)),
        None => next_step(frame, review.status(), case.last),
    }
}

const ALL: &str = "all";

/// Which cases the page lists.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    /// The key of a status or a flag, or `all`. Otherwise all that need attention are listed.
    pub show: &'a str,
    /// Empty for everyone's.
    pub handler: &'a str,
    pub date: Option<NaiveDate>,
}

impl View<'_> {
    fn address(self) -> String {
        let date = self.date.map(|date| date.to_string()).unwrap_or_default();
        address::of("handler", &[("show", self.show), ("handler", self.handler), ("date", &date)])
    }

    fn lists(self, review: &Review) -> bool {
        match Tally::all().find(|tally| tally.key() == self.show) {
            Some(tally) => tally.holds_for(review),
            None => self.show == ALL || needs_attention(review),
        }
    }
}

fn needs_attention(review: &Review) -> bool {
    match review.status() {
        Status::Decided => false,
        Status::NotFiled => review.date.is_some() || review.has(Flag::Overdue),
        // A firm with only a traffic light has nothing to decide.
        Status::Accepted => review.total().is_some(),
        _ => true,
    }
}

pub(crate) fn page(
    frame: &Frame,
    index: &Index,
    view: View,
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
    let others = [
        (phrase::roster::TITLE, "institutions"),
        (phrase::impact::TITLE, "rules"),
        (phrase::words::TITLE, "words"),
        (phrase::verify::TITLE, "record"),
    ];
    filing.link(
        whole_index.into_iter().chain(others.map(|(words, page)| (frame.text(words), page.to_owned()))),
    );

    let queue =
        Queue::of(&index.reviews, view.date).of_handler(Some(view.handler).filter(|it| !it.is_empty()));
    let sections =
        vec![filing, list(frame, index, &queue, view), peers::section(&queue.cases, frame.language)];
    frame.render(frame.text(desk::HANDLER), sections)
}

fn list(frame: &Frame, index: &Index, queue: &Queue, view: View) -> Section {
    let mut section = Section::new("", "");
    let of_tally = |tally: Tally| (tally.key(), tally.name(), tally.tone());
    let (attention, all) = (("", queue::ATTENTION, Tone::Muted), (ALL, review::ALL_CASES, Tone::Muted));
    section.show(counts(
        frame,
        queue,
        view,
        &[&[attention][..], &Tally::STATUSES.map(of_tally), &[all]].concat(),
    ));
    let flags: Vec<_> =
        Flag::all().map(Tally::Flag).filter(|flag| flag.count_in(queue) > 0).map(of_tally).collect();
    if !flags.is_empty() {
        section.show(counts(frame, queue, view, &flags));
    }
    narrowing(frame, index, view).into_iter().for_each(|links| section.link(links));
    let mut listed: Vec<&Review> = queue.all().filter(|review| view.lists(review)).collect();
    listed.sort_by_key(|review| (!review.has(Flag::Overdue), review.status()));
    if listed.is_empty() {
        section.say(frame.text(if index.reviews.is_empty() {
            phrase::index::EMPTY
        } else {
            queue::NOTHING_HERE
        }));
        return section;
    }
    let extras = cases::Extras {
        target: &|review| Some(address::institution(review.folder)),
        place: cases::Place::Queue,
        columns: &[queue::NEXT_STEP],
        cells: &|review| vec![next_step_in(frame, review)],
    };
    section.show(Widget::Filter);
    section.add(cases::table(index, &listed, &extras, frame.language));
    section
}

/// Each has the key that shows it.
fn counts(frame: &Frame, queue: &Queue, view: View, counted: &[(&str, Phrase, Tone)]) -> Widget {
    let count = |&(show, name, tone): &(&str, Phrase, Tone)| {
        let own = View { show, ..view };
        Count {
            label: frame.text(name),
            count: queue.all().filter(|review| own.lists(review)).count(),
            tone,
            target: Some(own.address()),
            is_current: show == view.show,
        }
    };
    Widget::Counts { counts: counted.iter().map(count).collect() }
}

/// A line of links to each case handler's cases, and one to the latest reporting dates. The chosen one is ticked.
fn narrowing(frame: &Frame, index: &Index, view: View) -> Vec<Vec<(String, String)>> {
    const MOST_DATES: usize = 8;
    let choice = |name: &str, other: View| {
        let is_chosen = (other.handler, other.date) == (view.handler, view.date);
        (if is_chosen { format!("✓ {name}") } else { name.to_owned() }, other.address())
    };
    let handlers: BTreeSet<&str> = index.reviews.iter().filter_map(Review::handler).collect();
    let dates: BTreeSet<NaiveDate> = index.reviews.iter().filter_map(|review| review.date).collect();
    let mut lines = Vec::new();
    if !handlers.is_empty() {
        let everyone = choice(
            &format!("{}: {}", frame.text(review::HANDLER), frame.text(review::EVERYONE)),
            View { handler: "", ..view },
        );
        lines.push(
            [everyone]
                .into_iter()
                .chain(handlers.iter().map(|handler| choice(handler, View { handler, ..view })))
                .collect(),
        );
    }
    if dates.len() > 1 {
        let own = choice(
            &format!("{}: {}", frame.text(column::DATE), frame.text(review::REVIEW_DATES)),
            View { date: None, ..view },
        );
        let latest = dates
            .iter()
            .rev()
            .take(MOST_DATES)
            .map(|date| choice(&date.to_string(), View { date: Some(*date), ..view }));
        lines.push([own].into_iter().chain(latest).collect());
    }
    lines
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
