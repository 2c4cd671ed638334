//! The figures that a publication shows, as the journal keeps them, and how two publications differ.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::figures::{Group, Publication};
use crate::methods::capital_stack::{Capital, Layer, Portion};
use crate::model::{Quarter, institution_key};

/// Half of the last digit of a share, and of an amount, in a CSV file. A little is added for the arithmetic.
const ROUNDING_OF_SHARES: f64 = 0.51e-6;
const ROUNDING_OF_KRONOR: f64 = 0.51e5;

/// One of a group's figures for a quarter and a kind of capital. The journal stores these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Item {
    Requirement,
    Held,
    Change,
    Guidance,
    WithGuidance,
    Margin,
    MarginOverGuidance,
    /// The requirement that the report says it has restated.
    AsPublished,
    #[serde(untagged)]
    Layer(Layer),
}

impl Item {
    pub fn all() -> impl Iterator<Item = Self> {
        use Item::*;
        let own =
            [Requirement, Held, Change, Guidance, WithGuidance, Margin, MarginOverGuidance, AsPublished];
        own.into_iter().chain(self::Layer::all().map(Self::Layer))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shown {
    /// An adopted publication has none if its CSV file could not be read.
    pub groups: Vec<ShownGroup>,
    pub comment: Option<String>,
    /// The figures were adopted from a CSV file, and have only its decimals.
    pub is_rounded: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ShownGroup {
    pub institution: String,
    pub name: Option<String>,
    /// By the quarter that they are for. A dash is left out.
    pub figures: BTreeMap<Quarter, BTreeMap<Capital, BTreeMap<Item, Portion>>>,
}

/// A figure that two publications of one quarter do not show alike.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    /// Its name, or else its number.
    pub group: String,
    pub quarter: Quarter,
    pub capital: Capital,
    pub item: Item,
    pub old: Option<Portion>,
    pub new: Option<Portion>,
}

type Key = (Quarter, Capital, Item);

impl Publication {
    /// A group's figures in one kind of capital, in the order of the CSV file. `None` is a dash.
    pub fn items(&self, group: &Group, capital: Capital) -> Vec<(Quarter, Item, Option<Portion>)> {
        let Some(stack) = group.stack(capital) else { return Vec::new() };
        let only_share = |share| Portion { share, kronor: None };
        let mut own: Vec<_> = stack.layers().map(|(layer, portion)| (Item::Layer(layer), portion)).collect();
        own.extend([
            (Item::Requirement, Some(stack.requirement())),
            (Item::Held, stack.held()),
            (Item::Change, group.change(capital).map(only_share)),
        ]);
        let mut earlier = Vec::new();
        if self.is_from_2021() {
            own.extend([
                (Item::Guidance, Some(stack.guidance())),
                (Item::WithGuidance, Some(stack.with_guidance())),
                (Item::Margin, stack.margin()),
                (Item::MarginOverGuidance, stack.margin_over_guidance()),
            ]);
            for (&quarter, stacks) in group.stacks.range(..self.quarter) {
                earlier.extend(
                    stacks.get(&capital).map(|it| (quarter, Item::Requirement, Some(it.requirement()))),
                );
            }
        }
        for restated in group.restatements.iter().filter(|restated| restated.capital == capital) {
            earlier.push((restated.quarter, Item::AsPublished, Some(only_share(restated.published))));
        }
        own.into_iter().map(|(item, portion)| (self.quarter, item, portion)).chain(earlier).collect()
    }

    pub fn shown(&self) -> Shown {
        let mut groups = Vec::new();
        for group in &self.groups {
            let mut shown =
                ShownGroup { institution: group.id.clone(), name: group.name.clone(), ..Default::default() };
            for &capital in self.capitals() {
                for (quarter, item, portion) in self.items(group, capital) {
                    portion.into_iter().for_each(|portion| shown.add((quarter, capital, item), portion));
                }
            }
            groups.push(shown);
        }
        Shown { groups, comment: self.comment.clone(), is_rounded: false }
    }
}

impl ShownGroup {
    pub fn add(&mut self, (quarter, capital, item): Key, portion: Portion) {
        self.figures.entry(quarter).or_default().entry(capital).or_default().insert(item, portion);
    }

    pub fn get(&self, (quarter, capital, item): Key) -> Option<Portion> {
        self.figures.get(&quarter)?.get(&capital)?.get(&item).copied()
    }

    fn keys(&self) -> Vec<Key> {
        let mut keys = Vec::new();
        for (&quarter, by_capital) in &self.figures {
            for (&capital, items) in by_capital {
                keys.extend(items.keys().map(|&item| (quarter, capital, item)));
            }
        }
        keys
    }

    /// As a warning calls it.
    pub fn called(&self) -> String {
        match &self.name {
            Some(name) => format!("{name} ({})", self.institution),
            None => self.institution.clone(),
        }
    }
}

impl Shown {
    pub fn group(&self, institution: &str) -> Option<&ShownGroup> {
        self.groups.iter().find(|group| institution_key(&group.institution) == institution_key(institution))
    }

    pub fn has_quarter(&self, quarter: Quarter) -> bool {
        self.groups.iter().any(|group| group.figures.contains_key(&quarter))
    }

    /// Whether a share reads otherwise, with the report's two decimals, than one that is shown here.
    pub fn reads_otherwise(&self, shown: f64, other: f64) -> bool {
        let is_known_to_differ = !self.is_rounded || (shown - other).abs() > 2.0 * ROUNDING_OF_SHARES;
        is_known_to_differ && !read_alike(shown * 100.0, other * 100.0, 2)
    }

    /// What `new`, a later publication of the same quarter, shows otherwise. More history corrects nothing.
    pub fn differences(&self, new: &Self, own_quarter: Quarter) -> Vec<Difference> {
        let added = new.groups.iter().map(|group| (self.group(&group.institution), Some(group)));
        let gone = self.groups.iter().filter(|group| new.group(&group.institution).is_none());
        let mut differences = Vec::new();
        for (old_group, new_group) in added.chain(gone.map(|group| (Some(group), None))) {
            let Some(named) = new_group.or(old_group) else { continue };
            let keys: BTreeSet<Key> =
                old_group.into_iter().chain(new_group).flat_map(ShownGroup::keys).collect();
            for key @ (quarter, capital, item) in keys {
                let [old, new] = [old_group, new_group].map(|group| group?.get(key));
                let is_more_history = old.is_none() && (quarter != own_quarter || item == Item::Change);
                if item != Item::AsPublished && !is_more_history && !self.shows_alike(old, new) {
                    let group = named.name.clone().unwrap_or_else(|| named.institution.clone());
                    differences.push(Difference { group, quarter, capital, item, old, new });
                }
            }
        }
        differences
    }

    /// With the decimals of the CSV file, which has the most.
    fn shows_alike(&self, old: Option<Portion>, new: Option<Portion>) -> bool {
        let (Some(old), Some(new)) = (old, new) else { return old == new };
        let is_within = |old: f64, new: f64, rounding| self.is_rounded && (old - new).abs() <= rounding;
        let has_same_kronor = match (old.kronor, new.kronor) {
            (Some(old), Some(new)) => {
                read_alike(old / 1e6, new / 1e6, 1) || is_within(old, new, ROUNDING_OF_KRONOR)
            }
            (old, new) => old == new,
        };
        has_same_kronor
            && (read_alike(old.share * 100.0, new.share * 100.0, 4)
                || is_within(old.share, new.share, ROUNDING_OF_SHARES))
    }
}

/// A figure that lies on a half may be rounded either way by the arithmetic's last digit, and is then the same.
fn read_alike(one: f64, other: f64, decimals: usize) -> bool {
    let rounded = |value: f64| format!("{value:.decimals$}").parse::<f64>().ok();
    (one - other).abs() < 1e-9 || rounded(one) == rounded(other)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn showing(name: &str, figures: &[(&str, f64)]) -> Shown {
        let mut group = ShownGroup { institution: "7".into(), name: Some(name.into()), ..Default::default() };
        for &(quarter, share) in figures {
            group.add(
                (quarter.parse().unwrap(), Capital::Total, Item::Requirement),
                Portion { share, kronor: None },
            );
        }
        Shown { groups: vec![group], ..Shown::default() }
    }

    #[test]
    fn only_a_figure_that_would_read_otherwise_is_a_difference() {
        let old = showing("Bank", &[("2026Q3", 0.15), ("2026Q2", 0.14)]);
        let count = |new: Shown| old.differences(&new, "2026Q3".parse().unwrap()).len();
        assert_eq!(
            count(showing("New name", &[("2026Q3", 0.150_000_01), ("2026Q2", 0.14), ("2026Q1", 0.1)])),
            0
        );
        assert_eq!(count(showing("Bank", &[("2026Q3", 0.150_01), ("2026Q2", 0.14)])), 1);
        assert_eq!(count(showing("Bank", &[("2026Q3", 0.15)])), 1);
    }

    #[test]
    fn an_adopted_figure_is_compared_at_its_own_precision() {
        let adopted = Shown { is_rounded: true, ..Shown::default() };
        assert!(!adopted.reads_otherwise(0.154_749_9, 0.154_750_3));
        assert!(Shown::default().reads_otherwise(0.154_749_9, 0.154_750_3));
    }

    #[test]
    fn every_item_is_read_back_from_the_journal() {
        let items: BTreeMap<Item, usize> = Item::all().zip(0..).collect();
        let stored = serde_json::to_string(&items).unwrap();
        assert!(stored.contains("\"market_risk\"") && stored.contains("\"osii_buffer\""), "{stored}");
        assert_eq!(serde_json::from_str::<BTreeMap<Item, usize>>(&stored).unwrap(), items);
    }
}
