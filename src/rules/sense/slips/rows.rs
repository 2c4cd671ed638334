//! Each row of each bucket sheet at the two dates, in the same buckets, and what a change in it would matter.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::language::{Language, phrase};
use crate::methods::numerics::sum;
use crate::methods::rough_risk::loss_share;
use crate::model::{
    Bucket, CellRef, Finding, Item, Kronor, Localised, Message, Payment, Place, Quantity, Side, Term, Timing,
    Words, message,
};
use crate::parameters::{PERCENT, SlipLimits};
use crate::rules::sense::doubts::Doubt;
use crate::rules::sense::pair::{Pair, positions};
use crate::rules::sense::profile::{BucketAmount, RowKey};

/// What an amount becomes with one zero too many, or counted twice, after an ordinary year.
pub(super) const TENFOLD: RangeInclusive<f64> = 7.0..=14.0;
pub(super) const DOUBLED: RangeInclusive<f64> = 1.8..=2.3;

/// Kronor by bucket, as typed.
pub(super) struct ComparedRow {
    pub key: RowKey,
    pub buckets: Vec<Bucket>,
    pub then: Vec<f64>,
    pub now: Vec<f64>,
    /// What a krona in each bucket loses when rates rise. All are zero for a row that gap risk leaves out.
    weights: Vec<f64>,
    cells: Vec<Option<CellRef>>,
    sheet: Place,
}

pub(super) fn gross(amounts: &[f64]) -> f64 {
    sum(amounts.iter().map(|amount| amount.abs()))
}

impl ComparedRow {
    /// `None` unless the currency has a bucket sheet at both dates.
    fn of(pair: &Pair, key: RowKey) -> Option<Self> {
        let [then, now] = [pair.then, pair.now].map(|dated| dated.profile.currencies.get(&key.currency));
        let (then_sheet, sheet) =
            then.zip(now).filter(|(then, now)| !then.buckets.is_empty() && !now.buckets.is_empty())?;
        let buckets = Bucket::common(&[&then_sheet.buckets[..], &sheet.buckets].concat());
        let index = |amount: &BucketAmount| Timing::Bucket(amount.bucket).index_in(&buckets);
        let [before, typed] =
            [pair.then, pair.now].map(|dated| dated.profile.rows.get(&key).map_or(&[][..], Vec::as_slice));
        let in_buckets = |amounts: &[BucketAmount]| {
            let mut kronor = vec![0.0; buckets.len()];
            amounts.iter().for_each(|amount| kronor[index(amount)] += amount.kronor);
            kronor
        };
        let mut cells = vec![None; buckets.len()];
        // An amount that is gone is looked for where it stood, unless the row has moved.
        let is_on_same_row = |amount: &&BucketAmount| typed.iter().any(|it| it.cell.row == amount.cell.row);
        for amount in before.iter().filter(is_on_same_row).chain(typed) {
            cells[index(amount)] = Some(amount.cell);
        }

        let counts = match key.item {
            Item::NonMaturityDeposits => sheet.has_deposit_model,
            Item::CreditDerivatives => key.payment == Payment::Coupon,
            item => item.has_contractual_term(),
        };
        let weight = |bucket: &Bucket| {
            let years = bucket.midpoint(pair.parameters.market_risk.open_bucket_end_years);
            if counts { loss_share(years, None, &pair.parameters.checks) } else { 0.0 }
        };
        Some(Self {
            key,
            then: in_buckets(before),
            now: in_buckets(typed),
            weights: buckets.iter().map(weight).collect(),
            cells,
            sheet: sheet.place.clone(),
            buckets,
        })
    }

    pub fn name(&self, language: Language) -> String {
        let RowKey { currency, payment, item } = self.key;
        format!("{} ({}, {currency})", item.label(language), payment.label(language).to_lowercase())
    }

    /// What amounts in its buckets lose when rates rise.
    pub fn risk_of(&self, amounts: &[f64]) -> f64 {
        sum(amounts.iter().zip(&self.weights).map(|(amount, weight)| amount * weight))
    }

    pub fn risk_in(&self, bucket: usize, amount: f64) -> f64 {
        amount * self.weights[bucket]
    }

