//! The sums that a row of a list may be the total of.

use std::collections::VecDeque;

use super::columns::Table;
use crate::read::cells::{Reader, Sum};
use crate::read::grid::{Cell, Row};
use crate::read::list::ListKind;

/// A list's further columns of numbers are not added up.
const SLOTS: usize = 7;

/// A subtotal is looked for over at most this many of the rows directly above it.
const LONGEST_RUN: usize = 50;

/// The numbers that were read from one row, by their columns' slots.
#[derive(Clone, Copy, Default)]
pub(super) struct RowAmounts([Option<f64>; SLOTS]);

impl RowAmounts {
    pub fn set(&mut self, slot: usize, amount: f64) {
        if let Some(own) = self.0.get_mut(slot) {
            *own = Some(amount);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct RunningSums {
    sums: [Sum; SLOTS],
    rows: usize,
}

impl RunningSums {
    fn add(&mut self, amounts: &RowAmounts) {
        for (sum, amount) in self.sums.iter_mut().zip(amounts.0) {
            if let Some(amount) = amount {
                sum.add(amount);
            }
        }
        self.rows += 1;
    }
}

/// The row's amounts, each with its slot.
fn summed<'a, K: ListKind>(table: &Table<'a, K>, row: Row<'a>) -> impl Iterator<Item = (usize, Cell<'a>)> {
    table.amounts(row).map(|(heading, cell)| (heading.slot, cell)).filter(|(slot, _)| *slot < SLOTS)
}

#[derive(Default)]
pub(super) struct Totals<'a> {
    all: RunningSums,
    since_last_total: RunningSums,
    /// Since the last empty row, heading, remark or total.
    block: RunningSums,
    recent: VecDeque<RowAmounts>,
    /// The cells of total rows that are yet to be checked, each with its slot and the sum since the total before.
    stated: Vec<(Cell<'a>, usize, Sum)>,
}

impl<'a> Totals<'a> {
    pub fn add_row(&mut self, amounts: RowAmounts) {
        if amounts.0.iter().all(Option::is_none) {
            return;
        }
        for run in [&mut self.all, &mut self.since_last_total, &mut self.block] {
            run.add(&amounts);
        }
        if self.recent.len() == LONGEST_RUN {
            self.recent.pop_back();
        }
        self.recent.push_front(amounts);
    }

    pub fn end_block(&mut self) {
        self.block = RunningSums::default();
    }

    /// Whether every amount of the row is the sum of at least `least_rows` rows above it.
    pub fn is_sum_of_rows_above<K: ListKind>(
        &self,
        reader: &Reader,
        table: &Table<K>,
        row: Row,
        least_rows: usize,
    ) -> bool {
        let amounts: Vec<(usize, Cell)> = summed(table, row).collect();
        let adds_up = |run: &RunningSums| {
            run.rows >= least_rows
                && amounts.iter().all(|&(slot, cell)| reader.proves_total(cell, run.sums[slot]) == Some(true))
        };
        if amounts.iter().all(|(_, cell)| cell.is_nothing()) {
            return false;
        }
        let mut run = RunningSums::default();
        [&self.all, &self.since_last_total, &self.block].into_iter().any(adds_up)
            || self.recent.iter().any(|above| {
                run.add(above);
                adds_up(&run)
            })
    }

    /// As [`Self::is_sum_of_rows_above`], for a row that is complete as data, where more must fit before a
    /// coincidence is ruled out: it adds up a whole block, and its rates lie among the block's, as means do.
    pub fn looks_like_sum_with_means<K: ListKind>(
        &self,
        reader: &Reader,
        table: &Table<K>,
        row: Row,
    ) -> bool {
        let adds_up = |run: &RunningSums| {
            run.rows >= 2
                && summed(table, row).all(|(slot, cell)| {
                    !cell.is_nothing() && reader.proves_total(cell, run.sums[slot]) == Some(true)
                })
        };
        let Some(run) = [&self.block, &self.since_last_total, &self.all].into_iter().find(|run| adds_up(run))
        else {
            return false;
        };
        let Some(key) = table.kind.keys().first().and_then(|key| table.heading(*key)) else { return false };
        let rate = table
            .cell(row, key.column)
            .and_then(|cell| reader.for_trial().number(table.sheet, cell, &key.kind).given());
        let mut above = self.recent.iter().take(run.rows).filter_map(|above| *above.0.get(key.slot)?);
        run.rows > LONGEST_RUN
            || rate.is_some_and(|rate| {
                above.clone().any(|other| other <= rate) && above.any(|other| other >= rate)
            })
    }

    pub fn add_total<K: ListKind>(&mut self, reader: &Reader, table: &Table<'a, K>, row: Row<'a>) {
        if !self.is_sum_of_rows_above(reader, table, row, 1) {
            let stated =
                summed(table, row).map(|(slot, cell)| (cell, slot, self.since_last_total.sums[slot]));
            self.stated.extend(stated);
        }
        self.since_last_total = RunningSums::default();
        self.end_block();
    }

    pub fn check<K: ListKind>(&self, reader: &mut Reader, table: &Table<K>) {
        for &(cell, slot, since_last_total) in &self.stated {
            reader.check_total(table.sheet, cell, &[self.all.sums[slot], since_last_total]);
        }
    }
}
