//! A foundation's risk-sensitive capital requirement under FFFS 2019:21, chapter 7.
//!
//! ```text
//! requirement = √(market² + insurance²), each combined from its stresses
//! ```

use std::collections::BTreeMap;

use super::combination::{Basis, RiskFactor, Stress, combine};
use super::items::Items;
use super::method_2022::HOLDINGS;
use super::rates::{Discounting, RateMove, pension_curve, rate_stress};
use crate::language::phrase;
use crate::methods::curve::Curve;
use crate::methods::numerics::{interpolate, sum};
use crate::model::PensionItem::*;
use crate::model::{PensionCategory, PensionFlow, Quote, folded};
use crate::parameters::{self, BASIS_POINT, Correlations, PERCENT};

/// An interest-bearing asset that is not exempt.
pub(crate) struct Bond {
    pub amount: f64,
    pub duration: f64,
    /// The loss for each year of duration in the first band, which depends on its credit quality.
    pub first_band_percent: f64,
}

pub(crate) fn requirement(
    items: &Items,
    bonds: &[Bond],
    rate_moves: &[RateMove],
    pension: &parameters::Pension,
) -> Stress {
    let parameters = &pension.calculated;
    let [type_a, type_b, type_c] = parameters.equities_percent;
    let equities = vec![
        items.stressed(RiskFactor::EquityTypeA, &[(EquitiesTypeA, type_a)]),
        items.stressed(RiskFactor::EquityTypeB, &[(EquitiesTypeB, type_b)]),
        items.stressed(RiskFactor::EquityTypeC, &[(AssetsTypeC, type_c), (PensionAssets, type_c)]),
    ];
    let market = vec![
        rate_stress(rate_moves),
        Stress::combined(RiskFactor::Equity, equities, &parameters.equity_correlations),
        items.stressed(RiskFactor::Property, &[(Property, parameters.property_percent)]),
        items.stressed(RiskFactor::Infrastructure, &[(Infrastructure, parameters.infrastructure_percent)]),
        spread(bonds, parameters),
        items.currency(pension),
        concentration(items, parameters),
    ];
    let both = vec![
        Stress::combined(RiskFactor::Market, market, &parameters.market_correlations),
        Stress::combined(RiskFactor::Insurance, items.insurance(), &parameters.insurance_correlations),
    ];
    Stress::combined(RiskFactor::All, both, &parameters.overall_correlations)
}

/// Assets use the swap curve. Obligations use the pension curve, with 15 bp deducted before the move.
/// `None` if no curve fits the quotes.
fn discounting(
    quotes: &[Quote],
    ultimate_rate: f64,
    pension: &parameters::Pension,
    shift: impl Fn(f64, f64) -> f64,
) -> Option<Discounting> {
    // A fall stops at zero, or at a quote that is below it already.
    let moved = |rate: f64, quote: Quote| (rate + shift(rate, f64::from(quote.years))).max(rate.min(0.0));
    let deduction = pension.calculated.deduction_bp * BASIS_POINT;
    let deducted = Curve::from_moved_quotes(quotes, |quote| moved(quote.rate - deduction, quote))?;
    Some(Discounting {
        assets: Curve::from_moved_quotes(quotes, |quote| moved(quote.rate, quote))?,
        obligations: pension_curve(&deducted, ultimate_rate, &pension.curve),
    })
}

/// The quotes move up and down, by the table's basis points and by its share of `|quote|`.
pub(crate) fn rate_moves(
    flows: &[&PensionFlow],
    quotes: &[Quote],
    ultimate_rate: f64,
    pension: &parameters::Pension,
) -> Option<Vec<RateMove>> {
    let table = &pension.calculated;
    let absolute = |years| interpolate(&table.move_tenors_years, &table.moves_bp, years) * BASIS_POINT;
    let relative = |rate: f64, years| {
        interpolate(&table.move_tenors_years, &table.moves_percent, years) * PERCENT * rate.abs()
    };
    let base = discounting(quotes, ultimate_rate, pension, |_, _| 0.0)?;
    let effect_of = |name, shift: &dyn Fn(f64, f64) -> f64| {
        Some(base.moved_to(&discounting(quotes, ultimate_rate, pension, shift)?, name, flows))
    };
    Some(vec![
        effect_of(phrase::rate_move::UP_ABSOLUTE, &|_, years| absolute(years))?,
        effect_of(phrase::rate_move::UP_RELATIVE, &|rate, years| relative(rate, years))?,
        effect_of(phrase::rate_move::DOWN_ABSOLUTE, &|_, years| -absolute(years))?,
        effect_of(phrase::rate_move::DOWN_RELATIVE, &|rate, years| -relative(rate, years))?,
    ])
}

fn spread(bonds: &[Bond], parameters: &parameters::Calculated) -> Stress {
    let loss = |bond: &Bond| bond.amount * spread_share(bond.first_band_percent, bond.duration, parameters);
    let basis = if bonds.is_empty() {
        Basis::NoRows
    } else {
        Basis::Exposure(sum(bonds.iter().map(|bond| bond.amount)))
    };
    Stress { factor: RiskFactor::Credit, amount: sum(bonds.iter().map(loss)), basis }
}

/// The share of a bond's value that is lost: so much for each year of duration, band by band.
fn spread_share(first_band_percent: f64, duration: f64, parameters: &parameters::Calculated) -> f64 {
    let [first_end, second_end] = parameters.band_ends_years;
    let [second, third] = parameters.later_band_spreads_percent;
    let years_past = |start: f64, end: f64| (duration.min(end) - start).max(0.0);
    let percent = first_band_percent * years_past(0.0, first_end)
        + second * years_past(first_end, second_end)
        + third * years_past(second_end, f64::MAX);
    (percent * PERCENT).min(1.0)
}

/// `15 % · √(Σ excess²)`, where an issuer's excess is its exposure above 5 % of all holdings.
/// Covered bonds count at a quarter.
fn concentration(items: &Items, parameters: &parameters::Calculated) -> Stress {
    let mut by_issuer = BTreeMap::new();
    for row in items.of(&HOLDINGS).filter(|row| !row.is_in(PensionCategory::Exempt)) {
        let weight = if row.is_in(PensionCategory::CoveredBond) {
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
    let amount = parameters.concentration_charge_percent * PERCENT * combine(&excesses, &Correlations::NONE);
    let basis = if by_issuer.is_empty() { Basis::NoRows } else { Basis::Exposure(sum(excesses)) };
    Stress { factor: RiskFactor::Concentration, amount, basis }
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
