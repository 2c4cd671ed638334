//! One thing to tell the user about a file.

use chrono::NaiveDate;

use super::{Bucket, Code, Currency, Place, Scale, Severity, Term};
use crate::language::{Language, Phrase, phrase, shortened};

impl Code {
    pub fn at(self, place: &Place) -> Finding {
        Finding { code: self, place: place.clone(), values: Vec::new(), repeats: 0 }
    }

    /// A finding about the file as a whole.
    pub fn finding(self) -> Finding {
        self.at(&Place::default())
    }
}

/// Something that is wrong with a submission, or that its reader should know.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub(super) code: Code,
    pub(super) place: Place,
    values: Vec<(&'static str, [String; 2])>,
    /// How many later findings of the same code on the same sheet this one stands for.
    pub(super) repeats: usize,
}

impl Finding {
    /// The stable code, such as `ambiguous-number`. `docs/findings.md` lists them all.
    pub fn code(&self) -> &'static str {
        self.code.into()
    }

    /// Whether it rejects the submission, asks for a look or records an assumption.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// The sheet's name as the workbook spells it.
    pub fn sheet(&self) -> Option<&str> {
        self.place.sheet.as_deref()
    }

    /// The cell, such as `F7`.
    pub fn cell(&self) -> Option<String> {
        self.place.cell.map(|cell| cell.to_string())
    }

    /// What was found and what to do about it.
    pub fn message(&self, language: Language) -> String {
        let message = self.code.message(language, |name| {
            let (_, [english, swedish]) = self.values.iter().find(|(known, _)| *known == name)?;
            Some(language.pick(english, swedish).clone())
        });
        match self.repeats {
            0 => message,
            count => {
                format!(
                    "{message} {}",
                    language.fill(phrase::finding::Repeats { count: &count.text(language) })
                )
            }
        }
    }

    pub(crate) fn with(mut self, name: &'static str, value: impl Localised) -> Self {
        self.values.push((name, Language::ALL.map(|language| value.text(language))));
        self
    }

    /// Names a term. In English both labels are given, since most workbooks are in Swedish.
    pub(crate) fn naming(self, name: &'static str, term: impl Term) -> Self {
        self.listing(name, [term])
    }

    pub(crate) fn listing<T: Term>(mut self, name: &'static str, terms: impl IntoIterator<Item = T>) -> Self {
        let mut in_english = Vec::new();
        let mut in_swedish = Vec::new();
        for term in terms {
            let [english, swedish] = Language::ALL.map(|language| term.label(language));
            let both = if english == swedish { english.to_owned() } else { format!("{swedish} / {english}") };
            in_english.push(format!("“{both}”"));
            in_swedish.push(format!("”{swedish}”"));
        }
        self.values.push((name, [in_english.join(", "), in_swedish.join(", ")]));
        self
    }

    pub(crate) fn moved_to(self, place: &Place) -> Self {
        Self { place: place.clone(), ..self }
    }

    /// The sheet and the cell in words, or nothing for the file as a whole.
    pub(crate) fn location(&self, language: Language) -> String {
        match (self.sheet(), self.cell()) {
            (Some(sheet), Some(cell)) => language.fill(phrase::finding::AtCell { sheet, cell: &cell }),
            (Some(sheet), None) => language.fill(phrase::finding::OnSheet { sheet }),
            (None, _) => String::new(),
        }
    }

    /// The location, if there is one, and the message.
    pub(crate) fn one_line(&self, language: Language) -> String {
        let separator = if self.sheet().is_some() { ": " } else { "" };
        [self.location(language), self.message(language)].join(separator)
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.code == code
    }
}

/// A value as a message shows it.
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

localised_as_displayed!(String, Currency, NaiveDate, &Place);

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
