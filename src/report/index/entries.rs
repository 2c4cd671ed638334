//! What is on file, as the index and the desk list it.

use std::collections::HashMap;
use std::sync::LazyLock;

use anyhow::Result;
use chrono::NaiveDate;

use crate::journal::{Case, Institution, KeptProposal, Record, Review, State, Status, Version, VersionKey};
use crate::language::{Language, Phrase, phrase, printable};
use crate::model::{Decision, Headline, Level, Period, Snapshot, Words, folded, today};
use crate::parameters::DatedParameters;
use crate::report::document::{Cell, Tone, status};
use crate::rules::sense::is_within_months;

/// Where things lie, from the top of the output folder and with `/` between the parts.
pub(crate) trait Whereabouts {
    /// Also says whether it is there.
    fn folder_of(&self, version: &Version) -> (String, bool);

    fn sheet_of(&self, institution: &Institution, decision: &Decision) -> String;

    fn sheet_of_proposal(&self, institution: &Institution, number: u32) -> String;
}

/// One version of a submission.
pub(crate) struct IndexEntry<'a> {
    pub institution: &'a Institution,
    pub version: &'a Version,
    pub record: &'a Record,
    pub folder: String,
    pub is_gone: bool,
    /// If it is the version that stands for its reporter and date.
    pub case: Option<Case<'a>>,
    /// The folder of a later version that is not accepted.
    pub later_folder: Option<String>,
    /// The same reporter's figures for the date before, whenever they were filed.
    pub previous_date: Option<&'a Snapshot>,
}

pub(crate) struct ListedDecision<'a> {
    pub institution: &'a Institution,
    pub decision: &'a Decision,
    pub period: Period,
    /// The link to its sheet.
    pub sheet: String,
}

pub(crate) struct ListedProposal<'a> {
    pub institution: &'a Institution,
    pub proposal: &'a KeptProposal,
    /// The link to its sheet.
    pub sheet: String,
}

pub(crate) struct Index<'a> {
    pub state: &'a State,
    /// Every case, and each listed reporter that has not filed.
    pub reviews: Vec<Review<'a>>,
    /// One for each case. These and `earlier` have the latest date first.
    pub current: Vec<IndexEntry<'a>>,
    pub earlier: Vec<IndexEntry<'a>>,
    pub decisions: Vec<ListedDecision<'a>>,
    pub proposals: Vec<ListedProposal<'a>>,
    /// Where in `current` each version is.
    places: HashMap<VersionKey, usize>,
    pub problems: Vec<Words>,
    /// What someone has copied within the output folder, and does not count.
    pub copies: Vec<String>,
}

impl<'a> Index<'a> {
    pub fn empty() -> Self {
        static NOTHING: LazyLock<State> = LazyLock::new(State::default);
        Self::without_entries(&NOTHING)
    }

    fn without_entries(state: &'a State) -> Self {
        Self {
            state,
            reviews: state.reviews(today()),
            current: Vec::new(),
            earlier: Vec::new(),
            decisions: Vec::new(),
            proposals: Vec::new(),
            places: HashMap::new(),
            problems: Vec::new(),
            copies: Vec::new(),
        }
    }

    pub fn of(state: &'a State, whereabouts: &dyn Whereabouts) -> Result<Self> {
        let months = DatedParameters::default().on(NaiveDate::MAX)?.sense.change.most_months;
        let mut index = Self::without_entries(state);
        let mut cases: HashMap<VersionKey, Case> =
            index.reviews.iter().filter_map(|review| review.case).map(|it| (it.current.key(), it)).collect();
        for institution in state.institutions.values() {
            for version in &institution.versions {
                let entry =
                    IndexEntry::of(institution, version, cases.remove(&version.key()), months, whereabouts);
                if entry.case.is_some() { &mut index.current } else { &mut index.earlier }.push(entry);
            }
            index.decisions.extend(institution.decisions.iter().map(|decision| ListedDecision {
                institution,
                decision,
                period: institution.decisions.period_of(decision),
                sheet: whereabouts.sheet_of(institution, decision),
            }));
            index.proposals.extend(institution.proposals.iter().map(|proposal| ListedProposal {
                institution,
                proposal,
                sheet: whereabouts.sheet_of_proposal(institution, proposal.number),
            }));
        }
        for entries in [&mut index.current, &mut index.earlier] {
            entries.sort_by_cached_key(|it| {
                (std::cmp::Reverse(it.record.date.unwrap_or(NaiveDate::MAX)), folded(&it.record.name))
            });
        }
        index.places =
            index.current.iter().enumerate().map(|(place, it)| (it.version.key(), place)).collect();
        Ok(index)
    }

