//! Runs every rule on one submission.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::context::Context;
use super::sense::{self, Review};
use super::{Figures, Workings, consistency, detailed, mortgage_floor, pension};
use crate::model::{AddOn, Findings, Market, MarketRow, Message, Risk, SheetKind, Submission, message};
use crate::parameters::Parameters;

/// Reading, parameters and market data are apart, so that a submission can be valued under others than its own.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub submission: &'a Submission,
    pub date: NaiveDate,
    pub parameters: &'a Parameters,
    /// Without it, the rules find what they can and give no figures.
    pub market: Option<&'a Market>,
}

impl<'a> Inputs<'a> {
    pub(super) fn context(&self) -> Context<'a> {
        Context::new(self.submission, self.parameters, self.date, self.market)
    }
}

#[derive(Default)]
pub(crate) struct Assessed {
    /// Only if there is market data and no error.
    pub figures: Option<Figures>,
    /// Only if there is no error, since sums over unreadable cells would just echo it.
    pub review: Option<Review>,
    pub market_rows: Vec<MarketRow>,
}

/// Adds to the reader's `findings`.
pub(crate) fn assess(inputs: &Inputs, findings: &mut Findings) -> Assessed {
    let mut context = inputs.context();
    context.findings = std::mem::take(findings);
    let discrepancies = consistency::check(&mut context);
    let figures = figures_of(&mut context);
    detailed::warn_of_values(&mut context, discrepancies, figures.gap().map(|gap| gap.worst.loss));
    if !context.findings.has_errors() {
        if !has_sheets_to_assess(inputs) || inputs.market.is_some() && figures.headlines().next().is_none() {
            context.report(message::NoAmounts.finding());
        } else if !figures.headlines().all(f64::is_finite) {
            context.report(message::NoFiniteResult.finding());
        }
    }
    let figures = inputs.market.map(|_| figures);
    for warning in inputs.market.iter().flat_map(|market| &market.warnings) {
        context.report(warning.clone());
    }
    let review = (!context.findings.has_errors()).then(|| sense::review(&mut context, figures.as_ref()));
    consistency::compare_with_total_assets(&mut context);
    *findings = context.findings;
    let is_sound = !findings.has_errors();
    Assessed {
        figures: figures.filter(|_| is_sound),
        review: review.filter(|_| is_sound),
        market_rows: context.rows_used.into_values().cloned().collect(),
    }
}

fn figures_of(context: &mut Context) -> Figures {
    let mut workings = BTreeMap::new();
    for risk in Risk::all() {
        if let Some(assessed) = Workings::of(risk, context) {
            workings.insert(risk, assessed);
        }
    }
    Figures {
        add_on: AddOn::of(|risk| workings.get(&risk).map(Workings::charge)),
        workings,
        traffic_light: pension::traffic_light(context),
        mortgage_floor: mortgage_floor::assess(context),
        readings: std::mem::take(&mut context.readings),
    }
}

/// Can be told without market data, unlike whether there are figures.
fn has_sheets_to_assess(Inputs { submission, parameters, .. }: &Inputs) -> bool {
    let is_assessed = |sheet: &SheetKind| match sheet {
        SheetKind::OptionSurvey | SheetKind::PensionFlows => false,
        SheetKind::BasisSurvey | SheetKind::CreditSpread => {
            parameters.market_risk.method.charges_spread_and_basis()
        }
        SheetKind::NonPerforming => parameters.market_risk.method.counts_non_performing(),
        _ => true,
    };
    !submission.currency_sheets.is_empty() || submission.filled.keys().any(is_assessed)
}
