//! Chooses the groups of a quarter's publication, and the decision for each (dnr 14-14414 §6).

use std::collections::BTreeMap;

use super::sense::quarterly::{self, group_of};
use crate::methods::capital_stack::{Capital, Inputs, Stack};
use crate::model::{
    CsvColumn, Decision, Findings, Level, Message, Quarter, QuarterlyFigures, Term, institution_key, message,
};
use crate::parameters::{DatedParameters, Parameters};

/// A publication looks this many quarters back.
const EARLIER_QUARTERS: usize = 8;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the quarterly figures have no group's row for {0}. Add the rows, or check the quarter")]
    NoRows(Quarter),
    #[error("nothing was published: no decision was in force on {} for institution {}", .quarter.last_day(), .institutions.join(", "))]
    Undecided { quarter: Quarter, institutions: Vec<String> },
    #[error("nothing was published: institution {institution} has nothing in the column \"{}\" for {quarter}. Fill it in", .column.key())]
    Lacking { institution: String, quarter: Quarter, column: CsvColumn },
    #[error(transparent)]
    Absurd(#[from] quarterly::Absurd),
    #[error(transparent)]
    Parameters(#[from] anyhow::Error),
}

type Stacks = BTreeMap<Capital, Stack>;

/// All that is published about a group. Nothing else from a submission or a decision gets this far.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub id: String,
    pub name: Option<String>,
    pub is_major_bank: bool,
    quarter: Quarter,
    /// The quarter's, and those of each earlier one that has figures and a decision.
    stacks: BTreeMap<Quarter, Stacks>,
}

impl Group {
    /// `None` for a kind of capital that the quarter's regime has no requirement on.
    pub fn stack(&self, capital: Capital) -> Option<&Stack> {
        self.stack_in(self.quarter, capital)
    }

    pub fn stack_in(&self, quarter: Quarter, capital: Capital) -> Option<&Stack> {
        self.stacks.get(&quarter)?.get(&capital)
    }

    /// The requirement's share, less the previous quarter's.
    pub fn change(&self, capital: Capital) -> Option<f64> {
        Some(
            self.stack(capital)?.requirement().share
                - self.stack_in(self.quarter.previous(), capital)?.requirement().share,
        )
    }
}

#[derive(Debug)]
pub(crate) struct Publication {
    pub quarter: Quarter,
    /// Largest first.
    pub groups: Vec<Group>,
    /// The quarterly figures say who is shown. Otherwise it is the largest.
    pub is_chosen: bool,
    pub parameters: Parameters,
    /// The overridden parameters that the table depends on.
    pub overrides: Vec<String>,
    pub findings: Findings,
}

impl Publication {
    pub fn is_from_2021(&self) -> bool {
        self.parameters.publication.regime_has_changed
    }

    pub fn capitals(&self) -> &'static [Capital] {
        Capital::all_under(&self.parameters.publication)
    }

    /// Those that any group has a requirement for, oldest first.
    pub fn quarters(&self) -> Vec<Quarter> {
        let mut quarters: Vec<Quarter> =
            self.groups.iter().flat_map(|group| group.stacks.keys().copied()).collect();
        quarters.sort_unstable();
        quarters.dedup();
        quarters
    }
}

/// What publications are made from.
pub(crate) struct Sources<'a> {
    pub figures: &'a [QuarterlyFigures],
    /// Each institution's, by `institution_key`.
    pub decisions: &'a BTreeMap<String, Vec<Decision>>,
    pub parameters: &'a DatedParameters,
}

impl<'a> Sources<'a> {
    pub fn publish(&self, quarter: Quarter) -> Result<Publication, Refusal> {
        let parameters = self.parameters.on(quarter.last_day())?;
        let rows = self.rows_to_show(quarter, &parameters)?;
        let decided: Vec<(&QuarterlyFigures, &Decision)> =
            rows.iter().filter_map(|&row| Some((row, self.decision_for(row)?))).collect();
        if decided.len() < rows.len() {
            let undecided = rows.iter().filter(|row| self.decision_for(row).is_none());
            return Err(Refusal::Undecided {
                quarter,
                institutions: undecided.map(|row| row.institution.clone()).collect(),
            });
        }
        let is_used = |key: &str| key.starts_with("publication.") || key == "mortgage_floor.floor_percent";
        let overrides = self
            .parameters
            .in_force(quarter.last_day())
            .into_iter()
            .filter(|known| known.is_overridden && is_used(&known.key));
        let mut publication = Publication {
            quarter,
            groups: decided
                .iter()
                .map(|(row, decision)| self.group(row, decision, &parameters))
                .collect::<Result<_, _>>()?,
            is_chosen: rows.iter().any(|row| row.is_published.is_some()),
            overrides: overrides.map(|known| known.to_string()).collect(),
            parameters,
            findings: Findings::default(),
        };
        publication.findings = self.warnings(&publication, &decided)?;
        Ok(publication)
    }

