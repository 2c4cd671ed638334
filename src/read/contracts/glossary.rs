//! Notes what each sheet, heading and word of a list is taken to mean, for a user who wants to see or change it.

use chrono::{Datelike, NaiveDate};

use super::headings::{CellsByColumn, ListHeading, ListHeadings};
use super::row::{ListSettings, shown};
use crate::model::layout::{CONTRACTS, ExpectedValue};
use crate::model::{
    Clue, Column, ContractRow, Field, Glossary, Item, Labels, ListWord, Meaning, Region, RowPlace, Sector,
    SheetKind, Side, Stands, normalised,
};
use crate::read::grid::{Cell, Value};
use crate::read::list::line::{ListLine, is_date, is_number};
use crate::read::list::unread::is_passed_over;
use crate::read::list::values;
use crate::read::text::date;
use crate::read::text::{country, industry, number, unit};

/// The kind of values under a heading is judged by this many.
const MOST_VALUES: usize = 1000;
/// Only a date this many years ahead is shown as one that may stand for none.
const YEARS_TO_A_FAR_DATE: i32 = 60;

pub(super) fn note_sheet(glossary: &mut Glossary, name: &str, kind: Option<SheetKind>) {
    let meaning = kind.filter(|kind| *kind == SheetKind::Ignored).map(Meaning::of);
    if meaning.is_some() || kind.is_none() {
        let new = || ListWord { needs_no_meaning: true, ..ListWord::new(Stands::AsSheet, name, meaning) };
        glossary.meet(Stands::AsSheet, name, new);
    }
}

/// The places in the glossary of one table's headings, by their positions.
pub(super) struct NotedHeadings(Vec<(u16, usize)>);

impl NotedHeadings {
    pub fn new(glossary: &mut Glossary, headings: &ListHeadings, labels: &Labels) -> Self {
        let mut places = Vec::new();
        for heading in headings.all() {
            let name = name_to_teach(heading, headings, labels);
            let new = || ListWord::new(Stands::AsHeading, name, meaning_of(heading, labels));
            places
                .extend(glossary.meet(Stands::AsHeading, name, new).map(|place| (heading.at.column, place)));
        }
        glossary.add_table(places.iter().map(|(_, place)| *place).collect());
        Self(places)
    }

    fn at<'g>(&self, position: u16, glossary: &'g mut Glossary) -> Option<&'g mut ListWord> {
        let found = self.0.binary_search_by_key(&position, |(position, _)| *position).ok()?;
        glossary.words.get_mut(self.0[found].1)
    }

    pub fn note_value(&self, glossary: &mut Glossary, position: u16, text: &str, labels: &Labels) {
        let Some(heading) = self.at(position, glossary).filter(|it| it.facts.values.all < MOST_VALUES) else {
            return;
        };
        heading.add_example(text);
        if !date::stands_for_none(text) && labels.find(text) != Some(Clue::NoDate) {
            let values = &mut heading.facts.values;
            values.all += 1;
            values.numbers += usize::from(number_in(text, labels).is_some());
            values.dates += usize::from(date::parse(text).is_some());
        }
    }

    pub fn note_contract(
        &self,
        glossary: &mut Glossary,
        (line, cells): (&ListLine, &CellsByColumn),
        at: &RowPlace,
        reading: &ListSettings,
    ) {
        for cell in line.filled() {
            self.note_value(glossary, cell.at.column, &shown(cell), reading.labels);
        }
        for &column in CONTRACTS.columns {
            let Some(place) = cells.get(column).and_then(|cell| meet_word(glossary, column, cell, reading))
            else {
                continue;
            };
            if glossary.words[place].wants_examples() {
                let row = if at.id.is_empty() { &at.line().to_string() } else { at.id };
                glossary.words[place].add_example(row);
            }
            if column == Column::Item {
                self.note_product(glossary, place, cells, reading);
            }
        }
    }

    /// Its sign and its maturity tell what a product can be.
    fn note_product(
        &self,
        glossary: &mut Glossary,
        place: usize,
        cells: &CellsByColumn,
        reading: &ListSettings,
    ) {
        let Some(cell) = cells.get(Column::Nominal) else { return };
        let amount = match cell.value {
            Value::Number(amount) => amount,
            _ => number_in(&shown(cell), reading.labels).unwrap_or(0.0),
        };
        let item = glossary.words[place].meaning.and_then(Meaning::term::<Item>);
        let Some(heading) = self.at(cell.at.column, glossary) else { return };
        if item.is_some_and(|item| item.side() == Side::Liabilities) {
            heading.facts.signs.add(amount);
        }
        let has_ledgers_signs = heading.meaning == Some(Meaning::of(Column::LedgerBalance));
        let facts = &mut glossary.words[place].facts;
        facts.signs.add(amount);
        facts.has_ledgers_signs |= has_ledgers_signs;
        let maturity =
            cells.get(Column::MaturityDate).and_then(|cell| day_in(cell, Column::MaturityDate, reading));
        if maturity.is_some_and(|day| !is_far(day, reading)) {
            facts.with_maturity += 1;
        } else if cells.get(Column::NextReset).is_none() {
            // A repricing stands in for a maturity that is missing.
            facts.without_maturity += 1;
        }
    }
}

