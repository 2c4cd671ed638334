//! Market risk in the banking book, under FI's methods of 2014, 2018, 2020 and 2024.

mod basis_risk;
mod book;
mod credit_spread;
mod deposits;
mod flows;
mod gap;
mod non_performing;
mod pricing;
mod quote_shifts;
mod shocks;
mod simplified;

use serde::{Deserialize, Serialize};

pub(crate) use basis_risk::BasisRisk;
pub(crate) use book::Book;
pub(crate) use credit_spread::CreditSpread;
pub(crate) use flows::Component;
use flows::Ladder;
pub(crate) use gap::{FlowBasis, Gap};
pub(crate) use pricing::Scenario;

use super::context::Context;
use super::numerics::sum;
use super::parameters::Rules;
use super::readings::Reading;
use crate::language::phrase;
use crate::model::{Code, Field, Input, Item, Place, SheetKind, Side, Term};

/// A market-risk method, named after the year of its memo or rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// FI dnr 14-14414, with the firm's own credit spread.
    #[serde(rename = "2014")]
    Of2014,
    /// The same without own credit spread (FI dnr 17-1281).
    #[serde(rename = "2018")]
    Of2018,
    /// FI dnr 19-4434: gap risk, credit spread risk and basis risk.
    #[serde(rename = "2020")]
    Of2020,
    /// As 2020, with the EU's newer rate floor.
    #[serde(rename = "2024")]
    Of2024,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Of2014, Self::Of2018, Self::Of2020, Self::Of2024];

    pub(crate) fn year(self) -> &'static str {
        match self {
            Self::Of2014 => "2014",
            Self::Of2018 => "2018",
            Self::Of2020 => "2020",
            Self::Of2024 => "2024",
        }
    }

    /// Whether it is one of the methods of dnr 19-4434.
    pub(crate) fn has_shocks(self) -> bool {
        matches!(self, Self::Of2020 | Self::Of2024)
    }

    /// The charges that the method adds up, unless a joint VaR replaces the last two.
    fn charges(self) -> &'static [MarketCharge] {
        match self {
            Self::Of2014 => &[MarketCharge::Gap, MarketCharge::OwnSpread],
            Self::Of2018 => &[MarketCharge::Gap],
            Self::Of2020 | Self::Of2024 => {
                &[MarketCharge::Gap, MarketCharge::CreditSpread, MarketCharge::BasisRisk]
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum MarketCharge {
    Gap,
    OwnSpread,
    CreditSpread,
    BasisRisk,
    JointVar,
}

/// The charges that a method calls for, in kronor. One that was not reported has no amount.
#[derive(Clone, Debug)]
pub(crate) struct Charges(pub Vec<(MarketCharge, Option<f64>)>);

impl Charges {
    pub fn total(&self) -> f64 {
        sum(self.0.iter().filter_map(|(_, amount)| *amount))
    }

    pub fn not_reported(&self) -> impl Iterator<Item = MarketCharge> {
        self.0.iter().filter(|(_, amount)| amount.is_none()).map(|(charge, _)| *charge)
    }
}

/// Something on the cover that needs FI's acceptance, and the charge with and without it.
#[derive(Clone, Debug)]
pub(crate) struct Relief {
    pub field: Field,
    pub with: f64,
    /// `None` where the standard figure cannot be had.
    pub without: Option<f64>,
}

impl Relief {
    pub fn saved(&self) -> Option<f64> {
        self.without.map(|without| without - self.with)
    }
}

#[derive(Debug)]
pub(crate) struct MarketRisk {
    pub method: Method,
    pub charges: Charges,
    pub gap: Option<Gap>,
    /// The standard methods, also where a VaR replaces them.
    pub credit_spread: Option<CreditSpread>,
    pub basis_risk: Option<BasisRisk>,
    pub reliefs: Vec<Relief>,
    /// The same positions under each method, where the workbook has what it needs.
    pub comparison: Vec<(Method, Option<Charges>)>,
}

impl MarketRisk {
    pub fn is_replaced_by_var(&self, charge: MarketCharge) -> bool {
        let own = if charge == MarketCharge::CreditSpread { Field::CreditSpreadVar } else { Field::BasisVar };
        self.reliefs.iter().any(|relief| relief.field == own || relief.field == Field::JointVar)
    }
}

pub(super) fn assess(context: &mut Context) -> Option<MarketRisk> {
    let (method, of_date) = (context.parameters.market_risk.method, Rules::built_in_method(context.date));
    let ladders: Vec<Ladder> = context.submission.currency_sheets.iter().map(Ladder::of).collect();
    let mut risk = under(context, method, &ladders)?;
    if of_date == Some(method) {
        context.rely_on(&[Reading::MethodDates]);
    }
    if !method.has_shocks() {
        context.note_replaced(phrase::risk::MARKET_RISK, phrase::memo::CONSULTATION, phrase::memo::OF_2015);
    } else if method == Method::Of2024 || of_date == Some(Method::Of2024) {
        context.note_replaced(phrase::risk::MARKET_RISK, phrase::memo::MARKET_2020, phrase::memo::OF_2024);
    }
    if !context.findings.has_errors() {
        risk.comparison = compare(context, &risk, &ladders);
    }
    Some(risk)
}

fn compare(
    context: &mut Context,
    applied: &MarketRisk,
    ladders: &[Ladder],
) -> Vec<(Method, Option<Charges>)> {
    let mut charges_under = |method: Method| match method {
        _ if method == applied.method => Some(applied.charges.clone()),
        _ => context.aside(|aside| under(aside, method, ladders)).map(|risk| risk.charges),
    };
    let of_2014 = charges_under(Method::Of2014);
    // 2018 is 2014 less own credit spread, so the flows need not be valued again.
    let of_2018 = of_2014
        .as_ref()
        .map(|charges| Charges(charges.0[..1].to_vec()))
        .or_else(|| charges_under(Method::Of2018));
    Method::ALL
        .into_iter()
        .zip([of_2014, of_2018, charges_under(Method::Of2020), charges_under(Method::Of2024)])
        .collect()
}

fn under(context: &mut Context, method: Method, ladders: &[Ladder]) -> Option<MarketRisk> {
    let gap = gap::assess(context, method, ladders);
    let amount_of = |charge| match charge {
        MarketCharge::Gap => gap.as_ref().map(|gap| gap.charge),
        MarketCharge::OwnSpread => gap.as_ref()?.own_spread_charge(),
        _ => None,
    };
    let mut risk = MarketRisk {
        method,
        charges: Charges(method.charges().iter().map(|&charge| (charge, amount_of(charge))).collect()),
        reliefs: gap.iter().flat_map(|gap| gap.reliefs.clone()).collect(),
        gap,
        credit_spread: None,
        basis_risk: None,
        comparison: Vec::new(),
    };
    if method.has_shocks() {
        add_spread_and_basis(context, &mut risk);
    } else {
        note_unused(context, method);
    }
    risk.charges.0.iter().find_map(|(_, amount)| *amount)?;
    if context.submission.currency_sheets.is_empty() {
        context.report(Code::GapNotReported.finding());
    }
    Some(risk)
}

fn add_spread_and_basis(context: &mut Context, risk: &mut MarketRisk) {
    let (submission, cover) = (context.submission, &context.submission.cover);
    let has_var = |own: &Input<f64>| !own.is_blank() || !cover.joint_var.is_blank();
    let (has_spread_var, has_basis_var) = (has_var(&cover.credit_spread_var), has_var(&cover.basis_var));
    risk.credit_spread =
        if has_spread_var { context.aside(credit_spread::assess) } else { credit_spread::assess(context) };
    risk.basis_risk =
        if has_basis_var { context.aside(basis_risk::assess) } else { basis_risk::assess(context) };
    let standard_spread = risk.credit_spread.as_ref().map(|spread| spread.total);
    let standard_basis = risk.basis_risk.as_ref().map(|basis| basis.total);
    let separate = [
        (MarketCharge::CreditSpread, Field::CreditSpreadVar, &cover.credit_spread_var, standard_spread),
        (MarketCharge::BasisRisk, Field::BasisVar, &cover.basis_var, standard_basis),
    ];

    risk.charges.0.truncate(1);
    for (charge, field, var, standard) in separate {
        if cover.joint_var.is_blank() {
            risk.charges.0.push((charge, var.get().or(standard)));
            risk.reliefs.extend(var.get().map(|with| Relief { field, with, without: standard }));
        } else if !var.is_blank() {
            context.report(Code::VarReplaced.at(&var.place).naming("input", field));
        }
    }
    if let Some(with) = cover.joint_var.get() {
        risk.charges.0.push((MarketCharge::JointVar, Some(with)));
        let without = standard_spread.zip(standard_basis).map(|(spread, basis)| spread + basis);
        risk.reliefs.push(Relief { field: Field::JointVar, with, without });
    }

    let holds = |is_it: fn(Item) -> bool| {
        submission.currency_sheets.iter().any(|sheet| sheet.positions.iter().any(|p| is_it(p.item)))
    };
    let lacks = |sheet| !submission.filled.contains_key(&sheet);
    if !has_spread_var && lacks(SheetKind::CreditSpread) && holds(|item| item == Item::DebtSecuritiesHeld) {
        context.report(Code::NoCreditSpreadSheet.finding());
    }
    if !has_basis_var && lacks(SheetKind::BasisSurvey) && holds(|item| item.side() == Side::Derivatives) {
        context.report(Code::NoBasisSurvey.finding());
    }
}

/// Tells of what is filled in for the later methods only.
fn note_unused(context: &mut Context, method: Method) {
    fn note(context: &mut Context, method: Method, place: &Place, input: impl Term) {
        context.report(Code::NotUsedByMethod.at(place).naming("input", input).with("method", method.year()));
    }
    let (submission, cover) = (context.submission, &context.submission.cover);
    for sheet in [SheetKind::CreditSpread, SheetKind::BasisSurvey, SheetKind::NonPerforming] {
        submission.filled.get(&sheet).inspect(|place| note(context, method, place, sheet));
    }
    for (field, answer) in
        [(Field::DepositModel, &cover.deposit_model), (Field::ExcludeMargins, &cover.exclude_margins)]
    {
        if answer.is_yes() {
            note(context, method, &answer.place, field);
        }
    }
    let vars = [
        (Field::CreditSpreadVar, &cover.credit_spread_var),
        (Field::BasisVar, &cover.basis_var),
        (Field::JointVar, &cover.joint_var),
    ];
    for (field, var) in vars.into_iter().filter(|(_, var)| !var.is_blank()) {
        note(context, method, &var.place, field);
    }
}