    /// `None` if the reporter has not filed.
    pub fn entry_of(&self, review: &Review) -> Option<&IndexEntry<'a>> {
        self.current.get(*self.places.get(&review.case?.current.key())?)
    }

    pub fn entries(&self) -> impl Iterator<Item = &IndexEntry<'a>> {
        self.current.iter().chain(&self.earlier)
    }

    pub fn version(&self, key: &VersionKey) -> Option<&IndexEntry<'a>> {
        self.entries().find(|entry| {
            (entry.record.version, entry.record.date) == (key.number, key.date)
                && entry.institution.folder == key.institution
        })
    }

    /// Those of the institution whose folder has that name, in the order that they were made.
    pub fn decisions_in(&self, folder: &str) -> impl DoubleEndedIterator<Item = &ListedDecision<'a>> {
        self.decisions.iter().filter(move |listed| listed.institution.folder == folder)
    }
}

/// A group and its bank may have the same name, as they have the same number.
pub(in crate::report) fn name_at_level(name: &str, level: Level, language: Language) -> String {
    match level {
        Level::Group => printable(name),
        Level::Solo => language.fill(phrase::index::SoloName { name: &printable(name) }),
    }
}

pub(in crate::report) fn name_and_tone(status: Status) -> (Phrase, Tone) {
    match status {
        Status::Rejected => (phrase::status::REJECTED, Tone::Bad),
        Status::Waiting => (phrase::status::WAITING, Tone::Caution),
        Status::Proposed => (phrase::status::PROPOSED, Tone::Caution),
        Status::NotFiled => (phrase::status::NOT_FILED, Tone::Muted),
        Status::InDoubt => (phrase::status::IN_DOUBT, Tone::Caution),
        Status::Changed => (phrase::status::RESUBMITTED, Tone::Caution),
        Status::Recalculated => (phrase::status::RECALCULATED, Tone::Caution),
        Status::Accepted => (phrase::status::ACCEPTED, Tone::Muted),
        Status::Decided => (phrase::status::DECIDED, Tone::Good),
        Status::Withdrawn => (phrase::status::WITHDRAWN, Tone::Muted),
    }
}

pub(in crate::report) fn status_cell(of: Status, language: Language) -> Cell {
    let (words, tone) = name_and_tone(of);
    status(language.text(words), tone)
}

impl<'a> IndexEntry<'a> {
    fn of(
        institution: &'a Institution,
        version: &'a Version,
        case: Option<Case<'a>>,
        months: u32,
        whereabouts: &dyn Whereabouts,
    ) -> Self {
        let (folder, is_there) = whereabouts.folder_of(version);
        let later = case.map(|case| case.last).filter(|last| !last.is(version));
        let is_near = |old: &&Version| {
            old.record
                .date
                .zip(version.record.date)
                .is_some_and(|(then, now)| is_within_months(then, now, months))
        };
        let previous = case.and_then(|_| institution.to_compare_with(version, months).next()).filter(is_near);
        Self {
            institution,
            version,
            record: &version.record,
            folder,
            is_gone: !is_there,
            case,
            later_folder: later.map(|later| whereabouts.folder_of(later).0),
            previous_date: previous.map(|old| &old.record.figures),
        }
    }

    /// Its case's, if it stands for one.
    pub fn status(&self) -> Status {
        self.case.map_or_else(|| Status::of(self.version), |case| case.status())
    }

    /// The last version that has come for the same reporter and date, which may be this one.
    pub fn last(&self) -> &'a Version {
        let last = self.case.map(|case| case.last).or(self.institution.last(self.record.slot()));
        last.unwrap_or(self.version)
    }

    pub(in crate::report) fn name(&self, language: Language) -> String {
        name_at_level(&self.record.name, self.record.level, language)
    }

    /// In kronor.
    pub fn change_since_previous_date(&self) -> Option<f64> {
        self.record.figures.change_since(self.previous_date?, Headline::Total)
    }
}
