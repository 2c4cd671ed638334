//! Holds a detailed sheet against its bucket sheet.

use super::context::Context;
use crate::language::phrase;
use crate::methods::numerics::sum;
use crate::model::{Bucket, CurrencySheet, Localised, Message, Percent, Timing, Words, message};
use crate::parameters::PERCENT;

const DAYS_IN_A_YEAR: f64 = 365.25;

/// One bucket's detailed flows less its bucketed ones.
#[derive(Clone, Copy, Default)]
struct Difference {
    amount: f64,
    /// The least and the most that moving the flows near its upper bound can pass on to the next bucket.
    least_passed_on: f64,
    most_passed_on: f64,
}

impl Difference {
    fn may_pass_on(&mut self, amount: f64) {
        self.least_passed_on += amount.min(0.0);
        self.most_passed_on += amount.max(0.0);
    }
}

pub(super) fn compare_with_buckets(
    context: &mut Context,
    detailed: &CurrencySheet,
    bucketed: &CurrencySheet,
) -> Option<()> {
    let checks = &context.parameters.checks;
    let conversion = if detailed.amounts_in() == bucketed.amounts_in() {
        1.0
    } else {
        context.fx(detailed.amounts_in(), &detailed.place)?
            / context.fx(bucketed.amounts_in(), &bucketed.place)?
    };
    let buckets = Bucket::common(&bucketed.buckets);
    let differences =
        differences(&buckets, detailed, conversion, bucketed, checks.bound_margin_days / DAYS_IN_A_YEAR);
    let gross = |sheet: &CurrencySheet| sum(sheet.counted().map(|position| position.amount.abs()));
    let bucketed_gross = gross(bucketed).max(1.0);
    let share = sum(differences.iter().map(|difference| difference.abs())) / bucketed_gross;
    // Two legs in one bucket net there, so the gross flows may differ although the sheets agree.
    if share <= checks.detailed_difference_percent * PERCENT {
        return Some(());
    }
    let ratio = conversion * gross(detailed) / bucketed_gross;
    let other = bucketed.place.sheet.as_deref()?;
    let cause = exchange_rate_as_cause(context, detailed, ratio).unwrap_or_default();
    let finding = if ratio > checks.detailed_scale_factor || ratio * checks.detailed_scale_factor < 1.0 {
        message::DetailedScale { ratio: Percent(ratio), other, cause }.at(&detailed.place)
    } else {
        let (worst, _) = buckets.iter().zip(&differences).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        message::DetailedDiffers { share: Percent(share), bucket: *worst, other, cause }.at(&detailed.place)
    };
    context.report(finding);
    Some(())
}

/// Banks count calendar months, so a flow within `margin` years of a bound is put on the side where it fits best.
fn differences(
    buckets: &[Bucket],
    detailed: &CurrencySheet,
    conversion: f64,
    bucketed: &CurrencySheet,
    margin: f64,
) -> Vec<f64> {
    let mut differences = vec![Difference::default(); buckets.len()];
    for position in bucketed.counted() {
        differences[position.timing.index_in(buckets)].amount -= position.amount;
    }
    for position in detailed.counted() {
        let (index, amount) = (position.timing.index_in(buckets), conversion * position.amount);
        differences[index].amount += amount;
        let Timing::Exact(years) = position.timing else { continue };
        if buckets[index].upper().is_some_and(|upper| upper - years <= margin) {
            differences[index].may_pass_on(amount);
        } else if index > 0 && years - buckets[index].lower() <= margin {
            differences[index - 1].may_pass_on(-amount);
        }
    }
    let mut passed_on = 0.0;
    let settle = |difference: &Difference| {
        let amount: f64 = difference.amount + passed_on;
        passed_on = amount.max(difference.least_passed_on).min(difference.most_passed_on);
        amount - passed_on
    };
    differences.iter().map(settle).collect()
}

/// A sentence, if `ratio` is nearer to the exchange rate or its inverse than chance would put it.
fn exchange_rate_as_cause(context: &Context, sheet: &CurrencySheet, ratio: f64) -> Option<Words> {
    const NEARNESS: f64 = 0.15;
    let rate = context.rough_fx(sheet.currency.denomination())?;
    let is_near = (ratio.ln().abs() - rate.ln().abs()).abs() < NEARNESS * rate.ln().abs();
    is_near.then(|| {
        Words::of(|language| {
            format!(
                " {}",
                language.fill(phrase::slip::ExchangeRate {
                    rate: &rate.text(language),
                    currency: sheet.currency.code()
                })
            )
        })
    })
}
