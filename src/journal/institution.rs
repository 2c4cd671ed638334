//! One institution's versions and decisions, and which of them count.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::act::{Act, Deed};
use super::proposal::{Closed, KeptProposal};
use super::record::Slot;
use super::version::Version;
use crate::model::{ChangeSinceDecision, Decision, Decisions, Dossier, Level};
use crate::rules::sense::is_within_months;

#[derive(Clone, Debug, Default)]
pub(crate) struct Institution {
    /// The name of its folder.
    pub folder: String,
    /// By date and then by number, with those that are withdrawn.
    pub versions: Vec<Version>,
    pub decisions: Decisions,
    /// In the order that they were made.
    pub proposals: Vec<KeptProposal>,
    /// The numbers of decisions whose files were gone when the folder was adopted.
    pub lost_decisions: Vec<u32>,
    /// All that has been done to it, in order.
    pub acts: Vec<Deed>,
}

impl Institution {
    pub fn new(folder: &str) -> Self {
        Self { folder: folder.to_owned(), ..Self::default() }
    }

    /// In place of one with its date and number, if there is one.
    pub fn add(&mut self, version: Version) {
        match self.position(version.record.date, version.record.version) {
            Ok(position) => self.versions[position] = version,
            Err(position) => self.versions.insert(position, version),
        }
    }

    fn position(&self, date: Option<NaiveDate>, number: u32) -> Result<usize, usize> {
        self.versions.binary_search_by_key(&(date, number), |it| (it.record.date, it.record.version))
    }

    pub fn version(&self, date: Option<NaiveDate>, number: u32) -> Option<&Version> {
        self.versions.get(self.position(date, number).ok()?)
    }

    pub fn version_mut(&mut self, date: Option<NaiveDate>, number: u32) -> Option<&mut Version> {
        let position = self.position(date, number).ok()?;
        self.versions.get_mut(position)
    }

    /// With those that are withdrawn.
    pub fn on(&self, date: Option<NaiveDate>) -> &[Version] {
        let start = self.versions.partition_point(|version| version.record.date < date);
        let end = self.versions.partition_point(|version| version.record.date <= date);
        &self.versions[start..end]
    }

    /// Each reporter and date that has a version which is not withdrawn, the earliest date first.
    pub fn slots(&self) -> Vec<Slot> {
        let mut slots: Vec<Slot> = self.standing().map(|version| version.record.slot()).collect();
        slots.sort();
        slots.dedup();
        slots
    }

    /// The versions that are not withdrawn, by date and then by number.
    pub fn standing(&self) -> impl DoubleEndedIterator<Item = &Version> + Clone {
        self.versions.iter().filter(|version| version.withdrawn.is_none())
    }

    /// Without those that are withdrawn.
    pub fn in_slot(&self, slot: Slot) -> impl DoubleEndedIterator<Item = &Version> + Clone {
        self.on(slot.date).iter().filter(move |it| it.record.level == slot.level && it.withdrawn.is_none())
    }

    /// The last reading of the workbook that came last.
    pub fn last(&self, slot: Slot) -> Option<&Version> {
        self.in_slot(slot).max_by_key(|version| version.order())
    }

    /// The version whose figures count. A rejected one never displaces an accepted one.
    pub fn counted(&self, slot: Slot) -> Option<&Version> {
        self.in_slot(slot).filter(|version| version.record.accepted).max_by_key(|version| version.order())
    }

    /// The one that counts, or else the last.
    pub fn current(&self, slot: Slot) -> Option<&Version> {
        self.counted(slot).or_else(|| self.last(slot))
    }

    pub fn is_current(&self, version: &Version) -> bool {
        self.current(version.record.slot()).is_some_and(|current| current.is(version))
    }

    /// The accepted version from another arrival that this one takes the place of.
    pub fn displaced_by(&self, version: &Version) -> Option<&Version> {
        let earlier = self
            .in_slot(version.record.slot())
            .filter(|old| old.record.accepted && old.place < version.place);
        earlier.max_by_key(|old| old.order())
    }

    /// The accepted version that came, or was read, just before this one.
    pub fn before(&self, version: &Version) -> Option<&Version> {
        let accepted = self.in_slot(version.record.slot()).filter(|old| old.record.accepted);
        accepted.filter(|old| old.order() < version.order()).max_by_key(|old| old.order())
    }

    /// What counts for each of the reporter's earlier dates, the latest first.
    pub fn earlier_dates(&self, slot: Slot) -> impl Iterator<Item = &Version> + Clone {
        let end = self.versions.partition_point(|version| version.record.date < slot.date);
        let dates = self.versions[..end].chunk_by(|one, other| one.record.date == other.record.date).rev();
        dates.filter_map(move |on_date| self.counted(Slot { date: on_date[0].record.date, ..slot }))
    }

    /// The earlier versions that this one may be compared with, the best first. One from an IRRBB return lacks
    /// most risks, so a whole workbook prefers a whole one within `months`.
    pub fn to_compare_with(&self, version: &Version, months: u32) -> impl Iterator<Item = &Version> {
        let (slot, is_whole) = (version.record.slot(), version.facts.is_from_return != Some(true));
        let is_near = move |old: &&Version| {
            old.record
                .date
                .zip(slot.date)
                .is_some_and(|(earlier, date)| is_within_months(earlier, date, months))
        };
        let near = self.earlier_dates(slot).take_while(is_near);
        let whole = near.filter(move |old| is_whole && old.facts.is_from_return != Some(true));
        whole.chain(self.earlier_dates(slot).take(1))
    }

    pub fn next_version(&self, date: Option<NaiveDate>) -> u32 {
        self.on(date).last().map_or(1, |version| version.record.version.saturating_add(1))
    }

