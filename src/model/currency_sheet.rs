//! What a bucket sheet or a detailed sheet holds.

use super::{Bucket, Currency, Input, Item, ItemSum, Payment, Place, Position, Positions, Side};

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
    pub positions: Positions,
    /// Of the positions. Most rules need no more than these.
    pub sums: Vec<ItemSum>,
}

impl CurrencySheet {
    pub fn amounts_in(&self) -> Currency {
        self.reporting_currency.get().unwrap_or(self.currency).denomination()
    }

    /// The currency whose curve and shocks apply.
    pub fn curve_currency(&self) -> Currency {
        if self.currency == Currency::POOLED { self.amounts_in() } else { self.currency }
    }

    pub fn scale(&mut self, factor: f64) {
        self.positions.scale(factor, |_| true);
        self.core_deposits.entry = self.core_deposits.entry.map(|amount| amount * factor);
        self.sums = self.positions.sums();
    }

    pub fn counted(&self) -> impl Iterator<Item = Position> {
        self.positions.iter().filter(|position| position.counted_side().is_some())
    }

    /// One side's nominal amounts, which on a detailed sheet include the coupons.
    pub fn nominal(&self, side: Side) -> impl Iterator<Item = &ItemSum> + Clone {
        self.sums.iter().filter(move |sum| {
            sum.item.side() == side
                && sum.item != Item::CommercialMargins
                && sum.payment != Some(Payment::Coupon)
        })
    }

    pub fn position_count(&self) -> usize {
        self.sums.iter().map(|sum| sum.cells).sum()
    }

    /// Each item with its number of cells and its sum, nominal amounts and coupons together.
    pub fn item_totals(&self) -> impl Iterator<Item = (Item, usize, f64)> {
        self.sums.chunk_by(|a, b| a.item == b.item).map(|sums| {
            (sums[0].item, sums.iter().map(|sum| sum.cells).sum(), sums.iter().map(|sum| sum.amount).sum())
        })
    }

    pub fn has(&self, item: Item) -> bool {
        self.sums.iter().any(|sum| sum.item == item)
    }

    pub fn has_coupons(&self) -> bool {
        let mut coupons = self.sums.iter().filter(|sum| sum.payment == Some(Payment::Coupon));
        coupons.any(|sum| sum.largest.counted_side().is_some())
    }

    pub fn non_maturity_deposits(&self) -> impl Iterator<Item = &Position> {
        let is_deposit =
            |p: &&Position| p.item == Item::NonMaturityDeposits && p.payment == Some(Payment::Nominal);
        self.positions.bucketed().iter().filter(is_deposit)
    }
}
