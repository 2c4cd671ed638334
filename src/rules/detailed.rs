//! Holds a detailed sheet against its bucket sheet.

use super::context::Context;
use crate::language::phrase;
use crate::methods::curve::Curve;
use crate::methods::numerics::sum;
use crate::methods::rough_risk::loss_share;
use crate::model::{
    Bucket, CurrencySheet, Kronor, Localised, Message, Percent, Place, SheetForm, Timing, Words, message,
};
use crate::parameters::PERCENT;

const DAYS_IN_A_YEAR: f64 = 365.25;

/// One bucket's detailed flows less its bucketed ones.
#[derive(Clone, Copy, Default)]
struct BucketDifference {
    amount: f64,
    /// The least and the most that moving the flows near its upper bound can pass on to the next bucket.
    least_passed_on: f64,
    most_passed_on: f64,
}

impl BucketDifference {
    fn may_pass_on(&mut self, amount: f64) {
        self.least_passed_on += amount.min(0.0);
        self.most_passed_on += amount.max(0.0);
    }
}

/// What the checks' shock makes of the difference between two sheets whose amounts nearly agree.
pub(super) struct Discrepancy {
    place: Place,
    other: Place,
    kronor: f64,
    worst_bucket: Bucket,
}

/// Reports a large difference. A small one may still be large in value, which only the gap charge can tell.
pub(super) fn compare_with_buckets(
    context: &mut Context,
    detailed: &CurrencySheet,
    bucketed: &CurrencySheet,
) -> Option<Discrepancy> {
    let checks = &context.parameters.checks;
    let conversion = if detailed.amounts_in() == bucketed.amounts_in() {
        1.0
    } else {
        context.rough_fx(detailed.amounts_in())? / context.rough_fx(bucketed.amounts_in())?
    };
    let buckets = Bucket::common(&bucketed.buckets);
    let differences =
        differences(&buckets, detailed, conversion, bucketed, checks.bound_margin_days / DAYS_IN_A_YEAR);
    let gross = |sheet: &CurrencySheet| sum(sheet.counted().map(|position| position.amount.abs()));
    let bucketed_gross = gross(bucketed).max(1.0);
    let share = sum(differences.iter().map(|difference| difference.abs())) / bucketed_gross;
    // Two legs in one bucket net there, so the gross flows may differ although the sheets agree.
    if share <= checks.detailed_difference_percent * PERCENT {
        let losses = losses(context, bucketed, buckets.iter().copied().zip(differences))?;
        let (worst_bucket, _) = *losses.iter().max_by(|one, other| one.1.abs().total_cmp(&other.1.abs()))?;
        let kronor = sum(losses.iter().map(|(_, loss)| *loss)).abs();
        return Some(Discrepancy {
            place: detailed.place.clone(),
            other: bucketed.place.clone(),
            kronor,
            worst_bucket,
        });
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
    None
}

/// The kronor that each of some amounts on a bucket sheet loses by the checks' shock.
fn losses(
    context: &Context,
    sheet: &CurrencySheet,
    amounts: impl Iterator<Item = (Bucket, f64)>,
) -> Option<Vec<(Bucket, f64)>> {
    let (parameters, fx) = (context.parameters, context.rough_fx(sheet.amounts_in())?);
    let curve = context.quiet_row(sheet.curve_currency()).and_then(|row| Curve::bootstrap(&row.quotes));
    let loss = |(bucket, amount): (Bucket, f64)| {
        let years = bucket.midpoint(parameters.market_risk.open_bucket_end_years);
        (
            bucket,
            fx * amount
                * loss_share(years, curve.as_ref().map(|curve| curve.discount(years)), &parameters.checks),
        )
    };
    Some(amounts.map(loss).collect())
}

/// What stands in for the gap charge where there is no market data.
fn rough_gap(context: &Context) -> f64 {
    let of_sheet = |sheet: &CurrencySheet| {
        let in_buckets = sheet.counted().filter_map(|position| match position.timing {
            Timing::Bucket(bucket) => Some((bucket, position.amount)),
            Timing::Exact(_) => None,
        });
        losses(context, sheet, in_buckets)
    };
    sum(context.submission.sheets_of(SheetForm::Buckets).filter_map(of_sheet).flatten().map(|(_, loss)| loss))
        .abs()
}

pub(super) fn warn_of_values(context: &mut Context, discrepancies: Vec<Discrepancy>, gap: Option<f64>) {
    let checks = &context.parameters.checks;
    for Discrepancy { place, other, kronor, worst_bucket } in discrepancies {
        let gap = gap.unwrap_or_else(|| rough_gap(context));
        let total_assets = context.submission.cover.total_assets.get().unwrap_or(0.0);
        let least = (checks.detailed_value_of_gap_percent * gap)
            .max(checks.detailed_value_of_assets_percent * total_assets);
        // Less than a krona is the rounding of two sheets that agree.
        if kronor > (least * PERCENT).max(1.0) {
            let (shock, difference) = (checks.shock_bp, Kronor(kronor));
            let finding = message::DetailedValueDiffers {
                shock,
                other: &other,
                difference,
                gap: Kronor(gap),
                bucket: worst_bucket,
            };
            context.report(finding.at(&place));
        }
    }
}

/// Banks count calendar months, so a flow within `margin` years of a bound is put on the side where it fits best.
fn differences(
    buckets: &[Bucket],
    detailed: &CurrencySheet,
    conversion: f64,
    bucketed: &CurrencySheet,
    margin: f64,
) -> Vec<f64> {
    let mut differences = vec![BucketDifference::default(); buckets.len()];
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
    let settle = |difference: &BucketDifference| {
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
