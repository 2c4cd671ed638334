//! Values every currency under one method, and finds the worst scenario.

use super::outliers::{self, Outliers};
use super::plan::Plan;
use super::{FlowBasis, Gap, basis, readings};
use crate::methods::numerics::sum;
use crate::methods::scenario::{PerScenario, Scenario};
use crate::methods::valuation::worst;
use crate::model::{Bucket, Currency, Field, Item, Message, Method, Named, SheetForm, message};
use crate::rules::context::{Context, all_tried};
use crate::rules::market_risk::book::Book;
use crate::rules::market_risk::flows::{Component, SheetFlows};
use crate::rules::market_risk::relief::Relief;
use crate::rules::market_risk::{deposits, non_performing};
use crate::rules::readings::Reading;

/// Without a `basis`, the firm's size and sheets choose it.
pub(in crate::rules::market_risk) fn assess(
    context: &mut Context,
    method: Method,
    sheets: &[SheetFlows],
    basis: Option<FlowBasis>,
) -> Option<Gap> {
    let cover = &context.submission.cover;
    let (basis, chosen) = basis::choose(context, method, sheets, basis);
    let deposits = if method.allows_reliefs() { deposits::modelled(context) } else { Vec::new() };
    let portfolios =
        if method.counts_non_performing() { non_performing::counted(context) } else { Vec::new() };
    let claims_margins = method.allows_reliefs() && cover.exclude_margins.is_yes();
    let excludes_margins = claims_margins && !cover.is_from_return();
    if excludes_margins {
        warn_without_margins(context, &chosen);
    } else if claims_margins {
        context.report(message::ReturnMarginsClaimed.at(&cover.exclude_margins.place));
    }
    if cover.is_from_return() {
        context.rely_on(&[Reading::ReturnFlows, Reading::ReturnSign]);
    }

    let mut currencies: Vec<Currency> = chosen.iter().map(|flows| flows.sheet.currency).collect();
    currencies.extend(portfolios.iter().map(|portfolio| portfolio.currency));
    currencies.sort_by_key(|currency| currency.report_order());
    currencies.dedup();
    let buckets = buckets_to_show(&chosen);
    let plan = Plan {
        method,
        basis,
        excludes_margins,
        buckets: &buckets,
        deposits: &deposits,
        portfolios: &portfolios,
    };
    let flows_in = |currency| chosen.iter().copied().find(|flows| flows.sheet.currency == currency);
    let books =
        all_tried(currencies.into_iter().map(|currency| plan.book(context, currency, flows_in(currency))))?;
    if books.is_empty() {
        return None;
    }

    let scenarios = Scenario::of(method);
    let rate_scenarios: Vec<Scenario> =
        scenarios.iter().copied().filter(|scenario| *scenario != Scenario::OwnSpread).collect();
    let worst = worst(&rate_scenarios, |scenario| sum(books.iter().map(|book| book.outcomes[scenario])))?;
    let outliers =
        if method.has_outlier_test() { outliers::test(context, &plan, &books) } else { Outliers::default() };
    let mut gap = Gap {
        basis,
        scenarios,
        rate_scenarios,
        books,
        buckets,
        worst,
        deposits,
        portfolios,
        outliers,
        reliefs: Vec::new(),
        uniform_shock_bp: context.parameters.market_risk.gap.uniform_shock_bp,
        excludes_margins,
    };
    if method.allows_reliefs() {
        if cover.deposit_model.is_yes() {
            gap.reliefs.push(relief(&gap, Field::DepositModel, |book| book.from_deposits));
        }
        if excludes_margins {
            gap.reliefs.push(relief(&gap, Field::ExcludeMargins, |book| book.from_margins));
        }
    }
    readings::note(context, method, &gap, &chosen);
    Some(gap)
}

fn warn_without_margins(context: &mut Context, chosen: &[&SheetFlows]) {
    let mut flows = chosen.iter().flat_map(|sheet| &sheet.flows);
    if flows.all(|flow| flow.get(Component::ExcludedMargins) == 0.0) {
        let finding = message::ReliefNotApplied {
            stated: Named(Field::ExcludeMargins),
            needed: Named(Item::CommercialMargins),
        }
        .at(&context.submission.cover.exclude_margins.place);
        context.report(finding);
    }
}

/// The bank's own buckets. Exact times are shown in the blank workbook's.
fn buckets_to_show(chosen: &[&SheetFlows]) -> Vec<Bucket> {
    let mut buckets: Vec<Bucket> = chosen.iter().flat_map(|flows| flows.sheet.buckets.clone()).collect();
    if chosen.is_empty() || chosen.iter().any(|flows| flows.sheet.form == SheetForm::Detailed) {
        buckets.extend(Bucket::template());
    }
    Bucket::common(&buckets)
}

/// The charge with the relief, and with its `effect` on each book taken away.
fn relief(gap: &Gap, field: Field, effect: fn(&Book) -> PerScenario) -> Relief {
    let outcome_without =
        |scenario| sum(gap.books.iter().map(|book| book.outcomes[scenario] - effect(book)[scenario]));
    let without = worst(&gap.rate_scenarios, outcome_without).map(|worst| worst.loss);
    Relief { field, with: gap.worst.loss, without }
}
