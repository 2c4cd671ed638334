//! What a list's row must give, whatever the file's format.

use std::borrow::Cow;

use chrono::NaiveDate;

use crate::model::{Column, Entry, Finding, Labels, Message, Term, message, named};

/// A list's cells. One that cannot be read has been reported.
pub(super) trait Row<'a> {
    fn text(&mut self, column: Column) -> Entry<Cow<'a, str>>;
    /// Amounts in whole units, and rates as fractions.
    fn number(&mut self, column: Column) -> Entry<f64>;
    fn date(&mut self, column: Column) -> Entry<NaiveDate>;
    /// Reports the finding at the row's cell in that column.
    fn report(&mut self, column: Column, finding: Finding);
}

/// What the first few texts of a column have meant. A list of millions of rows has only a handful.
pub(super) struct Remembered<T>(Vec<(String, Option<T>)>);

impl<T> Default for Remembered<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Clone> Remembered<T> {
    pub fn meaning(&mut self, text: &str, look_up: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        const MOST: usize = 64;
        if let Some((_, meaning)) = self.0.iter().find(|(known, _)| known == text) {
            return meaning.clone();
        }
        let meaning = look_up(text);
        self.0.extend((self.0.len() < MOST).then(|| (text.to_owned(), meaning.clone())));
        meaning
    }

    /// `unknown` makes the finding for a text with no meaning.
    pub fn read<'a>(
        &mut self,
        row: &mut impl Row<'a>,
        column: Column,
        look_up: impl FnOnce(&str) -> Option<T>,
        unknown: impl FnOnce(&str) -> Finding,
    ) -> Entry<T> {
        row.text(column).and_then(|text| {
            self.meaning(&text, look_up).map(Entry::Given).unwrap_or_else(|| {
                row.report(column, unknown(&text));
                Entry::Unreadable
            })
        })
    }
}

impl<T: Term> Remembered<T> {
    pub fn term<'a>(&mut self, row: &mut impl Row<'a>, column: Column, labels: &Labels) -> Entry<T> {
        self.read(
            row,
            column,
            |text| labels.find(text),
            |value| message::UnknownValue { value, choices: named(T::all()) }.finding(),
        )
    }
}
