//! A foundation's risk-sensitive capital requirement under FFFS 2019:21, chapter 7.

use std::collections::BTreeMap;

use super::items::{Items, refuse_category};
use super::rates::{Discounting, RateMove, pension_curve, worst};
use crate::language::phrase;
use crate::model::PensionItem::{self, *};
use crate::model::{
    Category, Code, Column, Currency, Entry, PensionCategory, PensionFlow, PensionRow, Quote, folded,
};
use crate::rules::aggregation::{Basis, Charge, Correlations, Risk};
use crate::rules::context::Context;
use crate::rules::numerics::{interpolate, sum};
use crate::rules::parameters::{self, BASIS_POINT, PERCENT};
use crate::rules::readings::Reading;

/// A foundation's assets. Its bank's own shares are never among them.
pub(super) const HOLDINGS: [PensionItem; 7] = [
    PensionAssets,
    EquitiesTypeA,
    EquitiesTypeB,
    AssetsTypeC,
    Property,
    Infrastructure,
    InterestBearingAssets,
];

pub(super) fn requirement(
    context: &mut Context,
    items: &Items,
    flows: &[&PensionFlow],
) -> Option<(Charge, Vec<RateMove>)> {
    let parameters = &context.parameters.pension_risk.calculated;
    context.rely_on(&[Reading::PensionRegulation, Reading::PensionCurve]);
    items.warn_without_mortality(context);
    for row in items.of(&[PensionAssets]) {
        context.report(Code::AssetsTakenAsTypeC.at(&row.place));
    }
    let [type_a, type_b, type_c] = parameters.equities_percent;
    let equities = vec![
        items.stressed(Risk::EquityTypeA, &[(EquitiesTypeA, type_a)]),
        items.stressed(Risk::EquityTypeB, &[(EquitiesTypeB, type_b)]),
        items.stressed(Risk::EquityTypeC, &[(AssetsTypeC, type_c), (PensionAssets, type_c)]),
    ];
    let (spread, currency) = (spread(context, items), items.currency(context));
    let moves = rate_moves(context, items, flows)?;
    let market = vec![
        worst(&moves),
        Charge::combined(Risk::Equity, equities, &parameters.equity_correlations),
        items.stressed(Risk::Property, &[(Property, parameters.property_percent)]),
        items.stressed(Risk::Infrastructure, &[(Infrastructure, parameters.infrastructure_percent)]),
        spread,
        currency,
        concentration(items, parameters),
    ];
    let both = vec![
        Charge::combined(Risk::Market, market, &parameters.market_correlations),
        Charge::combined(Risk::Insurance, items.insurance(), &parameters.insurance_correlations),
    ];
    Some((Charge::combined(Risk::All, both, &parameters.overall_correlations), moves))
}

fn rate_moves(context: &mut Context, items: &Items, flows: &[&PensionFlow]) -> Option<Vec<RateMove>> {
    let (parameters, blend) =
        (&context.parameters.pension_risk.calculated, &context.parameters.pension_risk.curve);
    let ultimate = items.single(context, UltimateForwardRate);
    let (row, ultimate) = (context.market_row(Currency::SEK, &items.place)?, ultimate?);
    let mut discounting = |direction: f64, is_relative: bool| {
        let moved = |rate: f64, quote: Quote| {
            let size =
                |table: &[f64]| interpolate(&parameters.move_tenors_years, table, f64::from(quote.years));
            let size = if is_relative {
                size(&parameters.moves_percent) * PERCENT * rate.abs()
            } else {
                size(&parameters.moves_bp) * BASIS_POINT
            };
            // No move makes a quote negative, or a negative one lower.
            (rate + direction * size).max(rate.min(0.0))
        };
        let deducted =
            context.curve(row, |quote| moved(quote.rate - parameters.deduction_bp * BASIS_POINT, quote))?;
        Some(Discounting {
            assets: context.curve(row, |quote| moved(quote.rate, quote))?,
            obligations: pension_curve(&deducted, ultimate, blend),
        })
    };
    let base = discounting(0.0, false)?;
    let moves = [
        (phrase::rate_move::UP_ABSOLUTE, 1.0, false),
        (phrase::rate_move::UP_RELATIVE, 1.0, true),
        (phrase::rate_move::DOWN_ABSOLUTE, -1.0, false),
        (phrase::rate_move::DOWN_RELATIVE, -1.0, true),
    ];
    moves
        .into_iter()
        .map(|(name, direction, is_relative)| {
            Some(base.moved_to(&discounting(direction, is_relative)?, name, flows))
        })
        .collect()
}

