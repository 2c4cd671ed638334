//! The journal's entries together: which are sound, and which are missing or changed.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::act::Deed;
use super::entry::{Checksums, Entry};

/// The last entry. A journal with none has the number 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Head {
    pub number: u32,
    pub checksum: Option<String>,
}

pub(crate) struct Chain {
    /// In order.
    pub sound: Vec<Entry>,
    /// The entries that are missing or changed, and have not been given up.
    pub unsound: Vec<RangeInclusive<u32>>,
    /// The highest number that has been used, with the checksum of the last sound entry.
    pub head: Head,
}

impl Chain {
    /// `files` has what each numbered file holds, or `None` if it has been changed. `noted` is the last entry as
    /// it was noted outside the journal.
    pub fn of(files: BTreeMap<u32, Option<Entry>>, noted: &Head) -> Self {
        let last = files.keys().next_back().map_or(0, |number| *number).max(noted.number);
        let mut given_up: Vec<RangeInclusive<u32>> = Vec::new();
        let mut sound: Vec<Entry> = Vec::new();
        // From the end, since an entry vouches for the one before it, and may give up earlier ones.
        for (number, entry) in files.into_iter().rev() {
            let Some(entry) = entry.filter(|entry| entry.number == number) else { continue };
            let next = sound.last().filter(|next| next.number - 1 == number);
            let is_as_next_says = next.is_none_or(|next| next.previous.as_ref() == Some(&entry.checksum));
            let is_as_noted =
                number != noted.number || noted.checksum.as_ref().is_none_or(|it| *it == entry.checksum);
            if number > 0
                && is_as_next_says
                && is_as_noted
                && !given_up.iter().any(|lost| lost.contains(&number))
            {
                given_up.extend(entry.gives_up.iter().cloned());
                sound.push(entry);
            }
        }
        sound.reverse();
        let accounted_for = sound.iter().map(|entry| entry.number..=entry.number).chain(given_up);
        let head = Head { number: last, checksum: sound.last().map(|entry| entry.checksum.clone()) };
        Self { unsound: gaps(accounted_for.collect(), last), sound, head }
    }

    /// The acts in the order that they count in, and the latest checksum of each copy.
    pub fn into_acts(self) -> (Vec<Deed>, Checksums) {
        let (mut deeds, mut files) = (Vec::new(), Checksums::new());
        // For each entry so far: its number, and how many acts came before it.
        let mut starts: Vec<(u32, usize)> = Vec::new();
        for entry in self.sound {
            let first_lost = entry.gives_up.iter().map(|lost| *lost.start()).min();
            let gap = starts
                .iter()
                .find(|(number, _)| first_lost.is_some_and(|lost| *number > lost))
                .map(|it| it.1);
            starts.push((entry.number, deeds.len()));
            files.extend(entry.files);
            match gap {
                Some(gap) => put_back_in_time(&mut deeds, gap, entry.acts),
                None => deeds.extend(entry.acts),
            }
        }
        (deeds, files)
    }
}

/// What was recovered for lost entries must not count as later than the entries that followed those.
fn put_back_in_time(deeds: &mut Vec<Deed>, mut from: usize, recovered: Vec<Deed>) {
    for deed in recovered {
        from += deeds.iter().skip(from).take_while(|other| other.at <= deed.at).count();
        deeds.insert(from, deed);
        from += 1;
    }
}

/// The numbers from 1 to `last` that are in none of the ranges.
fn gaps(mut ranges: Vec<RangeInclusive<u32>>, last: u32) -> Vec<RangeInclusive<u32>> {
    ranges.sort_by_key(|range| *range.start());
    let (mut gaps, mut covered) = (Vec::new(), 0);
    for range in ranges {
        if range.start().saturating_sub(1) > covered {
            gaps.push(covered + 1..=range.start() - 1);
        }
        covered = covered.max(*range.end());
    }
    if covered < last {
        gaps.push(covered + 1..=last);
    }
    gaps
}
