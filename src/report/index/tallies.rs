//! The statuses and flags that the cases are counted by, and can be narrowed to.

use super::entries::name_and_tone;
use crate::journal::{Flag, Queue, Review, Status};
use crate::language::phrase::{self, flag};
use crate::language::{Language, Phrase};
use crate::report::document::Tone;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::report) enum Tally {
    /// It stands for all with the same key.
    Status(Status, Phrase),
    Flag(Flag),
}

impl Tally {
    pub const STATUSES: [Self; 6] = [
        Self::Status(Status::Rejected, phrase::index::REJECTED),
        Self::Status(Status::Waiting, phrase::status::WAITING),
        Self::Status(Status::NotFiled, phrase::review::NOT_FILED),
        Self::Status(Status::Accepted, phrase::index::UNDECIDED),
        Self::Status(Status::Proposed, phrase::review::PROPOSED),
        Self::Status(Status::Decided, phrase::index::DECIDED),
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::STATUSES.into_iter().chain(Flag::all().map(Self::Flag))
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Status(status, _) => status.key(),
            Self::Flag(flag) => flag.key(),
        }
    }

    pub fn name(self) -> Phrase {
        match self {
            Self::Status(_, name) => name,
            Self::Flag(Flag::Overdue) => flag::OVERDUE,
            Self::Flag(Flag::InDoubt) => flag::IN_DOUBT,
            Self::Flag(Flag::Incomplete) => flag::INCOMPLETE,
            Self::Flag(Flag::ReliefNotGranted) => flag::RELIEF_NOT_GRANTED,
            Self::Flag(Flag::Outlier) => flag::OUTLIER,
            Self::Flag(Flag::ChangedSinceDecision) => flag::CHANGED_SINCE_DECISION,
            Self::Flag(Flag::NotListed) => flag::NOT_LISTED,
            Self::Flag(Flag::OtherName) => flag::OTHER_NAME,
        }
    }

    pub fn tone(self) -> Tone {
        match self {
            Self::Status(status, _) => name_and_tone(status).1,
            Self::Flag(Flag::Overdue | Flag::ReliefNotGranted) => Tone::Bad,
            Self::Flag(_) => Tone::Caution,
        }
    }

    pub fn holds_for(self, review: &Review) -> bool {
        match self {
            Self::Status(status, _) => review.status().key() == status.key(),
            Self::Flag(flag) => review.has(flag),
        }
    }

    pub fn count_in(self, queue: &Queue) -> usize {
        queue.all().filter(|review| self.holds_for(review)).count()
    }
}

/// One line, with those that any case has.
pub(crate) fn counts_in_words(queue: &Queue, language: Language) -> String {
    let counts =
        Tally::all().map(|tally| (tally.name(), tally.count_in(queue))).filter(|(_, count)| *count > 0);
    let counts = [(phrase::review::CASES, queue.all().count())].into_iter().chain(counts);
    counts.map(|(name, count)| format!("{}: {count}.", language.text(name))).collect::<Vec<_>>().join(" ")
}
