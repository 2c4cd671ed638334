//! The methods: pure functions from a submission, market data and parameters to an assessment.

pub(crate) mod aggregation;
pub(crate) mod calibration;
pub(crate) mod concentration;
mod consistency;
mod context;
mod curve;
pub(crate) mod market_risk;
pub(crate) mod mortgage_floor;
mod numerics;
pub(crate) mod parameters;
pub(crate) mod pension;
pub(crate) mod publication;
mod readings;

use std::collections::BTreeSet;

use chrono::NaiveDate;
use strum::VariantArray;

use context::Context;
pub use market_risk::Method;
use parameters::Parameters;
pub(crate) use readings::{Mark, Reading, Topic};

use crate::model::{Amounts, Code, Findings, Market, MarketRow, Part, SheetKind, Submission};

/// The figures of one submission. A part that was not reported is absent.
#[derive(Debug)]
pub(crate) struct Figures {
    pub market_risk: Option<market_risk::MarketRisk>,
    pub concentration: Option<concentration::Concentration>,
    pub pension: Option<pension::PensionRisk>,
    pub traffic_light: Option<pension::TrafficLight>,
    pub mortgage_floor: Option<mortgage_floor::MortgageFloor>,
    pub readings: BTreeSet<Reading>,
}

impl Figures {
    pub fn amounts(&self) -> Amounts {
        Amounts {
            market_risk: self.market_risk.as_ref().map(|risk| risk.charges.total()),
            concentration_risk: self.concentration.as_ref().map(|risk| risk.total()),
            pension_risk: self.pension.as_ref().map(|risk| risk.total),
        }
    }

    /// The charges within market and concentration risk, by their keys in the results.
    pub fn charges(&self) -> Vec<(Part, &'static str, Option<f64>)> {
        let market = self.market_risk.iter().flat_map(|risk| &risk.charges.0);
        let concentration = self.concentration.iter().flat_map(concentration::Concentration::charges);
        let market = market.map(|&(charge, amount)| (Part::Market, charge.into(), amount));
        market.chain(concentration.map(|(key, amount)| (Part::Concentration, key, amount))).collect()
    }

    pub fn lacking_charges(&self) -> impl Iterator<Item = &'static str> {
        self.charges().into_iter().filter(|(.., amount)| amount.is_none()).map(|(_, key, _)| key)
    }

    /// The keys of the risks, and of the charges within them, that were not reported.
    pub fn lacking(&self) -> Vec<&'static str> {
        self.amounts().not_reported().into_iter().map(Part::key).chain(self.lacking_charges()).collect()
    }

    pub fn rests_on_unconfirmed(&self, topic: Topic) -> bool {
        self.readings.iter().any(|reading| reading.topic() == topic && reading.mark() == Mark::Unconfirmed)
    }

    fn headlines(&self) -> impl Iterator<Item = f64> {
        let traffic_light = self.traffic_light.as_ref().map(|light| light.requirement.amount);
        [self.amounts().total(), traffic_light, self.mortgage_floor.as_ref().map(|floor| floor.risk_weight)]
            .into_iter()
            .flatten()
    }
}

/// The key of every charge that a part can have, under any method.
pub(crate) fn charge_keys(part: Part) -> Vec<&'static str> {
    match part {
        Part::Market => market_risk::MarketCharge::VARIANTS.iter().map(Into::into).collect(),
        Part::Concentration => concentration::KEYS.into(),
        Part::Pension => Vec::new(),
    }
}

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
    let figures = Figures {
        market_risk: market_risk::assess(&mut context),
        concentration: concentration::assess(&mut context),
        pension: pension::assess(&mut context),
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
            parameters.market_risk.method.has_shocks()
        }
        _ => true,
    };
    !submission.currency_sheets.is_empty() || submission.filled.keys().any(is_assessed)
}
