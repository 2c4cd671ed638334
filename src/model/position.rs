//! The position table: one row for each cell with an amount on a currency sheet.

use super::{Bucket, CellRef, Currency, Input, Item, Payment, Place, Side, Term, Timing};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum SheetForm {
    Buckets,
    Detailed,
}

/// One filled sheet's part of the position table.
#[derive(Clone, Debug)]
pub(crate) struct CurrencySheet {
    pub place: Place,
    pub form: SheetForm,
    pub currency: Currency,
    pub reporting_currency: Input<Currency>,
    pub conversion_factor: Input<f64>,
    pub core_deposits: Input<f64>,
    /// The buckets of all its tables.
    pub buckets: Vec<Bucket>,
    pub positions: Vec<Position>,
}

impl CurrencySheet {
    pub fn amounts_in(&self) -> Currency {
        self.reporting_currency.get().unwrap_or(self.currency).denomination()
    }

    /// The currency whose curve and shocks apply.
    pub fn curve_currency(&self) -> Currency {
        if self.currency == Currency::POOLED { self.amounts_in() } else { self.currency }
    }

    pub fn counted(&self) -> impl Iterator<Item = &Position> {
        self.positions.iter().filter(|position| position.counted_side().is_some())
    }

    /// One side's nominal amounts, which on a detailed sheet include the coupons.
    pub fn nominal(&self, side: Side) -> impl Iterator<Item = &Position> + Clone {
        self.positions.iter().filter(move |position| {
            position.item.side() == side
                && position.item != Item::CommercialMargins
                && position.payment != Some(Payment::Coupon)
        })
    }

    /// For the items that have any position.
    pub fn sums_by_item(&self) -> Vec<ItemSum> {
        let mut sums: Vec<ItemSum> =
            Item::all().map(|item| ItemSum { item, cells: 0, amount: 0.0 }).collect();
        for position in &self.positions {
            let sum = &mut sums[position.item as usize];
            sum.cells += 1;
            sum.amount += position.amount;
        }
        sums.retain(|sum| sum.cells > 0);
        sums
    }

    pub fn has_coupons(&self) -> bool {
        self.counted().any(|position| position.payment == Some(Payment::Coupon))
    }

    pub fn non_maturity_deposits(&self) -> impl Iterator<Item = &Position> {
        let is_deposit =
            |p: &&Position| p.item == Item::NonMaturityDeposits && p.payment == Some(Payment::Nominal);
        self.positions.iter().filter(is_deposit)
    }
}

pub(crate) struct ItemSum {
    pub item: Item,
    pub cells: usize,
    pub amount: f64,
}
