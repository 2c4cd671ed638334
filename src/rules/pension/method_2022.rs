//! Pension risk foundation by foundation (dnr 22-962).

use std::collections::BTreeMap;

use super::calculated::{self, HOLDINGS};
use super::items::Items;
use super::rates::RateMove;
use super::{Detail, PensionRisk};
use crate::model::PensionItem::{self, *};
use crate::model::{Category, Code, Column, Level, PensionFlow, PensionRow, SheetKind, folded};
use crate::rules::aggregation::Charge;
use crate::rules::context::{Context, all_tried};
use crate::rules::numerics::{at_least_zero, sum};
use crate::rules::parameters::PERCENT;

const USED_BESIDE_HOLDINGS: [PensionItem; 9] = [
    Obligations,
    AccountingObligations,
    OwnShares,
    CurrencyExposure,
    MortalityRisk,
    MorbidityRisk,
    ExpenseRisk,
    ReportedRequirement,
    UltimateForwardRate,
];

/// Where a foundation's requirement comes from.
#[derive(Clone, Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Route {
    Reported,
    Calculated(Charge, Vec<RateMove>),
    FlatRate,
    OutOfScope,
}

/// Kronor. A foundation that is out of scope has only zeros.
#[derive(Clone, Debug)]
pub(crate) struct Foundation {
    pub name: String,
    pub route: Route,
    pub assets: f64,
    pub obligations: f64,
    pub requirement: f64,
}

impl Foundation {
    pub fn capital_base(&self) -> f64 {
        self.assets - self.obligations
    }

    /// One foundation's surplus does not cover another's shortfall.
    pub fn shortfall(&self) -> f64 {
        at_least_zero(self.requirement - self.capital_base())
    }
}

pub(super) fn assess(context: &mut Context) -> Option<PensionRisk> {
    let (submission, sheet) = (context.submission, context.submission.place_of(SheetKind::PensionRisk));
    let mut grouped: BTreeMap<String, (String, Vec<&PensionRow>, Vec<&PensionFlow>)> = BTreeMap::new();
    for row in &submission.pension_rows {
        if let Some(name) = context.findings.require(&row.foundation, Column::Foundation) {
            grouped.entry(folded(&name)).or_insert((name, Vec::new(), Vec::new())).1.push(row);
        }
    }
    for flow in &submission.pension_flows {
        if let Some((.., flows)) = flow.foundation.get().and_then(|name| grouped.get_mut(&folded(&name))) {
            flows.push(flow);
        }
    }
    let grouped: Vec<_> = grouped
        .into_values()
        .map(|(name, rows, flows)| (Items::new(context, name, rows, &sheet), flows))
        .collect();
    let all_obligations = sum(grouped.iter().filter_map(|(items, _)| flat_rate_obligations(context, items)));
    let foundations =
        all_tried(grouped.iter().map(|(items, flows)| foundation(context, items, flows, all_obligations)))?;
    Some(PensionRisk {
        requirement: sum(foundations.iter().map(|foundation| foundation.requirement)),
        capital_base: sum(foundations.iter().map(Foundation::capital_base)),
        total: sum(foundations.iter().map(Foundation::shortfall)),
        detail: Detail::Foundations(foundations),
    })
}

/// The IAS 19 value, scaled up, may stand in for the flat rate only (§5.2).
fn flat_rate_obligations(context: &Context, items: &Items) -> Option<f64> {
    let factor = context.parameters.pension_risk.flat_rate.accounting_obligations_factor;
    items.amount(Obligations).or(items.amount(AccountingObligations).map(|amount| factor * amount))
}

fn foundation(
    context: &mut Context,
    items: &Items,
    flows: &[&PensionFlow],
    all_obligations: f64,
) -> Option<Foundation> {
    items.warn_of_unused(context, "2022", |item| {
        HOLDINGS.contains(&item) || USED_BESIDE_HOLDINGS.contains(&item)
    });
    let (name, assets) = (items.name.clone(), items.total(&HOLDINGS));
    if let Some(insured) = items.rows.iter().find(|row| row.category.get().is_some_and(Category::is_insured))
    {
        let code = if assets > 0.0 { Code::InsuredWithAssets } else { Code::FoundationOutOfScope };
        context.report(code.at(&insured.category.place).with("name", name.as_str()));
        return Some(Foundation {
            name,
            route: Route::OutOfScope,
            assets: 0.0,
            obligations: 0.0,
            requirement: 0.0,
        });
    }
    let (route, obligations, requirement) = if items.amount(ReportedRequirement).is_some() {
        (Route::Reported, items.required(context, Obligations)?, items.single(context, ReportedRequirement)?)
    } else if !flows.is_empty() {
        let obligations = items.required(context, Obligations);
        let (charge, moves) = calculated::requirement(context, items, flows)?;
        let requirement = charge.amount;
        (Route::Calculated(charge, moves), obligations?, requirement)
    } else {
        let obligations =
            flat_rate_obligations(context, items).or_else(|| items.required(context, Obligations))?;
        let rates = &context.parameters.pension_risk.flat_rate;
        let limit_percent = if context.submission.cover.level() == Level::Solo {
            rates.solo_limit_percent
        } else {
            rates.group_limit_percent
        };
        if obligations >= rates.limit_kronor && obligations >= limit_percent * PERCENT * all_obligations {
            context.report(Code::FlatRateNotAllowed.at(&items.place).with("name", name.as_str()));
        }
        (
            Route::FlatRate,
            obligations,
            (rates.assets_percent * assets + rates.obligations_percent * obligations) * PERCENT,
        )
    };
    Some(Foundation { name, route, assets, obligations, requirement })
}