    pub fn decision_for(&self, row: &QuarterlyFigures) -> Option<&'a Decision> {
        Decision::in_force(self.decisions.get(&institution_key(&row.institution))?, row.quarter.last_day())
    }

    fn row(&self, key: &str, quarter: Quarter) -> Option<&'a QuarterlyFigures> {
        self.figures.iter().find(|row| row.quarter == quarter && institution_key(&row.institution) == key)
    }

    /// Those that the file marks as published, or else the largest groups. The largest comes first.
    pub fn rows_to_show(
        &self,
        quarter: Quarter,
        parameters: &Parameters,
    ) -> Result<Vec<&'a QuarterlyFigures>, Refusal> {
        let mut rows: Vec<&QuarterlyFigures> =
            self.figures.iter().filter(|row| row.quarter == quarter).collect();
        rows.sort_by(|a, b| {
            b.total_assets.total_cmp(&a.total_assets).then(a.institution.cmp(&b.institution))
        });
        if rows.iter().any(|row| row.is_published.is_some()) {
            if let Some(row) = rows.iter().find(|row| row.is_published.is_none()) {
                return Err(lacking(row, CsvColumn::Published));
            }
            rows.retain(|row| row.is_published == Some(true));
        } else {
            rows.retain(|row| self.decision_for(row).is_none_or(|decision| decision.level != Level::Solo));
            rows.truncate(parameters.publication.groups);
        }
        if rows.is_empty() { Err(Refusal::NoRows(quarter)) } else { Ok(rows) }
    }

    fn group(
        &self,
        row: &QuarterlyFigures,
        decision: &Decision,
        parameters: &Parameters,
    ) -> Result<Group, Refusal> {
        let quarters_back = if parameters.publication.regime_has_changed { EARLIER_QUARTERS } else { 1 };
        let quarters = std::iter::successors(Some(row.quarter), |quarter| Some(quarter.previous()))
            .take(1 + quarters_back);
        let mut stacks = BTreeMap::new();
        for row in quarters.filter_map(|quarter| self.row(&institution_key(&row.institution), quarter)) {
            if let Some(then) = self.decision_for(row).filter(|then| then.level == decision.level) {
                stacks.insert(row.quarter, self.stacks(row, then)?);
            }
        }
        Ok(Group {
            id: decision.institution.clone(),
            name: decision.name.clone(),
            is_major_bank: row.major_bank,
            quarter: row.quarter,
            stacks,
        })
    }

    fn stacks(&self, figures: &QuarterlyFigures, decision: &Decision) -> Result<Stacks, Refusal> {
        let parameters = &self.parameters.on(figures.quarter.last_day())?;
        quarterly::refuse_absurd(figures, decision, &parameters.sense)?;
        let lacks = [
            (CsvColumn::SystemicPillar2, figures.systemic_pillar2.is_none()),
            (CsvColumn::MortgageExposure, figures.mortgage_exposure.is_none()),
            (
                CsvColumn::MortgageRiskWeight,
                figures.mortgage_risk_weight.is_none() && figures.mortgage_exposure != Some(0.0),
            ),
        ];
        if let Some((column, _)) =
            lacks.into_iter().find(|(_, lacks)| *lacks && !parameters.publication.regime_has_changed)
        {
            return Err(lacking(figures, column));
        }
        let is_in_percent = self.is_in_percent(decision)?;
        let inputs = Inputs {
            figures,
            decision,
            decided_rea: decision.risk_exposure_amount.filter(|_| is_in_percent),
            parameters,
        };
        Ok(Capital::all_under(&parameters.publication)
            .iter()
            .map(|&capital| (capital, inputs.stack(capital)))
            .collect())
    }

    fn is_in_percent(&self, decision: &Decision) -> Result<bool, Refusal> {
        Ok(self.parameters.on(decision.effective)?.publication.is_decided_in_percent)
    }

    fn warnings(
        &self,
        publication: &Publication,
        decided: &[(&QuarterlyFigures, &Decision)],
    ) -> Result<Findings, Refusal> {
        let (quarter, parameters) = (publication.quarter, &publication.parameters);
        let mut findings = Findings::default();
        for &(row, decision) in decided {
            quarterly::warnings(row, decision, &parameters.sense)
                .into_iter()
                .for_each(|warning| findings.push(warning));
            if decision.is_recalculated {
                findings.push(message::DecisionRecalculated { group: group_of(row, decision) }.finding());
            }
            let group = &group_of(row, decision);
            let conditions = [
                (
                    message::DecisionInKronor { group }.finding(),
                    self.is_in_percent(decision)? && decision.risk_exposure_amount.is_none(),
                ),
                (
                    message::SystemicNotCounted { group }.finding(),
                    row.systemic_pillar2.is_some_and(|share| share > 0.0),
                ),
                (message::NoOsiiBuffer { group }.finding(), row.major_bank && row.osii_buffer.is_none()),
            ];
            for (finding, _) in
                conditions.into_iter().filter(|(_, holds)| *holds && publication.is_from_2021())
            {
                findings.push(finding);
            }
        }
        if decided.len() < parameters.publication.groups && !publication.is_chosen {
            findings.push(
                message::FewGroups { count: decided.len(), limit: parameters.publication.groups }.finding(),
            );
        }
        for (key, its_decisions) in self.decisions.iter().filter(|(key, _)| self.row(key, quarter).is_none())
        {
            if Decision::in_force(its_decisions, quarter.last_day())
                .is_some_and(|decision| decision.level == Level::Group)
            {
                findings.push(message::NoQuarterlyFigures { value: key.as_str() }.finding());
            }
        }
        Ok(findings)
    }
}

fn lacking(row: &QuarterlyFigures, column: CsvColumn) -> Refusal {
    Refusal::Lacking { institution: row.institution.clone(), quarter: row.quarter, column }
}
