//! The traffic light for occupational pension firms, as proposed in dnr 15-17483.

use super::items::Items;
use super::rates::{Discounting, RateMove, pension_curve, worst};
use crate::language::phrase;
use crate::model::PensionItem::{self, *};
use crate::model::{Category, Code, Column, Currency, Grade, PensionFlow, Place, SheetKind};
use crate::rules::aggregation::{Charge, Risk};
use crate::rules::context::Context;
use crate::rules::numerics::{at_least_zero, interpolate, sum};
use crate::rules::parameters::{BASIS_POINT, PERCENT};
use crate::rules::readings::Reading;

const EQUITIES: [PensionItem; 4] =
    [DevelopedMarketEquities, EmergingMarketEquities, FrontierMarketEquities, UnlistedEquities];

#[derive(Clone, Debug)]
pub(crate) struct TrafficLight {
    /// Its two parts are the financial and the insurance risks.
    pub requirement: Charge,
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

pub(in crate::rules) fn assess(context: &mut Context) -> Option<TrafficLight> {
    let (submission, parameters) = (context.submission, &context.parameters.traffic_light);
    let sheet = submission.filled.get(&SheetKind::TrafficLight)?;
    let items = Items::whole_sheet(context, &submission.traffic_light_rows, sheet);
    items.warn_of_unused(context, "2016", |item| item.belongs_on(SheetKind::TrafficLight));
    items.warn_without_mortality(context);
    context.rely_on(&[Reading::TrafficLightCurve, Reading::TrafficLightRates]);
    let capital_buffer = items.required(context, CapitalBuffer);
    let (credit, currency) = (credit(context, &items), items.currency(context));
    let rate_moves = rate_moves(context, sheet)?;

    let financial = vec![
        items.stressed(
            Risk::Equity,
            &EQUITIES.into_iter().zip(parameters.equities_percent).collect::<Vec<_>>(),
        ),
        worst(&rate_moves),
        credit,
        items.stressed(Risk::Property, &[(Property, parameters.property_percent)]),
        currency,
    ];
    let lapse = parameters.lapse_percent;
    let mut insurance = items.insurance();
    insurance.extend([
        items.stressed(
            Risk::Lapse,
            &[
                (J15, lapse),
                (J16, lapse * parameters.lapse_j16_percent * PERCENT),
                (J17, lapse),
                (J18, lapse),
            ],
        ),
        items.charge(Risk::UnitLinked, &[StressedPvfp], at_least_zero(-items.total(&[StressedPvfp]))),
    ]);
    let both = vec![
        Charge::combined(Risk::Financial, financial, &parameters.financial_correlations),
        Charge::combined(Risk::Insurance, insurance, &parameters.insurance_correlations),
    ];
    let (requirement, capital_buffer) =
        (Charge::combined(Risk::All, both, &parameters.overall_correlations), capital_buffer?);
    if requirement.amount == 0.0 {
        context.report(Code::NothingToMeasure.at(sheet).naming("input", Column::Amount));
    }
    Some(TrafficLight { ratio: capital_buffer / requirement.amount, requirement, rate_moves, capital_buffer })
}

fn rate_moves(context: &mut Context, sheet: &Place) -> Option<Vec<RateMove>> {
    let (submission, parameters) = (context.submission, &context.parameters.traffic_light);
    let blend = &context.parameters.pension_risk.curve;
    let flows: Vec<&PensionFlow> =
        submission.pension_flows.iter().filter(|flow| flow.foundation.is_blank()).collect();
    if flows.is_empty() && !context.has_errors_on(SheetKind::PensionFlows) {
        context.report(Code::MissingSheet.at(sheet).naming("sheet", SheetKind::PensionFlows));
    }
    let row = context.market_row(Currency::SEK, sheet)?;
    let mut discounting = |table: Option<(&[f64], bool)>| {
        let moved = |rate: f64, years: f64| {
            let Some((sizes, is_relative)) = table else { return rate };
            rate + interpolate(&parameters.move_tenors_years, sizes, years)
                * if is_relative { PERCENT * rate.abs() } else { BASIS_POINT }
        };
        let market = context.curve(row, |quote| {
            moved(quote.rate, f64::from(quote.years)) - parameters.deduction_bp * BASIS_POINT
        })?;
        let ultimate =
            moved(parameters.ultimate_rate_percent * PERCENT, parameters.ultimate_rate_moves_as_years);
        let curve = pension_curve(&market, ultimate, blend);
        Some(Discounting { assets: curve.clone(), obligations: curve })
    };
    let base = discounting(None)?;
    let moves = [
        (phrase::rate_move::PARALLEL_ABSOLUTE, &parameters.parallel_bp, false),
        (phrase::rate_move::PARALLEL_RELATIVE, &parameters.parallel_percent, true),
        (phrase::rate_move::TWIST_ABSOLUTE, &parameters.twist_bp, false),
        (phrase::rate_move::TWIST_RELATIVE, &parameters.twist_percent, true),
    ];
    moves
        .into_iter()
        .map(|(name, sizes, is_relative)| {
            Some(base.moved_to(&discounting(Some((sizes, is_relative)))?, name, &flows))
        })
        .collect()
}

fn credit(context: &mut Context, items: &Items) -> Charge {
    let stresses = context.parameters.traffic_light.credit_percent;
    let losses = items.of(&[CreditExposure]).filter_map(|row| {
        // The table ends with one stress for the unrated, which also serves below B.
        let grade =
            if let Some(Category::Rating(grade)) = row.category.get() { grade } else { Grade::BelowB };
        context.rely_on(&[Reading::TrafficLightCredit]);
        let duration = context.findings.require(&row.duration, Column::Duration)?;
        Some(row.amount * (duration * stresses[grade as usize] * PERCENT).min(1.0))
    });
    items.charge(Risk::Credit, &[CreditExposure], sum(losses))
}
