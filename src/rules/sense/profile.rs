//! Sums up a submission, for that of another reporting date to be compared with. Amounts are kronor.

use std::collections::BTreeMap;

use super::sums::{Converted, Sums};
use crate::digest::sha256;
use crate::methods::numerics::sum;
use crate::methods::scenario::{PerScenario, Scenario};
use crate::model::{
    Answer, Bucket, CellRef, Cover, Currency, Exposure, Field, Input, Item, Payment, Place, Region, Sector,
    SheetKind, Side, Term, Timing,
};
use crate::rules::context::Context;
use crate::rules::{Figures, Workings};

/// A sheet whose first amounts are the same as last year's is last year's.
const AMOUNTS_IN_DIGEST: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub(super) sums: Sums,
    pub(super) is_from_return: bool,
    /// Each row of each bucket sheet.
    pub(super) rows: BTreeMap<RowKey, Vec<BucketAmount>>,
    pub(super) currencies: BTreeMap<Currency, CurrencyProfile>,
    pub(super) sectors: BTreeMap<Sector, (f64, Place)>,
    pub(super) regions: BTreeMap<Region, (f64, Place)>,
    pub(super) sheets: Vec<SheetKind>,
    /// The cover's choices that select a method.
    pub(super) choices: BTreeMap<Field, (&'static str, Place)>,
    pub(super) pension_method: Option<&'static str>,
    /// The worst rate scenario, and the change in the derivatives' value in each one.
    pub(super) derivatives: Option<(Scenario, PerScenario)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RowKey {
    pub currency: Currency,
    pub payment: Payment,
    pub item: Item,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BucketAmount {
    /// As it is typed, with liabilities positive.
    pub kronor: f64,
    pub bucket: Bucket,
    pub cell: CellRef,
}

#[derive(Clone, Debug)]
pub(super) struct CurrencyProfile {
    /// The larger of its assets and its liabilities.
    pub kronor: f64,
    /// Of its amounts as typed.
    pub digest: String,
    pub place: Place,
    pub buckets: Vec<Bucket>,
    /// Kronor for each typed unit, and for each unit of the sheet's own currency.
    pub typed_fx: f64,
    pub own_fx: Option<f64>,
    pub has_deposit_model: bool,
}

impl Profile {
    pub(super) fn of(context: &Context, sums: Sums, figures: Option<&Figures>) -> Self {
        let (submission, sheets) = (context.submission, Converted::all(context));
        let gap = figures.and_then(Figures::gap);
        Self {
            sums,
            is_from_return: submission.cover.is_from_return(),
            rows: rows(&sheets),
            currencies: sheets
                .iter()
                .map(|sheet| (sheet.sheet.currency, currency(context, *sheet)))
                .collect(),
            sectors: parts(&submission.sectors),
            regions: parts(&submission.regions),
            sheets: submission.filled.keys().copied().collect(),
            choices: choices(&submission.cover),
            pension_method: figures.into_iter().flat_map(|figures| figures.workings.values()).find_map(
                |workings| match workings {
                    Workings::Pension(pension) => Some(pension.method()),
                    _ => None,
                },
            ),
            derivatives: gap.map(|gap| {
                let effect = |scenario| sum(gap.books.iter().map(|book| book.from_derivatives[scenario]));
                (gap.worst.scenario, PerScenario::of(gap.scenarios, effect))
            }),
        }
    }

    /// The cell of the largest amount in the rows that are wanted.
    pub(super) fn largest_place(&self, is_wanted: impl Fn(&RowKey) -> bool) -> Place {
        let rows = self.rows.iter().filter(|(key, _)| is_wanted(key));
        let amounts = rows.flat_map(|(key, amounts)| amounts.iter().map(move |amount| (key, amount)));
        let largest = amounts.max_by(|one, other| one.1.kronor.abs().total_cmp(&other.1.kronor.abs()));
        largest
            .and_then(|(key, amount)| Some(self.currencies.get(&key.currency)?.place.at(amount.cell)))
            .unwrap_or_default()
    }
}

fn rows(sheets: &[Converted]) -> BTreeMap<RowKey, Vec<BucketAmount>> {
    let mut rows: BTreeMap<_, Vec<BucketAmount>> = BTreeMap::new();
    for sheet in sheets {
        for position in sheet.sheet.positions.bucketed() {
            if let (Some(payment), Timing::Bucket(bucket)) = (position.payment, position.timing) {
                let key = RowKey { currency: sheet.sheet.currency, payment, item: position.item };
                rows.entry(key).or_default().push(BucketAmount {
                    kronor: sheet.kronor(position),
                    bucket,
                    cell: position.cell,
                });
            }
        }
    }
    rows
}

fn currency(context: &Context, sheet: Converted) -> CurrencyProfile {
    let amounts = sheet.sheet.positions.iter().take(AMOUNTS_IN_DIGEST);
    let bytes: Vec<u8> = amounts.flat_map(|position| position.amount.to_le_bytes()).collect();
    let [assets, funding] = [Side::Assets, Side::Liabilities].map(|side| sheet.side(side).kronor);
    CurrencyProfile {
        kronor: assets.max(funding),
        digest: sha256(&bytes),
        place: sheet.sheet.place.clone(),
        buckets: sheet.sheet.buckets.clone(),
        typed_fx: sheet.fx,
        own_fx: context.rough_fx(sheet.sheet.currency.denomination()),
        has_deposit_model: context.submission.cover.deposit_model.is_yes()
            && !sheet.sheet.core_deposits.is_blank(),
    }
}

fn parts<T: Term + Ord>(rows: &[Exposure<T>]) -> BTreeMap<T, (f64, Place)> {
    let mut parts = BTreeMap::new();
    for row in rows {
        parts.entry(row.to).or_insert((0.0, row.place.clone())).0 += row.amount;
    }
    parts
}

fn choices(cover: &Cover) -> BTreeMap<Field, (&'static str, Place)> {
    let answer = |input: &Input<Answer>| Some(input.get().unwrap_or(Answer::No).key());
    let all = [
        (Field::SizeClass, cover.size_class.get().map(Term::key), &cover.size_class.place),
        (
            Field::CreditRiskMethod,
            cover.credit_risk_method.get().map(Term::key),
            &cover.credit_risk_method.place,
        ),
        (Field::DepositModel, answer(&cover.deposit_model), &cover.deposit_model.place),
        (Field::ExcludeMargins, answer(&cover.exclude_margins), &cover.exclude_margins.place),
    ];
    all.into_iter().filter_map(|(field, key, place)| Some((field, (key?, place.clone())))).collect()
}
