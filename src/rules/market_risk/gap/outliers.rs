//! Gathers what the EU's outlier tests need.

use super::plan::Plan;
use crate::methods::outlier_test::{OutlierTest, PARALLEL, Tests, change_in_earnings};
use crate::methods::scenario::PerScenario;
use crate::model::{Currency, CurrencySheet, Item, Method, Payment, SheetForm};
use crate::rules::context::Context;
use crate::rules::market_risk::book::Book;
use crate::rules::readings::Reading;

#[derive(Clone, Debug, Default)]
pub(crate) struct Outliers {
    pub value: Option<OutlierTest>,
    pub earnings: Option<OutlierTest>,
    /// The earnings test as it would be if all non-maturity deposits repriced at once.
    pub earnings_with_deposits_at_once: Option<OutlierTest>,
}

pub(super) fn test(context: &mut Context, plan: &Plan, books: &[Book]) -> Outliers {
    let follows_regulation = plan.method == Method::Of2024;
    let tests = Tests {
        parameters: &context.parameters.market_risk.gap,
        tier_one: context.submission.cover.tier_one_capital.get().filter(|capital| *capital > 0.0),
        has_narrow_band_rule: follows_regulation,
    };
    let values: Vec<_> = books.iter().map(|book| (book.currency, book.outcomes)).collect();
    let mut outliers = Outliers { value: tests.value(&values), ..Outliers::default() };
    context.rely_on(&[Reading::OutlierTest]);
    if follows_regulation {
        let [as_placed, at_once] =
            [false, true].map(|deposits_at_once| tests.earnings(&earnings(context, plan, deposits_at_once)?));
        (outliers.earnings, outliers.earnings_with_deposits_at_once) = (as_placed, at_once);
    }
    if outliers.earnings.is_some() {
        context.rely_on(&[Reading::EarningsTest]);
    }
    outliers
}

/// `None` unless every currency has a bucket sheet, since only those tell nominal amounts from coupons.
fn earnings(
    context: &mut Context,
    plan: &Plan,
    deposits_at_once: bool,
) -> Option<Vec<(Currency, PerScenario)>> {
    let (submission, parameters) = (context.submission, &context.parameters.market_risk);
    let of_sheet = |sheet: &CurrencySheet| {
        let first = sheet
            .buckets
            .iter()
            .min()
            .filter(|_| sheet.form == SheetForm::Buckets)?
            .midpoint(parameters.open_bucket_end_years);
        let nominal =
            sheet.positions.bucketed().iter().filter(|position| position.payment == Some(Payment::Nominal));
        let repricings: Vec<(f64, f64)> = nominal
            .filter_map(|position| {
                let years = match position.item {
                    Item::Equity | Item::CreditDerivatives => return None,
                    Item::NonMaturityAssets | Item::FinancialNonMaturityDeposits => first,
                    Item::NonMaturityDeposits if deposits_at_once => first,
                    _ => position.timing.years(parameters.open_bucket_end_years),
                };
                Some((years, position.amount))
            })
            .collect();
        let pricing = plan.pricing(context, sheet.curve_currency(), &sheet.place)?;
        let (change, fx) = (
            change_in_earnings(&repricings, &*pricing, &parameters.gap),
            context.fx(sheet.amounts_in(), &sheet.place)?,
        );
        Some((sheet.currency, PerScenario::of(&PARALLEL, |scenario| fx * change[scenario])))
    };
    submission
        .sheet_of_each_currency()
        .map(of_sheet)
        .collect::<Option<Vec<_>>>()
        .filter(|all| !all.is_empty())
}