    pub fn next_decision(&self) -> u32 {
        let numbers = self.decisions.iter().map(|decision| decision.number);
        numbers.chain(self.lost_decisions.iter().copied()).max().unwrap_or(0).saturating_add(1)
    }

    pub fn next_proposal(&self) -> u32 {
        self.proposals.iter().map(|proposal| proposal.number).max().unwrap_or(0).saturating_add(1)
    }

    pub fn proposal(&self, number: u32) -> Option<&KeptProposal> {
        self.proposals.iter().find(|proposal| proposal.number == number)
    }

    /// `None` while it is open.
    pub fn why_closed(&self, proposal: &KeptProposal) -> Option<Closed> {
        let has_withdrawn_version =
            self.decided_in(&proposal.decision).is_some_and(|it| it.withdrawn.is_some());
        let withdrawn = proposal.withdrawn.as_ref().map(|_| Closed::Withdrawn);
        withdrawn.or(proposal.followed_by).or(has_withdrawn_version.then_some(Closed::VersionWithdrawn))
    }

    /// A reporter has at most one.
    pub fn open_proposal(&self, level: Level) -> Option<&KeptProposal> {
        self.proposals.iter().rfind(|it| it.decision.level == level && self.why_closed(it).is_none())
    }

    /// A version that has been filed, or has come to count, since the proposal was made, and has other figures.
    pub fn newer_figures(&self, proposal: &KeptProposal) -> Option<&Version> {
        let proposed = self.decided_in(&proposal.decision)?;
        let (slot, figures) = (proposed.record.slot(), &proposed.record.figures);
        let was_filed_since = |version: &&Version| {
            let mut later = self.acts.iter().skip(proposal.acts_before);
            later.any(|deed| matches!(&deed.act, Act::Filed(filing) if filing.key() == version.key()))
        };
        let counts_since =
            self.counted(slot).filter(|counted| Some(counted.record.version) != proposal.counted);
        let mut newer = counts_since.into_iter().chain(self.in_slot(slot).rev().filter(was_filed_since));
        newer.find(|it| {
            it.record.accepted
                && !(it.record.figures.agrees_with(figures) && it.record.figures.has_parts_of(figures))
        })
    }

    pub(super) fn close_proposals(&mut self, level: Level, why: impl Fn(&KeptProposal) -> Closed) {
        for proposal in
            self.proposals.iter_mut().filter(|it| it.decision.level == level && it.followed_by.is_none())
        {
            proposal.followed_by = Some(why(proposal));
        }
    }

    pub fn decided_in(&self, decision: &Decision) -> Option<&Version> {
        self.version(Some(decision.reporting_date), decision.version)
    }

    /// The decisions that rest on the version, and are neither replaced nor withdrawn.
    pub fn decisions_on<'a>(&'a self, version: &'a Version) -> impl Iterator<Item = &'a Decision> {
        let standing = self.decisions.standing(version.record.level);
        standing.filter(|it| {
            (Some(it.reporting_date), it.version) == (version.record.date, version.record.version)
        })
    }

    pub fn change_since(&self, decision: &Decision) -> Option<ChangeSinceDecision> {
        let decided = self.decided_in(decision)?;
        let counted = self.counted(decided.record.slot())?;
        let has_other_figures = !counted.record.figures.agrees_with(&decided.record.figures);
        let recalculation = self.in_slot(decided.record.slot()).rfind(|later| {
            later.order() > decided.order()
                && later.record.recalculates.is_some()
                && later.record.has_workbook_of(&decided.record)
        });
        match recalculation.filter(|_| counted.record.has_workbook_of(&decided.record)) {
            Some(again) if has_other_figures || again.order() > counted.order() => {
                Some(ChangeSinceDecision::Recalculated)
            }
            _ if has_other_figures => Some(ChangeSinceDecision::Outdated(counted.record.version)),
            _ => self.rejection_on_rereading(counted).map(ChangeSinceDecision::Rejected),
        }
    }

    /// The number of the workbook's last reading, if that found errors. To lack rates is none.
    fn rejection_on_rereading(&self, accepted: &Version) -> Option<u32> {
        let mut readings = self.in_slot(accepted.record.slot());
        let last = &readings.rfind(|it| it.record.has_workbook_of(&accepted.record))?.record;
        (!last.accepted && !last.waits_for_rates()).then_some(last.version)
    }

    /// What a publication needs to know.
    pub fn dossier(&self) -> Dossier {
        let mut accepted: Vec<&Version> = self.standing().filter(|version| version.record.accepted).collect();
        accepted.sort_by_key(|version| (version.record.date, version.order()));
        let records = || accepted.iter().map(|version| &version.record);
        let changes = self.decisions.iter().filter_map(|it| Some((it.number, self.change_since(it)?)));
        let names: BTreeMap<Level, String> =
            records().filter(|it| it.name_is_stated).map(|it| (it.level, it.name.clone())).collect();
        let stated = self.versions.iter().filter(|it| it.withdrawn.is_some()).map(|it| &it.record.name);
        let withdrawn_names = stated.filter(|name| records().all(|it| it.name != **name)).cloned().collect();
        let total_assets = self.decisions.iter().filter_map(|it| {
            Some((it.number, self.version(Some(it.reporting_date), it.version)?.facts.total_assets?))
        });
        Dossier {
            withdrawn_names,
            listed_names: BTreeMap::new(),
            total_assets: total_assets.collect(),
            changes: changes.collect(),
            names,
            first_group_date: records().find(|it| it.level == Level::Group).and_then(|it| it.date),
            lost_decisions: self.lost_decisions.clone(),
            unreadable: None,
            decisions: self.decisions.clone(),
        }
    }
}
