//! The traffic light for banks' pension foundations, all together (dnr 14-14414 §4.4).
//!
//! ```text
//! requirement  = 1.2 · (combined stresses + risk margin), where the margin is by default 5 % of obligations
//! capital base = deducted net asset + actuarial adjustment − own shares
//! add-on       = max(0, requirement − capital base)
//! ```

use super::combination::{Basis, RiskFactor, Stress};
use super::items::Items;
use super::rates::RateMove;
use crate::language::phrase;
use crate::methods::numerics::{at_least_zero, exp_minus_one, sum};
use crate::model::PensionCategory;
use crate::model::PensionItem::{self, *};
use crate::parameters::{self, BASIS_POINT, PERCENT};

pub(crate) const RATE_CATEGORIES: [(PensionCategory, RiskFactor); 4] = [
    (PensionCategory::SekNominal, RiskFactor::NominalRates),
    (PensionCategory::SekReal, RiskFactor::RealRates),
    (PensionCategory::Eur, RiskFactor::EuroRates),
    (PensionCategory::OtherCurrencies, RiskFactor::OtherRates),
];

/// Interest-bearing assets or obligations.
pub(crate) struct RateRow {
    pub item: PensionItem,
    pub category: PensionCategory,
    pub amount: f64,
    pub duration: f64,
}

/// A row with a credit spread.
pub(crate) struct SpreadRow {
    pub amount: f64,
    pub duration: f64,
    pub spread: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Pooled {
    pub combined: Stress,
    pub rate_moves: Vec<RateMove>,
    pub risk_margin: f64,
    pub scaling: f64,
    pub requirement: f64,
    /// The parts of the capital base that have rows, with their signs.
    pub capital: Vec<(PensionItem, f64)>,
    pub capital_base: f64,
    pub add_on: f64,
}

pub(crate) fn pooled(
    items: &Items,
    rate_rows: &[RateRow],
    spread_rows: &[SpreadRow],
    pension: &parameters::Pension,
) -> Pooled {
    let parameters = &pension.method_2014;
    let (mut stresses, rate_moves) = rates(rate_rows, parameters);
    let equities = [
        (SwedishEquities, parameters.swedish_equities_percent),
        (ForeignEquities, parameters.foreign_equities_percent),
        (ForeignEquitiesWithCurrencyRisk, parameters.foreign_equities_with_currency_risk_percent),
    ];
    stresses.extend([
        items.stressed(RiskFactor::Equity, &equities),
        items.stressed(RiskFactor::Property, &[(Property, parameters.property_percent)]),
        credit(spread_rows, parameters),
        items.currency(pension),
        items.supplied(RiskFactor::Mortality, MortalityRisk),
        items.supplied(RiskFactor::Morbidity, MorbidityRisk),
    ]);
    let combined = Stress::combined(RiskFactor::All, stresses, &parameters.correlations);
    let default_margin = items.total(&[Obligations]) * parameters.risk_margin_percent * PERCENT;
    let risk_margin = items.amount(RiskMargin).unwrap_or(default_margin);
    let requirement = parameters.scaling * (combined.amount + risk_margin);

    let mut capital = Vec::new();
    for (item, sign) in [(DeductedNetAsset, 1.0), (ActuarialAdjustment, 1.0), (OwnShares, -1.0)] {
        if let Some(amount) = items.amount(item) {
            // A deficit is deducted from nothing, so it gives nothing back (§4.4.2.3).
            let amount = if item == DeductedNetAsset { at_least_zero(amount) } else { amount };
            capital.push((item, sign * amount));
        }
    }
    let capital_base = sum(capital.iter().map(|(_, amount)| *amount));
    let add_on = at_least_zero(requirement - capital_base);
    Pooled {
        combined,
        rate_moves,
        risk_margin,
        scaling: parameters.scaling,
        requirement,
        capital,
        capital_base,
        add_on,
    }
}

/// All rates move the way that gives the larger net loss. Each category's stress is its own net loss, or 0.
fn rates(rows: &[RateRow], parameters: &parameters::Pension2014) -> (Vec<Stress>, Vec<RateMove>) {
    let up = moved(rows.iter(), true, parameters);
    let down = moved(rows.iter(), false, parameters);
    let is_worst_up = up.loss() >= down.loss();
    let mut stresses = Vec::new();
    for (category, factor) in RATE_CATEGORIES {
        let mut in_category = rows.iter().filter(|row| row.category == category);
        let amount = at_least_zero(moved(in_category.clone(), is_worst_up, parameters).loss());
        let basis = if in_category.next().is_some() { Basis::Given } else { Basis::NoRows };
        stresses.push(Stress { factor, amount, basis });
    }
    (stresses, vec![up, down])
}

/// Each row changes by `amount · (exp(−duration · shift) − 1)`. The shift is ±100 bp, or ±50 bp for real rates.
fn moved<'a>(
    rows: impl Iterator<Item = &'a RateRow>,
    is_up: bool,
    parameters: &parameters::Pension2014,
) -> RateMove {
    let name = if is_up { phrase::rate_move::UP } else { phrase::rate_move::DOWN };
    let mut result = RateMove { name, assets_change: 0.0, obligations_change: 0.0 };
    for row in rows {
        let size_bp = if row.category == PensionCategory::SekReal {
            parameters.real_rate_bp
        } else {
            parameters.nominal_rate_bp
        };
        let shift_bp = if is_up { size_bp } else { -size_bp };
        let change = row.amount * exp_minus_one(-row.duration * shift_bp * BASIS_POINT);
        if row.item == Obligations {
            result.obligations_change += change;
        } else {
            result.assets_change += change;
        }
    }
    result
}

/// The larger of `Σ amount · duration · spread` and `Σ amount · duration · 25 bp`.
fn credit(rows: &[SpreadRow], parameters: &parameters::Pension2014) -> Stress {
    let relative = sum(rows
        .iter()
        .map(|row| row.amount * row.duration * row.spread * parameters.spread_rise_percent * PERCENT));
    let absolute =
        sum(rows.iter().map(|row| row.amount * row.duration * parameters.least_spread_rise_bp * BASIS_POINT));
    let basis =
        if rows.is_empty() { Basis::NoRows } else { Basis::Exposure(sum(rows.iter().map(|row| row.amount))) };
    Stress { factor: RiskFactor::Credit, amount: f64::max(relative, absolute), basis }
}
