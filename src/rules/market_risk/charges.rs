//! Puts together the charges that each method adds up.
//!
//! ```text
//! 2014         gap + own credit spread
//! 2018         gap
//! 2020, 2024   gap + credit spread + basis risk, where an accepted VaR may replace either or both of the last two
//! ```

use super::basis_risk::{self, BasisRisk};
use super::coverage;
use super::credit_spread::{self, CreditSpread};
use super::flows::SheetFlows;
use super::gap::{self, Contribution, FlowBasis, Gap};
use super::relief::Relief;
use crate::language::phrase;
use crate::methods::outlier_test::OutlierTest;
use crate::model::{
    Charge, ChargeSource, Code, Field, Input, Message, Method, Named, Part, Risk, SheetForm, message,
};
use crate::parameters::DatedParameters;
use crate::rules::context::Context;
use crate::rules::readings::Reading;

#[derive(Debug)]
pub(crate) struct MarketRisk {
    pub method: Method,
    pub charge: Charge,
    pub gap: Option<Gap>,
    /// Under the old methods, when a quote is negative: the gap charge that there would be with no floor.
    pub gap_without_floor: Option<f64>,
    /// Where buckets are valued though there are detailed sheets: the gap charge that those would give.
    pub gap_at_exact_dates: Option<f64>,
    /// And the EU's test of economic value on those sheets.
    pub outlier_test_at_exact_dates: Option<OutlierTest>,
    /// To the loss in the worst scenario.
    pub contributions: Vec<Contribution>,
    /// The standard methods, also where a VaR replaces them.
    pub credit_spread: Option<CreditSpread>,
    pub basis_risk: Option<BasisRisk>,
    pub reliefs: Vec<Relief>,
    /// The same positions under each method, where the workbook has what it needs.
    pub comparison: Vec<(Method, Option<Charge>)>,
}

impl MarketRisk {
    /// Whether a VaR stands in for the part, alone or jointly.
    pub fn is_replaced_by_var(&self, part: Part) -> bool {
        self.charge.find(part).is_none_or(|charge| charge.source != ChargeSource::Method)
    }
}

/// The charges alone, with nothing to compare them with or explain them by. `basis` keeps that of another assessment.
pub(in crate::rules) fn assess_briefly(
    context: &mut Context,
    basis: Option<FlowBasis>,
) -> Option<MarketRisk> {
    let sheets: Vec<SheetFlows> = context.submission.currency_sheets.iter().map(SheetFlows::of).collect();
    assess_by(context, context.parameters.market_risk.method, &sheets, basis)
}

pub(in crate::rules) fn assess(context: &mut Context) -> Option<MarketRisk> {
    let method = context.parameters.market_risk.method;
    let method_of_date = DatedParameters::built_in_method(context.date);
    let sheets: Vec<SheetFlows> = context.submission.currency_sheets.iter().map(SheetFlows::of).collect();
    let mut risk = assess_by(context, method, &sheets, None)?;
    if method_of_date == Some(method) {
        context.rely_on(&[Reading::MethodDates]);
    }
    if method.rests_on_consultation() {
        context.note_replaced(Risk::Market, phrase::memo::CONSULTATION, phrase::memo::OF_2015, None);
    } else if method == Method::Of2024 || method_of_date == Some(Method::Of2024) {
        context.note_replaced(
            Risk::Market,
            phrase::memo::MARKET_2020,
            phrase::memo::OF_2024,
            Some(phrase::memo::NOTICE_OF_2024),
        );
    }
    if !context.findings.has_errors() {
        risk.gap_without_floor = gap_without_floor(context, method, &sheets);
        risk.comparison = compare(context, &risk, &sheets);
        if let Some(gap) = &risk.gap {
            risk.contributions = gap::contributions(context, gap, gap.worst.scenario);
            let exact = gap_at_exact_dates(context, gap, &sheets);
            risk.gap_at_exact_dates = exact.as_ref().map(|exact| exact.worst.loss);
            risk.outlier_test_at_exact_dates = exact.and_then(|exact| exact.outliers.value);
        }
        if method == Method::Of2024 && gap_by(&risk, Method::Of2020) != gap_by(&risk, method) {
            context.rely_on(&[Reading::NewFloor]);
        }
    }
    Some(risk)
}

fn gap_by(risk: &MarketRisk, method: Method) -> Option<f64> {
    let (_, charge) = risk.comparison.iter().find(|(other, _)| *other == method)?;
    charge.as_ref()?.find(Part::Gap)?.amount
}

fn gap_without_floor(context: &Context, method: Method, sheets: &[SheetFlows]) -> Option<f64> {
    if !context.findings.has(Code::FloorRaisesRates) {
        return None;
    }
    let mut parameters = context.parameters.clone();
    parameters.market_risk.quote_floor_bp = f64::NEG_INFINITY;
    context.under(&parameters, |trial| gap::assess(trial, method, sheets, None)).map(|gap| gap.worst.loss)
}

