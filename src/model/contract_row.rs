//! One row of a list of contracts as it was typed, and where it stands.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use chrono::NaiveDate;
use foldhash::quality::FixedState;

use super::credit::Credit;
use super::{
    Amortisation, Answer, CellRef, Column, Currency, DayCount, ExposureClass, Frequency, IssuerCategory,
    Item, Lexicon, Place, RateType, Reference, Region, Sector, Words,
};
use crate::language::{Phrase, phrase, shortened};

/// The one definition of a contract's columns, beside its Id. Each line gives the field, the column, the blank list's
/// words about it, and what two rows are compared by in the search for duplicates. A column of words that can be taught
/// also gives the terms that they stand for.
macro_rules! contract_columns {
    ($($(#[$doc:meta])* $field:ident: $type:ty, $column:ident, $about:ident, $compared:ident $(, $terms:ty)?;)*) => {
        /// `None` is an empty cell. Amounts are whole units, and rates are fractions.
        pub(crate) struct RowAt<At> {
            pub at: At,
            /// `None` unless it has columns for credit risk, and they bear on it.
            pub credit: Option<Box<Credit>>,
            $($(#[$doc])* pub $field: $type,)*
        }

        impl<At> RowAt<At> {
            #[inline]
            pub fn moved_to<Other>(self, at: Other) -> RowAt<Other> {
                RowAt { at, credit: self.credit, $($field: self.$field),* }
            }

            /// The same for the same row in CSV and in a workbook, whose last binary digits may differ.
            pub fn fingerprint(&self, id: &str) -> u64 {
                let mut hasher = FixedState::default().build_hasher();
                id.hash(&mut hasher);
                $($compared(&self.$field).hash(&mut hasher);)*
                hasher.finish()
            }
        }

        impl ContractRow<'_> {
            /// In the blank list's order.
            pub const COLUMNS: &'static [Column] = &joined::<{ [$(Column::$column),*].len() + 1 + ContractRow::CREDIT_COLUMNS.len() }>(
                &[Column::ContractId, $(Column::$column),*],
                ContractRow::CREDIT_COLUMNS,
            );
            pub const ABOUT_COLUMNS: &'static [(Column, Phrase)] = &[
                (Column::ContractId, phrase::contract_list::CONTRACT_ID),
                $((Column::$column, phrase::contract_list::$about),)*
                (Column::Counterparty, phrase::credit::ABOUT_COUNTERPARTY),
                (Column::ExposureClass, phrase::credit::ABOUT_CLASS),
                (Column::Sector, phrase::credit::ABOUT_SECTOR),
                (Column::Country, phrase::credit::ABOUT_COUNTRY),
                (Column::Exposure, phrase::credit::ABOUT_EXPOSURE),
                (Column::RiskWeighted, phrase::credit::ABOUT_RISK_WEIGHTED),
                (Column::IssuerCategory, phrase::credit::ABOUT_CATEGORY),
            ];

            /// `None` unless the column holds words that can be taught.
            pub fn lexicon(column: Column) -> Option<Lexicon> {
                match column {
                    $($(Column::$column => Some(Lexicon::of::<$terms>()),)?)*
                    Column::ExposureClass => Some(Lexicon::of::<ExposureClass>()),
                    Column::IssuerCategory => Some(Lexicon::of::<IssuerCategory>()),
                    Column::Sector | Column::IndustryCode => Some(Lexicon::of::<Sector>()),
                    Column::Country => Some(Lexicon::of::<Region>()),
                    _ => None,
                }
            }
        }
    };
}

contract_columns! {
    item: Item, Item, ITEM, exactly, Item;
    currency: Currency, Currency, CURRENCY, exactly;
    /// Never zero.
    nominal: f64, Nominal, NOMINAL, as_amount;
    rate: Option<f64>, Rate, RATE, as_rate;
    maturity: Option<NaiveDate>, MaturityDate, MATURITY_DATE, exactly;
    next_reset: Option<NaiveDate>, NextReset, NEXT_RESET, exactly;
    rate_type: Option<RateType>, RateType, RATE_TYPE, exactly, RateType;
    reference: Option<Reference>, ReferenceRate, REFERENCE_RATE, by_name;
    margin: Option<f64>, Margin, MARGIN, as_rate;
    /// Zero if all interest is paid at maturity.
    payments_per_year: Option<i32>, PaymentsPerYear, PAYMENTS_PER_YEAR, exactly, Frequency;
    amortisation: Option<Amortisation>, Amortisation, AMORTISATION, exactly, Amortisation;
    instalment: Option<f64>, Instalment, INSTALMENT, as_amount;
    interest_only_until: Option<NaiveDate>, InterestOnlyUntil, INTEREST_ONLY_UNTIL, exactly;
    residual: Option<f64>, ResidualValue, RESIDUAL_VALUE, as_amount;
    start: Option<NaiveDate>, StartDate, START_DATE, exactly;
    day_count: Option<DayCount>, DayCount, DAY_COUNT, exactly, DayCount;
    commercial_margin: Option<f64>, CommercialMargin, COMMERCIAL_MARGIN, as_rate;
    is_non_performing: bool, NonPerforming, NON_PERFORMING, exactly, Answer;
}

pub(crate) type ContractRow<'a> = RowAt<RowPlace<'a>>;

const fn joined<const N: usize>(first: &[Column], second: &[Column]) -> [Column; N] {
    let mut all = [Column::Ignored; N];
    let (start, end) = all.split_at_mut(first.len());
    start.copy_from_slice(first);
    end.copy_from_slice(second);
    all
}

fn exactly<T>(value: &T) -> &T {
    value
}

fn as_amount(amount: &(impl Into<Option<f64>> + Copy)) -> Option<i64> {
    (*amount).into().map(|amount| (amount * 1e3 + 0.5) as i64)
}

fn as_rate(rate: &Option<f64>) -> Option<i64> {
    rate.map(|rate| (rate * 1e10 + 0.5) as i64)
}

fn by_name(reference: &Option<Reference>) -> Option<&str> {
    reference.as_ref().map(|reference| &*reference.name)
}

impl<'a> ContractRow<'a> {
    /// What [`Credit`] is read from. They come last in a list, and play no part in the search for duplicates.
    pub const CREDIT_COLUMNS: &'static [Column] = {
        use Column::*;
        &[
            Counterparty,
            CounterpartyGroup,
            ExposureClass,
            Sector,
            Country,
            Exposure,
            RiskWeighted,
            Lgd,
            ExpectedLoss,
            UnexpectedLoss,
            IssuerCategory,
            Rating,
            IssuerRating,
            GuarantorRating,
            MarketValue,
            SpreadDuration,
            IndustryCode,
            Coupon,
        ]
    };

    /// With every other cell empty.
    pub fn new(at: RowPlace<'a>, item: Item, currency: Currency, nominal: f64) -> Self {
        Self {
            at,
            credit: None,
            item,
            currency,
            nominal,
            rate: None,
            maturity: None,
            next_reset: None,
            rate_type: None,
            reference: None,
            margin: None,
            payments_per_year: None,
            amortisation: None,
            instalment: None,
            interest_only_until: None,
            residual: None,
            start: None,
            day_count: None,
            commercial_margin: None,
            is_non_performing: false,
        }
    }
}

