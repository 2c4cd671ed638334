//! Gap risk's change in positions, by row and currency.

use std::collections::BTreeMap;

use crate::methods::numerics::sum;
use crate::model::{BasisInstrument, Bucket, Cells, Currency, Item};
use crate::rules::market_risk::{self, Contribution, FlowBasis, MarketRisk, Origin};
use crate::rules::{Figures, Inputs};

const MOST_ROWS: usize = 6;

#[derive(Debug)]
pub(crate) struct RowMove {
    pub currency: Currency,
    pub origin: Origin,
    /// What it has added to the charge.
    pub kronor: f64,
    /// The bucket in which it has moved most, and its cells there. `None` if those are now empty.
    pub bucket: Bucket,
    pub cells: Option<Cells>,
    /// In the earlier workbook, if it had more of them: what moved may then be a cell that is now empty.
    pub earlier_cells: Option<Cells>,
}

/// From `before`, the rows, the rest and the scenario add up to `now`.
#[derive(Debug)]
pub(crate) struct GapMoves {
    /// The gap charge of the earlier positions, under today's rules and market.
    pub before: f64,
    /// In today's worst scenario, the largest first.
    pub rows: Vec<RowMove>,
    pub rest: f64,
    /// What it changes that another scenario was the worst for the earlier positions, or that one of the two has no loss.
    pub scenario: f64,
    pub now: f64,
}

#[derive(Default)]
struct BucketMove<'a> {
    kronor: f64,
    cells: Option<&'a Cells>,
    earlier_cells: Option<&'a Cells>,
}

impl GapMoves {
    /// `old` is what `inputs` gave. `None` unless both dates have gap risk.
    pub(super) fn between(inputs: &Inputs, old: &MarketRisk, figures: &Figures) -> Option<Self> {
        let (old_gap, new) = (old.gap.as_ref()?, figures.market_risk()?);
        let new_gap = new.gap.as_ref()?;
        let scenario = new_gap.worst.scenario;
        let before = market_risk::contributions(&mut inputs.context(), old_gap, scenario);
        // A detailed sheet has a column for a whole side, so rows can be held against it only side by side.
        let is_by_side = (old_gap.basis == FlowBasis::Detailed) != (new_gap.basis == FlowBasis::Detailed);
        let row_of = |part: &Contribution| match part.origin {
            Origin::Row(item) if is_by_side => (part.currency, Origin::Row(Item::unspecified(item.side()))),
            origin => (part.currency, origin),
        };
        // An earlier workbook that has floating rates but does not say which swaps are made up can only be held against
        // today's as both stand.
        let earlier = inputs.submission;
        let is_as_typed = earlier.made_up_swaps.is_empty()
            && earlier.basis_rows.iter().any(|row| row.instrument == Some(BasisInstrument::FloatingRateNote));

        let mut moves: BTreeMap<(Currency, Origin), BTreeMap<Bucket, BucketMove>> = BTreeMap::new();
        for part in &before {
            let moved = moves.entry(row_of(part)).or_default().entry(part.bucket).or_default();
            moved.kronor -= part.loss;
            moved.earlier_cells = Some(&part.cells);
        }
        for part in &new.contributions {
            let moved = moves.entry(row_of(part)).or_default().entry(part.bucket).or_default();
            moved.kronor += if is_as_typed { part.loss - part.netted } else { part.loss };
            moved.cells = Some(&part.cells);
        }
        let mut rows: Vec<RowMove> =
            moves.into_iter().filter_map(|(row, buckets)| row_move(row, &buckets)).collect();
        rows.sort_by(|one, other| other.kronor.abs().total_cmp(&one.kronor.abs()));
        let in_rows = sum(rows.iter().map(|row| row.kronor));
        // Less than a krona is no move.
        rows.retain(|row| row.kronor.abs() >= 1.0);
        rows.truncate(MOST_ROWS);
        let (before, now) = (old_gap.worst.loss, new_gap.worst.loss);
        Some(Self {
            before,
            rest: in_rows - sum(rows.iter().map(|row| row.kronor)),
            rows,
            scenario: now - before - in_rows,
            now,
        })
    }
}

fn row_move(
    (currency, origin): (Currency, Origin),
    buckets: &BTreeMap<Bucket, BucketMove>,
) -> Option<RowMove> {
    let kronor = sum(buckets.values().map(|moved| moved.kronor));
    let that_way = |moved: &BucketMove| moved.kronor * kronor.signum();
    let (bucket, most) = buckets.iter().max_by(|one, other| that_way(one.1).total_cmp(&that_way(other.1)))?;
    let earlier_cells =
        most.earlier_cells.filter(|earlier| earlier.count() > most.cells.map_or(0, Cells::count));
    Some(RowMove {
        currency,
        origin,
        kronor,
        bucket: *bucket,
        cells: most.cells.cloned(),
        earlier_cells: earlier_cells.cloned(),
    })
}
