//! The words that stand for each term, built in and added by users.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use anyhow::{Result, bail};
use foldhash::HashMap;
use memchr::memmem::Finder;

use super::label_file::{BUILT_IN, LabelFile, SETTLED, label};
use super::layout::CONTRACTS;
use super::spelling::{label_key, without_signs};
use super::{Clue, Column, Currency, SheetKind, Term, Word, Words, normalised};
use crate::language::phrase::fault;

/// Group, then a name's [`label_key`], then key.
type Groups = BTreeMap<&'static str, BTreeMap<String, String>>;

/// The group and the key of each thing that a name means.
type ByName = HashMap<String, Vec<(&'static str, String)>>;

/// The built-in names without their signs, for a label that matches nothing as it stands.
static UNSIGNED: LazyLock<ByName> = LazyLock::new(|| by_name(&groups_of(&BUILT_IN), normalised));

/// Finds the term that a label stands for.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    keys: Groups,
    /// The same by name, since every text in a workbook is looked up many times.
    meanings: ByName,
    /// The words that a label may begin with, normalised.
    openings: Vec<(String, Word)>,
    words_for_totals: Vec<Finder<'static>>,
    /// A bank's own headings for lists of contracts. They go before ours, since its Belopp or Amortering may mean
    /// something else there.
    list_headings: HashMap<String, Column>,
}

