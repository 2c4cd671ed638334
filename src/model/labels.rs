//! The words that stand for each term, built in and added by users.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use foldhash::HashMap;
use memchr::memmem::Finder;

use super::label_file::{BUILT_IN, LabelFile, label};
use super::layout::CONTRACTS;
use super::{Clue, Column, Currency, SheetKind, Term, Word, Words, normalised};
use crate::language::phrase::fault;

/// Group, then normalised name, then key.
type Groups = BTreeMap<&'static str, BTreeMap<String, String>>;

/// Finds the term that a label stands for.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    keys: Groups,
    /// The same by name, since every text in a workbook is looked up many times.
    meanings: HashMap<String, Vec<(&'static str, String)>>,
    words_for_totals: Vec<Finder<'static>>,
    /// A bank's own headings for lists of contracts. They go before ours, since its Belopp or Amortering may mean
    /// something else there.
    list_headings: HashMap<String, Column>,
}

/// What one text stands for in each group.
#[derive(Clone, Copy)]
pub(crate) struct Meanings<'a>(&'a [(&'static str, String)]);

impl Meanings<'_> {
    pub fn get<T: Term>(self) -> Option<T> {
        let (_, key) = self.0.iter().find(|(group, _)| *group == T::GROUP)?;
        T::all().find(|term| term.key() == key)
    }
}

fn built_in() -> Groups {
    let names_of = |group: &BTreeMap<String, Vec<String>>| {
        let pairs = group.iter().flat_map(|(key, names)| names.iter().map(move |name| (name, key)));
        pairs.map(|(name, key)| (normalised(name), key.clone())).collect()
    };
    BUILT_IN.iter().map(|(name, group)| (name.as_str(), names_of(group))).collect()
}

impl Default for Labels {
    fn default() -> Self {
        Self::of(built_in())
    }
}

impl Labels {
    fn of(keys: Groups) -> Self {
        let totals = [
            (Word::GROUP, Word::Total.key()),
            (Word::GROUP, Word::Net.key()),
            (Clue::GROUP, Clue::Total.key()),
            (Clue::GROUP, Clue::TotalOrName.key()),
        ];
        let mut meanings: HashMap<String, Vec<_>> = HashMap::default();
        let mut words_for_totals = Vec::new();
        for (&group, names) in &keys {
            for (name, key) in names {
                meanings.entry(name.clone()).or_default().push((group, key.clone()));
                if totals.contains(&(group, key)) {
                    words_for_totals.push(Finder::new(name).into_owned());
                }
            }
        }
        Self { keys, meanings, words_for_totals, list_headings: HashMap::default() }
    }

    /// The built-in labels and those of a labels file.
    pub fn extended(file: &str) -> Result<Self> {
        let (mut keys, mut list_headings) = (built_in(), HashMap::default());
        for (group, additions) in toml::from_str::<LabelFile>(file)? {
            let (Some(known), Some(names)) = (BUILT_IN.get(&group), keys.get_mut(group.as_str())) else {
                bail!("there is no table [{group}]. Use one of: {}", listed(BUILT_IN.keys()));
            };
            for (key, added) in additions {
                let names_a_currency_sheet =
                    group == SheetKind::GROUP && Currency::parse(&key).is_some_and(|c| c.code() == key);
                if !known.contains_key(&key) && !names_a_currency_sheet {
                    bail!("[{group}] has no key {key}. Use one of: {}", listed(known.keys()));
                }
                for name in added {
                    if normalised(&name).is_empty() {
                        bail!("[{group}] {key} has a name with no letters or digits. Remove it");
                    }
                    let in_lists = Column::all()
                        .find(|column| group == Column::GROUP && column.key() == key && is_in_lists(column));
                    let meaning = names.entry(normalised(&name)).or_insert_with(|| key.clone());
                    let other = match in_lists {
                        Some(column) => list_headings.insert(normalised(&name), column).map(Term::key),
                        None => Some(meaning.as_str()),
                    };
                    if let Some(other) = other.filter(|other| *other != key) {
                        bail!(Words::of(|language| {
                            let [old, new] = [other, &key].map(|key| label(&group, key, language));
                            language.fill(fault::MeansOther { name: &name, old, new })
                        }));
                    }
                }
            }
        }
        Ok(Self { list_headings, ..Self::of(keys) })
    }

    /// What a heading means in a list of contracts.
    pub fn list_column(&self, heading: &str) -> Option<Column> {
        self.list_headings
            .get(&normalised(heading))
            .copied()
            .or_else(|| self.find(heading).filter(is_in_lists))
    }

    pub fn meanings(&self, text: &str) -> Meanings<'_> {
        Meanings(self.meanings.get(&normalised(text)).map_or(&[], Vec::as_slice))
    }

    pub fn find<T: Term>(&self, text: &str) -> Option<T> {
        self.meanings(text).get()
    }

    /// The currency whose bucket sheet a labels file has given this name.
    pub fn currency_sheet(&self, text: &str) -> Option<Currency> {
        Currency::parse(self.keys.get(SheetKind::GROUP)?.get(&normalised(text))?)
    }

    /// The term whose name this text may be a misspelling of.
    pub fn resembling<T: Term>(&self, text: &str) -> Option<T> {
        let text: String = normalised(text).chars().take(100).collect();
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(name, &text);
        let names = self.keys.get(T::GROUP)?.iter();
        let (name, key) = names.max_by(|a, b| likeness(a.0).total_cmp(&likeness(b.0)))?;
        T::all().find(|term| term.key() == key).filter(|_| likeness(name) >= 0.7)
    }

    /// The word that the text begins with, and what follows it, normalised.
    pub fn opening(&self, text: &str) -> Option<(Word, String)> {
        let whole = normalised(text);
        let first_word =
            || text.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()).map(normalised);
        // "Net" must not match "Netherlands", but "Netto" matches "Nettoposition".
        let begins =
            |name: &str| whole.starts_with(name) && (name.len() > 3 || first_word().as_deref() == Some(name));
        let names = self.keys.get(Word::GROUP)?.iter().filter(|(name, _)| begins(name));
        let (name, key) = names.max_by_key(|(name, _)| name.len())?;
        let word = Word::all().find(|word| word.key() == key)?;
        let rest = &whole[name.len()..];
        // "Notes issued" is a liability, so a remark's label is that word alone or in the plural.
        let is_whole = matches!(word, Word::Total | Word::Net | Word::OfWhich) || rest.len() <= 2;
        is_whole.then(|| (word, rest.to_owned()))
    }

    pub fn begins_with(&self, words: &[Word], text: &str) -> bool {
        self.opening(text).is_some_and(|(word, _)| words.contains(&word))
    }

    /// A quick test that every text with a word for a total in it passes, and few others.
    pub fn may_hold_total(&self, text: &str) -> bool {
        let letters = normalised(text);
        text.contains(':') || self.words_for_totals.iter().any(|word| word.find(letters.as_bytes()).is_some())
    }

    /// Whether any word of the text is that clue.
    pub fn has_clue(&self, text: &str, clue: Clue) -> bool {
        text.split(|c: char| !c.is_alphanumeric()).any(|word| self.find(word) == Some(clue))
    }

    /// Normalised.
    pub fn names_of<T: Term>(&self, term: T) -> impl Iterator<Item = &str> {
        self.keys
            .get(T::GROUP)
            .into_iter()
            .flatten()
            .filter(move |(_, key)| *key == term.key())
            .map(|(name, _)| name.as_str())
    }

    /// Whether the text is close to one of the term's names, or a part of one, or holds one.
    pub fn is_close_to<T: Term>(&self, text: &str, term: T) -> bool {
        const SHORTEST_PART: usize = 5;
        let letters = normalised(text);
        let overlaps = |name: &str| {
            letters.len() >= SHORTEST_PART && (name.contains(&letters) || letters.contains(name))
        };
        self.resembling(text) == Some(term) || self.names_of(term).any(overlaps)
    }
}

