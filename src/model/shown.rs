//! Values as a message shows them, in each language.

use chrono::NaiveDate;

use super::{Bucket, Currency, Place, Scale, Term};
use crate::language::{Language, Phrase, Sentence, shortened};

pub(crate) trait Localised {
    fn text(&self, language: Language) -> String;
}

/// A fraction, shown in percent.
pub(crate) struct Percent(pub f64);

impl Localised for Percent {
    fn text(&self, language: Language) -> String {
        // A small share keeps enough decimals to show that it is not zero.
        let decimals = if self.0.abs() < 1e-3 { 1e4 } else { 1e2 };
        language.brief((self.0 * 100.0 * decimals).round() / decimals) + language.percent_sign()
    }
}

pub(crate) struct FourDecimals(pub f64);

impl Localised for FourDecimals {
    fn text(&self, language: Language) -> String {
        language.number(self.0, 4)
    }
}

impl Localised for &str {
    fn text(&self, _: Language) -> String {
        shortened(self, 200)
    }
}

impl Localised for Bucket {
    fn text(&self, language: Language) -> String {
        self.heading(language)
    }
}

impl Localised for f64 {
    fn text(&self, language: Language) -> String {
        language.brief(*self)
    }
}

impl Localised for usize {
    fn text(&self, language: Language) -> String {
        language.brief(*self as f64)
    }
}

macro_rules! localised_as_displayed {
    ($($type:ty),*) => {
        $(impl Localised for $type {
            fn text(&self, language: Language) -> String {
                self.to_string().as_str().text(language)
            }
        })*
    };
}

localised_as_displayed!(String, &String, u32, Currency, NaiveDate, &Place);

impl Localised for Phrase {
    fn text(&self, language: Language) -> String {
        language.text(*self).to_owned()
    }
}

impl Localised for Scale {
    fn text(&self, language: Language) -> String {
        self.label(language).to_owned()
    }
}

pub(crate) struct Kronor(pub f64);

impl Localised for Kronor {
    fn text(&self, language: Language) -> String {
        language.kronor(self.0)
    }
}

/// A text that is already put together in both languages.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Words([String; 2]);

impl Words {
    pub fn of(words: impl Fn(Language) -> String) -> Self {
        Self(Language::ALL.map(words))
    }

    /// An error, after the place that it is in. It stays in both languages if it is in them.
    pub fn within(place: impl Localised, error: &anyhow::Error) -> Self {
        Self::of(|language| {
            let problem = error
                .downcast_ref::<Self>()
                .map_or_else(|| format!("{error:#}"), |words| words.text(language));
            format!("{}: {problem}", place.text(language))
        })
    }

    pub fn saying(sentence: impl Sentence) -> Self {
        Self::of(|language| sentence.worded(language))
    }
}

impl From<Phrase> for Words {
    fn from(phrase: Phrase) -> Self {
        Self::of(|language| phrase.text(language))
    }
}

/// As an error it reads in English, as the terminal's errors do. The desk picks its own language.
impl std::fmt::Display for Words {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.text(Language::English))
    }
}

impl std::error::Error for Words {}

/// A term's label in quotation marks.
pub(crate) struct Named<T>(pub T);

impl<T: Term> Localised for Named<T> {
    /// In English both labels are given, since most workbooks are in Swedish.
    fn text(&self, language: Language) -> String {
        let [english, swedish] = Language::ALL.map(|language| self.0.label(language));
        match language {
            Language::English if english == swedish => format!("“{english}”"),
            Language::English => format!("“{swedish} / {english}”"),
            Language::Swedish => format!("”{swedish}”"),
        }
    }
}

/// Each term as [`Named`] has it.
pub(crate) fn named<T: Term>(terms: impl IntoIterator<Item = T>) -> Words {
    let terms: Vec<Named<T>> = terms.into_iter().map(Named).collect();
    Words::of(|language| terms.iter().map(|term| term.text(language)).collect::<Vec<_>>().join(", "))
}

impl Localised for Words {
    fn text(&self, language: Language) -> String {
        language.pick(&self.0[0], &self.0[1]).clone()
    }
}
