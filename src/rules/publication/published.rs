//! What has been published, and how a new publication stands against that.

use super::figures::Restatement;
use super::shown::{Item, Shown, ShownGroup};
use crate::methods::capital_stack::Capital;
use crate::model::{Finding, Message, Quarter, Words, message};

/// A publication that is not withdrawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PastEdition<'a> {
    pub quarter: Quarter,
    /// Otherwise another has taken its place.
    pub is_public: bool,
    pub shown: &'a Shown,
}

/// In the order that they were published.
#[derive(Debug, Default)]
pub(crate) struct Published<'a>(pub Vec<PastEdition<'a>>);

/// A requirement that two publications give otherwise.
struct Disagreement<'a> {
    group: &'a ShownGroup,
    quarter: Quarter,
    capital: Capital,
    shares: [f64; 2],
}

impl<'a> PastEdition<'a> {
    fn share(&self, institution: &str, quarter: Quarter, capital: Capital, item: Item) -> Option<f64> {
        Some(self.shown.group(institution)?.get((quarter, capital, item))?.share)
    }

    /// A report from before 2021 has no history, but its change tells the previous quarter's requirement.
    fn requirement_told(&self, institution: &str, quarter: Quarter, capital: Capital) -> Option<f64> {
        let own = |item| self.share(institution, self.quarter, capital, item);
        let by_change = own(Item::Requirement).zip(own(Item::Change)).map(|(now, change)| now - change);
        self.share(institution, quarter, capital, Item::Requirement)
            .or(by_change.filter(|_| quarter == self.quarter.previous()))
    }

    /// The first, from the latest quarter and the largest group. The shares are this one's and then the other's.
    fn disagreement_with(&self, other: &Self) -> Option<Disagreement<'a>> {
        let rounded = if self.shown.is_rounded { self.shown } else { other.shown };
        self.shown.groups.iter().find_map(|group| {
            let mut figures =
                group.figures.keys().rev().flat_map(|it| Capital::ALL.map(|capital| (*it, capital)));
            figures.find_map(|(quarter, capital)| {
                let [own, others] =
                    [self, other].map(|it| it.requirement_told(&group.institution, quarter, capital));
                let shares = [own?, others?];
                rounded.reads_otherwise(shares[0], shares[1]).then_some(Disagreement {
                    group,
                    quarter,
                    capital,
                    shares,
                })
            })
        })
    }
}

impl<'a> Published<'a> {
    pub fn public(&self, quarter: Quarter) -> Option<PastEdition<'a>> {
        self.all_public().find(|edition| edition.quarter == quarter)
    }

    pub(super) fn all_public(&self) -> impl Iterator<Item = PastEdition<'a>> {
        self.0.iter().copied().filter(|edition| edition.is_public)
    }

    /// Whether `new` shows any figure otherwise than an earlier publication of its quarter did.
    pub(super) fn is_corrected_by(&self, new: &PastEdition) -> bool {
        let mut earlier =
            self.0.iter().filter(|old| old.quarter == new.quarter && !old.shown.groups.is_empty());
        earlier.any(|old| !old.shown.differences(new.shown, new.quarter).is_empty())
    }

    /// If the report for `publishing` has to mark an earlier quarter's requirement, which comes out as `now`.
    pub(super) fn restatement(
        &self,
        publishing: Quarter,
        institution: &str,
        (quarter, capital): (Quarter, Capital),
        now: Option<f64>,
    ) -> Option<Restatement> {
        let shown_in =
            |edition: &PastEdition| edition.share(institution, quarter, capital, Item::Requirement);
        let stands_in = |edition: &PastEdition| {
            shown_in(edition).zip(now).is_some_and(|(shown, now)| !edition.shown.reads_otherwise(shown, now))
        };
        let marked = |published, is_new| {
            let decimals = self.decimals_of(institution, (quarter, capital), published);
            Restatement { quarter, capital, published, decimals, now, is_new }
        };
        let last = self.0.iter().rfind(|edition| shown_in(edition).is_some())?;
        if !stands_in(last) {
            return Some(marked(shown_in(last)?, true));
        }
        // A report that is published again keeps its mark, until the restated quarter's own report agrees.
        let own = self.public(publishing).filter(stands_in)?;
        let published = own.share(institution, quarter, capital, Item::AsPublished)?;
        let is_mended = self.public(quarter).is_some_and(|edition| stands_in(&edition));
        (!is_mended).then(|| marked(published, false))
    }

    /// Two, as in the report. An adopted 15.4750 may have read 15.47 or 15.48 there, so it is given as 15.475.
    fn decimals_of(&self, institution: &str, (quarter, capital): (Quarter, Capital), share: f64) -> usize {
        let mut adopted = self.0.iter().filter(|edition| edition.shown.is_rounded);
        let is_adopted =
            adopted.any(|it| it.share(institution, quarter, capital, Item::Requirement) == Some(share));
        if is_adopted && (share * 1e6).round() % 100.0 == 50.0 { 3 } else { 2 }
    }

    /// One warning for each later quarter's report that gives a requirement otherwise than `new`.
    pub(super) fn about_later_quarters(&self, new: &PastEdition) -> Vec<Finding> {
        let mut warnings = Vec::new();
        for later in self.all_public().filter(|edition| edition.quarter > new.quarter) {
            let Some(Disagreement { group, quarter, capital, shares }) = new.disagreement_with(&later) else {
                continue;
            };
            let [now, shown] = shares.map(in_percent);
            let (later, group, quarter) = (later.quarter.to_string(), group.called(), quarter.to_string());
            let requirement = capital.requirement_name();
            warnings.push(
                message::LaterQuarterDiffers { later, group, quarter, requirement, shown, now }.finding(),
            );
        }
        warnings
    }

    /// One warning for each two public reports that disagree, as they may once a third is withdrawn or restored.
    pub fn about_disagreements(&self) -> Vec<Finding> {
        let mut warnings = Vec::new();
        for one in self.all_public() {
            for other in self.all_public().filter(|other| other.quarter > one.quarter) {
                let Some(Disagreement { group, quarter, capital, shares }) = one.disagreement_with(&other)
                else {
                    continue;
                };
                let [first, second] = shares.map(in_percent);
                let [earlier, later, quarter] =
                    [one.quarter, other.quarter, quarter].map(|it| it.to_string());
                let (group, requirement) = (group.called(), capital.requirement_name());
                warnings.push(
                    message::PublicationsDiffer {
                        earlier,
                        later,
                        group,
                        quarter,
                        requirement,
                        first,
                        second,
                    }
                    .finding(),
                );
            }
        }
        warnings
    }
}

pub(super) fn in_percent(share: f64) -> Words {
    Words::of(|language| language.percent(share, 2))
}
