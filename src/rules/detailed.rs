//! Holds a detailed sheet against its bucket sheet.

use super::context::Context;
use crate::language::phrase;
use crate::methods::curve::Curve;
use crate::methods::numerics::sum;
use crate::methods::rough_risk::loss_share;
use crate::model::{
    Bucket, CurrencySheet, Finding, Item, Kronor, Localised, Message, Named, Percent, Place, Position,
    SheetForm, Side, SizeClass, Timing, Words, message,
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
    /// The margins or the deposits, if it is about those and not the contractual flows.
    relief: Option<Item>,
    kronor: f64,
    worst_bucket: Bucket,
}

/// A currency's two sheets.
struct BothSheets<'a> {
    detailed: &'a CurrencySheet,
    bucketed: &'a CurrencySheet,
    buckets: Vec<Bucket>,
    /// From the detailed sheet's amounts to the bucket sheet's.
    conversion: f64,
    /// Banks count calendar months, so a flow this many years from a bound may be on either side of it.
    margin: f64,
}

impl<'a> BothSheets<'a> {
    fn new(context: &Context, detailed: &'a CurrencySheet, bucketed: &'a CurrencySheet) -> Option<Self> {
        let conversion = if detailed.amounts_in() == bucketed.amounts_in() {
            1.0
        } else {
            context.rough_fx(detailed.amounts_in())? / context.rough_fx(bucketed.amounts_in())?
        };
        let margin = context.parameters.checks.bound_margin_days / DAYS_IN_A_YEAR;
        Some(Self { detailed, bucketed, buckets: Bucket::common(&bucketed.buckets), conversion, margin })
    }

    /// Of the wanted positions in each bucket. A flow near a bound is put on the side where it fits best.
    fn differences(&self, is_wanted: impl Fn(&Position) -> bool) -> Vec<f64> {
        let buckets = &self.buckets;
        let mut differences = vec![BucketDifference::default(); buckets.len()];
        for position in self.bucketed.positions.iter().filter(&is_wanted) {
            differences[position.timing.index_in(buckets)].amount -= position.amount;
        }
        for position in self.detailed.positions.iter().filter(&is_wanted) {
            let (index, amount) = (position.timing.index_in(buckets), self.conversion * position.amount);
            differences[index].amount += amount;
            let Timing::Exact(years) = position.timing else { continue };
            if buckets[index].upper().is_some_and(|upper| upper - years <= self.margin) {
                differences[index].may_pass_on(amount);
            } else if index > 0 && years - buckets[index].lower() <= self.margin {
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

    fn discrepancy(
        &self,
        context: &Context,
        relief: Option<Item>,
        differences: Vec<f64>,
    ) -> Option<Discrepancy> {
        let losses = losses(context, self.bucketed, self.buckets.iter().copied().zip(differences))?;
        let (worst_bucket, _) = *losses.iter().max_by(|one, other| one.1.abs().total_cmp(&other.1.abs()))?;
        let kronor = sum(losses.iter().map(|(_, loss)| *loss)).abs();
        let [place, other] = [self.detailed, self.bucketed].map(|sheet| sheet.place.clone());
        Some(Discrepancy { place, other, relief, kronor, worst_bucket })
    }

    /// A bank need give its margins only on the sheet that is valued.
    fn of_margins(&self, context: &Context) -> Option<Discrepancy> {
        let (cover, item) = (&context.submission.cover, Item::CommercialMargins);
        let is_compared = cover.exclude_margins.is_yes()
            && self.bucketed.has(item)
            && (self.detailed.has(item) || cover.size_class.get() == Some(SizeClass::Large));
        if !is_compared {
            return None;
        }
        self.discrepancy(context, Some(item), self.differences(|position| position.item == item))
    }

    /// The model is taken from the bucket sheet. The detailed sheet's column may hold the deposits alone, or with
    /// equity and the other liabilities that have no term.
    fn of_deposits(&self, context: &Context) -> Option<Discrepancy> {
        if !context.submission.cover.deposit_model.is_yes() || !self.detailed.has(Item::ModelledLiabilities) {
            return None;
        }
        let alone =
            self.differences(|it| matches!(it.item, Item::NonMaturityDeposits | Item::ModelledLiabilities));
        let with_others =
            self.differences(|it| it.item.side() == Side::Liabilities && !it.item.has_contractual_term());
        [alone, with_others]
            .into_iter()
            .filter_map(|differences| self.discrepancy(context, Some(Item::NonMaturityDeposits), differences))
            .min_by(|one, other| one.kronor.total_cmp(&other.kronor))
    }
}

/// Reports a large difference. A small one may still be large in value, which only the gap charge can tell.
pub(super) fn compare_with_buckets(
    context: &mut Context,
    detailed: &CurrencySheet,
    bucketed: &CurrencySheet,
) -> Vec<Discrepancy> {
    let Some(both) = BothSheets::new(context, detailed, bucketed) else { return Vec::new() };
    let differences = both.differences(|position| position.counted_side().is_some());
    let share = sum(differences.iter().map(|difference| difference.abs())) / gross(bucketed).max(1.0);
    // Two legs in one bucket net there, so the gross flows may differ although the sheets agree.
    if share > context.parameters.checks.detailed_difference_percent * PERCENT {
        if let Some(finding) = large_difference(context, &both, &differences, share) {
            context.report(finding);
        }
        return Vec::new();
    }
    let mut found = vec![both.discrepancy(context, None, differences)];
    if context.parameters.market_risk.method.allows_reliefs() {
        found.extend([both.of_margins(context), both.of_deposits(context)]);
    }
    found.into_iter().flatten().collect()
}

fn gross(sheet: &CurrencySheet) -> f64 {
    sum(sheet.counted().map(|position| position.amount.abs()))
}

fn large_difference(
    context: &Context,
    both: &BothSheets,
    differences: &[f64],
    share: f64,
) -> Option<Finding> {
    let (checks, BothSheets { detailed, bucketed, buckets, .. }) = (&context.parameters.checks, both);
    let ratio = both.conversion * gross(detailed) / gross(bucketed).max(1.0);
    let other = bucketed.place.sheet.as_deref()?;
    let cause = exchange_rate_as_cause(context, detailed, ratio).unwrap_or_default();
    let finding = if ratio > checks.detailed_scale_factor || ratio * checks.detailed_scale_factor < 1.0 {
        message::DetailedScale { ratio: Percent(ratio), other, cause }.at(&detailed.place)
    } else {
        let (worst, _) = buckets.iter().zip(differences).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        message::DetailedDiffers { share: Percent(share), bucket: *worst, other, cause }.at(&detailed.place)
    };
    Some(finding)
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
    if discrepancies.is_empty() {
        return;
    }
    let checks = &context.parameters.checks;
    let gap = gap.unwrap_or_else(|| rough_gap(context));
    let total_assets = context.submission.cover.total_assets.get().unwrap_or(0.0);
    let least = (checks.detailed_value_of_gap_percent * gap)
        .max(checks.detailed_value_of_assets_percent * total_assets);
    for Discrepancy { place, other, relief, kronor, worst_bucket: bucket } in discrepancies {
        // Less than a krona is the rounding of two sheets that agree.
        if kronor > (least * PERCENT).max(1.0) {
            let (shock, other, difference, gap) = (checks.shock_bp, &other, Kronor(kronor), Kronor(gap));
            context.report(match relief {
                None => message::DetailedValueDiffers { shock, other, difference, gap, bucket }.at(&place),
                Some(item) => {
                    message::UnlikelyRelief { row: Named(item), shock, other, difference, gap, bucket }
                        .at(&place)
                }
            });
        }
    }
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
