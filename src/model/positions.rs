//! A currency sheet's positions. A detailed sheet may have millions, so those are kept as its rows.

use super::{CellRef, Item, Payment, Side, Term, Timing};

/// A row of the position table: one cell with an amount on a currency sheet.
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

#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    in_buckets: Vec<Position>,
    detailed: Vec<DetailedTable>,
}

/// Rows that stand under the same headings.
#[derive(Clone, Debug, Default)]
struct DetailedTable {
    columns: Vec<(Item, u16)>,
    rows: Vec<u32>,
    years: Vec<f64>,
    /// Row by row, one for each column. A zero is no position.
    amounts: Vec<f64>,
}

impl DetailedTable {
    fn positions(&self) -> impl Iterator<Item = Position> + Clone {
        let rows = self.rows.iter().zip(&self.years).zip(self.amounts.chunks(self.columns.len().max(1)));
        rows.flat_map(|((&row, &years), amounts)| {
            let filled = self.columns.iter().zip(amounts).filter(|(_, amount)| **amount != 0.0);
            filled.map(move |(&(item, column), &amount)| Position {
                item,
                payment: None,
                timing: Timing::Exact(years),
                amount,
                cell: CellRef { row, column },
            })
        })
    }
}

/// One row of a bucket sheet, or one column of a detailed sheet, added up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemSum {
    pub item: Item,
    pub payment: Option<Payment>,
    pub cells: usize,
    pub amount: f64,
    /// Without regard to sign.
    pub largest: Position,
}

impl Positions {
    pub fn in_buckets(positions: Vec<Position>) -> Self {
        Self { in_buckets: positions, detailed: Vec::new() }
    }

    /// Adds a row of a detailed sheet, which has one of `amounts` in each of `columns`.
    pub fn add_row(&mut self, row: u32, years: f64, columns: &[(Item, u16)], amounts: &[f64]) {
        if self.detailed.last().is_none_or(|table| table.columns != columns) {
            self.detailed.push(DetailedTable { columns: columns.to_vec(), ..DetailedTable::default() });
        }
        if let Some(table) = self.detailed.last_mut() {
            table.rows.push(row);
            table.years.push(years);
            table.amounts.extend_from_slice(amounts);
        }
    }

    /// In the order of the sheet's rows.
    pub fn iter(&self) -> impl Iterator<Item = Position> + Clone {
        self.in_buckets.iter().copied().chain(self.detailed.iter().flat_map(DetailedTable::positions))
    }

    /// Those of a bucket sheet, which are the only ones that tell nominal amounts from coupons.
    pub fn bucketed(&self) -> &[Position] {
        &self.in_buckets
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn negate(&mut self, side: Side) {
        self.scale(-1.0, |item| item.side() == side);
    }

    pub(super) fn scale(&mut self, factor: f64, is_wanted: impl Fn(Item) -> bool) {
        for position in self.in_buckets.iter_mut().filter(|position| is_wanted(position.item)) {
            position.amount *= factor;
        }
        for DetailedTable { columns, amounts, .. } in &mut self.detailed {
            for (amount, (item, _)) in amounts.iter_mut().zip(columns.iter().cycle()) {
                if is_wanted(*item) {
                    *amount *= factor;
                }
            }
        }
    }

    /// One that stands in no cell, as a what-if's do.
    pub fn add(&mut self, position: Position) {
        self.in_buckets.push(position);
    }

    /// By item, and then by payment.
    pub fn sums(&self) -> Vec<ItemSum> {
        let mut sums: Vec<[Option<ItemSum>; 3]> = Item::all().map(|_| [None; 3]).collect();
        self.iter().for_each(|position @ Position { item, payment, .. }| {
            let first = ItemSum { item, payment, cells: 0, amount: 0.0, largest: position };
            let sum =
                sums[item as usize][payment.map_or(0, |payment| payment as usize + 1)].get_or_insert(first);
            sum.cells += 1;
            sum.amount += position.amount;
            if position.amount.abs() >= sum.largest.amount.abs() {
                sum.largest = position;
            }
        });
        sums.into_iter().flatten().flatten().collect()
    }
}