/// A CSV file, or one sheet of a workbook.
#[derive(Clone, Debug)]
pub(crate) struct ListPlace {
    /// Counted over all the files that are read together.
    pub number: usize,
    pub file: Arc<str>,
    pub sheet: Option<Arc<str>>,
    /// Where each column stands under the latest headings.
    pub positions: Vec<(Column, u16)>,
}

impl ListPlace {
    /// A CSV file is named as Excel shows it, as a sheet.
    pub fn whole(&self) -> Place {
        Place::sheet(self.sheet.as_ref().unwrap_or(&self.file))
    }

    /// What a message begins with, if its place does not name the file.
    pub fn subject(&self) -> Option<Words> {
        self.sheet.as_ref().map(|_| Words::of(|_| format!("{}:", self.file)))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct RowPlace<'a> {
    pub list: &'a ListPlace,
    /// Counted from zero.
    pub row: u32,
    /// Empty if it has none.
    pub id: &'a str,
}

impl RowPlace<'_> {
    /// The row's first cell stands in for a column that the list lacks.
    pub fn cell(&self, column: Column) -> Place {
        let position = self.list.positions.iter().find(|(known, _)| *known == column);
        self.list.whole().at(CellRef { row: self.row, column: position.map_or(0, |(_, position)| *position) })
    }

    pub fn line(&self) -> u64 {
        u64::from(self.row) + 1
    }

    pub fn short_id(&self) -> String {
        shortened(self.id, 60)
    }

    /// As one of several examples.
    pub fn name(&self) -> Words {
        let (id, line) = (&self.short_id(), &self.line().to_string());
        Words::of(|language| match self.id {
            "" => language.fill(phrase::contract::Line { line }),
            _ => language.fill(phrase::contract::IdOnLine { id, line }),
        })
    }

    /// What a message about this row alone begins with.
    pub fn subject(&self) -> Words {
        let (file, id, line) = (&self.list.file, &self.short_id(), &self.line().to_string());
        Words::of(|language| match (&self.list.sheet, self.id) {
            (None, "") => language.fill(phrase::contract::OnLineWithoutId { line }),
            (None, _) => language.fill(phrase::contract::OnLine { line, id }),
            (Some(_), "") => format!("{file}:"),
            (Some(_), _) => language.fill(phrase::contract::InFile { file, id }),
        })
    }
}
