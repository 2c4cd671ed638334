//! The total rows of a bucket sheet, which are checked against their parts and never added.

use super::currency::are_liabilities_signed;
use crate::model::{Item, Labels, Payment, Position, Side, Timing, Word};
use crate::read::cells::{Reader, Sum};
use crate::read::grid::{Cell, Sheet};
use crate::read::matrix::MatrixRow;
use crate::read::text::total::TotalLabel;

/// What a total row adds up.
#[derive(Clone, Copy)]
pub(super) enum TotalScope {
    Section(Side),
    /// Assets less liabilities plus derivatives.
    Net,
    Row(Item),
}

pub(super) struct Total<'a> {
    pub payment: Payment,
    /// A label that names no section may mean the one that it stands in, or everything.
    pub scopes: Vec<TotalScope>,
    pub row: MatrixRow<'a>,
}

pub(super) fn scopes_of(labels: &Labels, label: &TotalLabel, section: Option<Side>) -> Vec<TotalScope> {
    let named = labels.find(&label.of).map(TotalScope::Section);
    match named {
        Some(named) if label.is_net => vec![named, TotalScope::Net],
        Some(named) => vec![named],
        None if label.is_net || labels.begins_with(&[Word::Net], &label.of) => vec![TotalScope::Net],
        None => section
            .map(TotalScope::Section)
            .into_iter()
            .chain([TotalScope::Net])
            .chain(labels.find(&label.of).map(TotalScope::Row))
            .collect(),
    }
}

impl<'a> Total<'a> {
    /// Each of its cells, with the sum of each scope.
    fn sums(&self, positions: &[Position]) -> Vec<(Cell<'a>, Vec<Sum>)> {
        let liability_sign = if are_liabilities_signed(positions.iter().copied()) { 1.0 } else { -1.0 };
        let cells = self.row.cells.iter().map(|&(bucket, cell)| (Some(Timing::Bucket(bucket)), cell));
        let with_sums = |(timing, cell): (Option<Timing>, Cell<'a>)| {
            let parts = positions.iter().filter(|p| {
                p.payment == Some(self.payment)
                    && p.item != Item::CommercialMargins
                    && timing.is_none_or(|timing| timing == p.timing)
            });
            let sum = |scope: &TotalScope| {
                Sum::of(parts.clone().filter_map(|part| match (*scope, part.item.side()) {
                    (TotalScope::Section(section), side) => (section == side).then_some(part.amount),
                    (TotalScope::Row(item), _) => (item == part.item).then_some(part.amount),
                    (TotalScope::Net, Side::Liabilities) => Some(liability_sign * part.amount),
                    (TotalScope::Net, _) => Some(part.amount),
                }))
            };
            (cell, self.scopes.iter().map(sum).collect())
        };
        cells.chain(self.row.total.map(|cell| (None, cell))).map(with_sums).collect()
    }

    /// Whether the arithmetic shows a row to be a total: most of its amounts are, though one may be mistyped.
    pub fn adds_up(&self, reader: &Reader, positions: &[Position]) -> bool {
        let mut sums = self.sums(positions);
        // A formula without a result says nothing either way, and is an error anywhere but in a total.
        sums.retain(|(cell, _)| reader.total(*cell).is_some_and(|total| total != 0.0));
        let agreeing = |scope: usize| {
            sums.iter().filter(|(cell, sums)| reader.proves_total(*cell, sums[scope]) == Some(true)).count()
        };
        self.row.sums_rows_above.is_some_and(|rows| rows >= 2)
            || sums.is_empty()
            || (0..self.scopes.len()).any(|scope| 2 * agreeing(scope) > sums.len())
    }

    pub fn check(&self, reader: &mut Reader, sheet: &Sheet, positions: &[Position]) {
        let names_its_section = matches!(self.scopes[..], [TotalScope::Section(_)]);
        if self.row.sums_rows_above.is_some() && !names_its_section {
            return;
        }
        for (cell, sums) in self.sums(positions) {
            reader.check_total(sheet, cell, &sums);
        }
    }
}
