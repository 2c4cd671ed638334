//! What is published, and the way from the quarterly figures to the next publication.

use std::time::SystemTime;

use anyhow::Result;
use chrono::{DateTime, Local};

use super::address;
use super::frame::Frame;
use super::institution::withdrawal_link;
use crate::language::phrase::{self, column, desk, publisher};
use crate::language::printable;
use crate::methods::capital_stack::Portion;
use crate::model::{Decision, Quarter, Withdrawn, institution_key};
use crate::report::acts;
use crate::report::document::{
    Block, Cell, Control, Figure, Form, Section, Table, Tone, empty, link, percent, status, text,
};
use crate::report::index::{Index, IndexEntry};
use crate::report::publication::{CapitalNames, item_name, name_of, stem};
use crate::report::sections::findings;
use crate::rules::publication::{Difference, Item, Publication};

/// How a quarter as it would be published now stands against the public folder.
#[derive(Clone, PartialEq)]
pub(crate) enum SincePublished {
    Unpublished,
    Same,
    /// Only its wording, or a row that it does not show, would be new.
    SameFigures,
    Differs(Vec<Difference>),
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

/// One publication of a quarter.
pub(crate) struct PublishedQuarter {
    pub quarter: Quarter,
    pub number: u32,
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

/// Which draft a page is about. An empty field leaves that as it is kept.
#[derive(Clone, Copy)]
pub(crate) struct DraftName<'a> {
    pub quarter: Quarter,
    /// The drops that have the quarterly figures and the comment.
    pub figures: &'a str,
    pub comment: &'a str,
    pub is_renamed: bool,
}

impl DraftName<'_> {
    pub fn of(quarter: Quarter) -> Self {
        Self { quarter, figures: "", comment: "", is_renamed: false }
    }

    fn fields(&self) -> [(&'static str, String); 4] {
        [
            ("figures", self.figures.to_owned()),
            ("quarter", self.quarter.to_string()),
            ("comment", self.comment.to_owned()),
            ("rename", if self.is_renamed { "yes" } else { "" }.to_owned()),
        ]
    }

    pub fn address(&self, page: &str) -> String {
        self.fields()
            .iter()
            .fold(page.to_owned(), |address, (name, value)| address::of(&address, &[(name, value)]))
    }
}

fn clock(time: Option<SystemTime>) -> String {
    time.map(|time| DateTime::<Local>::from(time).format("%Y-%m-%d %H:%M").to_string()).unwrap_or_default()
}

fn page_of(frame: &Frame, published: &PublishedQuarter) -> String {
    address::file(&format!("{}/{}.html", published.link, stem(published.quarter, frame.language)))
}

fn who_differs(frame: &Frame, differences: &[Difference]) -> String {
    let mut groups: Vec<&str> = differences.iter().map(|difference| difference.group.as_str()).collect();
    groups.dedup();
    frame.language.fill(publisher::GroupsDiffer { groups: &groups.join(", ") })
}

/// `published` has each quarter's last publication, and `offered` the quarters to offer a workbook for.
pub(crate) fn page(
    frame: &Frame,
    published: &[PublishedQuarter],
    earlier: &[PublishedQuarter],
    dropped: &[DroppedFigures],
    offered: &[Quarter],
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
            DraftName::of(*quarter).address("figures"),
        )
    }));
    next.ask(figures_form(frame));
    let mut table = Table::titled(language, publisher::DROPPED, &[column::FILE, publisher::DROPPED_AT]);
    for DroppedFigures { figures, name, at } in dropped {
        table.row([link(name, address::of("quarter", &[("figures", figures)])), text(clock(*at))]);
    }
    next.add(table);
    frame.render(frame.text(desk::PUBLISHER), vec![public, next, earlier_publications(frame, earlier)])
}

fn earlier_publications(frame: &Frame, earlier: &[PublishedQuarter]) -> Section {
    let mut table =
        Table::headed(frame.language, &[column::QUARTER, publisher::PUBLISHED_AT, column::STATUS]);
    for one in earlier {
        let (quarter, number) = (&one.quarter.to_string(), &one.number.to_string());
        let fate = if matches!(one.since, Since::Withdrawn(_)) {
            phrase::index::WITHDRAWN
        } else {
            publisher::REPLACED
        };
        table.row([
            link(frame.language.fill(publisher::Edition { quarter, number }), page_of(frame, one)),
            text(acts::clock(&one.at)),
            status(frame.text(fate), Tone::Muted),
        ]);
    }
    let mut section = frame.section(publisher::EARLIER);
    section.add(table);
    section
}

