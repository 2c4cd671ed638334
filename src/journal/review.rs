//! The review of all the banks: where each reporter stands for each date, held against FI's list and its peers.
//!
//! The queue, `status`, the index and the overview all show this one list.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Datelike, NaiveDate};

use super::case::{Case, Status};
use super::state::State;
use super::version::Version;
use crate::methods::numerics::median;
use crate::model::{ChargeKey, Field, Level, RosterRow, folded};

/// A median of fewer would give one bank's figure away as the norm.
const FEWEST_PEERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Flag {
    Overdue,
    InDoubt,
    Incomplete,
    ReliefNotGranted,
    Outlier,
    ChangedSinceDecision,
    NotListed,
    OtherName,
}

/// One reporter for one date.
#[derive(Clone)]
pub(crate) struct Review<'a> {
    /// The name of its institution's folder.
    pub folder: &'a str,
    pub number: Option<&'a str>,
    /// The listed one, if it has a row.
    pub name: &'a str,
    pub level: Level,
    pub date: Option<NaiveDate>,
    pub listed: Option<&'a RosterRow>,
    /// `None` if it has not filed.
    pub case: Option<Case<'a>>,
    pub flags: Vec<Flag>,
    /// Among the complete submissions in its category for that date.
    pub peer_median: Option<f64>,
    /// In its category by the add-on's share of REA, the largest first, and how many have such a share.
    pub place: Option<(usize, usize)>,
    /// It is the date that its reporter's review rests on.
    pub is_under_review: bool,
}

impl Flag {
    pub fn all() -> impl Iterator<Item = Self> {
        <Self as strum::VariantArray>::VARIANTS.iter().copied()
    }

    pub fn key(self) -> &'static str {
        self.into()
    }
}

impl<'a> Review<'a> {
    pub fn total(&self) -> Option<f64> {
        self.counted()?.record.figures.amounts.total()
    }