fn meaning_of(heading: &ListHeading, labels: &Labels) -> Option<Meaning> {
    if heading.column.is_some() {
        labels.list_column(heading.name()).map(Meaning::of)
    } else if labels.find(&heading.text) == Some(Field::Unit) {
        Some(Meaning::of(Field::Unit))
    } else {
        is_passed_over(&heading.text, labels).then(|| Meaning::of(Column::Ignored))
    }
}

/// Without its unit, unless only that tells it from another heading.
fn name_to_teach<'h>(heading: &'h ListHeading, all: &ListHeadings, labels: &Labels) -> &'h str {
    if heading.column.is_some() {
        return heading.name();
    }
    let name = without_unit(&heading.text, labels);
    let is_alike = |other: &ListHeading| normalised(without_unit(&other.text, labels)) == normalised(name);
    if name.len() < heading.text.len() && all.all().filter(|other| is_alike(other)).count() > 1 {
        &heading.text
    } else {
        name
    }
}

fn without_unit<'t>(text: &'t str, labels: &Labels) -> &'t str {
    // The last word of "Betalningar per år" is no unit of its values.
    let is_unit = |ending: &str| {
        unit::alone(ending, labels)
            .is_some_and(|unit| unit.scale.and_then(|scale| scale.of_times()).is_none())
    };
    let found = unit::endings(text).find(|(name, ending)| !normalised(name).is_empty() && is_unit(ending));
    found.map_or(text, |(name, _)| name.trim_end())
}

fn number_in(text: &str, labels: &Labels) -> Option<f64> {
    let with_unit = || number::parse(unit::around_number(text, labels)?.0);
    number::parse(text).or_else(with_unit).map(|number| number.value)
}

/// `None` unless the cell holds something that can be taught.
fn meet_word(glossary: &mut Glossary, column: Column, cell: &Cell, reading: &ListSettings) -> Option<usize> {
    let (stands, kind, labels) = (Stands::Under(column), CONTRACTS.kind(column), reading.labels);
    if kind == ExpectedValue::Date {
        let (day, word) = (day_in(cell, column, reading), &*shown(cell));
        let is_taught = reading.taught_no_dates.iter().any(|taught| *taught == normalised(word));
        if !is_taught && (day.is_some_and(|day| !is_far(day, reading)) || date::stands_for_none(word)) {
            return None;
        }
        let meaning = labels.find::<Clue>(word).filter(|clue| *clue == Clue::NoDate).map(Meaning::of);
        let needs_no_meaning = day.is_some() || is_date(cell);
        return glossary
            .meet(stands, word, || ListWord { needs_no_meaning, ..ListWord::new(stands, word, meaning) });
    }
    if is_in_our_tables(column, &shown(cell), labels) {
        return None;
    }
    let lexicon = ContractRow::lexicon(column).filter(|_| !(kind.is_number() && is_number(cell)))?;
    let word = &*shown(cell);
    let is_meant = |meaning: &Meaning| labels.meanings(word).key_in(meaning.group) == Some(meaning.key);
    glossary.meet(stands, word, || ListWord::new(stands, word, lexicon.meanings().into_iter().find(is_meant)))
}

/// Hundreds of countries and industry codes would bury the bank's own words.
fn is_in_our_tables(column: Column, word: &str, labels: &Labels) -> bool {
    match column {
        Column::Country => labels.find::<Region>(word).is_none() && country::region(word, labels).is_some(),
        Column::Sector | Column::IndustryCode => {
            labels.find::<Sector>(word).is_none() && industry::parse(word).is_some()
        }
        _ => false,
    }
}

/// Whether the day comes before the month matters little here.
fn day_in(cell: &Cell, column: Column, reading: &ListSettings) -> Option<NaiveDate> {
    let date = values::date(cell, &reading.notation, reading.first_year(column)).ok()?;
    date.settled(Some(date::Order::DayFirst))
}

fn is_far(day: NaiveDate, reading: &ListSettings) -> bool {
    day.year() > reading.reporting_date.year() + YEARS_TO_A_FAR_DATE
}
