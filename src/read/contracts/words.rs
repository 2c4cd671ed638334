//! What the words in a list's columns mean. A list of millions of rows has only a few, so each is looked up once.

use std::marker::PhantomData;

use foldhash::HashMap;

use crate::language::Language;
use crate::model::{
    Amortisation, Answer, Currency, DayCount, ExposureClass, Frequency, IssuerCategory, Item, Labels,
    Localised, Payment, RateType, Reference, Region, Sector, Term, named,
};
use crate::read::text::industry::{self, IndustryText};
use crate::read::text::{country, reference_rate};

pub(super) struct Remembered<T> {
    look_up: fn(&str, &Labels) -> Option<T>,
    meanings: HashMap<String, Option<T>>,
}

impl<T: Clone> Remembered<T> {
    fn new(look_up: fn(&str, &Labels) -> Option<T>) -> Self {
        Self { look_up, meanings: HashMap::default() }
    }

    pub fn meaning(&mut self, text: &str, labels: &Labels) -> Option<T> {
        const MOST: usize = 1000;
        if let Some(meaning) = self.meanings.get(text) {
            return meaning.clone();
        }
        let meaning = (self.look_up)(text, labels);
        if self.meanings.len() < MOST {
            self.meanings.insert(text.to_owned(), meaning.clone());
        }
        meaning
    }
}

pub(super) struct Vocabulary {
    pub items: Remembered<Item>,
    pub currencies: Remembered<Currency>,
    pub references: Remembered<Reference>,
    pub rate_types: Remembered<RateType>,
    pub frequencies: Remembered<Frequency>,
    pub amortisations: Remembered<Amortisation>,
    pub day_counts: Remembered<DayCount>,
    pub answers: Remembered<Answer>,
    pub classes: Remembered<ExposureClass>,
    pub categories: Remembered<IssuerCategory>,
    pub sectors: Remembered<Sector>,
    pub industries: Remembered<IndustryText>,
    pub regions: Remembered<Region>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        fn term<T: Term>() -> Remembered<T> {
            Remembered::new(|text, labels| labels.find(text))
        }
        Self {
            items: Remembered::new(|text, labels| labels.find(text).filter(is_in_lists)),
            currencies: Remembered::new(|text, _| Currency::parse(text).filter(|code| code.is_well_known())),
            references: Remembered::new(reference_rate::reference),
            rate_types: term(),
            frequencies: term(),
            amortisations: term(),
            day_counts: term(),
            answers: term(),
            classes: term(),
            categories: term(),
            sectors: term(),
            industries: Remembered::new(|text, _| industry::parse(text)),
            regions: Remembered::new(country::region),
        }
    }
}

pub(super) fn is_in_lists(item: &Item) -> bool {
    item.is_in_template(Payment::Nominal)
}

/// The terms that may stand in a column. They are put into words only for the rows that get a message.
pub(super) struct AllowedTerms<T>(pub PhantomData<T>);

impl<T: Term> Localised for AllowedTerms<T> {
    fn text(&self, language: Language) -> String {
        named(T::all()).text(language)
    }
}
