//! How many rows are of one kind, and which the first are.

use std::collections::BTreeMap;

use crate::language::{Language, phrase};
use crate::model::{Column, Currency, Finding, Item, Localised, Place, RowPlace, Term, Words};

const MOST_EXAMPLES: usize = 5;

#[derive(Clone, Debug)]
struct Example {
    list_and_row: (usize, u32),
    place: Place,
    file: Option<Words>,
    name: Words,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub rows: usize,
    sums: BTreeMap<(Currency, Item), f64>,
    examples: Vec<Example>,
}

impl Tally {
    pub fn add_row(&mut self, at: &RowPlace, column: Column) {
        self.rows += 1;
        if self.examples.len() < MOST_EXAMPLES {
            let (list_and_row, place) = ((at.list.number, at.row), at.cell(column));
            self.examples.push(Example { list_and_row, place, file: at.list.subject(), name: at.name() });
        }
    }

    pub(super) fn add_amount(&mut self, currency: Currency, item: Item, amount: f64) {
        *self.sums.entry((currency, item)).or_default() += amount;
    }

    pub fn sum(&self) -> f64 {
        self.sums.values().sum()
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.rows += other.rows;
        other.sums.iter().for_each(|(&(currency, item), &amount)| self.add_amount(currency, item, amount));
        self.examples.extend(other.examples.iter().cloned());
        self.examples.sort_by_key(|example| example.list_and_row);
        self.examples.truncate(MOST_EXAMPLES);
    }

    /// The finding at the first row's cell, standing for all the rows.
    pub fn finding(&self, finding: Finding) -> Finding {
        let names = Words::of(|language| {
            let names: Vec<String> =
                self.examples.iter().map(|example| example.name.text(language)).collect();
            let names = &names.join(", ");
            if self.rows > self.examples.len() {
                language.fill(phrase::contract::TheFirstAre { names })
            } else {
                language.fill(phrase::contract::See { names })
            }
        });
        let finding = finding.for_rows(Words::of(|language| self.extent(language)), names);
        match self.examples.first() {
            Some(first) => finding.moved_to(&first.place).about_if(first.file.clone()),
            None => finding,
        }
    }

    fn extent(&self, language: Language) -> String {
        let rows = &match self.rows {
            1 => language.text(phrase::contract::ONE_ROW).to_owned(),
            count => language.fill(phrase::contract::Rows { count: &count.text(language) }),
        };
        let sum = |((currency, item), sum): (&(Currency, Item), &f64)| {
            format!("{} {currency} {}", item.label(language), language.number(*sum, 0))
        };
        match self.sums.iter().map(sum).collect::<Vec<_>>().join("; ").as_str() {
            "" => language.fill(phrase::contract::Concerns { rows }),
            sums => language.fill(phrase::contract::ConcernsWithSums { rows, sums }),
        }
    }
}
