//! Adds up exposures by counterparty or group, and writes the rows of Namnkoncentration.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};

use crate::language::{Language, shortened};
use crate::model::{Column, Credit, ExposureClass, FieldValue, ListRow, Term, has_personal_number, name_key};

/// Governments never count. The first two are those that count under the IRB approach.
const CLASSES: [ExposureClass; 4] = {
    use ExposureClass::*;
    [Corporates, Institutions, Retail, Municipalities]
};

/// Kronor.
#[derive(Clone, Copy, Default)]
pub(super) struct Losses {
    pub exposure: f64,
    pub exposure_times_lgd: f64,
    pub expected: f64,
    pub unexpected: f64,
}

#[derive(Default)]
struct Party {
    /// `None` if it has none, or is a household and must not be named.
    name: Option<Box<str>>,
    is_numbered_group: bool,
    /// By class.
    exposures: [f64; 4],
    losses: Option<Box<[Losses; 2]>>,
}

impl Party {
    fn sum(&self, is_irb: bool) -> f64 {
        if is_irb {
            self.losses.iter().flat_map(|losses| losses.iter()).map(|losses| losses.exposure).sum()
        } else {
            self.exposures.iter().sum()
        }
    }
}

#[derive(Default)]
pub(super) struct Names {
    parties: Vec<Party>,
    /// By a hash of the name. Among a million names, two are alike by chance once in thirty million lists.
    places: HashMap<u64, usize>,
    /// The place of the first group that each counterparty was given, by the same hash.
    groups_of_members: HashMap<u64, usize>,
}

/// A sheet's rows, with their sum and that of the names that are not among them.
pub(super) struct SheetRows {
    pub rows: Vec<ListRow>,
    pub listed: f64,
    pub others: f64,
}

impl Names {
    /// Returns whether an earlier row of the same counterparty counts under another name.
    pub fn add(
        &mut self,
        credit: &Credit,
        class: ExposureClass,
        kronor: f64,
        losses: Option<Losses>,
    ) -> bool {
        let Some(index) = CLASSES.iter().position(|known| *known == class) else { return false };
        let place = self.place_of(credit, class);
        let party = &mut self.parties[place];
        party.exposures[index] += kronor;
        if class == ExposureClass::Retail {
            party.name = None;
        }
        if let Some(added) = losses
            && let Some(sums) = party.losses.get_or_insert_default().get_mut(index)
        {
            sums.exposure += added.exposure;
            sums.exposure_times_lgd += added.exposure_times_lgd;
            sums.expected += added.expected;
            sums.unexpected += added.unexpected;
        }
        self.is_split(credit, class, place)
    }

    fn is_split(&mut self, credit: &Credit, class: ExposureClass, place: usize) -> bool {
        let (name, has_group) = (&credit.counterparty, !credit.group.is_empty());
        // Two people may have the same name, but not the same number.
        let may_be_namesake = class == ExposureClass::Retail && !name.contains(|c: char| c.is_ascii_digit());
        if name.is_empty() || may_be_namesake || !has_group && self.groups_of_members.is_empty() {
            return false;
        }
        let key = key_of(name, false);
        if has_group {
            self.groups_of_members.entry(key).or_insert(place);
        }
        [&self.places, &self.groups_of_members]
            .iter()
            .filter_map(|known| known.get(&key))
            .any(|other| *other != place)
    }

    fn place_of(&mut self, credit: &Credit, class: ExposureClass) -> usize {
        let name = if credit.group.is_empty() { &credit.counterparty } else { &credit.group };
        // Groups and counterparties are numbered each by themselves, but a name is the same name in both columns.
        let is_numbered_group = credit.group.contains(|c: char| c.is_ascii_digit())
            && (!name.contains(' ') || !name.contains(char::is_alphabetic));
        let mut place = self.parties.len();
        if !name.is_empty() {
            place = *self.places.entry(key_of(name, is_numbered_group)).or_insert(place);
        }
        if place == self.parties.len() {
            let is_named = !name.is_empty() && class != ExposureClass::Retail;
            let name = is_named.then(|| shortened(name, 200).into());
            self.parties.push(Party { name, is_numbered_group, ..Party::default() });
        }
        place
    }

