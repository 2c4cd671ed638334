//! One row of a bank's list of contracts: a contract, or one leg of a derivative.

use std::sync::Arc;

use chrono::NaiveDate;

use super::{Amortisation, Currency, DayCount, Item, ReferenceRate};

/// Its dates have been checked against the reporting date. Rates are fractions.
#[derive(Clone, Debug)]
pub(crate) struct Contract {
    pub item: Item,
    pub currency: Currency,
    /// Whole units. Assets and liabilities are positive, and a derivative's leg has its sign.
    pub nominal: f64,
    /// All included.
    pub rate: f64,
    /// For a row with no contractual term, the day that it is entered on.
    pub maturity: NaiveDate,
    pub next_reset: Option<NaiveDate>,
    pub reference: Option<Reference>,
    pub margin: f64,
    pub months_between_payments: i32,
    pub amortisation: Amortisation,
    pub start: Option<NaiveDate>,
    pub day_count: DayCount,
    pub commercial_margin: f64,
    pub is_non_performing: bool,
}

impl Contract {
    /// A future's reference rate only says where it belongs in the basis survey.
    pub fn index(&self) -> Option<&Reference> {
        self.reference
            .as_ref()
            .filter(|_| self.item != Item::InterestRateFutures && self.item.has_contractual_term())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Reference {
    /// As the basis survey spells it.
    pub name: Arc<str>,
    pub rate: ReferenceRate,
    pub tenor: Tenor,
    pub currency: Option<Currency>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tenor {
    Overnight,
    Days(i32),
    Months(i32),
}
