//! What a labels file can say that a list's heading or word means.

use super::label_file::{self, SETTLED};
use super::spelling::label_key;
use super::{Clue, Item, Payment, Term};
use crate::language::{Language, phrase};

/// A table of a labels file, and a key in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Meaning {
    pub group: &'static str,
    pub key: &'static str,
}

impl Meaning {
    pub fn of<T: Term>(term: T) -> Self {
        Self { group: T::GROUP, key: term.key() }
    }

    pub fn term<T: Term>(self) -> Option<T> {
        T::all().find(|term| Self::of(*term) == self)
    }

    /// As a form sends it.
    pub fn code(self) -> String {
        format!("{}.{}", self.group, self.key)
    }

    pub fn label(self, language: Language) -> String {
        match (self.term::<Item>(), self.term()) {
            (Some(item), _) => format!("{}: {}", item.side().label(language), item.label(language)),
            (_, Some(Clue::NoDate)) => language.text(phrase::meanings::NO_DATE).to_owned(),
            (_, Some(Clue::Total)) => language.text(phrase::meanings::A_TOTAL).to_owned(),
            _ => label_file::label(self.group, self.key, language).to_owned(),
        }
    }

    /// Whether the name is one of ours for it, which no labels file can give another meaning.
    pub fn is_settled_for(self, name: &str) -> bool {
        let names = SETTLED.get(self.group).and_then(|keys| keys.get(self.key));
        names.into_iter().flatten().any(|own| label_key(own) == label_key(name))
    }

    /// An item that the blank workbook has no row for cannot stand in a list.
    fn is_for_lists(&self) -> bool {
        self.term::<Item>().is_none_or(|item| item.is_in_template(Payment::Nominal))
    }
}

/// The terms that the words in a column stand for.
#[derive(Clone, Copy)]
pub(crate) struct Lexicon(fn() -> Vec<Meaning>);

impl Lexicon {
    pub fn of<T: Term>() -> Self {
        Self(|| T::all().map(Meaning::of).filter(Meaning::is_for_lists).collect())
    }

    pub fn meanings(self) -> Vec<Meaning> {
        self.0()
    }
}
