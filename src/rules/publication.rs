//! The quarterly table of the largest groups' capital requirements (dnr 14-14414 §1.4 and §6).

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::numerics::at_least_zero;
use super::parameters::{PERCENT, Parameters, Rules};
use crate::model::{Code, Decision, Findings, Level, Part, Quarter, QuarterlyFigures, institution_key};

/// A line of the published tables, in the order of FI's own report (dnr 16-7882).
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Layer {
    MinimumCet1,
    MinimumOtherCapital,
    MarketRisk,
    ConcentrationRisk,
    PensionRisk,
    Other,
    MortgageFloor,
    SystemicPillar2,
    SystemicBuffer,
    CountercyclicalBuffer,
    ConservationBuffer,
}

impl Layer {
    pub fn key(self) -> &'static str {
        self.into()
    }

    pub fn is_pillar_two(self) -> bool {
        matches!(self, Self::MarketRisk | Self::ConcentrationRisk | Self::PensionRisk | Self::Other)
    }
}

/// A requirement and the capital that meets it, as fractions of the risk exposure amount.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// A part that the decision lacks has no figure.
    pub layers: Vec<(Layer, Option<f64>)>,
    pub actual: f64,
}

impl Stack {
    pub fn sum_of(&self, is_included: impl Fn(Layer) -> bool) -> f64 {
        super::numerics::sum(
            self.layers.iter().filter(|(layer, _)| is_included(*layer)).filter_map(|(_, share)| *share),
        )
    }

    pub fn requirement(&self) -> f64 {
        self.sum_of(|_| true)
    }

