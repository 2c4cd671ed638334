//! What is published, and the way from the quarterly figures to the next publication.

use std::time::SystemTime;

use anyhow::Result;
use chrono::{DateTime, Local};

use super::address;
use super::frame::Frame;
use super::institution::withdrawal_link;
use crate::language::phrase::{self, column, desk, publisher};
use crate::language::printable;
use crate::model::{Code, Decision, Quarter, Withdrawn, institution_key};
use crate::report::acts;
use crate::report::document::{
    Block, Cell, Control, Figure, Form, Section, Table, Tone, empty, link, percent, status, text,
};
use crate::report::index::{Index, IndexEntry};
use crate::report::publication::{Differences, name_of, stem};
use crate::report::sections::findings;
use crate::rules::publication::Publication;

/// How a quarter as it would be published now stands against the public folder.
#[derive(Clone, PartialEq)]
pub(crate) enum SincePublished {
    Unpublished,
    Same,
    Differs(Differences),
}

pub(crate) struct ListedGroup {
    pub number: String,
    /// Its name and its folder, if it has filed anything.
    pub on_file: Option<(String, String)>,
    pub decision: Option<Decision>,
}

impl ListedGroup {
    pub fn new(number: &str, decision: Option<&Decision>, index: &Index) -> Self {
        let is_its = |entry: &&IndexEntry| {
            entry.record.number.as_deref().map(institution_key) == Some(institution_key(number))
        };
        let entry = index.entries().filter(|entry| entry.version.withdrawn.is_none()).find(is_its);
        Self {
            number: number.to_owned(),
            on_file: entry.map(|entry| (printable(&entry.record.name), entry.institution.folder.clone())),
            decision: decision.cloned(),
        }
    }
}

/// A quarter in the public folder.
pub(crate) struct PublishedQuarter {
    pub quarter: Quarter,
    /// In UTC.
    pub at: String,
    /// As the disk names it, and from the top of the output folder.
    pub folder: String,
    pub link: String,
    pub since: Since,
}

/// Whether anything has changed since a quarter was published.
pub(crate) enum Since {
    Compared(SincePublished),
    /// It could not be published now, as when a decision has been voided.
    Unpublishable,
    NotCompared,
    /// The figures that it was published from were not kept.
    Unknown,
    Withdrawn(Withdrawn),
}

/// Quarterly figures that have been dropped.
pub(crate) struct DroppedFigures {
    pub figures: String,
    pub name: String,
    pub at: Option<SystemTime>,
}

/// The address of a page on one quarter, from one file of figures.
pub(crate) fn address_of(page: &str, figures: &str, quarter: Quarter) -> String {
    address::of(page, &[("figures", figures), ("quarter", &quarter.to_string())])
}

fn clock(time: Option<SystemTime>) -> String {
    time.map(|time| DateTime::<Local>::from(time).format("%Y-%m-%d %H:%M").to_string()).unwrap_or_default()
}

fn page_of(frame: &Frame, published: &PublishedQuarter) -> String {
    address::file(&format!("{}/{}.html", published.link, stem(published.quarter, frame.language)))
}

fn differences(frame: &Frame, groups: &[String]) -> String {
    match groups {
        [] => frame.text(publisher::ONLY_WORDING).to_owned(),
        _ => frame.language.fill(publisher::GroupsDiffer { groups: &groups.join(", ") }),
    }
}

/// `offered` are the quarters to offer a workbook for, and `latest` the figures that it starts from.
pub(crate) fn page(
    frame: &Frame,
    published: &[PublishedQuarter],
    dropped: &[DroppedFigures],
    offered: &[Quarter],
    latest: &str,
) -> Result<String> {
    let language = frame.language;
    let mut public = frame.section(publisher::PUBLISHED);
    let columns = [
        column::QUARTER,
        publisher::PUBLISHED_AT,
        publisher::SINCE,
        column::REMARK,
        phrase::queue::NEXT_STEP,
        phrase::institution::IF_WRONG,
    ];
    let mut table = Table::headed(language, &columns);
    for one in published {
        table.row(
            [link(one.quarter.to_string(), page_of(frame, one)), text(acts::clock(&one.at))]
                .into_iter()
                .chain(since(frame, one))
                .chain([withdrawal_link(frame, matches!(one.since, Since::Withdrawn(_)), |is_withdrawn| {
                    address::withdrawal_of_quarter(one.quarter, is_withdrawn)
                })]),
        );
    }
    public.add(table);
    if published.is_empty() {
        public.say(frame.text(publisher::NOTHING_PUBLISHED));
    }

    let mut next = frame.section(publisher::PREPARE);
    next.say(frame.text(publisher::PREPARE_HELP));
    next.link(offered.iter().map(|quarter| {
        (
            language.fill(publisher::WorkbookFor { quarter: &quarter.to_string() }),
            address_of("figures", latest, *quarter),
        )
    }));
    next.ask(figures_form(frame));
    let mut table = Table::titled(language, publisher::DROPPED, &[column::FILE, publisher::DROPPED_AT]);
    for DroppedFigures { figures, name, at } in dropped {
        table.row([link(name, address::of("quarter", &[("figures", figures)])), text(clock(*at))]);
    }
    next.add(table);
    frame.render(frame.text(desk::PUBLISHER), vec![public, next])
}

