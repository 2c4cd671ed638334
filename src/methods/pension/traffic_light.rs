//! The traffic light for occupational pension firms, as proposed in dnr 15-17483.
//!
//! ```text
//! requirement = the financial and the insurance risks, combined (§2.6)
//! ratio       = capital buffer / requirement, which is red below 1
//! ```

use super::combination::{RiskFactor, Stress};
use super::items::Items;
use super::rates::{Discounting, RateMove, pension_curve, rate_stress};
use crate::language::phrase;
use crate::methods::curve::Curve;
use crate::methods::numerics::{at_least_zero, interpolate, sum};
use crate::model::PensionItem::*;
use crate::model::{Grade, PensionFlow, Quote};
use crate::parameters::{self, BASIS_POINT, PERCENT, Parameters};

#[derive(Clone, Debug)]
pub(crate) struct TrafficLight {
    /// Its two parts are the financial and the insurance risks.
    pub requirement: Stress,
    pub rate_moves: Vec<RateMove>,
    pub capital_buffer: f64,
    pub ratio: f64,
}

impl TrafficLight {
    pub fn is_red(&self) -> bool {
        Self::is_red_at(self.ratio)
    }

    pub fn is_red_at(ratio: f64) -> bool {
        ratio < 1.0
    }
}

pub(crate) struct CreditRow {
    pub amount: f64,
    pub duration: f64,
    pub rating: Option<Grade>,
}

pub(crate) fn traffic_light(
    items: &Items,
    credit_rows: &[CreditRow],
    rate_moves: Vec<RateMove>,
    all_parameters: &Parameters,
) -> TrafficLight {
    let parameters = &all_parameters.traffic_light;
    let [developed, emerging, frontier, unlisted] = parameters.equities_percent;
    let equities = [
        (DevelopedMarketEquities, developed),
        (EmergingMarketEquities, emerging),
        (FrontierMarketEquities, frontier),
        (UnlistedEquities, unlisted),
    ];
    let credit_loss = sum(credit_rows.iter().map(|row| credit_loss(row, parameters)));
    let financial = vec![
        items.stressed(RiskFactor::Equity, &equities),
        rate_stress(&rate_moves),
        items.charge(RiskFactor::Credit, &[CreditExposure], credit_loss),
        items.stressed(RiskFactor::Property, &[(Property, parameters.property_percent)]),
        items.currency(&all_parameters.pension_risk),
    ];

    // Lapse (§2.5.1) is 20 % · (J15 + 0.75 % · J16 + J17 + J18), and unit-linked (§2.5.2) is max(0, −PVFP).
    let lapse = parameters.lapse_percent;
    let lapse_items =
        [(J15, lapse), (J16, lapse * parameters.lapse_j16_percent * PERCENT), (J17, lapse), (J18, lapse)];
    let mut insurance = items.insurance();
    insurance.push(items.stressed(RiskFactor::Lapse, &lapse_items));
    insurance.push(items.charge(
        RiskFactor::UnitLinked,
        &[StressedPvfp],
        at_least_zero(-items.total(&[StressedPvfp])),
    ));

    let both = vec![
        Stress::combined(RiskFactor::Financial, financial, &parameters.financial_correlations),
        Stress::combined(RiskFactor::Insurance, insurance, &parameters.insurance_correlations),
    ];
    let requirement = Stress::combined(RiskFactor::All, both, &parameters.overall_correlations);
    let capital_buffer = items.total(&[CapitalBuffer]);
    TrafficLight { ratio: capital_buffer / requirement.amount, requirement, rate_moves, capital_buffer }
}

/// `exposure · min(1, duration · stress)` (§2.4). A rating below B counts as none.
fn credit_loss(row: &CreditRow, parameters: &parameters::TrafficLight) -> f64 {
    let [aaa, aa, a, bbb, bb, b, unrated] = parameters.credit_percent;
    let stress_percent = match row.rating {
        Some(Grade::Aaa) => aaa,
        Some(Grade::Aa) => aa,
        Some(Grade::A) => a,
        Some(Grade::Bbb) => bbb,
        Some(Grade::Bb) => bb,
        Some(Grade::B) => b,
        Some(Grade::BelowB) | None => unrated,
    };
    row.amount * (row.duration * stress_percent * PERCENT).min(1.0)
}

/// The four rows of tables 1 and 2 (§2.2). A relative move is a share of `|rate|`. `None` if no curve fits.
pub(crate) fn rate_moves(
    flows: &[&PensionFlow],
    quotes: &[Quote],
    parameters: &Parameters,
) -> Option<Vec<RateMove>> {
    let tables = &parameters.traffic_light;
    let size = |row: &[f64], years| interpolate(&tables.move_tenors_years, row, years);
    let base = discounting(quotes, parameters, |_, _| 0.0)?;
    let absolute = |name, row: &[f64]| {
        let moved = discounting(quotes, parameters, |_, years| size(row, years) * BASIS_POINT)?;
        Some(base.moved_to(&moved, name, flows))
    };
    let relative = |name, row: &[f64]| {
        let moved = discounting(quotes, parameters, |rate, years| size(row, years) * (PERCENT * rate.abs()))?;
        Some(base.moved_to(&moved, name, flows))
    };
    Some(vec![
        absolute(phrase::rate_move::PARALLEL_ABSOLUTE, &tables.parallel_bp)?,
        relative(phrase::rate_move::PARALLEL_RELATIVE, &tables.parallel_percent)?,
        absolute(phrase::rate_move::TWIST_ABSOLUTE, &tables.twist_bp)?,
        relative(phrase::rate_move::TWIST_RELATIVE, &tables.twist_percent)?,
    ])
}

/// Both sides use the pension curve from `quote + shift − 35 bp`. The ultimate rate moves as a ten-year rate does.
fn discounting(
    quotes: &[Quote],
    all_parameters: &Parameters,
    shift: impl Fn(f64, f64) -> f64,
) -> Option<Discounting> {
    let parameters = &all_parameters.traffic_light;
    let deduction = parameters.deduction_bp * BASIS_POINT;
    let market = Curve::from_moved_quotes(quotes, |quote| {
        quote.rate + shift(quote.rate, f64::from(quote.years)) - deduction
    })?;
    let ultimate_rate = parameters.ultimate_rate_percent * PERCENT;
    let moved_ultimate_rate = ultimate_rate + shift(ultimate_rate, parameters.ultimate_rate_moves_as_years);
    let curve = pension_curve(&market, moved_ultimate_rate, &all_parameters.pension_risk.curve);
    Some(Discounting { assets: curve.clone(), obligations: curve })
}