    pub fn headroom(&self) -> f64 {
        self.actual - self.requirement()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Requirement {
    pub rea: f64,
    pub total: Stack,
    pub cet1: Stack,
}

/// All that is published about a group. Nothing else from a submission or a decision gets this far.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub id: String,
    pub name: Option<String>,
    pub is_major_bank: bool,
    pub current: Requirement,
    pub previous: Option<Requirement>,
}

#[derive(Debug)]
pub(crate) struct Publication {
    pub quarter: Quarter,
    /// Largest first.
    pub groups: Vec<Group>,
    pub parameters: Parameters,
    /// The overridden parameters that the table depends on.
    pub overrides: Vec<String>,
    pub findings: Findings,
}

/// `decisions` holds each institution's, by `institution_key`.
pub(crate) fn publish(
    quarter: Quarter,
    figures: &[QuarterlyFigures],
    decisions: &BTreeMap<String, Vec<Decision>>,
    rules: &Rules,
) -> Result<Publication> {
    let (parameters, earlier_parameters) =
        (rules.on(quarter.last_day())?, rules.on(quarter.previous().last_day())?);
    let decision_for = |row: &QuarterlyFigures| {
        Decision::in_force(decisions.get(&institution_key(&row.institution))?, row.quarter.last_day())
    };
    let row_of = |key: &str, quarter| {
        figures.iter().find(|row| row.quarter == quarter && institution_key(&row.institution) == key)
    };
    let is_solo =
        |row: &QuarterlyFigures| decision_for(row).is_some_and(|decision| decision.level == Level::Solo);

    let mut largest: Vec<&QuarterlyFigures> =
        figures.iter().filter(|row| row.quarter == quarter && !is_solo(row)).collect();
    ensure!(
        !largest.is_empty(),
        "the quarterly figures have no group's row for {quarter}. Add the rows, or check the quarter"
    );
    largest.sort_by(|a, b| b.total_assets.total_cmp(&a.total_assets).then(a.institution.cmp(&b.institution)));
    largest.truncate(parameters.publication.groups);
    let undecided: Vec<&str> = largest
        .iter()
        .filter(|row| decision_for(row).is_none())
        .map(|row| row.institution.as_str())
        .collect();
    ensure!(
        undecided.is_empty(),
        "nothing was published: no decision was in force on {} for institution {}. Use `pelare2 decide` with --effective",
        quarter.last_day(),
        undecided.join(", ")
    );

    let group_of = |row: &&QuarterlyFigures| {
        let decision = decision_for(row)?;
        let earlier =
            row_of(&institution_key(&row.institution), quarter.previous()).filter(|row| !is_solo(row));
        Some(Group {
            id: decision.institution.clone(),
            name: decision.name.clone(),
            is_major_bank: row.major_bank,
            current: requirement(row, decision, &parameters),
            previous: earlier.and_then(|row| Some(requirement(row, decision_for(row)?, &earlier_parameters))),
        })
    };
    let groups: Vec<Group> = largest.iter().filter_map(group_of).collect();

    let mut findings = Findings::default();
    if groups.len() < parameters.publication.groups {
        findings.push(
            Code::FewGroups
                .finding()
                .with("count", groups.len())
                .with("limit", parameters.publication.groups),
        );
    }
    for (key, own) in decisions.iter().filter(|(key, _)| row_of(key, quarter).is_none()) {
        if Decision::in_force(own, quarter.last_day()).is_some_and(|decision| decision.level == Level::Group)
        {
            findings.push(Code::NoQuarterlyFigures.finding().with("value", key.as_str()));
        }
    }
    if parameters.publication.regime_has_changed {
        findings.push(Code::RegimeChanged.finding());
    }
    let is_used = |key: &str| key.starts_with("publication.") || key == "mortgage_floor.floor_percent";
    let overrides = rules
        .in_force(quarter.last_day())
        .into_iter()
        .filter(|known| known.is_overridden && is_used(&known.key));
    Ok(Publication {
        quarter,
        groups,
        parameters,
        overrides: overrides.map(|known| known.to_string()).collect(),
        findings,
    })
}

fn requirement(row: &QuarterlyFigures, decision: &Decision, parameters: &Parameters) -> Requirement {
    let rules = &parameters.publication;
    let buffers = [
        (Layer::SystemicPillar2, row.systemic_pillar2),
        (Layer::SystemicBuffer, row.systemic_buffer),
        (Layer::CountercyclicalBuffer, row.countercyclical_buffer),
        (Layer::ConservationBuffer, rules.conservation_buffer_percent * PERCENT),
    ];
    let decided = [
        (Layer::MarketRisk, decision.decided.get(Part::Market)),
        (Layer::ConcentrationRisk, decision.decided.get(Part::Concentration)),
        (Layer::PensionRisk, decision.decided.get(Part::Pension)),
        (Layer::Other, decision.other()),
    ];
    let floor_rea = row.mortgage_exposure
        * at_least_zero(parameters.mortgage_floor.floor_percent * PERCENT - row.mortgage_risk_weight);
    let stack = |minimums: &[(Layer, f64)], pillar_two_share: f64, capital: f64| {
        // The floor's extra exposure amount bears the same minimums and buffers as the rest.
        let rate: f64 = minimums.iter().chain(&buffers).map(|(_, share)| share).sum();
        let given = |&(layer, share): &(Layer, f64)| (layer, Some(share));
        let mut layers: Vec<_> = minimums.iter().map(given).collect();
        layers.extend(
            decided.map(|(layer, kronor)| (layer, kronor.map(|kronor| pillar_two_share * kronor / row.rea))),
        );
        layers.push((Layer::MortgageFloor, Some(rate * floor_rea / row.rea)));
        layers.extend(buffers.iter().map(given));
        Stack { layers, actual: capital / row.rea }
    };
    let minimums = [
        (Layer::MinimumCet1, rules.minimum_cet1_percent * PERCENT),
        (Layer::MinimumOtherCapital, rules.minimum_other_capital_percent * PERCENT),
    ];
    let cet1_share =
        if row.major_bank { rules.major_bank_cet1_share_percent } else { rules.other_cet1_share_percent };
    Requirement {
        rea: row.rea,
        total: stack(&minimums, 1.0, row.own_funds),
        cet1: stack(&minimums[..1], cet1_share * PERCENT, row.cet1),
    }
}
