//! Validates what the traffic light for occupational pension firms needs.

use super::owner::Owner;
use crate::methods::pension::traffic_light::{CreditRow, TrafficLight, rate_moves, traffic_light};
use crate::model::{
    Category, Column, Currency, Message, Named, PensionFlow, PensionItem, PensionRow, SheetKind, message,
};
use crate::rules::context::Context;
use crate::rules::readings::Reading;

pub(in crate::rules) fn assess(context: &mut Context) -> Option<TrafficLight> {
    let submission = context.submission;
    let sheet = submission.filled.get(&SheetKind::TrafficLight)?;
    let firm = Owner::whole_sheet(context, &submission.traffic_light_rows, sheet);
    firm.warn_of_unused(context, "2016", |item| item.belongs_on(SheetKind::TrafficLight));
    firm.warn_without_mortality(context);
    context.rely_on(&[Reading::TrafficLightCurve, Reading::TrafficLightRates]);
    let has_buffer = firm.required(context, PensionItem::CapitalBuffer).is_some();
    let credit_rows: Vec<CreditRow> =
        firm.items.of(&[PensionItem::CreditExposure]).filter_map(|row| credit_row(context, row)).collect();
    firm.require_currencies(context);

    let flows: Vec<&PensionFlow> =
        submission.pension_flows.iter().filter(|flow| flow.foundation.is_blank()).collect();
    if flows.is_empty() && !context.has_errors_on(SheetKind::PensionFlows) {
        context.report(message::MissingSheet { sheet: Named(SheetKind::PensionFlows) }.at(sheet));
    }
    let market = context.market_row(Currency::SEK, sheet)?;
    let moves = context.built_from(market, rate_moves(&flows, &market.quotes, context.parameters))?;
    if !has_buffer {
        return None;
    }
    let light = traffic_light(&firm.items, &credit_rows, moves, context.parameters);
    if light.requirement.amount == 0.0 {
        context.report(message::NothingToMeasure { input: Named(Column::Amount) }.at(sheet));
    }
    Some(light)
}

fn credit_row(context: &mut Context, row: &PensionRow) -> Option<CreditRow> {
    context.rely_on(&[Reading::TrafficLightCredit]);
    let rating = match row.category.get() {
        Some(Category::Rating(grade)) => Some(grade),
        _ => None,
    };
    let duration = context.findings.require(&row.duration, Column::Duration)?;
    Some(CreditRow { amount: row.amount, duration, rating })
}
