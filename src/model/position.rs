//! A row of the position table: one cell with an amount on a currency sheet.

use super::{CellRef, Item, Payment, Side, Timing};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Position {
    pub item: Item,
    /// A detailed sheet does not tell nominal amounts from coupons.
    pub payment: Option<Payment>,
    pub timing: Timing,
    /// Whole units of the sheet's `amounts_in`. Money coming in is positive, so liabilities are negative.
    pub amount: f64,
    pub cell: CellRef,
}

impl Position {
    /// The side that the position counts on in the cash flows (dnr 14-14414 §8.2.1.2 and §8.2.2.6).
    ///
    /// Margins are a part of the assets, so they never count on their own.
    pub fn counted_side(&self) -> Option<Side> {
        match self.item {
            Item::CreditDerivatives => (self.payment == Some(Payment::Coupon)).then_some(Side::Assets),
            Item::CommercialMargins => None,
            item => item.has_contractual_term().then(|| item.side()),
        }
    }
}