/// What one text stands for in each group: as it is spelt, and then without its signs.
#[derive(Clone, Copy)]
pub(crate) struct Meanings<'a>([&'a [(&'static str, String)]; 2]);

impl Meanings<'_> {
    pub fn get<T: Term>(self) -> Option<T> {
        term_of(self.key_in(T::GROUP)?)
    }

    pub fn key_in(&self, group: &str) -> Option<&str> {
        self.0.into_iter().flatten().find(|(own, _)| *own == group).map(|(_, key)| key.as_str())
    }
}

fn term_of<T: Term>(key: &str) -> Option<T> {
    T::all().find(|term| term.key() == key)
}

fn groups_of(file: &'static LabelFile) -> Groups {
    let mut groups = Groups::new();
    for (group, keys) in file {
        for (key, names) in keys {
            groups.entry(group).or_default().extend(names.iter().map(|name| (label_key(name), key.clone())));
        }
    }
    groups
}

fn by_name(groups: &Groups, spelt: fn(&str) -> String) -> ByName {
    let mut meanings = ByName::default();
    for (&group, names) in groups {
        for (name, key) in names {
            meanings.entry(spelt(name)).or_default().push((group, key.clone()));
        }
    }
    meanings
}

impl Default for Labels {
    fn default() -> Self {
        Self::of(groups_of(&BUILT_IN))
    }
}

impl Labels {
    fn of(keys: Groups) -> Self {
        let words = keys.get(Word::GROUP).into_iter().flatten();
        let mut labels = Self {
            meanings: by_name(&keys, str::to_owned),
            openings: words.filter_map(|(name, key)| Some((normalised(name), term_of(key)?))).collect(),
            keys,
            words_for_totals: Vec::new(),
            list_headings: HashMap::default(),
        };
        let words = [Word::Total, Word::Net].into_iter().flat_map(|word| labels.names_of(word));
        let clues = [Clue::Total, Clue::TotalOrName].into_iter().flat_map(|clue| labels.names_of(clue));
        labels.words_for_totals = words.chain(clues).map(|name| Finder::new(&name).into_owned()).collect();
        labels
    }

    /// The built-in labels and those of a labels file.
    pub fn extended(file: &str) -> Result<Self> {
        let (mut keys, mut list_headings) = (groups_of(&SETTLED), HashMap::default());
        // A word that is taught both for the workbook's sheets and for the flows means the latter in a list.
        let mut credit_headings = HashMap::default();
        for (group, additions) in toml::from_str::<LabelFile>(file)? {
            let Some((group, known)) = BUILT_IN.get_key_value(&group) else {
                bail!("there is no table [{group}]. Use one of: {}", listed(BUILT_IN.keys()));
            };
            let names = keys.entry(group).or_default();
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
                    let in_lists = term_of(&key)
                        .map(|column| if column == Column::Region { Column::Country } else { column })
                        .filter(|column| group == Column::GROUP && is_in_lists(column));
                    let meaning = names.entry(label_key(&name)).or_insert_with(|| key.clone());
                    let other = match in_lists {
                        Some(column) => {
                            let headings =
                                if column.is_of_credit() { &mut credit_headings } else { &mut list_headings };
                            headings
                                .insert(label_key(&name), column)
                                .filter(|other| *other != column)
                                .map(Term::key)
                        }
                        None => Some(meaning.as_str()),
                    };
                    if let Some(other) = other.filter(|other| *other != key) {
                        bail!(Words::of(|language| {
                            let [old, new] = [other, &key].map(|key| label(group, key, language));
                            language.fill(fault::MeansOther { name: &name, old, new })
                        }));
                    }
                }
            }
        }
        // The newer words come last, so that a taught word keeps its meaning.
        for (group, mut names) in groups_of(&BUILT_IN) {
            let taught = keys.entry(group).or_default();
            names.append(taught);
            *taught = names;
        }
        credit_headings.extend(list_headings);
        Ok(Self { list_headings: credit_headings, ..Self::of(keys) })
    }

    /// What a heading means in a list of contracts.
    pub fn list_column(&self, heading: &str) -> Option<Column> {
        self.list_headings
            .get(&label_key(heading))
            .copied()
            .or_else(|| self.find(heading).filter(is_in_lists))
    }

    pub fn meanings(&self, text: &str) -> Meanings<'_> {
        let key = label_key(text);
        let unsigned = UNSIGNED.get(without_signs(&key).as_ref().unwrap_or(&key));
        Meanings([self.meanings.get(&key), unsigned].map(|found| found.map_or(&[][..], Vec::as_slice)))
    }

    pub fn find<T: Term>(&self, text: &str) -> Option<T> {
        self.meanings(text).get()
    }

    /// The currency whose bucket sheet a labels file has given this name.
    pub fn currency_sheet(&self, text: &str) -> Option<Currency> {
        Currency::parse(self.keys.get(SheetKind::GROUP)?.get(&label_key(text))?)
    }

    /// The term whose name this text may be a misspelling of.
    pub fn resembling<T: Term>(&self, text: &str) -> Option<T> {
        let text: String = label_key(text).chars().take(100).collect();
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(name, &text);
        let names = self.keys.get(T::GROUP)?.iter();
        let (name, key) = names.max_by(|a, b| likeness(a.0).total_cmp(&likeness(b.0)))?;
        term_of(key).filter(|_| likeness(name) >= 0.7)
    }

    /// The word that the text begins with, and what follows it, normalised.
    pub fn opening(&self, text: &str) -> Option<(Word, String)> {
        let whole = normalised(text);
        let first_word =
            || text.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()).map(normalised);
        // "Net" must not match "Netherlands", but "Netto" matches "Nettoposition".
        let begins =
            |name: &str| whole.starts_with(name) && (name.len() > 3 || first_word().as_deref() == Some(name));
        let names = self.openings.iter().filter(|(name, _)| begins(name));
        let &(ref name, word) = names.max_by_key(|(name, _)| name.len())?;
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
    pub fn names_of<T: Term>(&self, term: T) -> impl Iterator<Item = String> {
        self.keys
            .get(T::GROUP)
            .into_iter()
            .flatten()
            .filter(move |(_, key)| *key == term.key())
            .map(|(name, _)| normalised(name))
    }

    /// Whether the text is close to one of the term's names, or a part of one, or holds one.
    pub fn is_close_to<T: Term>(&self, text: &str, term: T) -> bool {
        const SHORTEST_PART: usize = 5;
        let letters = normalised(text);
        let overlaps = |name: String| {
            letters.len() >= SHORTEST_PART && (name.contains(&letters) || letters.contains(&name))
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
                    assert_eq!(labels.keys[group][&label_key(name)], key, "{name}");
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
    fn signs_and_gaps_between_digits_tell_taught_words_apart() {
        let file = "[rows]
            non_maturity_deposits = ['Inlåning <3 mån', 'Kapitalkonto', 'Konto 1-3 år']
            term_deposits = ['Inlåning >3 mån', 'Inlåning ≥12 mån', 'Konto 13 år']";
        let labels = Labels::extended(file).unwrap();
        let cases = [
            (Some(Item::NonMaturityDeposits), "INLÅNING < 3 mån.|Kapital-konto|Konto 1 – 3 år"),
            (Some(Item::TermDeposits), "Inlåning (>3 mån)|Inlåning >=12 mån|Konto 13år"),
            (Some(Item::Mortgages), "+ Bolån|Bolån+|> Bolån"),
            (None, "Kapitalkonto+|Inlåning 3 mån|Inlåning ≤3 mån|Inlåning >12 mån"),
        ];
        for (expected, texts) in cases {
            texts.split('|').for_each(|text| assert_eq!(labels.find(text), expected, "{text}"));
        }
    }

    #[test]
    fn a_taught_word_comes_before_a_newer_one() {
        let labels = Labels::extended("[clues]\nindex = ['ISIN']\n[words]\nremark = ['WD']").unwrap();
        assert_eq!((labels.find("ISIN"), labels.find("WD")), (Some(Clue::Index), Some(Word::Remark)));
        assert_eq!((labels.find("ISIN-kod"), labels.find("WR")), (Some(Clue::Isin), Some(Word::Unrated)));
    }

    #[test]
    fn new_words_are_kept_apart_from_those_that_a_labels_file_cannot_change() {
        let names = SETTLED.values().flat_map(BTreeMap::values).flatten();
        assert_eq!(names.count(), 833, "a new word belongs in newer_labels.toml");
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