fn since(frame: &Frame, published: &PublishedQuarter) -> [Cell; 3] {
    let look = |words| {
        link(frame.text(words), address_of("quarter", &published.quarter.to_string(), published.quarter))
    };
    let state = |words, tone| status(frame.text(words), tone);
    match &published.since {
        Since::Compared(SincePublished::Differs(Differences { groups, .. })) => [
            state(publisher::CHANGED, Tone::Caution),
            text(differences(frame, groups)),
            look(publisher::REVIEW),
        ],
        Since::Compared(_) => [state(publisher::UNCHANGED, Tone::Good), empty(), look(desk::OPEN)],
        Since::Unpublishable => [
            state(publisher::CHANGED, Tone::Bad),
            text(frame.text(publisher::UNPUBLISHABLE)),
            look(publisher::REVIEW),
        ],
        Since::NotCompared => {
            [state(publisher::NOT_COMPARED, Tone::Muted), empty(), look(publisher::COMPARE)]
        }
        Since::Withdrawn(withdrawn) => {
            let marked = phrase::withdrawal::Marked { day: withdrawn.day(), reason: &withdrawn.reason };
            [state(phrase::index::WITHDRAWN, Tone::Muted), text(frame.language.fill(marked)), empty()]
        }
        Since::Unknown => {
            [state(publisher::NOT_COMPARED, Tone::Muted), text(frame.text(publisher::NOT_KEPT)), empty()]
        }
    }
}

fn figures_form(frame: &Frame) -> Form {
    Form::new("figures", frame.text(publisher::USE_FIGURES))
        .with(Control::File, "figures", frame.text(publisher::FIGURES))
        .hinting(frame.text(publisher::FIGURES_HINT))
        .required()
}

/// How far a quarter is from being published.
pub(crate) struct Readiness<'a> {
    pub figures: &'a str,
    pub quarter: Quarter,
    /// All that the figures have.
    pub quarters: &'a [Quarter],
    pub groups: &'a [ListedGroup],
    /// `None` unless it can be published.
    pub draft: Option<(&'a Publication, &'a SincePublished)>,
}

fn say_how_it_compares(frame: &Frame, comparison: &SincePublished, section: &mut Section) {
    match comparison {
        SincePublished::Unpublished => section.say(frame.text(publisher::IS_UNPUBLISHED)),
        SincePublished::Same => {
            section.blocks.push(Block::Paragraph(frame.text(publisher::IS_SAME).to_owned(), Some(Tone::Good)))
        }
        SincePublished::Differs(Differences { groups, requirements }) => {
            section.warn(format!("{} {}", frame.text(publisher::IS_CHANGED), differences(frame, groups)));
            let columns =
                [column::GROUP, column::QUARTER, column::REQUIREMENT, publisher::AS_PUBLISHED, column::NOW];
            let mut table = Table::headed(frame.language, &columns);
            for ((group, quarter, capital), [old, new]) in requirements {
                table.row([
                    text(group),
                    text(quarter),
                    text(frame.text(capital.requirement_name())),
                    percent(*old, 2),
                    percent(*new, 2),
                ]);
            }
            section.add(table);
        }
    }
}

/// Most decided groups may be too small to be given figures. Their warnings must not bury the others.
fn warnings(frame: &Frame, publication: &Publication) -> [Section; 2] {
    const MOST_WITHOUT_FIGURES: usize = 5;
    let (mut without_figures, mut shown): (Vec<_>, Vec<_>) =
        publication.findings.sorted().into_iter().partition(|finding| finding.is(Code::NoQuarterlyFigures));
    shown.extend(without_figures.drain(..without_figures.len().min(MOST_WITHOUT_FIGURES)));
    let mut section = frame.section(phrase::section::WARNINGS);
    if shown.is_empty() {
        section.say(frame.text(phrase::finding::NO_WARNINGS));
    }
    section.add(findings::table(shown, frame.language));
    let title =
        frame.language.fill(publisher::MoreWithoutFigures { count: &without_figures.len().to_string() });
    let mut more = Section::new(title, "").folded();
    more.add(findings::table(without_figures, frame.language));
    [section, more]
}

