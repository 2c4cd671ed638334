//! The sheets' sums against the cover and each other, and the result against the bank's size.

use super::comparison::Comparison;
use super::doubts::{Doubt, Doubts};
use super::sums::Sums;
use crate::language::phrase;
use crate::model::{Kronor, Message, OneValue, Percent, Quantity, SizeClass, Words, message};
use crate::parameters::PERCENT;
use crate::rules::Figures;
use crate::rules::context::Context;

pub(super) fn comparisons(context: &Context, sums: &Sums) -> Vec<Comparison> {
    use Quantity::*;
    let limits = &context.parameters.sense;
    let pool = [0.0, context.parameters.checks.pool_percent];
    let is_from_return = context.submission.cover.is_from_return();
    let assets = if is_from_return {
        limits.return_assets_of_total_assets_percent
    } else {
        limits.assets_of_total_assets_percent
    };
    // The regions include governments, and only the sectors show how much of them that is.
    let regions = if sums.get(RegionsLessGovernments).is_some() { RegionsLessGovernments } else { Regions };
    let [least, most] = limits.breakdown_of_credit_exposure_percent;
    let of_regions = [least, if context.submission.sectors.is_empty() { f64::INFINITY } else { most }];
    let all: [(OneValue, _, _, _); _] = [
        (message::UnlikelyBalance::of, Funding, NominalAssets, limits.funding_of_assets_percent),
        (message::UnlikelyAssets::of, NominalAssets, TotalAssets, assets),
        (message::UnlikelyPool::of, PooledFunding, TotalAssets, pool),
        (message::UnlikelyCover::of, Rea, TotalAssets, limits.rea_of_total_assets_percent),
        (message::UnlikelyCover::of, TierOne, TotalAssets, limits.tier_one_of_total_assets_percent),
        (message::UnlikelyCover::of, TierOne, Rea, limits.tier_one_of_rea_percent),
        (
            message::UnlikelyCover::of,
            CreditExposure,
            TotalAssets,
            limits.credit_exposure_of_total_assets_percent,
        ),
        (message::UnlikelyRequirement::of, CreditRequirement, Rea, limits.credit_requirement_of_rea_percent),
        (message::UnlikelyHoldings::of, Holdings, Securities, limits.holdings_of_securities_percent),
        (message::UnlikelyVar::of, SpreadVar, Securities, limits.var_of_securities_percent),
        (message::UnlikelySize::of, LargestBasisRow, TotalAssets, limits.basis_row_of_total_assets_percent),
        (message::UnlikelySize::of, CoreDeposits, Deposits, limits.core_of_deposits_percent),
        (
            message::UnlikelySize::of,
            NonPerforming,
            TotalAssets,
            limits.non_performing_of_total_assets_percent,
        ),
        (
            message::UnlikelySize::of,
            PortfolioFlows,
            NonPerforming,
            limits.portfolio_flows_of_exposures_percent,
        ),
        (message::UnlikelySize::of, PurchasePrices, NonPerforming, limits.prices_of_exposures_percent),
        (
            message::UnlikelyBreakdown::of,
            Sectors,
            CreditExposure,
            limits.breakdown_of_credit_exposure_percent,
        ),
        (message::UnlikelyBreakdown::of, regions, CreditExposure, of_regions),
        (message::UnlikelyNames::of, ListedNames, CreditExposure, limits.names_of_credit_exposure_percent),
        (message::UnlikelyNames::of, LargestName, TierOne, limits.largest_name_of_tier_one_percent),
        (
            message::UnlikelyNames::of,
            UnexpectedLosses,
            CreditRequirement,
            limits.unexpected_losses_of_requirement_percent,
        ),
        (message::UnlikelySize::of, Mortgages, TotalAssets, limits.mortgages_of_total_assets_percent),
        (message::UnlikelySize::of, Obligations, TotalAssets, limits.obligations_of_total_assets_percent),
        (
            message::UnlikelySize::of,
            LargestTrafficLightItem,
            TotalAssets,
            limits.traffic_light_item_of_total_assets_percent,
        ),
    ];
    let compare =
        |(word, value, reference, range)| Comparison::new(word, sums.get(value), sums.get(reference), range);
    // A return has no equity, and has interest on both sides.
    all.into_iter()
        .filter(|(_, value, ..)| !is_from_return || *value != Funding)
        .filter_map(compare)
        .collect()
}

pub(super) fn add_on_comparison(context: &Context, sums: &Sums) -> Option<Comparison> {
    let limits = &context.parameters.sense;
    let with = |reference, range| {
        Comparison::new(message::UnlikelyAddOn::of, sums.get(Quantity::AddOn), sums.get(reference), range)
    };
    with(Quantity::Rea, limits.add_on_of_rea_percent)
        .or_else(|| with(Quantity::TotalAssets, limits.add_on_of_total_assets_percent))
}

pub(super) fn check(context: &Context, figures: Option<&Figures>, doubts: &mut Doubts) {
    for doubt in
        [size_class(context), figures.and_then(|figures| floor(context, figures))].into_iter().flatten()
    {
        doubts.add(doubt);
    }
}

/// If the unit on the cover is wrong, every sum agrees with the others, and only the bank's size shows it.
fn size_class(context: &Context) -> Option<Doubt> {
    let (cover, limits) = (&context.submission.cover, &context.parameters.sense);
    let total_assets = cover.total_assets.get()?;
    let [least, most] = limits.total_assets_kronor;
    let (least, most) = match cover.size_class.get().filter(|_| !cover.is_from_return()) {
        Some(SizeClass::Large) => (limits.large_class_least_kronor, most),
        Some(SizeClass::Medium) => (limits.medium_class_least_kronor, most),
        Some(SizeClass::Small) => (least, limits.small_class_most_kronor),
        None => (least, most),
    };
    if (least..=most).contains(&total_assets) {
        return None;
    }
    let place = if cover.size_class.is_blank() || cover.is_from_return() {
        &cover.total_assets.place
    } else {
        &cover.size_class.place
    };
    let finding =
        message::UnlikelySizeClass { value: Kronor(total_assets), low: Kronor(least), high: Kronor(most) }
            .at(place);
    let clause =
        Words::of(|language| language.fill(phrase::sense::OddSize { value: &language.kronor(total_assets) }));
    Some(Doubt::new(finding).resting_on(&[Quantity::TotalAssets], clause))
}

fn floor(context: &Context, figures: &Figures) -> Option<Doubt> {
    let risk = figures.market_risk()?;
    let (with, without) = (risk.gap.as_ref()?.worst.loss, risk.gap_without_floor?);
    let lost = 1.0 - with / without;
    (lost > context.parameters.sense.floor_effect_percent * PERCENT).then(|| {
        Doubt::new(
            message::UnlikelyFloor { with: Kronor(with), without: Kronor(without), share: Percent(lost) }
                .finding(),
        )
    })
}