fn is_in_lists(column: &Column) -> bool {
    matches!(column, Column::LedgerBalance | Column::Ignored) || CONTRACTS.columns.contains(column)
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    names.map(String::as_str).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Item, all_terms};

    #[test]
    fn every_term_has_twin_labels_that_mean_only_that_term() {
        let labels = Labels::default();
        assert_eq!(all_terms().len(), BUILT_IN.len());
        for (group, keys) in all_terms() {
            assert_eq!(keys.len(), BUILT_IN[group].len(), "{group}");
            for key in keys {
                let names = BUILT_IN[group].get(key).unwrap_or_else(|| panic!("{group}.{key}"));
                assert!(names.len() >= 2, "{group}.{key}");
                for name in names {
                    assert_eq!(labels.keys[group][&normalised(name)], key, "{name}");
                }
            }
        }
    }

    #[test]
    fn case_spacing_and_unicode_form_do_not_matter() {
        let found = Labels::default().find("  O\u{308}VRIG_utla\u{30a}ning:\u{a0}");
        assert_eq!(found, Some(Item::OtherLoans));
    }

    #[test]
    fn short_total_words_must_stand_alone() {
        let labels = Labels::default();
        let totals = ["Net position", "Nettoposition", "SUMMA", "Netherlands", "Summer loans"];
        assert_eq!(
            totals.map(|text| labels.begins_with(&[Word::Total, Word::Net], text)),
            [true, true, true, false, false]
        );
    }

    #[test]
    fn a_labels_file_cannot_change_what_a_name_means() {
        let error = Labels::extended("[rows]\nterm_deposits = ['Eget kapital']").unwrap_err();
        assert!(error.to_string().contains("already means “Equity”"), "{error}");
    }
}