pub(crate) fn quarter(frame: &Frame, readiness: &Readiness) -> Result<String> {
    let (language, &Readiness { figures, quarter, .. }) = (frame.language, readiness);
    let mut opening = Section::new("", "");
    if readiness.groups.iter().any(|group| group.decision.is_none()) {
        opening.warn(language.fill(publisher::DecideFirst { date: &quarter.last_day().to_string() }));
    }
    if let Some((_, comparison)) = readiness.draft {
        say_how_it_compares(frame, comparison, &mut opening);
        opening.show(frame.next(publisher::PREVIEW, address_of("preview", figures, quarter)));
    }
    let mut groups = frame.section(publisher::GROUPS);
    let mut table =
        Table::headed(language, &[column::GROUP, column::NUMBER, column::STATUS, column::EFFECTIVE]);
    for ListedGroup { number, on_file, decision } in readiness.groups {
        let (words, tone) = if decision.is_some() {
            (phrase::status::DECIDED, Tone::Good)
        } else {
            (publisher::UNDECIDED, Tone::Bad)
        };
        let name = on_file.as_ref().map(|(name, folder)| link(name, address::institution(folder)));
        table.row([
            name.unwrap_or_else(|| text(frame.text(publisher::NOT_ON_FILE))),
            text(number),
            status(frame.text(words), tone),
            decision.as_ref().map_or(empty(), |decision| text(decision.effective)),
        ]);
    }
    groups.add(table);

    let mut others = frame.section(publisher::THE_FIGURES);
    let quarters = readiness.quarters.iter().filter(|other| **other != quarter);
    let as_workbook =
        (frame.text(publisher::AS_WORKBOOK).to_owned(), address_of("figures", figures, quarter));
    others.link(
        [as_workbook]
            .into_iter()
            .chain(quarters.map(|other| (other.to_string(), address_of("quarter", figures, *other)))),
    );
    others.ask(figures_form(frame));
    let mut sections = vec![opening, groups];
    sections.extend(readiness.draft.iter().flat_map(|(publication, _)| warnings(frame, publication)));
    sections.push(others);
    frame.render(&language.fill(publisher::QuarterTitle { quarter: &quarter.to_string() }), sections)
}

/// `seen` is the digest of the draft that has been previewed, which this one is.
pub(crate) fn question(
    frame: &Frame,
    publication: &Publication,
    comparison: &SincePublished,
    figures: &str,
    seen: &str,
) -> Result<String> {
    let (language, quarter) = (frame.language, publication.quarter);
    let mut opening = Section::new("", "");
    say_how_it_compares(frame, comparison, &mut opening);
    if publication.is_corrected && *comparison != SincePublished::Same {
        opening.say(frame.text(publisher::WILL_BE_CORRECTED));
    }
    let mut columns = vec![column::GROUP];
    columns.extend(publication.capitals().iter().map(|capital| capital.requirement_name()));
    let mut table = Table::headed(language, &columns);
    for group in &publication.groups {
        let share = |capital: &_| percent(group.stack(*capital).map(|stack| stack.requirement().share), 2);
        table.row(
            [text(name_of(group, language))].into_iter().chain(publication.capitals().iter().map(share)),
        );
    }
    let mut groups = frame.section(publisher::GROUPS);
    groups.add(table);
    let mut commit = frame.section(phrase::deciding::CONFIRM);
    if *comparison != SincePublished::Same {
        let form = Form::new("publish", frame.text(publisher::PUBLISH));
        commit.ask(
            form.hidden("figures", figures).hidden("quarter", &quarter.to_string()).hidden("seen", seen),
        );
        commit.link([(frame.text(desk::CANCEL), address_of("quarter", figures, quarter))]);
    }
    let title = language.fill(publisher::Question { quarter: &quarter.to_string() });
    let [warnings, more] = warnings(frame, publication);
    frame.render(&title, vec![opening, groups, warnings, more, commit])
}

pub(crate) fn confirmation(frame: &Frame, published: &PublishedQuarter) -> Result<String> {
    let (language, quarter) = (frame.language, &published.quarter.to_string());
    let mut panel = Section::new("", "");
    panel.blocks.push(Block::Figures(vec![Figure {
        label: String::new(),
        value: language.fill(publisher::Done { quarter }),
        notes: vec![acts::clock(&published.at)],
        tone: Some(Tone::Good),
    }]));
    let mut next = frame.section(desk::WHAT_NEXT);
    next.say(language.fill(publisher::CopyFolder { folder: &published.folder }));
    next.link([(frame.text(publisher::OPEN_PUBLICATION), page_of(frame, published))]);
    frame.render(&language.fill(publisher::QuarterTitle { quarter }), vec![panel, next])
}
