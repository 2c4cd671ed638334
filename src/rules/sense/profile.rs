//! Sums up a submission, for that of another reporting date to be compared with. Amounts are kronor.

use std::collections::BTreeMap;

use super::sums::{Converted, Sums};
use crate::digest::sha256;
use crate::methods::numerics::sum;
use crate::methods::scenario::{PerScenario, Scenario};
use crate::model::{
    Answer, CellRef, Cover, Currency, Exposure, Field, Input, Item, Payment, Place, Region, Sector,
    SheetKind, Side, Term,
};
use crate::rules::context::Context;
use crate::rules::{Figures, Workings};

/// A sheet whose first amounts are the same as last year's is last year's.
const AMOUNTS_IN_DIGEST: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub(super) sums: Sums,
    /// Each row of each bucket sheet.
    pub(super) lines: BTreeMap<LineKey, Line>,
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
pub(super) struct LineKey {
    pub currency: Currency,
    pub payment: Payment,
    pub item: Item,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Amount {
    pub kronor: f64,
    pub years: f64,
    pub cell: CellRef,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub amounts: Vec<Amount>,
    /// Without regard to sign, so that a derivative's legs add up.
    pub gross: f64,
    /// Each amount times its term, which is what a change in rates acts on: without regard to sign, and with.
    pub gross_years: f64,
    pub net_years: f64,
    /// The largest amount, and its cell.
    pub largest: f64,
    pub place: Place,
}

impl Line {
    fn add(&mut self, other: &Self) {
        self.amounts.extend(&other.amounts);
        self.gross += other.gross;
        self.gross_years += other.gross_years;
        self.net_years += other.net_years;
        if other.largest > self.largest {
            self.largest = other.largest;
            self.place = other.place.clone();
        }
    }

    pub fn mean_term_years(&self) -> f64 {
        self.gross_years / self.gross
    }
}

#[derive(Clone, Debug)]
pub(super) struct CurrencyProfile {
    /// The larger of its assets and its liabilities.
    pub kronor: f64,
    /// Of its amounts as typed.
    pub digest: String,
    pub place: Place,
}

impl Profile {
    pub(super) fn of(context: &Context, sums: Sums, figures: Option<&Figures>) -> Self {
        let (submission, sheets) = (context.submission, Converted::all(context));
        let gap = figures.and_then(|figures| figures.market_risk()?.gap.as_ref());
        Self {
            sums,
            lines: lines(&sheets, context.parameters.market_risk.open_bucket_end_years),
            currencies: sheets.iter().map(|sheet| (sheet.sheet.currency, currency(*sheet))).collect(),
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

    /// A nominal row over all sheets. It is empty, and stands on the first sheet, if no sheet has it.
    pub(super) fn row(&self, item: Item) -> Line {
        let first = self.currencies.iter().min_by_key(|(currency, _)| currency.report_order());
        let mut row = Line {
            place: first.map(|(_, sheet)| sheet.place.clone()).unwrap_or_default(),
            ..Line::default()
        };
        self.lines
            .iter()
            .filter(|(key, _)| (key.payment, key.item) == (Payment::Nominal, item))
            .for_each(|(_, line)| row.add(line));
        row
    }
}

fn lines(sheets: &[Converted], open_end: f64) -> BTreeMap<LineKey, Line> {
    let mut lines: BTreeMap<_, Line> = BTreeMap::new();
    for sheet in sheets {
        for position in sheet.sheet.positions.bucketed() {
            let Some(payment) = position.payment else { continue };
            let (kronor, years) = (sheet.kronor(position), position.timing.years(open_end));
            let (gross, place) = (kronor.abs(), sheet.sheet.place.at(position.cell));
            let amounts = vec![Amount { kronor, years, cell: position.cell }];
            let one = Line {
                amounts,
                gross,
                gross_years: gross * years,
                net_years: kronor * years,
                largest: gross,
                place,
            };
            lines
                .entry(LineKey { currency: sheet.sheet.currency, payment, item: position.item })
                .or_default()
                .add(&one);
        }
    }
    lines
}

fn currency(sheet: Converted) -> CurrencyProfile {
    let amounts = sheet.sheet.positions.iter().take(AMOUNTS_IN_DIGEST);
    let bytes: Vec<u8> = amounts.flat_map(|position| position.amount.to_le_bytes()).collect();
    let [assets, funding] = [Side::Assets, Side::Liabilities].map(|side| sheet.side(side).kronor);
    CurrencyProfile { kronor: assets.max(funding), digest: sha256(&bytes), place: sheet.sheet.place.clone() }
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
