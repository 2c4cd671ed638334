//! The add-on with further contracts. They move market risk, and nothing else.

use std::ops::RangeInclusive;

use super::contracts::Ledger;
use super::market_risk::{self, FlowBasis, MarketRisk};
use super::{Figures, Inputs};
use crate::language::phrase;
use crate::methods::contracts::Calendar;
use crate::model::{AddOn, Finding, Kronor, Message, Place, Risk, Severity, SheetForm, Words, message};

#[derive(Debug)]
pub(crate) struct WhatIf {
    pub contracts: usize,
    /// Some are bonds with an issuer category, and so move credit spread risk.
    pub has_holdings: bool,
    pub add_on: AddOn,
    pub market_risk: MarketRisk,
    /// Warnings and notes about the contracts, and not about the workbook.
    pub remarks: Vec<Finding>,
}

/// The share of total assets that the contracts may be before their unit is doubted.
const USUAL_SIZE: RangeInclusive<f64> = 1e-6..=1.0;

/// `inputs` are what gave `figures`. The errors are those that the contracts bring, such as a currency with no rates.
pub(crate) fn assess(inputs: &Inputs, figures: &Figures, ledger: &Ledger) -> Result<WhatIf, Vec<Finding>> {
    // The contracts must not change how the firm is measured, as their coupons could under the old methods.
    let basis = figures.gap().map(|gap| gap.basis);
    let forms: &[SheetForm] = if basis == Some(FlowBasis::Detailed) {
        &[SheetForm::Buckets, SheetForm::Detailed]
    } else {
        &[SheetForm::Buckets]
    };
    let (mut submission, calendar) = (inputs.submission.clone(), Calendar::new(inputs.date));
    let mut rates = inputs.context();
    let added = ledger
        .add_to_sheets(&mut submission, forms, &calendar, |currency| rates.fx(currency, &Place::default()));
    ledger.add_to_survey(&mut submission, &calendar);
    submission.holdings.extend(ledger.holdings.iter().cloned());

    let kronor = ledger.size(|currency| rates.fx(currency, &Place::default()));
    let total_assets = inputs.submission.cover.total_assets.get().filter(|_| ledger.contracts() > 0);
    let doubt = total_assets.filter(|assets| !USUAL_SIZE.contains(&(kronor / assets)));
    let doubt =
        doubt.map(|assets| message::WhatIfSize { size: Kronor(kronor), assets: Kronor(assets) }.finding());

    let mut context = Inputs { submission: &submission, ..*inputs }.context();
    context.findings = rates.findings;
    let assessed = added.and_then(|()| market_risk::assess_briefly(&mut context, basis));
    let mut errors = context.findings.sorted();
    errors.retain(|finding| finding.severity() == Severity::Error);
    if !errors.is_empty() {
        let subject = Words::of(|language| language.text(phrase::what_if::SUBJECT).to_owned());
        return Err(errors.into_iter().map(|error| error.about(subject.clone())).collect());
    }
    let market_risk = assessed
        .filter(|risk| risk.charge.amount.is_some_and(f64::is_finite))
        .ok_or_else(|| vec![message::NoFiniteResult.finding()])?;
    let add_on = AddOn::of(|risk| match risk {
        Risk::Market => Some(market_risk.charge.clone()),
        _ => figures.workings.get(&risk).map(|workings| workings.charge()),
    });
    Ok(WhatIf {
        contracts: ledger.contracts(),
        has_holdings: !ledger.holdings.is_empty(),
        add_on,
        market_risk,
        remarks: Vec::from_iter(doubt),
    })
}

/// `None` if the amount is not reported before or after.
pub(crate) fn change(before: Option<f64>, after: Option<f64>) -> Option<f64> {
    Some(after? - before?)
}
