//! Every sheet, heading and word of some lists: what each is taken to mean, and what its rows show.

use foldhash::HashMap;

use super::layout::{CONTRACTS, ExpectedValue};
use super::spelling::label_key;
use super::{Clue, Column, ContractRow, Field, Meaning, SheetKind, Taught, Term, normalised};
use crate::language::shortened;

/// Past this many, a column holds something else than words to teach. Those that are answered make room for more.
const MOST_UNKNOWN: usize = 500;
const MOST_ENTRIES: usize = 3000;
const LONGEST_NAME: usize = 200;
const MOST_EXAMPLES: usize = 3;

/// Where in a list a name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Stands {
    AsHeading,
    Under(Column),
    AsSheet,
}

impl Stands {
    /// All that a labels file can say of such a name.
    pub fn meanings(self) -> Vec<Meaning> {
        match self {
            Self::AsHeading => {
                let mut columns = vec![Column::Ignored];
                for &column in CONTRACTS.columns {
                    columns.push(column);
                    columns.extend((column == Column::Nominal).then_some(Column::LedgerBalance));
                }
                columns.into_iter().map(Meaning::of).chain([Meaning::of(Field::Unit)]).collect()
            }
            Self::Under(column) if CONTRACTS.kind(column) == ExpectedValue::Date => {
                vec![Meaning::of(Clue::NoDate)]
            }
            Self::Under(column) => {
                let mut meanings = ContractRow::lexicon(column).map(|it| it.meanings()).unwrap_or_default();
                meanings.extend((column == CONTRACTS.key).then(|| Meaning::of(Clue::Total)));
                meanings
            }
            Self::AsSheet => vec![Meaning::of(SheetKind::Ignored)],
        }
    }
}

/// What the first values under a heading look like. `20251231` is both a number and a date.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Values {
    pub all: usize,
    pub numbers: usize,
    pub dates: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Signs {
    pub positive: usize,
    pub negative: usize,
}

impl Signs {
    pub fn add(&mut self, amount: f64) {
        self.positive += usize::from(amount > 0.0);
        self.negative += usize::from(amount < 0.0);
    }
}

/// What the rows show of a name.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RowFacts {
    /// Under a heading.
    pub values: Values,
    /// Of a product's amounts, or of the liabilities under the heading of the amounts.
    pub signs: Signs,
    /// A product's amounts are read as a ledger has them.
    pub has_ledgers_signs: bool,
    pub with_maturity: usize,
    pub without_maturity: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct ListWord {
    pub stands: Stands,
    /// A heading's is without its unit, so that the unit is still read once the name is taught.
    pub name: String,
    pub meaning: Option<Meaning>,
    /// It is read as it stands unless it is given a meaning, as a sheet is, or a date far ahead.
    pub needs_no_meaning: bool,
    /// The values under a heading, or the Ids or lines of the first rows that have a word.
    pub examples: Vec<String>,
    pub facts: RowFacts,
}

impl ListWord {
    pub fn new(stands: Stands, name: &str, meaning: Option<Meaning>) -> Self {
        let (name, facts) = (name.to_owned(), RowFacts::default());
        Self { stands, name, meaning, needs_no_meaning: false, examples: Vec::new(), facts }
    }

    pub fn is_unknown(&self) -> bool {
        self.meaning.is_none() && !self.needs_no_meaning
    }

    /// What a form knows it by, whatever else has been taught meanwhile.
    pub fn identity(&self) -> String {
        let place = match self.stands {
            Stands::AsHeading => "heading",
            Stands::Under(column) => column.key(),
            Stands::AsSheet => "sheet",
        };
        format!("{place}:{}", label_key(&self.name))
    }

    pub fn wants_examples(&self) -> bool {
        self.examples.len() < MOST_EXAMPLES
    }

    pub fn add_example(&mut self, example: &str) {
        let example = shortened(example, 40);
        if self.wants_examples() && !self.examples.contains(&example) {
            self.examples.push(example);
        }
    }

    /// Whether that line of a labels file is about this name, where it stands.
    pub fn is_taught_by(&self, taught: &Taught) -> bool {
        let is_its = |meaning: &Meaning| meaning.group == taught.group && meaning.key == taught.key;
        label_key(&taught.name) == label_key(&self.name) && self.stands.meanings().iter().any(is_its)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Glossary {
    /// In the order that they were met. Two spellings of one label are one.
    pub words: Vec<ListWord>,
    /// The places in `words` of each set of headings that stand together.
    tables: Vec<Vec<usize>>,
    /// By each spelling, and by its key.
    places: HashMap<Stands, HashMap<String, usize>>,
    unknown: HashMap<Stands, usize>,
}

impl Glossary {
    /// The name's place in `words`, where `new` puts it the first time. `None` if it cannot be taught, or there is no room.
    pub fn meet(&mut self, stands: Stands, name: &str, new: impl FnOnce() -> ListWord) -> Option<usize> {
        let places = self.places.entry(stands).or_default();
        if let Some(place) = places.get(name) {
            return Some(*place);
        }
        let key = label_key(name);
        let place = match places.get(&key) {
            Some(place) => *place,
            None if normalised(name).is_empty() || name.chars().count() > LONGEST_NAME => return None,
            None if self.words.len() >= MOST_ENTRIES => return None,
            None => {
                let (word, unknown) = (new(), self.unknown.entry(stands).or_default());
                *unknown += usize::from(word.meaning.is_none());
                if word.meaning.is_none() && *unknown > MOST_UNKNOWN {
                    return None;
                }
                self.words.push(word);
                places.insert(key, self.words.len() - 1);
                self.words.len() - 1
            }
        };
        if places.len() < 2 * MOST_ENTRIES {
            places.insert(name.to_owned(), place);
        }
        Some(place)
    }

    pub fn add_table(&mut self, headings: Vec<usize>) {
        if self.tables.len() < MOST_ENTRIES && !self.tables.contains(&headings) {
            self.tables.push(headings);
        }
    }

    /// Another heading of the same table that has the column which `meaning` would give the one at `place`.
    /// `meanings` has one for each of the words.
    pub fn rival(&self, place: usize, meaning: Meaning, meanings: &[Option<Meaning>]) -> Option<&ListWord> {
        let column = column_of(meaning)?;
        let mut beside = self.tables.iter().filter(|table| table.contains(&place)).flatten();
        let other =
            beside.find(|other| **other != place && meanings[**other].and_then(column_of) == Some(column));
        other.map(|other| &self.words[*other])
    }

    pub fn meanings(&self) -> Vec<Option<Meaning>> {
        self.words.iter().map(|word| word.meaning).collect()
    }
}

/// The column that a heading with that meaning fills.
fn column_of(meaning: Meaning) -> Option<Column> {
    match meaning.term()? {
        Column::Ignored => None,
        Column::LedgerBalance => Some(Column::Nominal),
        column => Some(column),
    }
}