    /// The bucket's cell. If that is empty, the row's largest, or else the sheet.
    pub fn place_in(&self, bucket: usize) -> Place {
        self.cells[bucket].map_or_else(|| self.place(), |cell| self.sheet.at(cell))
    }

    pub fn place(&self) -> Place {
        let largest =
            self.now.iter().zip(&self.cells).max_by(|one, other| one.0.abs().total_cmp(&other.0.abs()));
        Place { cell: largest.and_then(|(_, cell)| *cell), ..self.sheet.clone() }
    }
}

pub(super) struct ComparedRows<'a> {
    pub pair: &'a Pair<'a>,
    pub limits: &'a SlipLimits,
    pub all: Vec<ComparedRow>,
    /// What the bank as a whole has grown by, as a factor.
    pub growth: f64,
    least_risk: f64,
}

impl<'a> ComparedRows<'a> {
    pub fn of(pair: &'a Pair<'a>) -> Self {
        let keys: BTreeSet<RowKey> =
            pair.then.profile.rows.keys().chain(pair.now.profile.rows.keys()).copied().collect();
        let all: Vec<ComparedRow> = keys.into_iter().filter_map(|key| ComparedRow::of(pair, key)).collect();
        let limits = &pair.limits.slip;
        let add_on = pair.then.figures.amounts.total().unwrap_or_else(|| assumed_add_on(pair, &all));
        let growth = growth_of(pair, Quantity::TotalAssets).unwrap_or(1.0);
        Self { pair, limits, all, growth, least_risk: limits.least_of_add_on_percent * PERCENT * add_on }
    }

    pub fn matters(&self, change_in_risk: f64) -> bool {
        change_in_risk.abs() > self.least_risk
    }

    /// The change in a row's risk, beyond the bank's growth.
    pub fn change_in_risk(&self, row: &ComparedRow) -> f64 {
        row.risk_of(&row.now) - self.growth * row.risk_of(&row.then)
    }

    pub fn change_in_row(&self, row: &ComparedRow) -> Words {
        self.pair.change(
            |language| row.name(language),
            [&row.then, &row.now].map(|amounts| Kronor(gross(amounts))),
        )
    }

    pub fn change_in_cell(&self, row: &ComparedRow, bucket: usize) -> Words {
        let name = |language: Language| {
            language.fill(phrase::sense::InBucket {
                row: &row.name(language),
                bucket: &row.buckets[bucket].heading(language),
            })
        };
        self.pair.change(name, [row.then[bucket], row.now[bucket]].map(Kronor))
    }
}

/// One slip in the positions may explain later doubts about them. `change` is how it reads as such a consequence.
pub(super) fn doubt(finding: Finding, change: Words) -> Doubt {
    Doubt::new(finding).blaming(&positions()).resting_on(&positions(), change)
}

pub(super) fn growth_of(pair: &Pair, quantity: Quantity) -> Option<f64> {
    let [then, now] = [pair.then, pair.now].map(|dated| dated.profile.sums.kronor(quantity));
    Some(now? / then?).filter(|growth| growth.is_normal() && *growth > 0.0)
}

/// What stands in for the earlier add-on where there is no market data.
fn assumed_add_on(pair: &Pair, rows: &[ComparedRow]) -> f64 {
    let signed_risk = |row: &ComparedRow| match row.key.item {
        Item::CommercialMargins => 0.0,
        item if item.side() == Side::Liabilities => -row.risk_of(&row.then),
        _ => row.risk_of(&row.then),
    };
    let limits = &pair.limits.slip;
    let of_assets = limits.assumed_add_on_of_assets_percent * PERCENT * pair.now.profile.sums.size();
    sum(rows.iter().map(signed_risk))
        .abs()
        .max(pair.of_rea(limits.assumed_add_on_of_rea_percent).unwrap_or(of_assets))
}

pub(super) fn about_row(rows: &ComparedRows, row: &ComparedRow, slip: impl Localised) -> Doubt {
    let change = rows.change_in_row(row);
    doubt(message::UnlikelyLineChange { change: change.clone(), slip }.at(&row.place()), change)
}
