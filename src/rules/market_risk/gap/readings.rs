//! Which of our readings a gap result depends on.

use std::collections::BTreeSet;

use super::{FlowBasis, Gap};
use crate::model::{Bucket, Currency, Item, Timing};
use crate::rules::context::Context;
use crate::rules::market_risk::Method;
use crate::rules::market_risk::flows::Ladder;
use crate::rules::market_risk::quote_shifts::has_odd_bound;
use crate::rules::readings::Reading;

pub(super) fn note(context: &mut Context, method: Method, gap: &Gap, chosen: &[&Ladder]) {
    let lines = gap.books.iter().flat_map(|book| &book.lines);
    let used: BTreeSet<Bucket> = lines
        .filter_map(|line| if let Timing::Bucket(bucket) = line.flow.timing { Some(bucket) } else { None })
        .collect();
    let (shocks, simplified) = (method.has_shocks(), gap.basis == FlowBasis::Simplified);
    let has_factors = !shocks && !simplified;
    let has_open_assets = || {
        chosen.iter().any(|ladder| ladder.sheet.positions.iter().any(|p| p.item == Item::NonMaturityAssets))
    };
    let conditions = [
        (Reading::StressSize, !shocks),
        (Reading::ShortWeight, !shocks),
        (Reading::SimplifiedShifts, simplified),
        (Reading::ZeroRates, shocks || gap.basis == FlowBasis::Detailed),
        (Reading::OpenBucket, used.iter().any(|bucket| bucket.upper().is_none())),
        (
            Reading::ShortBucketFactor,
            has_factors && used.iter().any(|bucket| bucket.upper().is_some_and(|end| end <= 1.0)),
        ),
        (
            Reading::OddBucketFactor,
            has_factors && used.iter().any(|bucket| has_odd_bound(*bucket, &context.parameters.market_risk)),
        ),
        (Reading::ShockTable, shocks),
        (Reading::ContinuousShocks, shocks),
        (Reading::WorstOfEight, shocks),
        (Reading::OutlierTest, shocks),
        (Reading::NewFloor, method == Method::Of2024),
        (Reading::PoolShocks, shocks && gap.books.iter().any(|book| book.currency == Currency::POOLED)),
        (Reading::NonMaturityAssets, shocks && has_open_assets()),
    ];
    context
        .readings
        .extend(conditions.into_iter().filter_map(|(reading, applies)| applies.then_some(reading)));
}
