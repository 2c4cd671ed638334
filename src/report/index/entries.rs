//! What is on file, as the index and the desk list it.

use chrono::NaiveDate;

use crate::language::{Language, Phrase, phrase, printable};
use crate::model::{
    ChangeSinceDecision, Decision, Difference, Headline, Level, Period, Snapshot, WarningChanges, Words,
};
use crate::report::document::{Cell, Tone, empty, text};

/// One version of a submission.
pub(crate) struct IndexEntry<'a> {
    pub name: &'a str,
    pub number: Option<&'a str>,
    pub date: Option<NaiveDate>,
    pub level: Level,
    pub version: u32,
    pub file: &'a str,
    /// Relative to the index, with `/` between its parts.
    pub folder: String,
    pub is_accepted: bool,
    /// The currencies that the market data lacked, if nothing else was wrong.
    pub awaited_rates: &'a [String],
    pub warnings: usize,
    pub explained: usize,
    pub figures: &'a Snapshot,
    pub decision: Option<&'a Decision>,
    pub change_since_decision: Option<ChangeSinceDecision>,
    /// The version with the same workbook that another release calculated differently.
    pub recalculates: Option<u32>,
    pub difference: Option<&'a Difference>,
    /// The same reporter's figures for the date before, whenever they were filed.
    pub previous_date: Option<(NaiveDate, &'a Snapshot)>,
    pub later_warnings: &'a WarningChanges,
    pub later_rejection: Option<LaterRejection>,
}

pub(crate) struct ListedDecision<'a> {
    pub decision: &'a Decision,
    pub period: Period,
    /// The link to its sheet.
    pub sheet: String,
}

/// A rejected version that came after an accepted one.
pub(crate) struct LaterRejection {
    pub folder: String,
    pub awaits_rates: bool,
    pub is_same_workbook: bool,
}

impl LaterRejection {
    pub(in crate::report) fn words(&self) -> Phrase {
        if self.awaits_rates {
            phrase::status::WAITING
        } else if self.is_same_workbook {
            phrase::index::REJECTED_ON_REREADING
        } else {
            phrase::index::LATER_REJECTED
        }
    }
}

#[derive(Default)]
pub(crate) struct Index<'a> {
    pub current: Vec<IndexEntry<'a>>,
    pub earlier: Vec<IndexEntry<'a>>,
    pub decisions: Vec<ListedDecision<'a>>,
    pub problems: Vec<Words>,
    /// What someone has copied within the output folder, and does not count.
    pub copies: Vec<String>,
}

impl<'a> Index<'a> {
    pub fn entries(&self) -> impl Iterator<Item = &IndexEntry<'a>> {
        self.current.iter().chain(&self.earlier)
    }

    /// `folder` is the name of its institution's.
    pub fn version(&self, folder: &str, date: Option<NaiveDate>, number: u32) -> Option<&IndexEntry<'a>> {
        self.entries().find(|entry| {
            (entry.version, entry.date) == (number, date) && entry.institution_folder() == folder
        })
    }

    pub fn is_current(&self, entry: &IndexEntry) -> bool {
        self.current.iter().any(|current| current.folder == entry.folder)
    }

    /// Those of the institution whose folder has that name, in the order that they were made.
    pub fn decisions_in(&self, folder: &str) -> impl DoubleEndedIterator<Item = &ListedDecision<'a>> {
        self.decisions.iter().filter(move |listed| listed.sheet.split('/').next() == Some(folder))
    }

    /// Its place by the add-on's share of REA, the largest first, and how many are filed for its date with such a share.
    pub fn place_of(&self, entry: &IndexEntry) -> Option<(usize, usize)> {
        let share = entry.figures.share_of_rea()?;
        let same_date = self.current.iter().filter(|other| other.date == entry.date);
        let shares: Vec<f64> = same_date.filter_map(|other| other.figures.share_of_rea()).collect();
        (shares.len() > 1).then(|| (1 + shares.iter().filter(|other| **other > share).count(), shares.len()))
    }

    pub(in crate::report) fn place_cell(&self, entry: &IndexEntry, language: Language) -> Cell {
        self.place_of(entry).map_or(empty(), |(place, count)| {
            text(
                language
                    .fill(phrase::index::PlaceOf { place: &place.to_string(), count: &count.to_string() }),
            )
        })
    }

    /// The last version that has come for the same reporter and date, which may be this one.
    pub fn last_of<'b>(&'b self, entry: &'b IndexEntry<'a>) -> &'b IndexEntry<'a> {
        let in_slot =
            self.entries().filter(|other| other.date == entry.date && other.is_from_reporter_of(entry));
        in_slot.max_by_key(|other| other.version).unwrap_or(entry)
    }
}

/// A group and its bank may have the same name, as they have the same number.
pub(in crate::report) fn name_at_level(name: &str, level: Level, language: Language) -> String {
    match level {
        Level::Group => printable(name),
        Level::Solo => language.fill(phrase::index::SoloName { name: &printable(name) }),
    }
}

impl IndexEntry<'_> {
    pub fn institution_folder(&self) -> &str {
        self.folder.split('/').next().unwrap_or_default()
    }

    pub fn is_from_reporter_of(&self, other: &IndexEntry) -> bool {
        self.level == other.level && self.institution_folder() == other.institution_folder()
    }

    /// In kronor.
    pub fn change_since_previous_date(&self) -> Option<f64> {
        self.figures.change_since(self.previous_date?.1, Headline::Total)
    }

    pub(in crate::report) fn status(&self) -> (Phrase, Tone) {
        match (self.is_accepted, self.decision.map(|_| self.change_since_decision)) {
            (false, _) if !self.awaited_rates.is_empty() => (phrase::status::WAITING, Tone::Caution),
            (false, _) => (phrase::status::REJECTED, Tone::Bad),
            (true, Some(Some(ChangeSinceDecision::Outdated(_) | ChangeSinceDecision::Rejected(_)))) => {
                (phrase::status::RESUBMITTED, Tone::Caution)
            }
            (true, Some(Some(ChangeSinceDecision::Recalculated))) => {
                (phrase::status::RECALCULATED, Tone::Caution)
            }
            (true, Some(None)) => (phrase::status::DECIDED, Tone::Good),
            (true, None) if self.warnings > 0 => (phrase::status::IN_DOUBT, Tone::Caution),
            (true, None) => (phrase::status::ACCEPTED, Tone::Muted),
        }
    }
}
