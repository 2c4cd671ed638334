//! What a workbook that arrives is to the record: a new arrival, or one that is on file already.

use std::collections::HashSet;

use super::institution::Institution;
use super::record::Record;
use super::version::Version;

/// How a file has come. Whoever hands it over knows this, and the record cannot tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Coming {
    /// It has just been left in the inbox, or dropped at the desk.
    Sent,
    /// A user has given it to be filed. It may have been lying beside the one that counts.
    Given,
    /// It is no news, and nothing says that its settings are.
    Lying,
    /// It is no news, but the rates or the words that it is read with have changed.
    ReadAgain,
}

/// The files that are handed over together, though they may be filed in several batches.
#[derive(Clone, Debug)]
pub(crate) struct Delivery {
    /// The SHA-256 of each.
    pub workbooks: HashSet<String>,
    /// The place in the order of arrival that the first of them takes.
    pub first_place: usize,
    /// Otherwise some could not be read, and the one that counts may be among those.
    pub is_whole: bool,
}

impl Delivery {
    /// Whether the version's workbook came with these.
    pub fn has_brought(&self, version: &Version) -> bool {
        version.place >= self.first_place && self.workbooks.contains(&version.record.input_sha256)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    pub record: &'a Record,
    pub coming: Coming,
}

#[derive(Debug)]
pub(crate) enum Fate<'a> {
    /// It is filed, as the last to have come.
    Arrives,
    /// It is not filed, since this version of it has been taken back.
    Withdrawn(&'a Version),
    /// This is its last reading, and a later workbook has taken its place.
    Superseded(&'a Version),
    /// This is its last reading. It becomes a new version only if it now reads otherwise.
    Known { old: &'a Version, is_sent_again: bool },
}

impl Institution {
    /// `later` are filed after it in the same batch.
    pub fn fate_of(&self, new: Candidate, later: &[Candidate], delivery: &Delivery) -> Fate<'_> {
        let Some(old) = self.last_reading(new.record) else {
            return self.withdrawn_twin(new).map_or(Fate::Arrives, Fate::Withdrawn);
        };
        let slot = new.record.slot();
        let is_followed = self.follower(new, later, delivery).is_some();
        let is_news = !is_followed && self.is_news(new, delivery);
        let Some(counted) = self.superseding(old) else {
            if is_followed && !old.record.waits_for_rates() {
                return Fate::Superseded(old);
            }
            let is_last = self.last(slot).is_some_and(|last| last.place == old.place);
            return Fate::Known { old, is_sent_again: is_news && !is_last };
        };
        // Among files that come together the last counts, also if it was on file before the others.
        let counted_before = self.in_slot(slot).filter(|it| it.record.accepted && !delivery.has_brought(it));
        let keeps_its_place = !is_followed
            && delivery.has_brought(counted)
            && counted_before.max_by_key(|it| it.order()).is_some_and(|it| it.is(old));
        if keeps_its_place || is_news && !new.record.accepted {
            Fate::Known { old, is_sent_again: true }
        } else if is_news {
            Fate::Arrives
        } else if old.record.waits_for_rates() {
            Fate::Known { old, is_sent_again: false }
        } else {
            Fate::Superseded(old)
        }
    }

    /// The last of the `later` files that is accepted and takes this one's place at once.
    pub fn follower<'a>(
        &self,
        new: Candidate,
        later: &[Candidate<'a>],
        delivery: &Delivery,
    ) -> Option<Candidate<'a>> {
        let would_count = |other: Candidate| match self.last_reading(other.record) {
            Some(old) => self.superseding(old).is_none() || self.is_news(other, delivery),
            None => self.withdrawn_twin(other).is_none(),
        };
        later.iter().copied().rfind(|other| {
            other.record.accepted
                && other.record.slot() == new.record.slot()
                && !other.record.has_workbook_of(new.record)
                && would_count(*other)
        })
    }

    fn last_reading(&self, new: &Record) -> Option<&Version> {
        self.in_slot(new.slot()).filter(|old| old.record.has_workbook_of(new)).max_by_key(|old| old.order())
    }

    /// The version that counts, if its workbook came after this one's.
    fn superseding(&self, old: &Version) -> Option<&Version> {
        self.counted(old.record.slot()).filter(|counted| counted.place > old.place)
    }

    /// Other rates or parameters let a withdrawn workbook in again, but only if someone hands it over.
    fn withdrawn_twin(&self, new: Candidate) -> Option<&Version> {
        let is_handed_over = matches!(new.coming, Coming::Sent | Coming::Given);
        self.on(new.record.date).iter().rfind(|old| {
            old.withdrawn.is_some()
                && old.record.has_workbook_of(new.record)
                && (!is_handed_over
                    || old.record.made_from.has_rates_and_parameters_of(&new.record.made_from))
        })
    }

    /// Of a workbook that is on file: whether it has come anew.
    fn is_news(&self, Candidate { record, coming }: Candidate, delivery: &Delivery) -> bool {
        match coming {
            Coming::Sent => true,
            Coming::Lying | Coming::ReadAgain => false,
            Coming::Given => {
                let is_unchanged = self.on(record.date).iter().any(|old| old.record.has_file_of(record));
                // Who gives an earlier file, and leaves out the one that counts, means to go back to it.
                let leaves_out = |counted: &Version| {
                    delivery.is_whole && !delivery.workbooks.contains(&counted.record.input_sha256)
                };
                !is_unchanged || record.accepted && self.counted(record.slot()).is_some_and(leaves_out)
            }
        }
    }
}
