//! Chooses the groups of a quarter's publication, and the decision for each (dnr 14-14414 §6).

use std::collections::BTreeMap;

use super::sense::quarterly;
use crate::methods::capital_stack::{Capital, Stack, stack};
use crate::model::{Code, Decision, Findings, Level, Quarter, QuarterlyFigures, institution_key};
use crate::parameters::{DatedParameters, Parameters};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the quarterly figures have no group's row for {0}. Add the rows, or check the quarter")]
    NoRows(Quarter),
    #[error("nothing was published: no decision was in force on {} for institution {}", .quarter.last_day(), .institutions.join(", "))]
    Undecided { quarter: Quarter, institutions: Vec<String> },
    #[error(transparent)]
    Absurd(#[from] quarterly::Absurd),
    #[error(transparent)]
    Parameters(#[from] anyhow::Error),
}

#[derive(Clone, Debug)]
struct Stacks {
    total: Stack,
    cet1: Stack,
}

impl Stacks {
    fn new(figures: &QuarterlyFigures, decision: &Decision, parameters: &Parameters) -> Self {
        Self {
            total: stack(Capital::Total, figures, decision, parameters),
            cet1: stack(Capital::Cet1, figures, decision, parameters),
        }
    }

    fn of(&self, capital: Capital) -> &Stack {
        match capital {
            Capital::Total => &self.total,
            Capital::Cet1 => &self.cet1,
        }
    }
}

/// All that is published about a group. Nothing else from a submission or a decision gets this far.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub id: String,
    pub name: Option<String>,
    pub is_major_bank: bool,
    current: Stacks,
    previous: Option<Stacks>,
}

impl Group {
    pub fn stack(&self, capital: Capital) -> &Stack {
        self.current.of(capital)
    }

    /// The requirement's share of REA, less the previous quarter's.
    pub fn change(&self, capital: Capital) -> Option<f64> {
        let previous = self.previous.as_ref()?.of(capital);
        Some(self.stack(capital).requirement().share_of_rea - previous.requirement().share_of_rea)
    }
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
    dated: &DatedParameters,
) -> Result<Publication, Refusal> {
    let parameters = dated.on(quarter.last_day())?;
    let earlier_parameters = dated.on(quarter.previous().last_day())?;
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
    if largest.is_empty() {
        return Err(Refusal::NoRows(quarter));
    }
    largest.sort_by(|a, b| b.total_assets.total_cmp(&a.total_assets).then(a.institution.cmp(&b.institution)));
    largest.truncate(parameters.publication.groups);
    let undecided: Vec<String> =
        largest.iter().filter(|row| decision_for(row).is_none()).map(|row| row.institution.clone()).collect();
    if !undecided.is_empty() {
        return Err(Refusal::Undecided { quarter, institutions: undecided });
    }

    let earlier_row = |row: &QuarterlyFigures| {
        row_of(&institution_key(&row.institution), quarter.previous()).filter(|row| !is_solo(row))
    };
    let mut findings = Findings::default();
    for row in largest.iter().flat_map(|&row| [Some(row), earlier_row(row)]).flatten() {
        let Some(decision) = decision_for(row) else { continue };
        quarterly::refuse_absurd(row, decision, &parameters.sense)?;
        if row.quarter == quarter {
            quarterly::warnings(row, decision, &parameters.sense)
                .into_iter()
                .for_each(|warning| findings.push(warning));
        }
    }

    let group_of = |row: &&QuarterlyFigures| {
        let decision = decision_for(row)?;
        let earlier = earlier_row(row);
        Some(Group {
            id: decision.institution.clone(),
            name: decision.name.clone(),
            is_major_bank: row.major_bank,
            current: Stacks::new(row, decision, &parameters),
            previous: earlier.and_then(|row| Some(Stacks::new(row, decision_for(row)?, &earlier_parameters))),
        })
    };
    let groups: Vec<Group> = largest.iter().filter_map(group_of).collect();

    if groups.len() < parameters.publication.groups {
        findings.push(
            Code::FewGroups
                .finding()
                .with("count", groups.len())
                .with("limit", parameters.publication.groups),
        );
    }
    for (key, its_decisions) in decisions.iter().filter(|(key, _)| row_of(key, quarter).is_none()) {
        if Decision::in_force(its_decisions, quarter.last_day())
            .is_some_and(|decision| decision.level == Level::Group)
        {
            findings.push(Code::NoQuarterlyFigures.finding().with("value", key.as_str()));
        }
    }
    if parameters.publication.regime_has_changed {
        findings.push(Code::RegimeChanged.finding());
    }
    let is_used = |key: &str| key.starts_with("publication.") || key == "mortgage_floor.floor_percent";
    let overrides = dated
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
