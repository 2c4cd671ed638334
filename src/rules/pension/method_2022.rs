//! Sorts the rows by foundation, and validates what each one's route needs.

use std::collections::BTreeMap;

use super::calculated;
use super::owner::Owner;
use crate::methods::numerics::sum;
use crate::methods::pension::method_2022::{
    Foundation, HOLDINGS, Route, allows_flat_rate, flat_rate, flat_rate_obligations,
};
use crate::model::PensionItem::{self, *};
use crate::model::{Category, Column, Message, PensionFlow, PensionRow, SheetKind, folded, message};
use crate::rules::context::{Context, all_tried};

const USED_BESIDE_HOLDINGS: [PensionItem; 10] = [
    ShareOfObligations,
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

pub(super) fn assess(context: &mut Context) -> Option<Vec<Foundation>> {
    let flat_rates = &context.parameters.pension_risk.flat_rate;
    let owners = by_foundation(context);
    let all_obligations = sum(owners.iter().filter_map(|(owner, _)| {
        Some(owner.items.share() * flat_rate_obligations(&owner.items, flat_rates)?)
    }));
    all_tried(owners.iter().map(|(owner, flows)| {
        if owner.items.amount(ShareOfObligations).is_some() {
            owner.single(context, ShareOfObligations);
        }
        Some(foundation(context, owner, flows, all_obligations)?.by_share(owner.items.share()))
    }))
}

fn by_foundation<'a>(context: &mut Context<'a>) -> Vec<(Owner<'a>, Vec<&'a PensionFlow>)> {
    #[derive(Default)]
    struct FoundationInputs<'a> {
        name: String,
        rows: Vec<&'a PensionRow>,
        flows: Vec<&'a PensionFlow>,
    }
    let submission = context.submission;
    let mut by_name: BTreeMap<String, FoundationInputs> = BTreeMap::new();
    for row in &submission.pension_rows {
        if let Some(name) = context.findings.require(&row.foundation, Column::Foundation) {
            by_name
                .entry(folded(&name))
                .or_insert(FoundationInputs { name, ..FoundationInputs::default() })
                .rows
                .push(row);
        }
    }
    for flow in &submission.pension_flows {
        if let Some(gathered) = flow.foundation.get().and_then(|name| by_name.get_mut(&folded(&name))) {
            gathered.flows.push(flow);
        }
    }
    let sheet = submission.place_of(SheetKind::PensionRisk);
    by_name
        .into_values()
        .map(|FoundationInputs { name, rows, flows }| (Owner::new(context, name, rows, &sheet), flows))
        .collect()
}

fn foundation(
    context: &mut Context,
    owner: &Owner,
    flows: &[&PensionFlow],
    all_obligations: f64,
) -> Option<Foundation> {
    owner.warn_of_unused(context, "2022", |item| {
        HOLDINGS.contains(&item) || USED_BESIDE_HOLDINGS.contains(&item)
    });
    let name = owner.name.clone();
    let assets = owner.items.total(&HOLDINGS);
    if let Some(insured) =
        owner.items.rows.iter().find(|row| row.category.get().is_some_and(Category::is_insured))
    {
        let place = &insured.category.place;
        context.report(if assets > 0.0 {
            message::InsuredWithAssets { name: name.as_str() }.at(place)
        } else {
            message::FoundationOutOfScope { name: name.as_str() }.at(place)
        });
        return Some(Foundation {
            name,
            route: Route::OutOfScope,
            share: 1.0,
            assets: 0.0,
            obligations: 0.0,
            requirement: 0.0,
        });
    }
    if owner.items.amount(ReportedRequirement).is_some() {
        let obligations = owner.required(context, Obligations)?;
        let requirement = owner.single(context, ReportedRequirement)?;
        return Some(Foundation {
            name,
            route: Route::Reported,
            share: 1.0,
            assets,
            obligations,
            requirement,
        });
    }
    if !flows.is_empty() {
        let obligations = owner.required(context, Obligations);
        let (stress, moves) = calculated::requirement(context, owner, flows)?;
        let requirement = stress.amount;
        return Some(Foundation {
            name,
            route: Route::Calculated(stress, moves),
            share: 1.0,
            assets,
            obligations: obligations?,
            requirement,
        });
    }
    let parameters = &context.parameters.pension_risk.flat_rate;
    let obligations =
        flat_rate_obligations(&owner.items, parameters).or_else(|| owner.required(context, Obligations))?;
    if !allows_flat_rate(
        owner.items.share() * obligations,
        all_obligations,
        context.submission.cover.level(),
        parameters,
    ) {
        context.report(message::FlatRateNotAllowed { name: name.as_str() }.at(&owner.place));
    }
    let requirement = flat_rate(assets, obligations, parameters);
    Some(Foundation { name, route: Route::FlatRate, share: 1.0, assets, obligations, requirement })
}
