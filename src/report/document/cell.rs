//! A table's cell, and a short way to make each kind.

use std::fmt::Display;

use super::formula::{Formula, Name};
use crate::language::{Language, phrase, shortened};
use crate::model::Timing;

const LONGEST_TEXT: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tone {
    Good,
    Caution,
    Bad,
    Muted,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Style {
    /// In the table's currency.
    Amount,
    /// An amount that someone has typed, which a page shows with all of its digits.
    AmountAsSet,
    /// A fraction, shown in percent with this many decimals.
    Percent(usize),
    Decimal(usize),
}

#[derive(Clone, Default)]
pub(crate) enum Value {
    #[default]
    Empty,
    Text(String),
    Number(f64, Style),
    /// Words in the place of a figure.
    Missing(&'static str),
    Status(String, Tone),
    /// Text, and a path relative to the report.
    Link(String, String),
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub value: Value,
    /// The workbook stores the value as this formula's result.
    pub formula: Option<Formula>,
    pub name: Option<Name>,
}

impl Cell {
    pub fn formula(self, formula: Formula) -> Self {
        let has_result = matches!(self.value, Value::Number(..) | Value::Text(_));
        Self { formula: has_result.then_some(formula), ..self }
    }

    /// Lets formulas refer to it.
    pub fn named(self, name: Name) -> Self {
        Self { name: Some(name), ..self }
    }

    pub fn number(&self) -> Option<f64> {
        if let Value::Number(number, _) = self.value { Some(number) } else { None }
    }

    /// As the page shows it.
    pub fn shown(&self, language: Language) -> String {
        match &self.value {
            Value::Empty => String::new(),
            Value::Text(text) | Value::Status(text, _) | Value::Link(text, _) => text.clone(),
            Value::Missing(words) => (*words).to_owned(),
            Value::Number(number, Style::Amount) => language.number(number / 1e6, 1),
            Value::Number(number, Style::AmountAsSet) => language.millions_as_set(*number),
            Value::Number(number, Style::Percent(decimals)) => language.percent(*number, *decimals),
            Value::Number(number, Style::Decimal(decimals)) => language.number(*number, *decimals),
        }
    }
}

impl From<Value> for Cell {
    fn from(value: Value) -> Self {
        Self { value, ..Self::default() }
    }
}

pub(crate) fn empty() -> Cell {
    Cell::default()
}

pub(crate) fn text(text: impl Display) -> Cell {
    Value::Text(shortened(&text.to_string(), LONGEST_TEXT)).into()
}

pub(crate) fn missing(words: &'static str) -> Cell {
    Value::Missing(words).into()
}

pub(crate) fn status(words: impl Into<String>, tone: Tone) -> Cell {
    Value::Status(words.into(), tone).into()
}

pub(crate) fn link(words: impl Into<String>, target: impl Into<String>) -> Cell {
    Value::Link(words.into(), target.into()).into()
}

/// A figure that does not apply is a dash.
fn figure(value: Option<f64>, style: Style) -> Cell {
    value
        .filter(|value| value.is_finite())
        .map_or(Value::Missing("–"), |value| Value::Number(value + 0.0, style))
        .into()
}

pub(crate) fn amount(value: impl Into<Option<f64>>) -> Cell {
    figure(value.into(), Style::Amount)
}

pub(crate) fn amount_as_set(kronor: f64) -> Cell {
    figure(Some(kronor), Style::AmountAsSet)
}

pub(crate) fn percent(value: impl Into<Option<f64>>, decimals: usize) -> Cell {
    figure(value.into(), Style::Percent(decimals))
}

pub(crate) fn decimal(value: impl Into<Option<f64>>, decimals: usize) -> Cell {
    figure(value.into(), Style::Decimal(decimals))
}

/// A bucket's heading, or a time in years.
pub(crate) fn time(timing: Timing, language: Language) -> Cell {
    match timing {
        Timing::Bucket(bucket) => text(bucket.heading(language)),
        Timing::Exact(years) => decimal(years, 4),
    }
}

/// An amount, or the words "not reported".
pub(crate) fn reported(value: Option<f64>, language: Language) -> Cell {
    value.map_or_else(|| missing(language.text(phrase::word::NOT_REPORTED)), amount)
}
