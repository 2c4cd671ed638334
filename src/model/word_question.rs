//! What a list's own heading or word may mean, and our guess.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::label_file::LabelFile;
use super::layout::CONTRACTS;
use super::lesson::row_meanings;
use super::{
    Amortisation, Answer, BadRows, Column, DayCount, Frequency, Item, RateType, Term, UnknownWord, normalised,
};
use crate::language::{Language, built_in};

static HINTS: LazyLock<LabelFile> = LazyLock::new(|| built_in(include_str!("../data/guesses.toml")));

const MOST_EXAMPLES: usize = 3;

pub(crate) struct WordQuestion<'a> {
    pub unknown: &'a UnknownWord,
    /// Each key that it may be given, with its label.
    pub meanings: Vec<(String, String)>,
    pub guess: Option<&'static str>,
    /// The values under a heading, or the Ids or lines of the first rows that have a word.
    pub examples: Vec<String>,
}

impl<'a> WordQuestion<'a> {
    /// One for each word, in the same order.
    pub fn all(words: &'a [UnknownWord], bad_rows: &BadRows, language: Language) -> Vec<Self> {
        let mut columns_guessed = HashSet::new();
        let question = |unknown: &'a UnknownWord| {
            let meanings = meanings_in(unknown.group, language);
            let guess = guess(unknown)
                .filter(|guess| meanings.iter().any(|(key, _)| key == guess))
                .filter(|guess| unknown.column.is_some() || columns_guessed.insert(*guess));
            let rows = bad_rows.rows().iter().filter(|row| Some(row.column) == unknown.column);
            let rows = rows.filter(|row| row.fault.quoted().as_ref() == Some(&unknown.word));
            let names = rows.map(|row| if row.id.is_empty() { row.line.to_string() } else { row.id.clone() });
            let examples = unknown.samples.iter().cloned().chain(names).take(MOST_EXAMPLES).collect();
            Self { unknown, meanings, guess, examples }
        };
        words.iter().map(question).collect()
    }
}

fn meanings_in(group: &str, language: Language) -> Vec<(String, String)> {
    fn of<T: Term>(terms: impl Iterator<Item = T>, language: Language) -> Vec<(String, String)> {
        terms.map(|term| (term.key().to_owned(), term.label(language).to_owned())).collect()
    }
    match group {
        Column::GROUP => of([Column::Ignored].iter().chain(CONTRACTS.columns).copied(), language),
        Item::GROUP => row_meanings(language),
        RateType::GROUP => of(RateType::all(), language),
        Frequency::GROUP => of(Frequency::all(), language),
        Amortisation::GROUP => of(Amortisation::all(), language),
        DayCount::GROUP => of(DayCount::all(), language),
        Answer::GROUP => of(Answer::all(), language),
        _ => Vec::new(),
    }
}

fn guess(unknown: &UnknownWord) -> Option<&'static str> {
    let word = normalised(&unknown.word);
    let hints = HINTS
        .get(unknown.group)?
        .iter()
        .flat_map(|(key, parts)| parts.iter().map(move |part| (key, normalised(part))));
    let found: Vec<_> = hints.filter(|(_, part)| word.contains(part)).collect();
    let (key, longest) = found.iter().max_by_key(|(_, part)| part.len())?;
    // A wrong guess that is confirmed in haste is worse than none.
    let is_contradicted = found.iter().any(|(other, part)| other != key && !longest.contains(part));
    (!is_contradicted).then_some(key.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::label_file::BUILT_IN;

    fn guesses<const N: usize>(
        group: &'static str,
        column: Option<Column>,
        words: [&str; N],
    ) -> Vec<&'static str> {
        let words =
            words.map(|word| UnknownWord { group, word: word.to_owned(), column, samples: Vec::new() });
        let questions = WordQuestion::all(&words, &BadRows::default(), Language::English);
        questions.iter().map(|question| question.guess.unwrap_or("none")).collect()
    }

    #[test]
    fn the_longest_hint_decides_and_no_column_is_guessed_twice() {
        let headings = ["SALDO", "AMORT_BELOPP", "URSPR_BELOPP", "KONTOR"];
        assert_eq!(guesses("columns", None, headings), ["nominal", "instalment", "none", "none"]);
    }

    #[test]
    fn borrowing_is_never_guessed_to_be_lending() {
        let products = ["Billån", "Villalån", "Förlagslån", "Inlåning 12 mån", "Upplåning"];
        assert_eq!(
            guesses("rows", Some(Column::Item), products),
            ["other_loans", "mortgages", "subordinated_debt", "none", "none"]
        );
    }

    #[test]
    fn hints_that_disagree_give_no_guess() {
        let products = ["Lån från Riksbanken", "Bostadsobligation", "Sparkonto bundet 2 år", "Kontokredit"];
        assert_eq!(guesses("rows", Some(Column::Item), products), ["none"; 4]);
        let products = ["Bostadslån", "Bolån bundet 3 år", "Statsobligationer", "Sparkonto Plus"];
        assert_eq!(
            guesses("rows", Some(Column::Item), products),
            ["mortgages", "mortgages", "debt_securities_held", "non_maturity_deposits"]
        );
    }

    #[test]
    fn every_hint_is_for_a_known_key() {
        assert!(HINTS.iter().all(|(group, keys)| keys.keys().all(|key| BUILT_IN[group].contains_key(key))));
    }
}
