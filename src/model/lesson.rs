//! A name that the reader did not know, and what a labels file can say that it means.

use super::{Code, Currency, Finding, Item, Lexicon, SheetKind, Term, label_file};
use crate::language::Language;

pub(crate) struct Lesson {
    /// The table in a labels file.
    pub group: &'static str,
    pub name: String,
    /// Each key of that table with its label.
    pub meanings: Vec<(String, String)>,
}

/// A name in a labels file, and what it is said to mean.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Taught {
    pub group: String,
    pub key: String,
    pub name: String,
}

impl Taught {
    /// The built-in label of what it means.
    pub fn meaning(&self, language: Language) -> &str {
        label_file::label(&self.group, &self.key, language)
    }
}

impl Lesson {
    /// `None` unless the finding is about an unknown row or sheet.
    pub fn from(finding: &Finding, language: Language) -> Option<Self> {
        if finding.is(Code::UnknownRow) || finding.is(Code::UnknownLiability) {
            Some(Self { group: Item::GROUP, name: finding.quoted()?, meanings: row_meanings(language) })
        } else if finding.is(Code::SheetMisnamed) || finding.is(Code::SheetNotRead) {
            let currencies = Currency::PREPARED.map(|currency| (currency.to_string(), currency.to_string()));
            // A detailed sheet's name must end in its currency.
            let kinds = SheetKind::all().filter(|kind| *kind != SheetKind::Detailed);
            let kinds = kinds.map(|kind| (kind.key().to_owned(), kind.label(language).to_owned()));
            let meanings = currencies.into_iter().chain(kinds).collect();
            Some(Self { group: SheetKind::GROUP, name: finding.sheet()?.to_owned(), meanings })
        } else {
            None
        }
    }
}

/// The key of each row of the template, and its label after its side's.
fn row_meanings(language: Language) -> Vec<(String, String)> {
    let meanings = Lexicon::of::<Item>().meanings().into_iter();
    meanings.map(|meaning| (meaning.key.to_owned(), meaning.label(language))).collect()
}
