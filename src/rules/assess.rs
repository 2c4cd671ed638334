//! Runs every rule on one submission.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::context::Context;
use super::{Figures, Workings, consistency, mortgage_floor, pension};
use crate::model::{AddOn, Code, Findings, Market, MarketRow, Risk, SheetKind, Submission};
use crate::parameters::Parameters;

pub(crate) struct Inputs<'a> {
    pub submission: &'a Submission,
    pub date: NaiveDate,
    pub parameters: &'a Parameters,
    /// Without it, the rules find what they can and give no figures.
    pub market: Option<&'a Market>,
}

/// Adds to the reader's `findings`. There are figures only if there is no error.
pub(crate) fn assess(inputs: &Inputs, findings: &mut Findings) -> (Option<Figures>, Vec<MarketRow>) {
    let mut context = Context::new(inputs.submission, inputs.parameters, inputs.date, inputs.market);
    context.findings = std::mem::take(findings);
    consistency::check(&mut context);
    let mut workings = BTreeMap::new();
    for risk in Risk::all() {
        if let Some(assessed) = Workings::of(risk, &mut context) {
            workings.insert(risk, assessed);
        }
    }
    let figures = Figures {
        add_on: AddOn::of(|risk| workings.get(&risk).map(Workings::charge)),
        workings,
        traffic_light: pension::traffic_light(&mut context),
        mortgage_floor: mortgage_floor::assess(&mut context),
        readings: std::mem::take(&mut context.readings),
    };
    *findings = context.findings;
    if !findings.has_errors() {
        if !has_sheets_to_assess(inputs) || inputs.market.is_some() && figures.headlines().next().is_none() {
            findings.push(Code::NoAmounts.finding());
        } else if !figures.headlines().all(f64::is_finite) {
            findings.push(Code::NoFiniteResult.finding());
        }
    }
    let is_complete = inputs.market.is_some() && !findings.has_errors();
    (is_complete.then_some(figures), context.rows_used.into_values().cloned().collect())
}

/// Can be told without market data, unlike whether there are figures.
fn has_sheets_to_assess(Inputs { submission, parameters, .. }: &Inputs) -> bool {
    let is_assessed = |sheet: &SheetKind| match sheet {
        SheetKind::OptionSurvey | SheetKind::PensionFlows => false,
        SheetKind::BasisSurvey | SheetKind::CreditSpread | SheetKind::NonPerforming => {
            parameters.market_risk.method.is_from_2020()
        }
        _ => true,
    };
    !submission.currency_sheets.is_empty() || submission.filled.keys().any(is_assessed)
}
