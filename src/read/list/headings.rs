//! A list's headings, which may take two rows and end in their units.

use std::cell::OnceCell;

use super::kind::{ListColumn, ListKind};
use crate::model::{CellRef, Clue, Currency, Labels, Scale, Word};
use crate::read::grid::{Cell, Sheet, StatedUnit};
use crate::read::surroundings::fits;
use crate::read::text::unit::{self, UnitText};

#[derive(Clone, Debug)]
pub(in crate::read) struct Heading<C> {
    pub text: String,
    /// How much of the text is the column's name, and not its unit.
    name_length: usize,
    pub at: CellRef,
    pub column: Option<C>,
    pub unit: Option<StatedUnit>,
    pub currency: Option<Currency>,
    /// Asked for every row of a long list, but never of most rows that are tried as headings.
    is_of_asides: OnceCell<bool>,
}

impl<C> Heading<C> {
    pub fn name(&self) -> &str {
        &self.text[..self.name_length]
    }
}

/// The currencies that a heading's unit may be in.
#[derive(Clone, Copy)]
pub(in crate::read) enum Currencies<'a> {
    Any,
    /// Kronor, or the one that the sheet is named after.
    OfSheet(&'a Sheet),
}

/// A row's words as headings, whether or not any is known.
#[derive(Clone, Debug)]
pub(in crate::read) struct Headings<C> {
    /// The lower one, if they take two.
    pub row: u32,
    /// From the left.
    all: Vec<Heading<C>>,
    /// By position, one more than its heading's place among them, or zero.
    places: Vec<u16>,
}

pub(in crate::read) struct HeadingReader<'a, K> {
    pub kind: &'a K,
    pub labels: &'a Labels,
    pub currencies: Currencies<'a>,
}

impl<K: ListKind> HeadingReader<'_, K> {
    pub fn row<'c>(&self, row: u32, cells: impl Iterator<Item = Cell<'c>>) -> Headings<K::Column> {
        Headings::new(row, cells.map(|cell| self.heading(cell.shown(), cell.at)).collect())
    }

    /// It may end in its unit, as `Nominellt belopp (tkr)` does.
    fn heading(&self, text: String, at: CellRef) -> Heading<K::Column> {
        let with_unit = unit::endings(&text).find_map(|(name, ending)| {
            Some((Some(self.kind.column(name, self.labels)?), name.len(), self.unit_alone(ending)?))
        });
        let (column, name_length, unit) = with_unit.unwrap_or_else(|| {
            let column = self.kind.column(&text, self.labels);
            let scale = column.and_then(|_| self.scale_within(&text));
            let scale = scale.or(text.contains('%').then_some(Scale::Percent));
            (column, text.len(), UnitText { scale, currency: None })
        });
        let (unit, currency) = (unit.scale.map(|scale| StatedUnit { scale, at }), unit.currency);
        Heading { text, name_length, at, column, unit, currency, is_of_asides: OnceCell::new() }
    }

    /// A labels file may give a heading with its unit, as `SALDO (tkr)`. That is still the unit of its figures.
    fn scale_within(&self, name: &str) -> Option<Scale> {
        let mut scales = unit::endings(name).filter_map(|(_, ending)| self.unit_alone(ending)?.scale);
        scales.find(|scale| scale.of_amounts().or(scale.of_rates()).is_some())
    }

    fn unit_alone(&self, text: &str) -> Option<UnitText> {
        unit::alone(text, self.labels).filter(|unit| match self.currencies {
            Currencies::Any => true,
            Currencies::OfSheet(sheet) => fits(unit, sheet),
        })
    }

    /// The headings that two rows make together.
    pub fn stacked(&self, upper: &Headings<K::Column>, lower: &Headings<K::Column>) -> Headings<K::Column> {
        let only_above = upper.all().filter(|it| lower.at(it.at.column.into()).is_none());
        let mut all: Vec<_> = only_above.cloned().collect();
        for own in lower.all() {
            let above = upper.at(own.at.column.into()).or_else(|| self.merged_over(upper, own.at.column));
            all.push(above.map_or_else(|| own.clone(), |above| self.joined(above, own)));
        }
        Headings::new(lower.row, all)
    }

    /// A group heading that is merged over the position from the left.
    fn merged_over<'h>(&self, row: &'h Headings<K::Column>, position: u16) -> Option<&'h Heading<K::Column>> {
        let Currencies::OfSheet(sheet) = self.currencies else { return None };
        row.at(sheet.shown_at(CellRef { row: row.row, column: position })?.at.column.into())
    }

    /// The two as one name, or else the lower, or else the upper.
    fn joined(&self, upper: &Heading<K::Column>, lower: &Heading<K::Column>) -> Heading<K::Column> {
        let together = self.heading(format!("{} {}", upper.text, lower.text), lower.at);
        if together.column.is_some() {
            return Heading { unit: together.unit.or(upper.unit), ..together };
        }
        let says_more = upper.column.is_some() || heads_asides(&upper.text, self.labels);
        if lower.column.is_none() && says_more && upper.at.column == lower.at.column {
            return upper.clone();
        }
        let scale_above = self.unit_alone(&upper.text).and_then(|unit| unit.scale);
        let unit_above = scale_above.map(|scale| StatedUnit { scale, at: upper.at });
        Heading { unit: lower.unit.or(upper.unit).or(unit_above), ..lower.clone() }
    }
}