fn since(frame: &Frame, published: &PublishedQuarter) -> [Cell; 3] {
    let look = |words| link(frame.text(words), DraftName::of(published.quarter).address("quarter"));
    let state = |words, tone| status(frame.text(words), tone);
    match &published.since {
        Since::Compared(SincePublished::Differs(differences)) => [
            state(publisher::CHANGED, Tone::Caution),
            text(who_differs(frame, differences)),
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
    pub name: DraftName<'a>,
    /// All that the dropped figures have.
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
        SincePublished::SameFigures => section.say(frame.text(publisher::ONLY_WORDING)),
        SincePublished::Differs(differences) => {
            section.warn(format!(
                "{} {}",
                frame.text(publisher::IS_CHANGED),
                who_differs(frame, differences)
            ));
            // The other figures follow from these, unless only kronor or guidance have changed.
            let is_leading = |it: &&Difference| matches!(it.item, Item::Requirement | Item::Held);
            let leading = table_of_differences(frame, differences.iter().filter(is_leading));
            let mut all = table_of_differences(frame, differences.iter());
            if !leading.rows.is_empty() {
                all = Table {
                    title: frame.text(publisher::EVERY_DIFFERENCE).to_owned(),
                    is_folded: true,
                    ..all
                };
            }
            section.add(leading);
            section.add(all);
        }
    }
}

fn table_of_differences<'a>(frame: &Frame, differences: impl Iterator<Item = &'a Difference>) -> Table {
    let columns =
        [column::GROUP, column::QUARTER, column::CAPITAL, column::ITEM, publisher::AS_PUBLISHED, column::NOW];
    let mut table = Table::headed(frame.language, &columns);
    for &Difference { ref group, quarter, capital, item, old, new } in differences {
        let (kind, item) =
            (frame.text(CapitalNames::of(capital).sheet), frame.text(item_name(item, capital)));
        let names = [text(group), text(quarter), text(kind), text(item)];
        table.row(names.into_iter().chain(told_apart(frame, [old, new])));
    }
    table
}

/// In the first form that shows them to differ: with the report's decimals, with the CSV file's, or in kronor.
fn told_apart(frame: &Frame, portions: [Option<Portion>; 2]) -> [Cell; 2] {
    let in_percent =
        [2, 4].map(|decimals| portions.map(|it| percent(it.map(|portion| portion.share), decimals)));
    let differing =
        in_percent.into_iter().find(|[old, new]| old.shown(frame.language) != new.shown(frame.language));
    differing.unwrap_or_else(|| {
        portions.map(|it| {
            it.and_then(|it| it.kronor).map_or(percent(None, 2), |kronor| text(frame.language.kronor(kronor)))
        })
    })
}

fn warnings(frame: &Frame, publication: &Publication) -> Section {
    let findings = publication.findings.sorted();
    let mut section = frame.section(phrase::section::WARNINGS);
    if findings.is_empty() {
        section.say(frame.text(phrase::finding::NO_WARNINGS));
    }
    section.add(findings::table(findings, frame.language));
    section
}

/// Only a quarter that is published has names to keep.
fn wording(
    frame: &Frame,
    name: DraftName,
    publication: &Publication,
    comparison: &SincePublished,
) -> Section {
    let comment = publication.comment.as_deref().unwrap_or_default().replace('\n', "\n\n");
    let mut form = Form::new("wording", frame.text(publisher::USE_WORDING))
        .hidden("figures", name.figures)
        .hidden("quarter", &name.quarter.to_string())
        .with(Control::Lines, "text", frame.text(publisher::COMMENT))
        .hinting(frame.text(publisher::COMMENT_HINT))
        .holding(&comment);
    if *comparison != SincePublished::Unpublished {
        let ticked = if name.is_renamed { "yes" } else { "" };
        form = form.with(Control::Checkbox, "rename", frame.text(publisher::RENAME)).holding(ticked);
    }
    let mut section = frame.section(publisher::WORDING);
    section.ask(form);
    section
}

pub(crate) fn quarter(frame: &Frame, readiness: &Readiness) -> Result<String> {
    let (language, name, quarter) = (frame.language, readiness.name, readiness.name.quarter);
    let mut opening = Section::new("", "");
    if readiness.groups.iter().any(|group| group.decision.is_none()) {
        opening.warn(language.fill(publisher::DecideFirst { date: &quarter.last_day().to_string() }));
    }
    if let Some((_, comparison)) = readiness.draft {
        say_how_it_compares(frame, comparison, &mut opening);
        opening.show(frame.next(publisher::PREVIEW, name.address("preview")));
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
    let as_workbook = (frame.text(publisher::AS_WORKBOOK).to_owned(), name.address("figures"));
    others.link([as_workbook].into_iter().chain(quarters.map(|other| {
        (other.to_string(), DraftName { figures: name.figures, ..DraftName::of(*other) }.address("quarter"))
    })));
    others.ask(figures_form(frame));
    let mut sections = vec![opening, groups];
    if let Some((publication, comparison)) = readiness.draft {
        sections.extend([warnings(frame, publication), wording(frame, name, publication, comparison)]);
    }
    sections.push(others);
    frame.render(&language.fill(publisher::QuarterTitle { quarter: &quarter.to_string() }), sections)
}

/// `seen` is the digest of the draft that has been previewed, which this one is.
pub(crate) fn question(
    frame: &Frame,
    publication: &Publication,
    comparison: &SincePublished,
    name: DraftName,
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
            name.fields()
                .iter()
                .fold(form, |form, (field, value)| form.hidden(field, value))
                .hidden("seen", seen),
        );
        commit.link([(frame.text(desk::CANCEL), name.address("quarter"))]);
    }
    let title = language.fill(publisher::Question { quarter: &quarter.to_string() });
    frame.render(&title, vec![opening, groups, warnings(frame, publication), commit])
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
