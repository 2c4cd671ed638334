//! Checks of the pension sheets, for each foundation.

use std::collections::BTreeMap;

use super::comparison::Comparison;
use super::doubts::{Doubt, Doubts};
use super::sums::{Measured, Sums};
use crate::methods::curve::Curve;
use crate::methods::pension::items::Items;
use crate::model::PensionItem::{self, *};
use crate::model::{
    Category, Code, Currency, Kronor, Message, OneValue, PensionFlow, PensionMethod, PensionRow, Quantity,
    folded, message,
};
use crate::rules::context::Context;

const HOLDINGS: [PensionItem; 10] = [
    InterestBearingAssets,
    Property,
    OwnShares,
    SwedishEquities,
    ForeignEquities,
    ForeignEquitiesWithCurrencyRisk,
    EquitiesTypeA,
    EquitiesTypeB,
    AssetsTypeC,
    Infrastructure,
];

#[derive(Default)]
struct FoundationRows<'a> {
    /// `None` for all of them together.
    name: Option<String>,
    rows: Vec<&'a PensionRow>,
    flows: Vec<&'a PensionFlow>,
}

impl<'a> FoundationRows<'a> {
    fn all_together(context: &Context<'a>) -> Self {
        Self { rows: context.submission.pension_rows.iter().collect(), ..Self::default() }
    }

    /// As the method takes them.
    fn each(context: &Context<'a>) -> Vec<Self> {
        if context.parameters.pension_risk.method == PensionMethod::Of2014 {
            return vec![Self::all_together(context)];
        }
        let mut by_name: BTreeMap<String, Self> = BTreeMap::new();
        for row in &context.submission.pension_rows {
            let name = row.foundation.get().unwrap_or_default();
            by_name
                .entry(folded(&name))
                .or_insert(Self { name: Some(name), ..Self::default() })
                .rows
                .push(row);
        }
        for flow in &context.submission.pension_flows {
            if let Some(foundation) = flow.foundation.get().and_then(|name| by_name.get_mut(&folded(&name))) {
                foundation.flows.push(flow);
            }
        }
        let is_insured = |foundation: &Self| {
            foundation.rows.iter().any(|row| row.category.get().is_some_and(Category::is_insured))
        };
        by_name.into_values().filter(|foundation| !is_insured(foundation)).collect()
    }

    fn own(&self, measured: Option<Measured>) -> Option<Measured> {
        Some(Measured { owner: self.name.clone(), ..measured? })
    }

    fn sum(&self, quantity: Quantity, items: &[PensionItem]) -> Option<Measured> {
        let rows = self.rows.iter().filter(|row| items.contains(&row.item));
        self.own(Measured::sum_of(quantity, rows.map(|row| (row.amount, &row.place))))
    }

    fn obligations(&self) -> Option<Measured> {
        self.sum(Quantity::Obligations, &[Obligations])
            .or_else(|| self.sum(Quantity::Obligations, &[AccountingObligations]))
    }

    /// A foundation with obligations and no assets has assets of zero.
    fn assets(&self) -> Option<Measured> {
        let none =
            || Some(Measured { quantity: Quantity::PensionAssets, kronor: 0.0, ..self.obligations()? });
        self.sum(Quantity::PensionAssets, &[&HOLDINGS[..], &[PensionAssets]].concat()).or_else(none)
    }

    fn largest_adjustment(&self) -> Option<Measured> {
        let rows = self
            .rows
            .iter()
            .filter(|row| [ActuarialAdjustment, DeductedNetAsset, CurrencyExposure].contains(&row.item));
        self.own(Measured::largest_of(Quantity::LargestAdjustment, rows.map(|row| (row.amount, &row.place))))
    }

    fn discounted(
        &self,
        quantity: Quantity,
        curve: Option<&Curve>,
        side: fn(&PensionFlow) -> f64,
    ) -> Option<Measured> {
        let curve = curve?;
        self.own(Measured::sum_of(
            quantity,
            self.flows.iter().map(|flow| (side(flow) * curve.discount(flow.years), &flow.place)),
        ))
    }
}

