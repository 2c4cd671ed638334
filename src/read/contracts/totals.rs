//! The sums that a line of a list may be the total of.

use std::collections::BTreeMap;

use crate::model::{Currency, Item, Side};
use crate::read::cells::Sum;

/// The rows so far of each currency and item.
#[derive(Default)]
pub(super) struct ListTotals(BTreeMap<(Currency, Item), ItemTotals>);

#[derive(Clone, Copy, Default)]
struct ItemTotals {
    all: Sum,
    since_last_total: Sum,
}

/// An amount that may be a total, and what its line says that it is of.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub amount: f64,
    /// Whole units in one that is typed. Each row may have been rounded to that.
    pub unit: f64,
    pub currency: Option<Currency>,
    pub item: Option<Item>,
}

impl Claim {
    fn covers(&self, (currency, item): (Currency, Item)) -> bool {
        self.currency.is_none_or(|own| own == currency) && self.item.is_none_or(|own| own == item)
    }

    fn is(&self, sum: Sum) -> bool {
        const NEAR: f64 = 0.002;
        let rounding = (0.5 * self.unit * sum.parts as f64).min(NEAR * sum.value.abs());
        (self.amount - sum.value).abs() <= rounding + 1e-6
    }
}

impl ListTotals {
    pub fn add(&mut self, currency: Currency, item: Item, amount: f64) {
        let sums = self.0.entry((currency, item)).or_default();
        sums.all.add(amount);
        sums.since_last_total.add(amount);
    }

    /// All the rows above that it covers, and those since the last total. `weight` gives each item's sign, or zero.
    fn sums(&self, claim: &Claim, weight: impl Fn(Item) -> f64) -> [Sum; 2] {
        let mut both = [Sum::default(); 2];
        for (&(_, item), sums) in self.0.iter().filter(|(key, _)| claim.covers(**key)) {
            for (total, sum) in both.iter_mut().zip([sums.all, sums.since_last_total]) {
                total.value += weight(item) * sum.value;
                total.parts += sum.parts;
            }
        }
        both
    }

    pub fn sum_above(&self, claim: &Claim) -> f64 {
        self.sums(claim, |_| 1.0)[0].value
    }

    pub fn is_sum_above(&self, claim: &Claim, least_rows: usize) -> bool {
        self.sums(claim, |_| 1.0).into_iter().any(|sum| sum.parts >= least_rows && claim.is(sum))
    }

    /// For a line that calls itself a total: it may also be of one item, one currency, one side or the net.
    pub fn is_some_sum_above(&self, claim: &Claim) -> bool {
        let fits = |claim: &Claim, weight: &dyn Fn(Item) -> f64| {
            self.sums(claim, weight).into_iter().any(|sum| claim.is(sum))
        };
        let of_side = |side: Side| fits(claim, &|item| f64::from(item.side() == side));
        let of_part = |&(currency, item): &(Currency, Item)| {
            let parts = [(Some(currency), None), (None, Some(item)), (Some(currency), Some(item))];
            parts
                .into_iter()
                .any(|(currency, item)| self.is_sum_above(&Claim { currency, item, ..*claim }, 1))
        };
        self.is_sum_above(claim, 1)
            || [Side::Assets, Side::Liabilities].into_iter().any(of_side)
            || fits(claim, &|item| if item.side() == Side::Liabilities { -1.0 } else { 1.0 })
            || self.0.keys().any(of_part)
    }

    pub fn end_run(&mut self, claim: &Claim) {
        for (_, sums) in self.0.iter_mut().filter(|(key, _)| claim.covers(**key)) {
            sums.since_last_total = Sum::default();
        }
    }
}
