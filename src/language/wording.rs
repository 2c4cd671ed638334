//! The two kinds of item that the build script makes from the phrase files.

use super::Language;

/// Fixed words in both languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Phrase {
    pub(super) english: &'static str,
    pub(super) swedish: &'static str,
}

/// Words in both languages, with values filled in.
pub(crate) trait Sentence {
    fn worded(&self, language: Language) -> String;
}

impl Language {
    pub(crate) fn text(self, phrase: Phrase) -> &'static str {
        self.pick(phrase.english, phrase.swedish)
    }

    pub(crate) fn fill(self, sentence: impl Sentence) -> String {
        sentence.worded(self)
    }
}