/// The bank's own part of all foundations.
pub(super) fn add_sums(context: &Context, sums: &mut Sums) {
    let foundations = FoundationRows::each(context);
    for (quantity, of) in [
        (Quantity::Obligations, FoundationRows::obligations as fn(&_) -> _),
        (Quantity::PensionAssets, FoundationRows::assets),
    ] {
        let parts: Vec<(f64, Measured)> = foundations
            .iter()
            .filter_map(|foundation| Some((Items { rows: foundation.rows.clone() }.share(), of(foundation)?)))
            .collect();
        sums.add(Measured::sum_of(
            quantity,
            parts.iter().map(|(share, part)| (share * part.kronor, &part.place)),
        ));
    }
}

pub(super) fn comparisons(context: &Context) -> Vec<Comparison> {
    let limits = &context.parameters.sense;
    let curve = context.quiet_row(Currency::SEK).and_then(|row| Curve::bootstrap(&row.quotes));
    let mut comparisons = Vec::new();
    for foundation in FoundationRows::each(context) {
        let obligations = foundation.obligations();
        let payments =
            foundation.discounted(Quantity::ObligationFlows, curve.as_ref(), |flow| flow.obligations);
        let insurance = foundation
            .sum(Quantity::InsuranceRisks, &[MortalityRisk, MorbidityRisk, ExpenseRisk, RiskMargin]);
        let reported = foundation.sum(Quantity::ReportedRequirement, &[ReportedRequirement]);
        let against_obligations: [(OneValue, _, _); _] = [
            (message::UnlikelyFunding::of, foundation.assets(), limits.pension_assets_of_obligations_percent),
            (message::UnlikelyPensionFlows::of, payments, limits.obligation_flows_of_obligations_percent),
            (message::UnlikelySize::of, reported, limits.reported_requirement_of_obligations_percent),
            (message::UnlikelySize::of, insurance, limits.insurance_risks_of_obligations_percent),
            (
                message::UnlikelySize::of,
                foundation.largest_adjustment(),
                limits.adjustment_of_obligations_percent,
            ),
        ];
        comparisons.extend(
            against_obligations.map(|(word, value, range)| {
                Comparison::new(word, value.as_ref(), obligations.as_ref(), range)
            }),
        );
        let income = foundation.discounted(Quantity::AssetFlows, curve.as_ref(), |flow| flow.assets);
        let bonds = foundation.sum(Quantity::PensionBonds, &[InterestBearingAssets]);
        comparisons.push(Comparison::new(
            message::UnlikelyPensionFlows::of,
            income.as_ref(),
            bonds.as_ref(),
            limits.asset_flows_of_bonds_percent,
        ));
    }
    comparisons.into_iter().flatten().collect()
}

pub(super) fn check(context: &Context, doubts: &mut Doubts) {
    let (submission, limits) = (context.submission, &context.parameters.sense);
    // The calculated route, and the method of 2014, say themselves what they make of such a row.
    let is_told = context.findings.has(Code::AssetsTakenAsTypeC)
        || context.parameters.pension_risk.method == PensionMethod::Of2014;
    for foundation in FoundationRows::each(context)
        .iter()
        .filter(|foundation| !is_told || foundation.name.is_some() && foundation.flows.is_empty())
    {
        let total = foundation.sum(Quantity::PensionAssets, &[PensionAssets]);
        if let Some((total, parts)) = total.zip(foundation.sum(Quantity::PensionAssets, &HOLDINGS)) {
            let finding =
                message::UnlikelyPensionTotal { total: Kronor(total.kronor), parts: Kronor(parts.kronor) }
                    .at(&total.place);
            doubts.add_repeatable(Doubt::new(finding).blaming(&[Quantity::PensionAssets]));
        }
    }
    for row in submission.pension_rows.iter().chain(&submission.traffic_light_rows) {
        let Some(years) = row.duration.get() else { continue };
        let least = if row.item == Obligations { limits.shortest_obligations_years } else { 0.0 };
        if !(least..=limits.longest_duration_years).contains(&years) {
            let finding =
                message::UnlikelyDuration { value: years, low: least, high: limits.longest_duration_years }
                    .at(&row.duration.place);
            doubts.add_repeatable(Doubt::new(finding));
        }
    }
}
