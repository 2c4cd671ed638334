//! One thing to tell the user about a file.

use super::{Code, Currency, Localised, Place, Severity, Words};
use crate::language::{Language, phrase};

/// A message names at most this many further cells, and as many consequences.
const MOST_LISTED: usize = 5;

/// Something that is wrong with a submission, or that its reader should know.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub(super) code: Code,
    pub(super) place: Place,
    values: Vec<(&'static str, Words)>,
    /// How many later findings of the same code on the same sheet this one stands for.
    pub(super) repeats: usize,
    pub(super) extras: Box<Extras>,
}

/// What few findings have. It is boxed, since a finding is also the error of much that is read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Extras {
    /// One finding stands for each of these, which its message has as `{currencies}`.
    pub(super) currencies: Vec<Currency>,
    /// What the message begins with, such as the contract that it is about.
    subject: Option<Words>,
    /// How many rows of a list it stands for, and which the first are.
    extent: Option<Words>,
    examples: Option<Words>,
    /// In place of its code's, for one that a workbook has kept since it was filled in.
    wording: Option<Words>,
    further_places: Vec<Place>,
    consequences: Vec<Words>,
    pub(super) explanation: Option<String>,
    pub(super) cites_earlier_filing: bool,
}

impl Finding {
    /// For the types in `message`, which know what values each code takes.
    pub(super) fn new(code: Code, values: Vec<(&'static str, Words)>) -> Self {
        Self { code, place: Place::default(), values, repeats: 0, extras: Box::default() }
    }

    pub(crate) fn kept(code: Code, wording: Words) -> Self {
        Self {
            extras: Box::new(Extras { wording: Some(wording), ..Extras::default() }),
            ..Self::new(code, Vec::new())
        }
    }

    /// As a workbook may keep it: with no contract's Id, which may be a customer's number.
    pub(crate) fn without_examples(mut self) -> Self {
        self.extras.examples = None;
        self
    }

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
        let currencies = self.extras.currencies.iter().map(Currency::code).collect::<Vec<_>>().join(", ");
        let mut has_named_currencies = false;
        let mut sentences = vec![self.code.message(language, |name| {
            if name == "currencies" {
                has_named_currencies = true;
                return currencies.clone();
            }
            self.value(name, language).unwrap_or_default()
        })];
        if let Some(wording) = &self.extras.wording {
            sentences = vec![wording.text(language)];
        }
        if let Some(subject) = &self.extras.subject {
            sentences.insert(0, subject.text(language));
        }
        sentences
            .extend(self.extras.extent.iter().chain(&self.extras.examples).map(|words| words.text(language)));
        if self.extras.currencies.len() > 1 && !has_named_currencies {
            sentences.push(language.fill(phrase::finding::InCurrencies { currencies: &currencies }));
        }
        if let Some(places) = listed(self.extras.further_places.iter().map(Place::to_string), ", ", language)
        {
            sentences.push(language.fill(phrase::finding::AlsoAt { places: &places }));
        }
        if let Some(list) =
            listed(self.extras.consequences.iter().map(|words| words.text(language)), "; ", language)
        {
            sentences.push(language.fill(phrase::finding::Consequences { list: &list }));
        }
        if self.repeats > 0 {
            sentences.push(language.fill(phrase::finding::Repeats { count: &self.repeats.text(language) }));
        }
        sentences.join(" ")
    }

    /// The bank's own words on why the figure is right, if its workbook gives any for this code.
    pub fn explanation(&self) -> Option<&str> {
        self.extras.explanation.as_deref()
    }

    /// What to type, after a space. Only the terminal and the JSON add it, since a page may be read at the desk.
    pub(crate) fn hint_for_commands(&self, language: Language) -> String {
        let hint = match self.code {
            Code::NoReportingDate => phrase::terminal::HINT_DATE,
            Code::MarketNotChecked => phrase::terminal::HINT_MARKET,
            Code::NoShockSizes => phrase::terminal::HINT_RULES,
            Code::SheetMisnamed | Code::UnknownLiability => phrase::terminal::HINT_LABELS,
            _ => return String::new(),
        };
        format!(" {}", language.text(hint))
    }

    pub(crate) fn place(&self) -> &Place {
        &self.place
    }

    /// The cell's text, if the message quotes it.
    pub(super) fn quoted(&self) -> Option<String> {
        self.value("value", Language::English)
    }

    /// The currency whose market row is missing, if that is what it says.
    pub(crate) fn lacking_rates(&self) -> Option<Currency> {
        Currency::parse(&self.value("currency", Language::English).filter(|_| self.is(Code::NoMarketData))?)
    }

    /// One of the values in its message.
    pub(crate) fn words_for(&self, name: &str) -> Option<&Words> {
        self.values.iter().find(|(known, _)| *known == name).map(|(_, words)| words)
    }

    fn value(&self, name: &str, language: Language) -> Option<String> {
        self.words_for(name).map(|words| words.text(language))
    }

    pub(crate) fn about(mut self, subject: Words) -> Self {
        self.extras.subject = Some(subject);
        self
    }

    pub(crate) fn about_if(mut self, subject: Option<Words>) -> Self {
        self.extras.subject = subject;
        self
    }

    pub(super) fn for_rows(mut self, extent: Words, examples: Words) -> Self {
        (self.extras.extent, self.extras.examples) = (Some(extent), Some(examples));
        self
    }

    /// Whether it stands for all of a list's rows of one kind.
    pub(crate) fn is_for_rows(&self) -> bool {
        self.extras.extent.is_some()
    }

    /// Findings that differ only in this become one.
    pub(crate) fn in_currency(mut self, currency: Currency) -> Self {
        self.extras.currencies = vec![currency];
        self
    }

    pub(super) fn differs_only_in_currency(&self, other: &Self) -> bool {
        self.code == other.code
            && self.values == other.values
            && !self.extras.currencies.is_empty()
            && !other.extras.currencies.is_empty()
    }

    /// Lets it stand for the same thing at another's place.
    pub(crate) fn stand_for(&mut self, other: &Self) {
        self.extras.further_places.push(other.place.clone());
    }

    pub(crate) fn add_consequence(&mut self, clause: Words) {
        self.extras.consequences.push(clause);
    }

    pub(crate) fn citing_earlier_filing(mut self) -> Self {
        self.extras.cites_earlier_filing = true;
        self
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.code == other.code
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

    /// The location, if there is one, the message and the bank's explanation.
    pub(crate) fn one_line(&self, language: Language) -> String {
        let separator = if self.sheet().is_some() { ": " } else { "" };
        let line = [self.location(language), self.message(language)].join(separator);
        match self.explanation() {
            Some(words) => format!("{line} {}", language.fill(phrase::finding::Explanation { words })),
            None => line,
        }
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.code == code
    }
}

/// `None` if there are no items.
fn listed(
    items: impl ExactSizeIterator<Item = String>,
    separator: &str,
    language: Language,
) -> Option<String> {
    let others = items.len().saturating_sub(MOST_LISTED);
    let mut shown: Vec<String> = items.take(MOST_LISTED).collect();
    if others > 0 {
        shown.push(language.fill(phrase::finding::AndMore { count: &others.text(language) }));
    }
    (!shown.is_empty()).then(|| shown.join(separator))
}
