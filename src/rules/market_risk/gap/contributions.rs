//! What each row of each sheet loses in one scenario, bucket by bucket, and in which cells.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::made_up_swaps;
use super::plan::Plan;
use super::{FlowBasis, Gap};
use crate::language::Language;
use crate::methods::scenario::Scenario;
use crate::model::{
    Bucket, Cells, Currency, CurrencySheet, Item, Payment, Place, Position, SheetForm, SheetKind, Term,
    Timing,
};
use crate::rules::context::Context;
use crate::rules::market_risk::book::Book;

/// Every day of a hundred years, with room to spare.
const MOST_TIMES_REMEMBERED: usize = 50_000;

/// A row of a bucket sheet with its coupons, or a column of a detailed sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Row(Item),
    NonPerforming,
}

impl Origin {
    pub fn name(self, language: Language) -> &'static str {
        match self {
            // These are a detailed sheet's columns, where nothing has been left unspecified by the bank.
            Self::Row(item) if item == Item::unspecified(item.side()) => item.side().label(language),
            Self::Row(item) => item.label(language),
            Self::NonPerforming => SheetKind::NonPerforming.label(language),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Contribution {
    pub currency: Currency,
    pub origin: Origin,
    pub bucket: Bucket,
    /// Kronor, negative for a gain. All of them add up to the scenario's loss.
    pub loss: f64,
    /// The part of the loss that made-up swaps have brought to the row that they were made for, or taken from the swaps.
    pub netted: f64,
    pub cells: Cells,
}

/// `context` is the one that the gap was assessed in.
pub(in crate::rules) fn contributions(
    context: &mut Context,
    gap: &Gap,
    scenario: Scenario,
) -> Vec<Contribution> {
    let plan = Plan {
        method: context.parameters.market_risk.method,
        basis: gap.basis,
        excludes_margins: gap.excludes_margins,
        buckets: &gap.buckets,
        deposits: &gap.deposits,
        portfolios: &gap.portfolios,
    };
    gap.books.iter().filter_map(|book| of_book(context, &plan, book, scenario)).flatten().collect()
}

/// The amount with which a position enters the flows, if it does.
fn counted_amount(position: &Position, plan: &Plan) -> Option<f64> {
    if plan.basis == FlowBasis::Simplified && position.payment != Some(Payment::Nominal) {
        None
    } else if position.item == Item::CommercialMargins {
        plan.excludes_margins.then_some(-position.amount)
    } else {
        position.counted_side().map(|_| position.amount)
    }
}

fn of_book(context: &mut Context, plan: &Plan, book: &Book, scenario: Scenario) -> Option<Vec<Contribution>> {
    let (submission, currency) = (context.submission, book.currency);
    let sheet = submission
        .currency_sheets
        .iter()
        .find(|sheet| sheet.currency == currency && sheet.place == book.place);
    let curve_currency = sheet.map_or(currency.denomination(), |sheet| sheet.curve_currency());
    let pricing = plan.pricing(context, curve_currency, &book.place)?;
    // A million rows mostly share a few thousand days.
    let mut known: HashMap<(bool, u64), (Bucket, f64)> = HashMap::default();
    let mut loss_of = |timing: Timing, amount: f64| {
        if known.len() == MOST_TIMES_REMEMBERED {
            known.clear();
        }
        let (bucket, change) = *known.entry(timing.sort_key()).or_insert_with(|| {
            (
                plan.buckets[timing.index_in(plan.buckets)],
                pricing.factors(timing).change_in_value(1.0, scenario),
            )
        });
        (bucket, -book.fx * amount * change)
    };

    let mut found: BTreeMap<(Origin, Bucket), Contribution> = BTreeMap::new();
    let mut add = |origin, (bucket, loss), place: &Place, position: Option<&Position>| {
        let new =
            || Contribution { currency, origin, bucket, loss: 0.0, netted: 0.0, cells: Cells::on(place) };
        let contribution = found.entry((origin, bucket)).or_insert_with(new);
        contribution.loss += loss;
        if let Some(position) = position {
            contribution.cells.add(position, loss);
        }
    };
    for position in sheet.iter().flat_map(|sheet| sheet.positions.iter()) {
        if let Some(amount) = counted_amount(&position, plan) {
            add(Origin::Row(position.item), loss_of(position.timing, amount), &book.place, Some(&position));
        }
    }
    // The caps move modelled amounts between buckets, so those are traced to their sheet only.
    let bucket_sheet =
        submission.currency_sheet(currency, SheetForm::Buckets).map_or(&book.place, |sheet| &sheet.place);
    for flow in
        plan.deposits.iter().filter(|model| model.currency == currency).flat_map(|model| model.flows(book.fx))
    {
        add(Origin::Row(Item::NonMaturityDeposits), loss_of(flow.timing, flow.net()), bucket_sheet, None);
    }
    for portfolio in plan.portfolios.iter().filter(|portfolio| portfolio.currency == currency) {
        for flow in portfolio.flows(book.fx) {
            add(Origin::NonPerforming, loss_of(flow.timing, flow.net()), &portfolio.place, None);
        }
    }
    if let Some(sheet) = sheet {
        let swaps = made_up_swaps::of_sheet(submission, sheet).into_iter().filter_map(|(made_for, swap)| {
            let (bucket, loss) = loss_of(swap.timing, counted_amount(&swap, plan)?);
            Some((made_for, swap.item, bucket, loss))
        });
        net(&mut found, swaps, sheet);
    }
    Some(found.into_values().collect())
}

/// Moves each loss from the swaps to the row that it was made for, which then also names the swaps' cells.
fn net(
    found: &mut BTreeMap<(Origin, Bucket), Contribution>,
    swaps: impl Iterator<Item = (Item, Item, Bucket, f64)>,
    sheet: &CurrencySheet,
) {
    const RESIDUE: f64 = 0.005;
    let mut losses: BTreeMap<(Item, Item, Bucket), f64> = BTreeMap::new();
    swaps.for_each(|(made_for, own, bucket, loss)| {
        *losses.entry((made_for, own, bucket)).or_default() += loss
    });
    for ((made_for, own, bucket), loss) in losses {
        let cells = found.get(&(Origin::Row(own), bucket)).map(|swaps| swaps.cells.clone());
        for (origin, loss) in [(Origin::Row(made_for), loss), (Origin::Row(own), -loss)] {
            let (currency, empty) = (sheet.currency, Cells::on(&sheet.place));
            let new = Contribution { currency, origin, bucket, loss: 0.0, netted: 0.0, cells: empty };
            let part = found.entry((origin, bucket)).or_insert(new);
            part.netted += loss;
            part.loss = Some(part.loss + loss).filter(|left| left.abs() >= RESIDUE).unwrap_or(0.0);
            if let Some(cells) = cells.as_ref().filter(|_| origin == Origin::Row(made_for)) {
                part.cells.include(cells);
            }
        }
    }
}
