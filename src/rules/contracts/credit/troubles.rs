//! The rows that keep a sheet from being made, and those that it rests on a guess about.

use std::mem::discriminant;

use crate::language::{Language, Phrase, phrase};
use crate::model::layout::INTEREST_RATES;
use crate::model::{
    Column, Credit, Currency, ExposureClass, Finding, Findings, IssuerCategory, Kronor, Localised, Message,
    Named, OneValue, Percent, RowPlace, SheetKind, Tally, Term, Words, message, named,
};

#[derive(Clone, Copy)]
pub(super) enum Trouble<'a> {
    /// With the cell's text.
    Unread(Column, &'a str),
    Missing(Column),
    NoColumn(Column),
    NoRate(Currency),
    Impossible(Column),
    NoTerm,
}

/// An error if the row has a cell in one of those columns that cannot be read.
pub(super) fn all_read<'a>(credit: &'a Credit, columns: &[Column]) -> Result<(), Trouble<'a>> {
    match credit.unread_among(columns) {
        Some((column, "")) => Err(Trouble::Missing(column)),
        Some((column, text)) => Err(Trouble::Unread(column, text)),
        None => Ok(()),
    }
}

impl Trouble<'_> {
    fn column(self) -> Column {
        match self {
            Self::Unread(column, _)
            | Self::Missing(column)
            | Self::NoColumn(column)
            | Self::Impossible(column) => column,
            Self::NoRate(_) => Column::Currency,
            Self::NoTerm => Column::MaturityDate,
        }
    }

    /// Without what differs from row to row.
    fn kind(self) -> Trouble<'static> {
        match self {
            Self::Unread(column, _) => Trouble::Unread(column, ""),
            Self::Missing(column) => Trouble::Missing(column),
            Self::NoColumn(column) => Trouble::NoColumn(column),
            Self::NoRate(currency) => Trouble::NoRate(currency),
            Self::Impossible(column) => Trouble::Impossible(column),
            Self::NoTerm => Trouble::NoTerm,
        }
    }

    fn text(self, language: Language) -> String {
        use phrase::credit::*;
        let (column, remedy) = (&Named(self.column()).text(language), &self.remedy(language));
        match self {
            Self::Unread(_, value) => language.fill(Unread { value, column, remedy }),
            Self::Missing(_) => language.fill(Missing { column }),
            Self::NoColumn(_) => language.fill(NoColumn { column }),
            Self::NoRate(currency) => language.fill(NoRate { currency: currency.code() }),
            Self::Impossible(_) => language.fill(Impossible { column, remedy }),
            Self::NoTerm => language.text(NO_TERM).to_owned(),
        }
    }

    fn remedy(self, language: Language) -> String {
        use phrase::credit::*;
        let one_of = |choices: Words| language.fill(UseOneOf { choices: &choices.text(language) });
        let remedy: Phrase = match (self, self.column()) {
            (_, Column::ExposureClass) => return one_of(named(ExposureClass::all())),
            (_, Column::IssuerCategory) => return one_of(named(IssuerCategory::all())),
            (_, Column::Sector | Column::IndustryCode) => USE_A_CODE,
            (_, Column::Country) => USE_A_COUNTRY,
            (_, Column::Rating | Column::IssuerRating | Column::GuarantorRating) => USE_A_RATING,
            (Self::Impossible(_), Column::ExpectedLoss | Column::UnexpectedLoss) => LOSS_RANGE,
            (Self::Impossible(_), Column::MaturityDate) => TERM_RANGE,
            (Self::Impossible(_), Column::Rate) => {
                let [low, high] =
                    &[INTEREST_RATES.start(), INTEREST_RATES.end()].map(|it| Percent(*it).text(language));
                return language.fill(CouponRange { low, high });
            }
            (Self::Impossible(_), _) => NOT_NEGATIVE,
            _ => CORRECT_IT,
        };
        language.text(remedy).to_owned()
    }
}

/// Each kind with the words for its first row.
#[derive(Default)]
pub(super) struct Troubles(Vec<(Trouble<'static>, Words, Tally)>);

impl Troubles {
    /// The value, or else `None` once the trouble has been noted.
    pub fn check<T>(&mut self, at: &RowPlace, outcome: Result<T, Trouble>) -> Option<T> {
        outcome.map_err(|trouble| self.add(at, trouble)).ok()
    }

    fn add(&mut self, at: &RowPlace, trouble: Trouble) {
        let kind = trouble.kind();
        let is_alike =
            |known: &Trouble| discriminant(known) == discriminant(&kind) && known.column() == kind.column();
        let index = self.0.iter().position(|(known, ..)| is_alike(known)).unwrap_or_else(|| {
            self.0.push((kind, Words::of(|language| trouble.text(language)), Tally::default()));
            self.0.len() - 1
        });
        self.0[index].2.add_row(at, trouble.column());
    }

    /// The rows of the first kind.
    pub fn first_rows(&self) -> Option<&Tally> {
        self.0.first().map(|(.., rows)| rows)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns whether there were any.
    pub fn report(&self, sheets: &[SheetKind], findings: &mut Findings) -> bool {
        for (_, problem, rows) in &self.0 {
            findings.push(rows.finding(not_made(sheets, problem.clone())));
        }
        !self.is_empty()
    }
}

pub(super) fn not_made(sheets: &[SheetKind], problem: impl Localised) -> Finding {
    message::SheetNotMade { sheets: named(sheets.iter().copied()), problem }.finding()
}

/// Rows that a sheet is made with all the same.
#[derive(Default)]
pub(super) struct DoubtfulRows {
    pub rows: Tally,
    pub kronor: f64,
}

impl DoubtfulRows {
    pub fn add(&mut self, at: &RowPlace, column: Column, kronor: f64) {
        self.rows.add_row(at, column);
        self.kronor += kronor;
    }

    /// `message` gets their sum.
    pub fn report(&self, message: OneValue, findings: &mut Findings) {
        if self.rows.rows > 0 {
            findings
                .push(self.rows.finding(message(Words::of(|language| Kronor(self.kronor).text(language)))));
        }
    }
}