    /// The number of the group that FI's list puts it within.
    pub fn within(&self) -> Option<&'a str> {
        self.listed?.within()
    }

    pub fn handler(&self) -> Option<&'a str> {
        self.listed?.handler.as_deref()
    }

    pub fn status(&self) -> Status {
        self.case.map_or(Status::NotFiled, |case| case.status())
    }

    /// The version whose figures count.
    pub fn counted(&self) -> Option<&'a Version> {
        self.case.map(|case| case.current).filter(|version| version.record.accepted)
    }

    pub fn category(&self) -> Option<u8> {
        self.listed?.category
    }

    pub fn share_of_rea(&self) -> Option<f64> {
        self.counted()?.record.figures.share_of_rea()
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    /// What is neither reported nor waived.
    pub fn lacking(&self) -> Vec<ChargeKey> {
        let not_reported =
            self.counted().into_iter().flat_map(|version| version.record.figures.not_reported());
        not_reported.filter(|key| !self.listed.is_some_and(|row| row.waives(*key))).collect()
    }

    /// By the cover's fields that claim them, with what each saves.
    pub fn reliefs_not_granted(&self) -> Vec<(Field, Option<f64>)> {
        let is_granted =
            |claim: Field| self.listed.zip(self.date).is_some_and(|(row, date)| row.grants(claim, date));
        let claimed = self.counted().into_iter().flat_map(|version| &version.facts.reliefs);
        let claimed = claimed.filter(|(claim, _)| !self.is_decided_without(**claim));
        claimed
            .filter(|(claim, _)| !is_granted(**claim))
            .map(|(claim, relief)| (*claim, relief.saved()))
            .collect()
    }

    /// The decision on the version that counts leaves the relief out, or sets the charge that it lowers.
    fn is_decided_without(&self, claim: Field) -> bool {
        let decision =
            self.case.and_then(|case| case.decision.filter(|it| it.version == case.current.record.version));
        // A decision from before 0.4 does not say.
        decision.is_some_and(|it| it.set.is_some() && it.reliefs.iter().all(|used| used.relief != claim))
    }

    /// The version that keeps its open proposal from being approved.
    pub fn overtaking_version(&self) -> Option<&'a Version> {
        let case = self.case?;
        case.institution.newer_figures(case.proposal?)
    }

    /// The workbook's name, if it is not the listed one.
    pub fn other_name(&self, state: &State) -> Option<&'a str> {
        let record = &self.case?.current.record;
        state.roster.row_with_other_name(self.folder, record).map(|_| record.name.as_str())
    }

    /// Someone must act on it, though its reporter's review rests on another date.
    pub fn is_pressing(&self) -> bool {
        matches!(self.status(), Status::Rejected | Status::Waiting | Status::Proposed)
    }

    /// By number, with the group first. Those that have no number come last.
    fn order(&self) -> (bool, usize, &'a str, Level, Option<NaiveDate>) {
        let is_plain = self.folder.bytes().all(|byte| byte.is_ascii_digit());
        (!is_plain, if is_plain { self.folder.len() } else { 0 }, self.folder, self.level, self.date)
    }

    fn filed(case: Case<'a>, state: &'a State) -> Self {
        let (folder, record) = (case.institution.folder.as_str(), &case.current.record);
        let listed = state.roster.row(folder, record.level);
        Self {
            folder,
            number: record.number.as_deref(),
            name: listed.map_or(&record.name, |row| &row.name),
            level: record.level,
            date: record.date,
            listed,
            case: Some(case),
            flags: Vec::new(),
            peer_median: None,
            place: None,
            is_under_review: false,
        }
    }

    fn not_filed(folder: &'a str, row: &'a RosterRow) -> Self {
        Self {
            folder,
            number: Some(&row.institution),
            name: &row.name,
            level: row.level,
            date: row.review_date,
            listed: Some(row),
            case: None,
            flags: Vec::new(),
            peer_median: None,
            place: None,
            is_under_review: false,
        }
    }

    fn flags(&self, state: &State, today: NaiveDate) -> Vec<Flag> {
        let is_undecided = |version: &Version| {
            self.case.is_some_and(|it| it.institution.decisions_on(version).next().is_none())
        };
        let is_late = |row: &RosterRow| {
            self.is_under_review && row.due.is_some_and(|due| due < today) && !has_ended(row, today)
        };
        let flags = [
            (Flag::Overdue, self.counted().is_none() && self.listed.is_some_and(is_late)),
            (
                Flag::InDoubt,
                self.counted().is_some_and(|it| it.has_unreviewed_warnings() && is_undecided(it)),
            ),
            (Flag::Incomplete, !self.lacking().is_empty()),
            (Flag::ReliefNotGranted, !self.reliefs_not_granted().is_empty()),
            (Flag::Outlier, self.counted().is_some_and(|version| version.facts.is_outlier())),
            (Flag::ChangedSinceDecision, self.case.is_some_and(|case| case.change.is_some())),
            (Flag::NotListed, state.roster.lacks(self.folder)),
            (Flag::OtherName, self.other_name(state).is_some()),
        ];
        flags.into_iter().filter(|(_, holds)| *holds).map(|(flag, _)| flag).collect()
    }
}

fn has_ended(row: &RosterRow, today: NaiveDate) -> bool {
    row.until.is_some_and(|until| until < today.max(row.review_date.unwrap_or(today)))
}

