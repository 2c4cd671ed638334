//! Validates what the pension method of 2014 needs.

use super::owner::{Owner, refuse_category};
use crate::language::phrase;
use crate::methods::pension::method_2014::{Pooled, RATE_CATEGORIES, RateRow, SpreadRow, pooled};
use crate::model::PensionItem::{self, *};
use crate::model::{Category, Column, Message, Named, PensionRow, Risk, SheetKind, message};
use crate::rules::context::Context;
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

pub(super) fn assess(context: &mut Context) -> Option<Pooled> {
    let submission = context.submission;
    let all =
        Owner::whole_sheet(context, &submission.pension_rows, &submission.place_of(SheetKind::PensionRisk));
    context.note_consultation_text(Risk::Pension);
    context.rely_on(&[Reading::FoundationsTogether, Reading::PensionRates]);
    all.warn_of_unused(context, "2014", |item| USED.contains(&item));
    all.warn_without_mortality(context);
    if let Some(flow) = submission.pension_flows.iter().find(|flow| !flow.foundation.is_blank()) {
        context.report(
            message::UnusedItem { method: "2014", item: Named(SheetKind::PensionFlows) }
                .at(&flow.foundation.place),
        );
    }
    if let Some(row) =
        all.items.of(&[DeductedNetAsset]).next().filter(|_| all.items.total(&[DeductedNetAsset]) < 0.0)
    {
        context.report(message::NetAssetBelowZero.at(&row.place));
    }
    let has_obligations = all.required(context, Obligations).is_some();
    let rate_rows: Vec<RateRow> = all
        .items
        .of(&[InterestBearingAssets, Obligations])
        .filter_map(|row| rate_row(context, row))
        .collect();
    let spread_rows: Vec<SpreadRow> =
        all.items.of(&USED).filter_map(|row| spread_row(context, row)).collect();
    all.require_currencies(context);
    has_obligations.then(|| pooled(&all.items, &rate_rows, &spread_rows, &context.parameters.pension_risk))
}

fn rate_row(context: &mut Context, row: &PensionRow) -> Option<RateRow> {
    let mut categories = RATE_CATEGORIES.into_iter().map(|(category, _)| category);
    let category = categories.find(|known| row.category.get() == Some(Category::Named(*known)));
    if category.is_none() {
        refuse_category(context, row, phrase::pension::RATE_CATEGORIES);
    }
    let duration = context.findings.require(&row.duration, Column::Duration)?;
    Some(RateRow { item: row.item, category: category?, amount: row.amount, duration })
}

fn spread_row(context: &mut Context, row: &PensionRow) -> Option<SpreadRow> {
    let spread = row.spread.get()?;
    let duration = context.findings.require(&row.duration, Column::Duration)?;
    Some(SpreadRow { amount: row.amount, duration, spread })
}