impl<C: ListColumn> Headings<C> {
    fn new(row: u32, mut all: Vec<Heading<C>>) -> Self {
        all.sort_by_key(|heading| heading.at.column);
        let mut places = vec![0; all.last().map_or(0, |last| usize::from(last.at.column) + 1)];
        for (place, heading) in (1..=u16::MAX).zip(&all) {
            places[usize::from(heading.at.column)] = place;
        }
        Self { row, all, places }
    }

    #[inline]
    pub fn at(&self, position: usize) -> Option<&Heading<C>> {
        self.all.get(usize::from(self.places.get(position)?.checked_sub(1)?))
    }

    pub fn all(&self) -> impl Iterator<Item = &Heading<C>> {
        self.all.iter()
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Heading<C>> {
        self.all.iter_mut()
    }

    pub fn known(&self) -> impl Iterator<Item = (C, &Heading<C>)> {
        self.all().filter_map(|heading| Some((heading.column?, heading)))
    }

    pub fn get(&self, column: C) -> Option<&Heading<C>> {
        self.all().find(|heading| heading.column == Some(column))
    }

    pub fn has_all(&self, columns: &[C]) -> bool {
        columns.iter().all(|column| self.get(*column).is_some())
    }

    /// Whether some position has a column that it lacks in `other`.
    pub fn names_more_than(&self, other: &Self) -> bool {
        self.known().any(|(column, heading)| {
            other.at(heading.at.column.into()).is_none_or(|other| other.column != Some(column))
        })
    }

    pub fn have_same_words(&self, other: &Self) -> bool {
        let own = self.all().map(|heading| (heading.at.column, &heading.text));
        own.eq(other.all().map(|heading| (heading.at.column, &heading.text)))
    }

    /// Whether the cell stands in a column for remarks or sources.
    pub fn is_aside(&self, cell: &Cell, labels: &Labels) -> bool {
        self.at(cell.at.column.into())
            .is_some_and(|heading| *heading.is_of_asides.get_or_init(|| heads_asides(&heading.text, labels)))
    }
}

pub(in crate::read) fn heads_asides(heading: &str, labels: &Labels) -> bool {
    let first_word = heading.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
    // "Källa till uppgiften" is such a column, but "Notes issued" and "Not due" are not.
    let begins_so = first_word.filter(|word| word.len() > "Notes".len());
    [heading]
        .into_iter()
        .chain(begins_so)
        .any(|text| labels.begins_with(&[Word::Remark], text) || labels.find(text) == Some(Clue::Aside))
}
