//! The traffic light for banks' pension foundations (dnr 14-14414 §4.4).

use super::items::{Items, refuse_category};
use super::rates::RateMove;
use super::{Detail, PensionRisk};
use crate::language::{Phrase, phrase};
use crate::model::PensionItem::{self, *};
use crate::model::{Category, Code, Column, PensionCategory, SheetKind};
use crate::rules::aggregation::{Basis, Charge, Risk};
use crate::rules::context::Context;
use crate::rules::numerics::{at_least_zero, sum};
use crate::rules::parameters::{BASIS_POINT, PERCENT};
use crate::rules::readings::Reading;

const USED: [PensionItem; 13] = [
    Obligations,
    InterestBearingAssets,
    Property,
    OwnShares,
    CurrencyExposure,
    MortalityRisk,
    MorbidityRisk,
    SwedishEquities,
    ForeignEquities,
    ForeignEquitiesWithCurrencyRisk,
    RiskMargin,
    DeductedNetAsset,
    ActuarialAdjustment,
];

const RATE_CATEGORIES: [(PensionCategory, Risk); 4] = [
    (PensionCategory::SekNominal, Risk::NominalRates),
    (PensionCategory::SekReal, Risk::RealRates),
    (PensionCategory::Eur, Risk::EuroRates),
    (PensionCategory::OtherCurrencies, Risk::OtherRates),
];

#[derive(Clone, Debug)]
pub(crate) struct Pooled {
    pub combined: Charge,
    pub rate_moves: Vec<RateMove>,
    pub risk_margin: f64,
    pub scaling: f64,
    /// The parts of the capital base that have rows, with their signs.
    pub capital: Vec<(PensionItem, f64)>,
}

pub(super) fn assess(context: &mut Context) -> Option<PensionRisk> {
    let (submission, parameters) = (context.submission, &context.parameters.pension_risk.method_2014);
    let items =
        Items::whole_sheet(context, &submission.pension_rows, &submission.place_of(SheetKind::PensionRisk));
    context.note_consultation_text(phrase::risk::PENSION_RISK);
    context.rely_on(&[Reading::FoundationsTogether, Reading::PensionRates]);
    items.warn_of_unused(context, "2014", |item| USED.contains(&item));
    items.warn_without_mortality(context);
    if let Some(flow) = submission.pension_flows.iter().find(|flow| !flow.foundation.is_blank()) {
        context.report(
            Code::UnusedItem
                .at(&flow.foundation.place)
                .with("method", "2014")
                .naming("item", SheetKind::PensionFlows),
        );
    }
    let obligations = items.required(context, Obligations);

    let (mut charges, rate_moves) = rates(context, &items);
    let equities = [
        (SwedishEquities, parameters.swedish_equities_percent),
        (ForeignEquities, parameters.foreign_equities_percent),
        (ForeignEquitiesWithCurrencyRisk, parameters.foreign_equities_with_currency_risk_percent),
    ];
    charges.extend([
        items.stressed(Risk::Equity, &equities),
        items.stressed(Risk::Property, &[(Property, parameters.property_percent)]),
        credit(context, &items),
        items.currency(context),
        items.supplied(Risk::Mortality, MortalityRisk),
        items.supplied(Risk::Morbidity, MorbidityRisk),
    ]);
    let combined = Charge::combined(Risk::All, charges, &parameters.correlations);
    let risk_margin =
        items.amount(RiskMargin).unwrap_or(obligations? * parameters.risk_margin_percent * PERCENT);
    let requirement = parameters.scaling * (combined.amount + risk_margin);

    let signed = [(DeductedNetAsset, 1.0), (ActuarialAdjustment, 1.0), (OwnShares, -1.0)];
    let capital: Vec<_> =
        signed.into_iter().filter_map(|(item, sign)| Some((item, sign * items.amount(item)?))).collect();
    let capital_base = sum(capital.iter().map(|(_, amount)| *amount));
    let pooled = Pooled { combined, rate_moves, risk_margin, scaling: parameters.scaling, capital };
    Some(PensionRisk {
        requirement,
        capital_base,
        total: at_least_zero(requirement - capital_base),
        detail: Detail::Pooled(Box::new(pooled)),
    })
}

/// All rates move one way: the one with the larger net loss over the four categories.
fn rates(context: &mut Context, items: &Items) -> (Vec<Charge>, Vec<RateMove>) {
    let parameters = &context.parameters.pension_risk.method_2014;
    let mut sensitive = Vec::new();
    for row in items.of(&[InterestBearingAssets, Obligations]) {
        let category = RATE_CATEGORIES
            .iter()
            .map(|(category, _)| *category)
            .find(|known| row.category.get() == Some(Category::Named(*known)));
        if category.is_none() {
            refuse_category(context, row, phrase::pension::RATE_CATEGORIES);
        }
        let duration = context.findings.require(&row.duration, Column::Duration);
        sensitive.extend(category.zip(duration).map(|(category, duration)| (row, category, duration)));
    }
    let moved = |(name, direction): (Phrase, f64), only: Option<PensionCategory>| {
        let change = |item| {
            let rows = sensitive
                .iter()
                .filter(|(row, category, _)| row.item == item && only.is_none_or(|only| only == *category));
            sum(rows.map(|(row, category, duration)| {
                let shift_bp = if *category == PensionCategory::SekReal {
                    parameters.real_rate_bp
                } else {
                    parameters.nominal_rate_bp
                };
                row.amount * (-duration * direction * shift_bp * BASIS_POINT).exp_m1()
            }))
        };
        RateMove {
            name,
            assets_change: change(InterestBearingAssets),
            obligations_change: change(Obligations),
        }
    };
    let (up, down) = ((phrase::rate_move::UP, 1.0), (phrase::rate_move::DOWN, -1.0));
    let worst = if moved(down, None).loss() > moved(up, None).loss() { down } else { up };
    let charge = |&(category, risk): &(PensionCategory, Risk)| {
        let basis =
            if sensitive.iter().any(|(_, own, _)| *own == category) { Basis::Given } else { Basis::NoRows };
        Charge { risk, amount: at_least_zero(moved(worst, Some(category)).loss()), basis }
    };
    (RATE_CATEGORIES.iter().map(charge).collect(), vec![moved(up, None), moved(down, None)])
}

/// The larger of a relative and an absolute rise in the spread, over the rows that have one.
fn credit(context: &mut Context, items: &Items) -> Charge {
    let parameters = &context.parameters.pension_risk.method_2014;
    let (mut exposure, mut relative, mut absolute) = (None, 0.0, 0.0);
    for (row, spread) in items.of(&USED).filter_map(|row| Some((row, row.spread.get()?))) {
        let Some(duration) = context.findings.require(&row.duration, Column::Duration) else { continue };
        *exposure.get_or_insert(0.0) += row.amount;
        relative += row.amount * duration * spread * parameters.spread_rise_percent * PERCENT;
        absolute += row.amount * duration * parameters.least_spread_rise_bp * BASIS_POINT;
    }
    Charge {
        risk: Risk::Credit,
        amount: f64::max(relative, absolute),
        basis: exposure.map_or(Basis::NoRows, Basis::Exposure),
    }
}
