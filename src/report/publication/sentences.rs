//! The sentences that the report opens with, worked out from its figures.

use std::collections::BTreeMap;

use super::names::name_of;
use crate::language::phrase::opening as words;
use crate::language::{Language, Phrase};
use crate::methods::capital_stack::{Capital, Layer};
use crate::rules::publication::{Group, Publication};

/// More groups than this with the same figure are counted, and not named.
const MOST_NAMED: usize = 3;

pub(super) fn all(publication: &Publication, language: Language) -> Vec<String> {
    let writer = Writer { publication, language };
    [writer.range(), writer.largest_change(), writer.least_headroom()].into_iter().flatten().collect()
}

struct Writer<'a> {
    publication: &'a Publication,
    language: Language,
}

/// A figure, and every group whose figure reads the same.
struct Extreme<'a> {
    share: f64,
    groups: Vec<&'a Group>,
}

fn requirement(group: &Group) -> Option<f64> {
    Some(group.stack(Capital::Total)?.requirement().share)
}

impl<'a> Writer<'a> {
    /// The figure that `rank` puts last.
    fn extreme(&self, figure: fn(&Group) -> Option<f64>, rank: fn(f64) -> f64) -> Option<Extreme<'a>> {
        let groups = &self.publication.groups;
        let share =
            groups.iter().filter_map(figure).max_by(|one, other| rank(*one).total_cmp(&rank(*other)))?;
        let reads_so =
            |group: &&Group| figure(group).is_some_and(|its| self.points(its) == self.points(share));
        Some(Extreme { share, groups: groups.iter().filter(reads_so).collect() })
    }

    fn points(&self, share: f64) -> String {
        self.language.number(share * 100.0, 2)
    }

    fn names(&self, groups: &[&Group]) -> String {
        let names: Vec<String> = groups.iter().map(|group| name_of(group, self.language)).collect();
        match names.split_last() {
            _ if names.len() > MOST_NAMED => {
                self.language.fill(words::Counted { count: &names.len().to_string() })
            }
            Some((last, others @ [_, ..])) => {
                self.language.fill(words::And { others: &others.join(", "), last })
            }
            _ => names.concat(),
        }
    }

    fn last_day(&self) -> String {
        let day = match self.publication.quarter.number() {
            1 => words::END_OF_FIRST,
            2 => words::END_OF_SECOND,
            3 => words::END_OF_THIRD,
            _ => words::END_OF_FOURTH,
        };
        format!("{} {}", self.language.text(day), self.publication.quarter.year())
    }

    fn range(&self) -> Option<String> {
        let (language, groups) = (self.language, &self.publication.groups);
        let (least, most) =
            (self.extreme(requirement, |share| -share)?, self.extreme(requirement, |share| share)?);
        let [low, high] = &[least.share, most.share].map(|share| language.percent(share, 2));
        let (lowest, highest) = (&self.names(&least.groups), &self.names(&most.groups));
        let (date, count) = (&self.last_day(), &groups.len().to_string());
        Some(if low == high {
            language.fill(words::OneRequirement { date, groups: lowest, share: low })
        } else {
            language.fill(words::Range { date, count, low, lowest, high, highest })
        })
    }

    /// `None` if no group's change is known.
    fn largest_change(&self) -> Option<String> {
        let (language, largest) =
            (self.language, self.extreme(|group| group.change(Capital::Total), f64::abs)?);
        let points = &self.points(largest.share.abs());
        if *points == self.points(0.0) {
            return Some(language.text(words::NO_CHANGE).to_owned());
        }
        let (groups, cause) = (&self.names(&largest.groups), language.text(self.cause_of(&largest)?));
        Some(if largest.share > 0.0 {
            language.fill(words::LargestRise { groups, points, cause })
        } else {
            language.fill(words::LargestFall { groups, points, cause })
        })
    }

    /// The part of the requirement that has moved most in the change's own direction.
    fn cause_of(&self, change: &Extreme) -> Option<Phrase> {
        let quarter = self.publication.quarter;
        let mut moved: BTreeMap<Layer, f64> = BTreeMap::new();
        for group in &change.groups {
            for (quarter, sign) in [(quarter, 1.0), (quarter.previous(), -1.0)] {
                for (layer, portion) in group.stack_in(quarter, Capital::Total)?.layers() {
                    // Pillar 2 counts as one part, as in the chart.
                    let part = if matches!(layer, Layer::Risk(_)) { Layer::OtherRisks } else { layer };
                    *moved.entry(part).or_default() +=
                        sign * change.share.signum() * portion.map_or(0.0, |it| it.share);
                }
            }
        }
        moved.into_iter().max_by(|one, other| one.1.total_cmp(&other.1)).map(|(layer, _)| as_cause(layer))
    }

    /// `None` before 2021.
    fn least_headroom(&self) -> Option<String> {
        let least = self.extreme(|group| Some(group.headroom?.margin.share), |share| -share)?;
        let (language, points) = (self.language, &self.points(least.share.abs()));
        let binding = least.groups.first()?.headroom?.binding;
        let is_shared = least.groups.iter().all(|it| it.headroom.is_some_and(|its| its.binding == binding));
        let requirement = language.text(match binding {
            _ if !is_shared => words::TIGHTEST,
            Capital::Cet1 => words::CET1,
            Capital::Tier1 | Capital::Leverage => words::TIER1,
            Capital::Total => words::TOTAL,
        });
        let groups = &self.names(&least.groups);
        let mut sentence = if least.share < 0.0 {
            language.fill(words::Shortfall { groups, points, requirement })
        } else {
            language.fill(words::LeastHeadroom { groups, points, requirement })
        };
        let mut tighter: Vec<&Group> = self.publication.groups.iter().collect();
        tighter.retain(|group| group.headroom.is_some_and(|it| it.smaller_leverage_margin.is_some()));
        if !tighter.is_empty() {
            sentence =
                format!("{sentence} {}", language.fill(words::Leverage { groups: &self.names(&tighter) }));
        }
        Some(sentence)
    }
}

fn as_cause(layer: Layer) -> Phrase {
    use Layer::*;
    match layer {
        MinimumCet1 | MinimumOtherCapital | MinimumAdditionalTier1 | MinimumLeverage => words::MINIMUM,
        Risk(_) | OtherRisks | DecidedLeverage => words::PILLAR_TWO,
        MortgageFloor => words::MORTGAGE_FLOOR,
        SystemicPillar2 => words::SYSTEMIC_PILLAR2,
        SystemicBuffer => words::SYSTEMIC_BUFFER,
        OsiiBuffer => words::OSII_BUFFER,
        CountercyclicalBuffer => words::COUNTERCYCLICAL_BUFFER,
        ConservationBuffer => words::CONSERVATION_BUFFER,
    }
}
