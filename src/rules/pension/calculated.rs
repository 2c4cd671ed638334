//! Validates what a foundation's calculated requirement needs.

use super::owner::{Owner, refuse_category};
use crate::language::phrase;
use crate::methods::pension::calculated::{self, Bond};
use crate::methods::pension::combination::Stress;
use crate::methods::pension::rates::RateMove;
use crate::model::PensionItem::*;
use crate::model::{
    Category, Column, Currency, Entry, Message, PensionCategory, PensionFlow, PensionRow, message,
};
use crate::rules::context::Context;
use crate::rules::readings::Reading;

pub(super) fn requirement(
    context: &mut Context,
    foundation: &Owner,
    flows: &[&PensionFlow],
) -> Option<(Stress, Vec<RateMove>)> {
    let parameters = &context.parameters.pension_risk;
    context.rely_on(&[Reading::PensionRegulation, Reading::PensionCurve]);
    foundation.warn_without_mortality(context);
    for row in foundation.items.of(&[PensionAssets]) {
        context.report(message::AssetsTakenAsTypeC.at(&row.place));
    }
    let stressed =
        foundation.items.of(&[InterestBearingAssets]).filter(|row| !row.is_in(PensionCategory::Exempt));
    let bonds: Vec<Bond> = stressed.filter_map(|row| bond(context, row)).collect();
    foundation.require_currencies(context);
    let ultimate_rate = foundation.single(context, UltimateForwardRate);
    let market = context.market_row(Currency::SEK, &foundation.place)?;
    let moves = context
        .built_from(market, calculated::rate_moves(flows, &market.quotes, ultimate_rate?, parameters))?;
    Some((calculated::requirement(&foundation.items, &bonds, &moves, parameters), moves))
}

fn bond(context: &mut Context, row: &PensionRow) -> Option<Bond> {
    let parameters = &context.parameters.pension_risk.calculated;
    let first_band_percent = match row.category.entry {
        Entry::Empty | Entry::NoColumn => Some(parameters.unrated_spread_percent),
        Entry::Given(Category::Named(PensionCategory::CoveredBond)) => {
            Some(parameters.covered_bond_spread_percent)
        }
        Entry::Given(Category::CreditQualityStep(step)) => parameters.step_spreads_percent.get(step).copied(),
        _ => None,
    };
    if first_band_percent.is_none() {
        refuse_category(context, row, phrase::pension::SPREAD_CATEGORIES);
    }
    let duration = context.findings.require(&row.duration, Column::Duration)?;
    Some(Bond { amount: row.amount, duration, first_band_percent: first_band_percent? })
}
