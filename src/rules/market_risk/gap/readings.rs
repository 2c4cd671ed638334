//! Which of our readings a gap result depends on.

use std::collections::BTreeSet;

use super::{FlowBasis, Gap};
use crate::methods::gap_2014::has_odd_bound;
use crate::model::Method;
use crate::model::{Bucket, Currency, Item, Timing};
use crate::rules::context::Context;
use crate::rules::market_risk::flows::SheetFlows;
use crate::rules::readings::Reading;

pub(super) fn note(context: &mut Context, method: Method, gap: &Gap, chosen: &[&SheetFlows]) {
    let lines = gap.books.iter().flat_map(|book| &book.lines);
    let used: BTreeSet<Bucket> = lines
        .filter_map(|line| if let Timing::Bucket(bucket) = line.flow.timing { Some(bucket) } else { None })
        .collect();
    let uses_eba_shocks = method.uses_eba_shocks();
    let is_simplified = gap.basis == FlowBasis::Simplified;
    let has_factors = !uses_eba_shocks && !is_simplified;
    let has_open_assets = || chosen.iter().any(|sheet_flows| sheet_flows.sheet.has(Item::NonMaturityAssets));
    let conditions = [
        (Reading::StressSize, !uses_eba_shocks),
        (Reading::ShortWeight, !uses_eba_shocks),
        (Reading::SimplifiedShifts, is_simplified),
        (Reading::ZeroRates, uses_eba_shocks || gap.basis == FlowBasis::Detailed),
        (Reading::OpenBucket, used.iter().any(|bucket| bucket.upper().is_none())),
        (
            Reading::ShortBucketFactor,
            has_factors && used.iter().any(|bucket| bucket.upper().is_some_and(|end| end <= 1.0)),
        ),
        (
            Reading::OddBucketFactor,
            has_factors && used.iter().any(|bucket| has_odd_bound(*bucket, &context.parameters.market_risk)),
        ),
        (Reading::ShockTable, method == Method::Of2020),
        (Reading::ContinuousShocks, uses_eba_shocks),
        (Reading::WorstOfEight, uses_eba_shocks),
        (
            Reading::PoolShocks,
            uses_eba_shocks && gap.books.iter().any(|book| book.currency == Currency::POOLED),
        ),
        (Reading::NonMaturityAssets, uses_eba_shocks && has_open_assets()),
    ];
    for (reading, applies) in conditions {
        if applies {
            context.rely_on(&[reading]);
        }
    }
}
