//! What reading lists of contracts gives to say. A list may have millions of rows, so rows of one kind are counted.

mod bad_rows;
mod odd_rows;
mod tally;

pub(crate) use bad_rows::BadRows;
use odd_rows::OddRows;
pub(crate) use odd_rows::{Oddity, Scope};
pub(crate) use tally::Tally;

use super::{Column, Findings, Glossary};

#[derive(Default)]
pub(crate) struct Remarks {
    /// About a list as a whole.
    pub findings: Findings,
    pub bad_rows: BadRows,
    pub odd_rows: OddRows,
    pub unknown_words: Vec<UnknownWord>,
    /// Filled in only if it is there from the start, since that takes time on every row.
    pub glossary: Option<Glossary>,
}

/// A bank's own word, which a labels file can give a meaning.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UnknownWord {
    /// The table in a labels file.
    pub group: &'static str,
    pub word: String,
    /// The column that it stands in. `None` if it is a heading.
    pub column: Option<Column>,
    /// A few of the values under a heading.
    pub samples: Vec<String>,
}

impl Remarks {
    /// Takes in what a later step had to say of the same rows.
    pub fn append(&mut self, later: Self) {
        self.findings.append(later.findings, |finding| finding);
        self.bad_rows.append(later.bad_rows);
        self.odd_rows.append(later.odd_rows);
        later.unknown_words.into_iter().for_each(|word| self.meet(word));
    }

    pub fn meet(&mut self, unknown: UnknownWord) {
        if self.is_new(unknown.group, &unknown.word) {
            self.unknown_words.push(unknown);
        }
    }

    /// Past a few hundred, the column holds something else than words to teach.
    pub fn is_new(&self, group: &str, word: &str) -> bool {
        const MOST_WORDS: usize = 500;
        self.unknown_words.len() < MOST_WORDS
            && !self.unknown_words.iter().any(|known| known.word == word && known.group == group)
    }
}