fn gap_at_exact_dates(context: &mut Context, gap: &Gap, sheets: &[SheetFlows]) -> Option<Gap> {
    if gap.basis != FlowBasis::Buckets || context.submission.sheets_of(SheetForm::Detailed).next().is_none() {
        return None;
    }
    let method = context.parameters.market_risk.method;
    context.for_comparison(|trial| gap::assess(trial, method, sheets, Some(FlowBasis::Detailed)))
}

fn compare(
    context: &mut Context,
    applied: &MarketRisk,
    sheets: &[SheetFlows],
) -> Vec<(Method, Option<Charge>)> {
    let mut charge_by = |method: Method| {
        if method == applied.method {
            return Some(applied.charge.clone());
        }
        context.for_comparison(|trial| assess_by(trial, method, sheets, None)).map(|risk| risk.charge)
    };
    let of_2014 = charge_by(Method::Of2014);
    // 2018 is the gap of 2014, so the flows need not be valued again.
    let of_2018 = match of_2014.as_ref().and_then(|charge| charge.find(Part::Gap)) {
        Some(gap) => Some(Charge::sum_of(Risk::Market, vec![gap.clone()])),
        None => charge_by(Method::Of2018),
    };
    vec![
        (Method::Of2014, of_2014),
        (Method::Of2018, of_2018),
        (Method::Of2020, charge_by(Method::Of2020)),
        (Method::Of2024, charge_by(Method::Of2024)),
    ]
}

fn assess_by(
    context: &mut Context,
    method: Method,
    sheets: &[SheetFlows],
    basis: Option<FlowBasis>,
) -> Option<MarketRisk> {
    let gap = gap::assess(context, method, sheets, basis);
    let mut parts =
        vec![Charge::part(Part::Gap, gap.as_ref().map(|gap| gap.worst.loss), ChargeSource::Method)];
    let mut reliefs = gap.as_ref().map(|gap| gap.reliefs.clone()).unwrap_or_default();
    let mut credit_spread = None;
    let mut basis_risk = None;
    if method == Method::Of2014 {
        parts.push(Charge::part(
            Part::OwnSpread,
            gap.as_ref().map(Gap::own_spread_loss),
            ChargeSource::Method,
        ));
    }
    if method.charges_spread_and_basis() {
        let cover = &context.submission.cover;
        credit_spread = standard_figure(context, &cover.credit_spread_var, credit_spread::assess);
        basis_risk = standard_figure(context, &cover.basis_var, basis_risk::assess);
        let standard_spread = credit_spread.as_ref().map(|spread| spread.total);
        let standard_basis = basis_risk.as_ref().map(|basis| basis.total);
        add_spread_and_basis(context, standard_spread, standard_basis, &mut parts, &mut reliefs);
        coverage::warn_of_missing_sheets(context);
    } else {
        coverage::note_unused(context, method);
    }
    if parts.iter().all(|part| part.amount.is_none()) {
        return None;
    }
    if context.submission.currency_sheets.is_empty() {
        context.report(message::GapNotReported.finding());
    }
    let charge = Charge::sum_of(Risk::Market, parts);
    Some(MarketRisk {
        method,
        charge,
        gap,
        gap_without_floor: None,
        gap_at_exact_dates: None,
        outlier_test_at_exact_dates: None,
        contributions: Vec::new(),
        credit_spread,
        basis_risk,
        reliefs,
        comparison: Vec::new(),
    })
}

/// Where a VaR replaces the standard method, that is worked out for comparison only.
fn standard_figure<T>(
    context: &mut Context,
    var: &Input<f64>,
    assess: fn(&mut Context) -> Option<T>,
) -> Option<T> {
    if var.is_blank() && context.submission.cover.joint_var.is_blank() {
        assess(context)
    } else {
        context.for_comparison(assess)
    }
}

fn add_spread_and_basis(
    context: &mut Context,
    standard_spread: Option<f64>,
    standard_basis: Option<f64>,
    parts: &mut Vec<Charge>,
    reliefs: &mut Vec<Relief>,
) {
    let cover = &context.submission.cover;
    let separate = [
        (Part::CreditSpread, Field::CreditSpreadVar, &cover.credit_spread_var, standard_spread),
        (Part::BasisRisk, Field::BasisVar, &cover.basis_var, standard_basis),
    ];
    for (part, field, var, standard) in separate {
        if !cover.joint_var.is_blank() {
            if !var.is_blank() {
                context.report(message::VarReplaced { input: Named(field) }.at(&var.place));
            }
        } else if let Some(var) = var.get() {
            parts.push(Charge::part(part, Some(var), ChargeSource::OwnModel(field)));
            reliefs.push(Relief { field, with: var, without: standard });
        } else {
            parts.push(Charge::part(part, standard, ChargeSource::Method));
        }
    }
    if let Some(var) = cover.joint_var.get() {
        parts.push(Charge::part(Part::JointVar, Some(var), ChargeSource::OwnModel(Field::JointVar)));
        let without = standard_spread.zip(standard_basis).map(|(spread, basis)| spread + basis);
        reliefs.push(Relief { field: Field::JointVar, with: var, without });
    }
}