    /// The `most` largest, with a row for each of their classes.
    pub fn rows(&self, is_irb: bool, most: usize, language: Language) -> SheetRows {
        let sums = self.parties.iter().map(|party| party.sum(is_irb));
        let mut ranked: Vec<(f64, usize)> = sums.zip(0..).filter(|(sum, _)| *sum > 0.0).collect();
        let largest_first =
            |one: &(f64, usize), other: &(f64, usize)| other.0.total_cmp(&one.0).then(one.1.cmp(&other.1));
        if ranked.len() > most {
            ranked.select_nth_unstable_by(most, largest_first);
            ranked.truncate(most);
        }
        ranked.sort_unstable_by(largest_first);
        let parties: Vec<&Party> = ranked.iter().map(|(_, place)| &self.parties[*place]).collect();
        let mut rows = Vec::new();
        for (party, name) in parties.iter().zip(names_on_sheet(&parties, language)) {
            for (index, class) in CLASSES.into_iter().enumerate() {
                let Some(figures) = figures_of(party, index, is_irb) else { continue };
                let words =
                    [(Column::Counterparty, name.as_str()), (Column::ExposureClass, class.label(language))];
                let words = words.map(|(column, text)| (column, FieldValue::Text(text.to_owned())));
                let figures =
                    figures.into_iter().map(|(column, figure)| (column, FieldValue::Number(figure)));
                rows.push(words.into_iter().chain(figures).collect());
            }
        }
        let listed: f64 = ranked.iter().map(|(sum, _)| sum).sum();
        let all: f64 = self.parties.iter().map(|party| party.sum(false)).sum();
        SheetRows { rows, listed, others: all - listed }
    }
}

fn key_of(name: &str, is_numbered_group: bool) -> u64 {
    FixedState::default().hash_one((is_numbered_group, name_key(name)))
}

/// `None` if it has no exposure in that class.
fn figures_of(party: &Party, class: usize, is_irb: bool) -> Option<Vec<(Column, f64)>> {
    if !is_irb {
        return (party.exposures[class] > 0.0).then(|| vec![(Column::Exposure, party.exposures[class])]);
    }
    let losses = party.losses.as_ref()?.get(class).filter(|losses| losses.exposure > 0.0)?;
    Some(vec![
        (Column::Exposure, losses.exposure),
        (Column::Lgd, (losses.exposure_times_lgd / losses.exposure).min(1.0)),
        (Column::ExpectedLoss, losses.expected),
        (Column::UnexpectedLoss, losses.unexpected),
    ])
}

/// No two are alike, since the sheet's reader adds up rows of one name.
fn names_on_sheet(parties: &[&Party], language: Language) -> Vec<String> {
    let shown: Vec<Option<&str>> =
        parties.iter().map(|party| party.name.as_deref().filter(|name| !has_personal_number(name))).collect();
    let as_typed = shown.iter().zip(parties).filter(|(_, party)| !party.is_numbered_group);
    let mut taken: HashSet<String> = as_typed.filter_map(|(name, _)| name.map(name_key)).collect();
    let mut numbers = 1..;
    let mut names = Vec::new();
    for (name, party) in shown.into_iter().zip(parties) {
        let own = match name {
            Some(name) if party.is_numbered_group => {
                Some(format!("{} {name}", Column::CounterpartyGroup.label(language)))
                    .filter(|it| taken.insert(name_key(it)))
            }
            name => name.map(str::to_owned),
        };
        let mut numbered =
            numbers.by_ref().map(|number| format!("{} {number}", Column::Counterparty.label(language)));
        names.extend(own.or_else(|| numbered.find(|name| taken.insert(name_key(name)))));
    }
    names
}
