//! What each case needs, which the index and the queue both count by.

use super::entries::IndexEntry;
use crate::journal::Status;
use crate::language::{Phrase, phrase};
use crate::report::document::Tone;

/// The most pressing first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::report) enum Need {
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
        // Once a later date is accepted, that is the one to decide.
        let mut later =
            entry.institution.standing().rev().take_while(|other| other.record.date > entry.record.date);
        let is_overtaken =
            later.any(|other| other.record.accepted && other.record.level == entry.record.level);
        match Self::for_status(entry.status()) {
            Self::InDoubt | Self::Changed | Self::Undecided if is_overtaken => Self::Nothing,
            need => need,
        }
    }

    pub fn for_status(status: Status) -> Self {
        match status {
            Status::Rejected => Self::Rejected,
            Status::Waiting => Self::Waiting,
            Status::InDoubt => Self::InDoubt,
            Status::Changed | Status::Recalculated => Self::Changed,
            Status::Accepted => Self::Undecided,
            Status::Decided | Status::Withdrawn => Self::Nothing,
        }
    }

    /// Its key in an address, what a count of them is called, and its tone.
    pub fn names(self) -> (&'static str, Phrase, Tone) {
        match self {
            Self::Rejected => ("rejected", phrase::index::REJECTED, Tone::Bad),
            Self::Waiting => ("waiting", phrase::status::WAITING, Tone::Caution),
            Self::InDoubt => ("in-doubt", phrase::queue::IN_DOUBT, Tone::Caution),
            Self::Changed => ("changed", phrase::queue::CHANGED, Tone::Caution),
            Self::Undecided => ("undecided", phrase::index::UNDECIDED, Tone::Muted),
            Self::Nothing => ("decided", phrase::index::DECIDED, Tone::Good),
        }
    }
}
