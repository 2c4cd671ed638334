//! A change that has no counterpart.
//!
//! A side of the sheets is a steady share of total assets, since real business moves another row or the total too.
//! If the share is off by about what one cell, row or sheet has changed, that one is doubted.

use super::rows::{ComparedRow, ComparedRows, DOUBLED, TENFOLD, doubt, gross, growth_of};
use crate::language::{Phrase, phrase};
use crate::methods::numerics::sum;
use crate::model::{
    Currency, Kronor, Localised, Message, Payment, Percent, Place, Quantity, Side, Words, message,
};
use crate::parameters::PERCENT;
use crate::rules::sense::doubts::Doubt;
use crate::rules::sense::pair::differ;
use crate::rules::sense::profile::RowKey;

/// A change explains the difference if undoing it leaves less than this share.
const MOST_LEFT: f64 = 0.5;

/// The rows in `explained` have a slip of their own, and their changes are not counted again.
pub(super) fn lacking(rows: &ComparedRows, explained: &[RowKey]) -> Vec<Doubt> {
    let doubt_side = |side| {
        let imbalance = Imbalance::of(rows, explained, side)?;
        imbalance
            .in_cell()
            .or_else(|| imbalance.in_row())
            .or_else(|| imbalance.in_sheet())
            .or_else(|| imbalance.in_any())
    };
    [Side::Assets, Side::Liabilities].into_iter().filter_map(doubt_side).collect()
}

/// Whether a rise in a row is large enough to show, and something else has moved with it.
pub(super) fn is_there(rows: &ComparedRows, row: &ComparedRow, rise: f64) -> bool {
    let is_large = rise > rows.limits.cell_unexplained_percent * PERCENT * rows.pair.now.profile.sums.size();
    let imbalance =
        Imbalance::of(rows, &[], row.key.item.side()).filter(|_| row.key.payment == Payment::Nominal);
    is_large && imbalance.is_some_and(|imbalance| imbalance.excess.abs() < MOST_LEFT * rise)
}

/// One side of the sheets against the sum that it should follow.
struct Imbalance<'a> {
    rows: &'a ComparedRows<'a>,
    suspects: Vec<&'a ComparedRow>,
    growth: f64,
    /// The kronor that the side has beyond its earlier share.
    excess: f64,
    /// That excess as a percentage of the sum that it should follow.
    points: f64,
    evidence: Words,
}

impl<'a> Imbalance<'a> {
    fn of(rows: &'a ComparedRows, explained: &[RowKey], side: Side) -> Option<Self> {
        let pair = rows.pair;
        let (quantity, other_side) = match side {
            Side::Assets => (Quantity::NominalAssets, Quantity::Funding),
            Side::Liabilities => (Quantity::Funding, Quantity::NominalAssets),
            Side::Derivatives => return None,
        };
        let (whole, growth) = [Quantity::TotalAssets, other_side]
            .into_iter()
            .find_map(|whole| Some((whole, growth_of(pair, whole)?)))?;
        let (then, now) = (pair.then.profile.sums.kronor(quantity)?, pair.now.profile.sums.kronor(quantity)?);
        let size = pair.now.profile.sums.kronor(whole)?;
        let on_side =
            rows.all.iter().filter(|row| row.key.payment == Payment::Nominal && row.key.item.side() == side);
        let (known, suspects): (Vec<&ComparedRow>, Vec<&ComparedRow>) =
            on_side.partition(|row| explained.contains(&row.key));
        let excess = now - growth * then - sum(known.iter().map(|row| change(row, growth)));
        let evidence = Words::of(|language| {
            language.fill(phrase::slip::NoCounterpart {
                side: &quantity.name(language).to_lowercase(),
                then: &Percent(growth * then / size).text(language),
                whole: &whole.name(language).to_lowercase(),
                now: &Percent(now / size).text(language),
            })
        });
        Some(Self { rows, suspects, growth, excess, points: (excess / size / PERCENT).abs(), evidence })
    }

    fn is_explained_by(&self, change: f64) -> bool {
        (self.excess - change).abs() < MOST_LEFT * self.excess.abs()
    }

    fn row_matters(&self, row: &ComparedRow) -> bool {
        self.rows.matters(row.risk_of(&row.now) - self.growth * row.risk_of(&row.then))
    }

    /// The one whose change comes nearest to the excess.
    fn likeliest<T>(&self, candidates: impl Iterator<Item = (T, f64)>) -> Option<T> {
        let left = |change: f64| (self.excess - change).abs();
        candidates.min_by(|one, other| left(one.1).total_cmp(&left(other.1))).map(|(candidate, _)| candidate)
    }

