//! A contract, or one leg of a derivative, as it is entered.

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
    /// It has no maturity, and its next repricing stands in.
    pub is_open_ended: bool,
    pub next_reset: Option<NaiveDate>,
    pub reference: Option<Reference>,
    pub margin: f64,
    /// `None` if all interest is paid at maturity.
    pub months_between_payments: Option<i32>,
    pub repayment: Repayment,
    pub start: Option<NaiveDate>,
    pub day_count: DayCount,
    pub commercial_margin: f64,
}

impl Contract {
    /// An amount on one day, with no interest.
    pub fn due_on(day: NaiveDate, item: Item, currency: Currency, nominal: f64) -> Self {
        Self {
            item,
            currency,
            nominal,
            rate: 0.0,
            maturity: day,
            is_open_ended: false,
            next_reset: None,
            reference: None,
            margin: 0.0,
            months_between_payments: None,
            repayment: Repayment::AT_MATURITY,
            start: None,
            day_count: DayCount::Thirty360,
            commercial_margin: 0.0,
        }
    }

    /// A future's reference rate only says where it belongs in the basis survey.
    pub fn index(&self) -> Option<&Reference> {
        self.reference
            .as_ref()
            .filter(|_| self.item != Item::InterestRateFutures && self.item.has_contractual_term())
    }
}

/// Its amounts are positive, whatever the contract's sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Repayment {
    pub amortisation: Amortisation,
    /// A set amount, in place of the one that repays it by maturity. For an annuity it includes the interest.
    pub instalment: Option<f64>,
    pub interest_only_until: Option<NaiveDate>,
    /// What the instalments leave for maturity. It is at most the balance.
    pub residual: f64,
}

impl Repayment {
    pub const AT_MATURITY: Self = Self {
        amortisation: Amortisation::AtMaturity,
        instalment: None,
        interest_only_until: None,
        residual: 0.0,
    };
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
