//! One batch of workbooks: how far its filing has come, and then what became of each.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use super::queue;
use crate::journal::{Status, VersionKey};
use crate::language::Phrase;
use crate::language::phrase::{self, column, filing};
use crate::model::{Localised, Words};
use crate::report::document::link;
use crate::report::document::{Count, Section, Table, Tone, Widget, amount, text};
use crate::report::index::{self, Index, IndexEntry};

#[derive(Default)]
pub(crate) struct BatchSummary {
    pub filed: Vec<FiledFile>,
    /// Each file's name, and why it was not filed.
    pub not_filed: Vec<(String, Words)>,
    /// What went wrong beyond any one file.
    pub problems: Vec<Words>,
}

/// A file, and the version that it is.
pub(crate) struct FiledFile {
    pub file: String,
    pub version: VersionKey,
    pub is_new: bool,
    /// Another accepted file of the batch is for the same reporter and date.
    pub has_rival: bool,
}

/// Each workbook takes two steps: it is assessed, and then filed.
pub(crate) fn progress(frame: &Frame, steps: usize, workbooks: usize) -> Result<String> {
    let (language, mut section) = (frame.language, Section::new("", ""));
    let percent = (100 * steps).checked_div(2 * workbooks).unwrap_or(0).min(99);
    let label = match workbooks {
        0 => frame.text(filing::PREPARING).to_owned(),
        _ => language.fill(filing::Progress { count: &workbooks.to_string(), percent: &percent.to_string() }),
    };
    section.show(Widget::Progress { label, done: percent, total: 100 });
    section.say(frame.text(filing::PROGRESS_HELP));
    frame.render(frame.text(filing::UNDER_WAY), vec![section])
}

/// The statuses are those that hold now, so that this page never disagrees with the queue.
pub(crate) fn summary(frame: &Frame, summary: &BatchSummary, index: &Index) -> Result<String> {
    let mut files: Vec<(&FiledFile, &IndexEntry)> =
        summary.filed.iter().filter_map(|file| Some((file, index.version(&file.version)?))).collect();
    files.sort_by_key(|(_, entry)| status_of(entry));
    let mut opening = Section::new("", "");
    summary.problems.iter().for_each(|problem| opening.warn(problem.text(frame.language)));
    let new = summary.filed.iter().filter(|file| file.is_new).count();
    opening.say(frame.language.fill(filing::Totals {
        count: &(summary.filed.len() + summary.not_filed.len()).to_string(),
        new: &new.to_string(),
        known: &(summary.filed.len() - new).to_string(),
    }));
    opening.show(counts(frame, &files, summary.not_filed.len()));
    if summary.filed.iter().any(|file| file.has_rival) {
        opening.warn(frame.text(filing::RIVALS));
    }
    opening.show(frame.next(phrase::desk::TO_QUEUE, "handler".to_owned()));

    let (mut not_filed, mut reasons) =
        (frame.section(filing::NOT_FILED), Table::headed(frame.language, &[column::FILE, column::REASON]));
    for (file, reason) in &summary.not_filed {
        reasons.row([text(file), text(reason.text(frame.language))]);
    }
    not_filed.add(reasons);

    let (odd, plain): (Vec<_>, Vec<_>) = files.into_iter().partition(|(file, entry)| {
        (status_of(entry) < Status::Accepted && status_of(entry) != Status::Proposed)
            || file.has_rival
            || entry.case.is_none()
    });
    let mut others = listed(frame, filing::WITHOUT_REMARK, &plain);
    others.is_folded = !odd.is_empty();
    frame.render(
        frame.text(filing::DONE),
        vec![opening, not_filed, listed(frame, filing::TO_LOOK_AT, &odd), others],
    )
}

/// A file that another has followed has its own status, and not that one's.
fn status_of(entry: &IndexEntry) -> Status {
    if entry.last().is(entry.version) { entry.status() } else { Status::of(entry.version) }
}

const COUNTED: [(&[Status], Phrase); 6] = [
    (&[Status::Rejected], phrase::index::REJECTED),
    (&[Status::Waiting], phrase::status::WAITING),
    (&[Status::InDoubt], phrase::queue::IN_DOUBT),
    (&[Status::Changed, Status::Recalculated], phrase::queue::CHANGED),
    (&[Status::Accepted, Status::Proposed], phrase::index::UNDECIDED),
    (&[Status::Decided], phrase::index::DECIDED),
];

fn counts(frame: &Frame, files: &[(&FiledFile, &IndexEntry)], not_filed: usize) -> Widget {
    let count =
        |label, count, tone| Count { label: frame.text(label), count, tone, target: None, is_current: false };
    let with_status = |(statuses, label): (&[Status], Phrase)| {
        let files = files.iter().filter(|(_, entry)| statuses.contains(&status_of(entry)));
        count(label, files.count(), index::name_and_tone(statuses[0]).1)
    };
    let mut counts = vec![count(filing::NOT_FILED, not_filed, Tone::Bad)];
    counts.extend(COUNTED.map(with_status));
    Widget::Counts { counts }
}

fn listed(frame: &Frame, title: Phrase, files: &[(&FiledFile, &IndexEntry)]) -> Section {
    let columns = [
        column::INSTITUTION,
        column::NUMBER,
        column::DATE,
        column::STATUS,
        column::FILE,
        column::VERSION,
        column::ADD_ON,
        column::REMARK,
        phrase::queue::NEXT_STEP,
    ];
    let mut table = Table::headed(frame.language, &columns).in_kronor();
    for (file, entry) in files {
        let is_current = entry.case.is_some();
        let remarks = [
            (file.has_rival, filing::HAS_RIVAL),
            (!file.is_new, filing::UNCHANGED),
            (!is_current, filing::NOT_CURRENT),
        ];
        let remarks =
            remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| frame.text(words).to_owned());
        let next = if is_current || !entry.record.accepted {
            queue::next_step(frame, status_of(entry), entry.version)
        } else {
            link(frame.text(phrase::desk::OPEN), address::findings(entry.version))
        };
        table.row(queue::identity(frame, entry).into_iter().chain([
            index::status_cell(status_of(entry), frame.language),
            text(&file.file),
            text(entry.record.version),
            amount(entry.record.figures.amounts.total()),
            queue::remarks(frame, entry, remarks),
            next,
        ]));
    }
    let mut section = frame.section(title);
    section.add(table);
    section
}
