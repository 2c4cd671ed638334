//! Which of a list's headings and words must be asked about, and our guess at each.

use std::sync::LazyLock;

use super::glossary::{Glossary, ListWord, RowFacts, Signs, Stands, Values};
use super::label_file::LabelFile;
use super::layout::{CONTRACTS, ExpectedValue};
use super::{Column, ContractRow, Item, Meaning, Side, Taught, normalised};
use crate::language::built_in;

static HINTS: LazyLock<LabelFile> = LazyLock::new(|| built_in(include_str!("../data/guesses.toml")));

/// More numbers than this under a heading such as Amortering are no codes. Only products have more.
const MOST_CODES: usize = 30;

/// Why a name is asked about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Asked {
    Unknown,
    /// The values under the heading are not of the kind that its meaning needs.
    OtherValues,
    /// The liabilities under the heading have the other sign than its meaning needs.
    OtherSigns,
    /// This other heading has the same meaning.
    SameAs(String),
}

pub(crate) struct WordQuestion<'a> {
    pub word: &'a ListWord,
    /// `None` if it has a meaning that the rows agree with.
    pub asked: Option<Asked>,
    pub guess: Option<Meaning>,
}

impl<'a> WordQuestion<'a> {
    /// One for each name, but for the unknown values under a heading of ours that seems to mean something else.
    pub fn all(glossary: &'a Glossary, taught: &[Taught]) -> Vec<Self> {
        let (present, mut questions) = (glossary.meanings(), Vec::new());
        let mut with_guesses = present.clone();
        let mut columns_in_doubt = Vec::new();
        for (place, word) in glossary.words.iter().enumerate() {
            let asked = match word.meaning {
                _ if word.is_unknown() => Some(Asked::Unknown),
                Some(meaning) if word.stands == Stands::AsHeading => {
                    let rival = glossary.rival(place, meaning, &present);
                    doubt(word, glossary, taught).or(rival.map(|other| Asked::SameAs(other.name.clone())))
                }
                _ => None,
            };
            let column = word.meaning.and_then(Meaning::term::<Column>);
            let guess = match asked {
                Some(Asked::Unknown | Asked::OtherValues) => guess(word),
                Some(Asked::OtherSigns) if column == Some(Column::Nominal) => {
                    Some(Meaning::of(Column::LedgerBalance))
                }
                Some(Asked::OtherSigns) => Some(Meaning::of(Column::Nominal)),
                Some(Asked::SameAs(_)) | None => None,
            };
            let guess = guess.filter(|guess| {
                Some(*guess) != word.meaning && glossary.rival(place, *guess, &with_guesses).is_none()
            });
            with_guesses[place] = guess.or(word.meaning);
            if asked == Some(Asked::OtherValues) && !is_taught(word, taught) {
                columns_in_doubt.extend(column.filter(|column| holds_words(*column)).map(Stands::Under));
            }
            questions.push(Self { word, asked, guess });
        }
        questions.retain(|it| !(it.word.is_unknown() && columns_in_doubt.contains(&it.word.stands)));
        questions
    }

    /// A labels file can give any heading of ours another meaning, but no other word of ours.
    pub fn can_be_changed(&self) -> bool {
        let ListWord { stands, name, meaning, .. } = self.word;
        *stands == Stands::AsHeading || !meaning.is_some_and(|meaning| meaning.is_settled_for(name))
    }
}

fn is_taught(word: &ListWord, taught: &[Taught]) -> bool {
    taught.iter().any(|line| word.is_taught_by(line))
}

fn holds_words(column: Column) -> bool {
    ContractRow::lexicon(column).is_some() && !CONTRACTS.kind(column).is_number()
}

/// What speaks against the meaning that a heading has.
fn doubt(heading: &ListWord, glossary: &Glossary, taught: &[Taught]) -> Option<Asked> {
    let column: Column = heading.meaning?.term()?;
    let RowFacts { values: Values { all, numbers, dates }, signs: Signs { positive, negative }, .. } =
        heading.facts;
    let has_other_values = match CONTRACTS.kind(column) {
        _ if matches!(column, Column::Sector | Column::IndustryCode) => false,
        // The numbers may be the bank's codes. They are taken to be, once the user has confirmed the heading.
        _ if holds_words(column) => {
            let under = glossary.words.iter().filter(|word| word.stands == Stands::Under(column));
            let unknown = under.filter(|word| word.is_unknown()).count();
            let are_codes = is_taught(heading, taught) && (column == CONTRACTS.key || unknown <= MOST_CODES);
            unknown > 0 && 2 * numbers.max(dates) > all && !are_codes
        }
        _ if ContractRow::lexicon(column).is_some() => false,
        ExpectedValue::Text => false,
        ExpectedValue::Date => all > 0 && dates + numbers == 0,
        _ => all > 0 && numbers == 0,
    };
    match column {
        _ if has_other_values => Some(Asked::OtherValues),
        Column::Nominal if negative > positive => Some(Asked::OtherSigns),
        Column::LedgerBalance if positive > negative => Some(Asked::OtherSigns),
        _ => None,
    }
}

fn guess(word: &ListWord) -> Option<Meaning> {
    let (letters, meanings) = (normalised(&word.name), word.stands.meanings());
    let hints = HINTS.get(meanings.first()?.group)?;
    let hints = hints.iter().flat_map(|(key, parts)| parts.iter().map(move |part| (key, normalised(part))));
    let found: Vec<_> = hints.filter(|(_, part)| letters.contains(part)).collect();
    let (key, longest) = found.iter().max_by_key(|(_, part)| part.len())?;
    // A wrong guess that is confirmed in haste is worse than none.
    let is_contradicted = found.iter().any(|(other, part)| other != key && !longest.contains(part));
    let meaning = meanings.into_iter().find(|meaning| meaning.key == *key)?;
    let agrees = meaning
        .term()
        .is_none_or(|column| column != Column::Ignored && suits_column(word.facts.values, column))
        && meaning.term().is_none_or(|item| suits_item(&word.facts, item));
    (agrees && !is_contradicted).then_some(meaning)
}