impl State {
    /// Every reporter and date that has a case, and each listed reporter that has not filed what its review rests on.
    pub fn reviews(&self, today: NaiveDate) -> Vec<Review<'_>> {
        let mut reviews: Vec<Review> =
            self.cases().into_iter().map(|case| Review::filed(case, self)).collect();
        let filed: BTreeSet<_> = reviews
            .iter()
            .flat_map(|it| [(it.folder, it.level, it.date), (it.folder, it.level, None)])
            .collect();
        let missing = self
            .roster
            .rows()
            .filter(|(folder, row)| !filed.contains(&(*folder, row.level, row.review_date)));
        reviews.extend(
            missing
                .filter(|(_, row)| !has_ended(row, today))
                .map(|(folder, row)| Review::not_filed(folder, row)),
        );
        reviews.sort_by(|one, other| one.order().cmp(&other.order()));
        reviews
            .chunk_by_mut(|one, other| (one.folder, one.level) == (other.folder, other.level))
            .for_each(mark_date_under_review);
        for review in &mut reviews {
            review.flags = review.flags(self, today);
        }
        compare_with_peers(&mut reviews);
        reviews
    }
}

/// The listed date, or else the latest year-end, or else the latest date. `dates` are one reporter's, the earliest first.
fn mark_date_under_review(dates: &mut [Review]) {
    let listed =
        dates.iter().position(|it| it.date.is_some() && it.date == it.listed.and_then(|row| row.review_date));
    let year_end =
        || dates.iter().rposition(|it| it.date.is_some_and(|date| (date.month(), date.day()) == (12, 31)));
    let index = listed.or_else(year_end).unwrap_or(dates.len() - 1);
    dates[index].is_under_review = true;
}

fn compare_with_peers(reviews: &mut [Review]) {
    // By date and category: every share, and those of the complete submissions.
    let mut shares: BTreeMap<_, (Vec<f64>, Vec<f64>)> = BTreeMap::new();
    for review in reviews.iter() {
        let (all, complete) = shares.entry((review.date, review.category())).or_default();
        all.extend(review.share_of_rea());
        complete.extend(review.share_of_rea().filter(|_| !review.has(Flag::Incomplete)));
    }
    let medians: BTreeMap<_, f64> = shares
        .iter()
        .filter(|((_, category), (_, complete))| category.is_some() && complete.len() >= FEWEST_PEERS)
        .filter_map(|(peers, (_, complete))| Some((*peers, median(complete.clone())?)))
        .collect();
    for review in reviews.iter_mut().filter(|review| review.counted().is_some()) {
        let peers = (review.date, review.category());
        review.peer_median = medians.get(&peers).copied();
        let all = shares.get(&peers).map(|(all, _)| all).filter(|all| all.len() > 1);
        let place = |(share, all): (f64, &Vec<f64>)| {
            (1 + all.iter().filter(|other| **other > share).count(), all.len())
        };
        review.place = review.share_of_rea().zip(all).map(place);
    }
}

/// The cases that a case handler works through.
pub(crate) struct Queue<'r, 'a> {
    /// One for each reporter.
    pub cases: Vec<&'r Review<'a>>,
    /// Other dates that someone must act on.
    pub others: Vec<&'r Review<'a>>,
}

impl<'r, 'a> Queue<'r, 'a> {
    /// For one reporting date, or else with each reporter at the date that its review rests on.
    pub fn of(reviews: &'r [Review<'a>], date: Option<NaiveDate>) -> Self {
        match date {
            Some(_) => Self {
                cases: reviews.iter().filter(|review| review.date == date).collect(),
                others: Vec::new(),
            },
            None => Self {
                cases: reviews.iter().filter(|review| review.is_under_review).collect(),
                others: reviews
                    .iter()
                    .filter(|review| !review.is_under_review && review.is_pressing())
                    .collect(),
            },
        }
    }

    /// Only that case handler's, whatever the letter case.
    pub fn of_handler(mut self, handler: Option<&str>) -> Self {
        let is_theirs =
            |review: &&Review| handler.is_none_or(|name| review.handler().map(folded) == Some(folded(name)));
        self.cases.retain(is_theirs);
        self.others.retain(is_theirs);
        self
    }

    pub fn all(&self) -> impl Iterator<Item = &'r Review<'a>> {
        self.cases.iter().chain(&self.others).copied()
    }
}