fn is(row: &PensionRow, category: PensionCategory) -> bool {
    row.category.get() == Some(Category::Named(category))
}

fn spread(context: &mut Context, items: &Items) -> Charge {
    let parameters = &context.parameters.pension_risk.calculated;
    let mut loss_of = |row: &PensionRow| {
        let first_band = match row.category.entry {
            Entry::Empty | Entry::NoColumn => Some(parameters.unrated_spread_percent),
            Entry::Given(Category::Named(PensionCategory::CoveredBond)) => {
                Some(parameters.covered_bond_spread_percent)
            }
            Entry::Given(Category::CreditQualityStep(step)) => {
                parameters.step_spreads_percent.get(step).copied()
            }
            _ => None,
        };
        if first_band.is_none() {
            refuse_category(context, row, phrase::pension::SPREAD_CATEGORIES);
        }
        let duration = context.findings.require(&row.duration, Column::Duration)?;
        Some(row.amount * spread_share(first_band?, duration, parameters))
    };
    let bonds = items.of(&[InterestBearingAssets]).filter(|row| !is(row, PensionCategory::Exempt));
    let exposure = bonds.clone().map(|row| row.amount).reduce(|sum, amount| sum + amount);
    Charge {
        risk: Risk::Credit,
        amount: sum(bonds.filter_map(&mut loss_of)),
        basis: exposure.map_or(Basis::NoRows, Basis::Exposure),
    }
}

/// The share of a bond's value that is lost: so much for each year of duration, band by band.
fn spread_share(first_band_percent: f64, duration: f64, parameters: &parameters::Calculated) -> f64 {
    let ([first_end, second_end], [second, third]) =
        (parameters.band_ends_years, parameters.later_band_spreads_percent);
    let years_past = |start: f64, end: f64| (duration.min(end) - start).max(0.0);
    let percent = first_band_percent * years_past(0.0, first_end)
        + second * years_past(first_end, second_end)
        + third * years_past(second_end, f64::MAX);
    (percent * PERCENT).min(1.0)
}

fn concentration(items: &Items, parameters: &parameters::Calculated) -> Charge {
    let mut by_issuer = BTreeMap::new();
    for row in items.of(&HOLDINGS).filter(|row| !is(row, PensionCategory::Exempt)) {
        let weight = if is(row, PensionCategory::CoveredBond) {
            parameters.covered_bond_weight_percent * PERCENT
        } else {
            1.0
        };
        if let Some(issuer) = &row.issuer {
            *by_issuer.entry(folded(issuer)).or_insert(0.0) += weight * row.amount;
        }
    }
    let threshold = parameters.concentration_threshold_percent * PERCENT * items.total(&HOLDINGS);
    let excesses: Vec<f64> =
        by_issuer.values().map(|exposure| exposure - threshold).filter(|excess| *excess > 0.0).collect();
    let amount = parameters.concentration_charge_percent * PERCENT * Correlations::NONE.combine(&excesses);
    let basis = if by_issuer.is_empty() { Basis::NoRows } else { Basis::Exposure(sum(excesses)) };
    Charge { risk: Risk::Concentration, amount, basis }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spread_charge_runs_through_three_bands() {
        let parameters = parameters::on("2021-12-31").pension_risk.calculated;
        let percent = |duration| (spread_share(2.0, duration, &parameters) * 1e4).round() / 100.0;
        assert_eq!([3.0, 10.0, 17.0].map(percent), [6.0, 13.0, 16.6]);
    }
}