fn suits_column(Values { all, numbers, dates }: Values, column: Column) -> bool {
    let are_most = |count: usize| 2 * count >= all;
    let are_most_words = are_most(all - numbers.max(dates));
    match CONTRACTS.kind(column) {
        _ if column.holds_names()
            || matches!(column, Column::ContractId | Column::Sector | Column::IndustryCode) =>
        {
            true
        }
        // Products may have numbers, and payments may be counted or named.
        _ if column == CONTRACTS.key => are_most_words || are_most(numbers),
        kind if kind.is_number() && ContractRow::lexicon(column).is_some() => are_most(all - dates),
        ExpectedValue::Text => are_most_words,
        ExpectedValue::Date => are_most(dates),
        _ => are_most(numbers),
    }
}

fn suits_item(facts: &RowFacts, item: Item) -> bool {
    let are_negative = facts.signs.negative > facts.signs.positive;
    let have_maturities = facts.with_maturity > facts.without_maturity;
    match item.side() {
        _ if have_maturities && !item.has_contractual_term() => false,
        Side::Assets => !are_negative,
        Side::Liabilities if facts.has_ledgers_signs && !are_negative => false,
        Side::Liabilities => {
            !item.has_contractual_term() || facts.with_maturity > 0 || facts.without_maturity == 0
        }
        Side::Derivatives => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::label_file::BUILT_IN;

    fn guesses<const N: usize>(stands: Stands, facts: RowFacts, names: [&str; N]) -> Vec<&'static str> {
        let mut glossary = Glossary::default();
        let places = names.map(|name| {
            glossary.meet(stands, name, || ListWord { facts, ..ListWord::new(stands, name, None) })
        });
        glossary.add_table(places.into_iter().flatten().collect());
        let questions = WordQuestion::all(&glossary, &[]);
        questions.iter().map(|question| question.guess.map_or("none", |guess| guess.key)).collect()
    }

    fn products<const N: usize>(names: [&str; N]) -> Vec<&'static str> {
        guesses(Stands::Under(Column::Item), RowFacts::default(), names)
    }

    #[test]
    fn the_longest_hint_decides_and_no_column_is_guessed_twice() {
        let headings = ["SALDO", "AMORT_BELOPP", "URSPR_BELOPP", "KONTOR"];
        let guessed = guesses(Stands::AsHeading, RowFacts::default(), headings);
        assert_eq!(guessed, ["nominal", "instalment", "none", "none"]);
    }

    #[test]
    fn a_granted_amount_is_no_balance_and_a_duration_no_margin() {
        let headings = ["BEVILJAT BELOPP", "KAPITALSKULD", "SPREAD_DUR", "LIMIT"];
        let guessed = guesses(Stands::AsHeading, RowFacts::default(), headings);
        assert_eq!(guessed, ["none", "nominal", "spread_duration", "none"]);
    }

    #[test]
    fn borrowing_is_never_guessed_to_be_lending() {
        assert_eq!(
            products(["Billån", "Villalån", "Förlagslån"]),
            ["other_loans", "mortgages", "subordinated_debt"]
        );
        let borrowed =
            ["Inlåning 12 mån", "Upplåning", "Inlån företag", "Upptagna lån", "MTN-lån", "Bostadsspar"];
        assert_eq!(products(borrowed), ["none"; 6]);
        assert_eq!(products(["Dagslån", "Koncernlån", "Upptagna företagslån"]), ["none"; 3]);
    }

    #[test]
    fn hints_that_disagree_give_no_guess() {
        let names = ["Lån från Riksbanken", "Bostadsobligation", "Sparkonto bundet 2 år", "Kontokredit"];
        assert_eq!(products(names), ["none"; 4]);
        assert_eq!(
            products(["Bostadslån", "Bolån bundet 3 år", "Statsobligationer", "Sparkonto Plus"]),
            ["mortgages", "mortgages", "debt_securities_held", "non_maturity_deposits"]
        );
    }

    #[test]
    fn a_guess_must_agree_with_the_rows() {
        let (under, none) = (Stands::Under(Column::Item), RowFacts::default());
        let names = ["Billån", "Sparkonto", "Fasträntekonto"];
        let negative = RowFacts { signs: Signs { positive: 1, negative: 9 }, ..none };
        assert_eq!(guesses(under, negative, names), ["none", "non_maturity_deposits", "term_deposits"]);
        let in_ledger =
            RowFacts { signs: Signs { positive: 9, negative: 1 }, has_ledgers_signs: true, ..none };
        assert_eq!(guesses(under, in_ledger, names), ["other_loans", "none", "none"]);
        let dated = RowFacts { with_maturity: 9, ..none };
        assert_eq!(guesses(under, dated, names), ["other_loans", "none", "term_deposits"]);
        let undated = RowFacts { without_maturity: 9, ..none };
        assert_eq!(guesses(under, undated, names), ["other_loans", "non_maturity_deposits", "none"]);
        let dates = RowFacts { values: Values { all: 9, numbers: 0, dates: 9 }, ..none };
        let headings = ["SALDODATUM", "VALUTADAG", "SLUTDAG"];
        assert_eq!(guesses(Stands::AsHeading, dates, headings), ["none", "none", "maturity_date"]);
    }

    #[test]
    fn every_hint_is_for_a_known_key() {
        assert!(HINTS.iter().all(|(group, keys)| keys.keys().all(|key| BUILT_IN[group].contains_key(key))));
    }
}