    fn in_cell(&self) -> Option<Doubt> {
        let limits = self.rows.limits;
        if self.points <= limits.cell_unexplained_percent {
            return None;
        }
        let cells = self.suspects.iter().flat_map(|row| (0..row.now.len()).map(move |bucket| (*row, bucket)));
        let (row, bucket) = self.likeliest(cells.filter_map(|(row, bucket)| {
            let (expected, now) = (self.growth * row.then[bucket], row.now[bucket]);
            let is_suspect = differ(expected, now, limits.least_cell_factor, 0.0)
                && self.is_explained_by(now - expected)
                && self.rows.matters(row.risk_in(bucket, now - expected));
            is_suspect.then_some(((row, bucket), now - expected))
        }))?;
        if gross(&row.now) == 0.0 {
            return Some(self.about_row(row));
        }
        let (change, ratio) = (self.rows.change_in_cell(row, bucket), row.now[bucket] / row.then[bucket]);
        let place = row.place_in(bucket);
        if TENFOLD.contains(&ratio) {
            return Some(doubt(message::UnlikelyZero { change: change.clone() }.at(&place), change));
        }
        let slip = if ratio == 0.0 { phrase::slip::CELL_LEFT_OUT } else { phrase::slip::CELL_MISTYPED };
        Some(self.warning(change, slip, &place))
    }

    fn in_row(&self) -> Option<Doubt> {
        let limits = self.rows.limits;
        let is_suspect = |row: &&&ComparedRow| {
            let has_changed_by =
                |factor| differ(self.growth * gross(&row.then), gross(&row.now), factor, 0.0);
            let is_off = self.points > limits.row_unexplained_percent
                && has_changed_by(limits.least_row_factor)
                || self.points > limits.cell_unexplained_percent && has_changed_by(limits.sharp_row_factor);
            is_off && self.is_explained_by(change(row, self.growth)) && self.row_matters(row)
        };
        let suspects = self.suspects.iter().filter(is_suspect).map(|row| (*row, change(row, self.growth)));
        Some(self.about_row(self.likeliest(suspects)?))
    }

    /// A whole sheet in another unit or currency.
    fn in_sheet(&self) -> Option<Doubt> {
        let limits = self.rows.limits;
        let on = |currency: Currency| self.suspects.iter().filter(move |row| row.key.currency == currency);
        let sums = |currency| {
            [sum(on(currency).map(|row| gross(&row.then))), sum(on(currency).map(|row| gross(&row.now)))]
        };
        let sheets = &self.rows.pair.now.profile.currencies;
        let (&currency, sheet) = sheets.iter().find(|(currency, _)| {
            let [then, now] = sums(**currency);
            self.points > limits.row_unexplained_percent
                && differ(self.growth * then, now, limits.least_cell_factor, 0.0)
                && self.is_explained_by(now - self.growth * then)
                && on(**currency).any(|row| self.row_matters(row))
        })?;
        let change = self.rows.pair.change(|_| currency.to_string(), sums(currency).map(Kronor));
        Some(self.warning(change, phrase::slip::SHEET_IN_OTHER_UNIT, &sheet.place))
    }

    /// The share is so far off that it need not be one row's doing. The likeliest is still named.
    fn in_any(&self) -> Option<Doubt> {
        let suspects = self
            .suspects
            .iter()
            .filter(|row| self.row_matters(row))
            .map(|row| (*row, change(row, self.growth)));
        let row = self.likeliest(suspects.filter(|(_, change)| change * self.excess > 0.0))?;
        (self.points > self.rows.limits.any_unexplained_percent).then(|| self.about_row(row))
    }

    fn about_row(&self, row: &ComparedRow) -> Doubt {
        let slip = match gross(&row.now) / (self.growth * gross(&row.then)) {
            0.0 => phrase::slip::ROW_LEFT_OUT,
            ratio if DOUBLED.contains(&ratio) => phrase::slip::ROW_TWICE,
            ratio if ratio < 1.0 => phrase::slip::ROW_INCOMPLETE,
            _ => phrase::slip::ROW_TOO_LARGE,
        };
        self.warning(self.rows.change_in_row(row), slip, &row.place())
    }

    fn warning(&self, change: Words, slip: Phrase, place: &Place) -> Doubt {
        let slip = Words::of(|language| format!("{} {}", self.evidence.text(language), language.text(slip)));
        doubt(message::UnlikelyRowChange { change: change.clone(), slip }.at(place), change)
    }
}

/// In the row's sum, beyond the growth.
fn change(row: &ComparedRow, growth: f64) -> f64 {
    sum(row.now.iter().copied()) - growth * sum(row.then.iter().copied())
}
