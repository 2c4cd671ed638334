//! Chooses the groups of a publication and the decision for each, and works out their requirements.

use std::collections::{BTreeMap, BTreeSet};

use super::figures::Group;
use super::kept_rows::KeptRows;
use super::published::Published;
use crate::methods::capital_stack::{Capital, Headroom, StackInputs, Stacks};
use crate::model::{
    CsvColumn, Decision, Dossier, KeptParameters, Level, Quarter, QuarterlyFigures, Term, institution_key,
};
use crate::parameters::{DatedParameters, Parameters};
use crate::rules::sense::quarterly;

/// A publication looks this many quarters back.
pub(super) const EARLIER_QUARTERS: usize = 8;

#[derive(Debug, thiserror::Error)]
pub(crate) enum PublicationRefusal {
    #[error("the quarterly figures have no group's row for {0}. Add the rows, or check the quarter")]
    NoRows(Quarter),
    #[error("nothing was published: no decision was in force on {} for institution {}", .quarter.last_day(), .institutions.join(", "))]
    Undecided { quarter: Quarter, institutions: Vec<String> },
    #[error("nothing was published: institution {institution} has nothing in the column \"{}\" for {quarter}. Fill it in", .column.key())]
    Lacking { institution: String, quarter: Quarter, column: CsvColumn },
    #[error(
        "nothing was published: institution {institution} has nothing in the column \"published\" for {quarter}. Once one row has an answer there, every row needs one. Write yes or no in each, or empty the column"
    )]
    PartlyChosen { institution: String, quarter: Quarter },
    #[error("no quarterly figures are kept for {0}")]
    NoKeptRows(Quarter),
    #[error(transparent)]
    Absurd(#[from] quarterly::Absurd),
    #[error(transparent)]
    Parameters(#[from] anyhow::Error),
}

/// What publications are made from.
pub(crate) struct Sources<'a> {
    /// As they are once the publication's own have been entered.
    pub rows: &'a KeptRows,
    /// Each institution's, by `institution_key`.
    pub dossiers: &'a BTreeMap<String, Dossier>,
    /// The banks that FI's list puts within a group, by the same key.
    pub within_groups: &'a BTreeSet<String>,
    pub parameters: &'a DatedParameters,
}

impl<'a> Sources<'a> {
    pub(super) fn dossier(&self, row: &QuarterlyFigures) -> Option<&'a Dossier> {
        self.dossiers.get(&institution_key(&row.institution))
    }

    /// The group's decision in force, or else the solo bank's, unless the row names the level.
    pub fn decision_for(&self, row: &QuarterlyFigures) -> Option<&'a Decision> {
        let decisions = &self.dossier(row)?.decisions;
        let in_force = |level| decisions.in_force(level, row.quarter.last_day());
        match row.level {
            Some(level) => in_force(level),
            None => in_force(Level::Group).or(in_force(Level::Solo)),
        }
    }

    pub(super) fn is_solo(&self, row: &QuarterlyFigures) -> bool {
        row.level.or(self.decision_for(row).map(|decision| decision.level)) == Some(Level::Solo)
    }

    pub(super) fn is_within_a_group(&self, institution: &str) -> bool {
        self.within_groups.contains(&institution_key(institution))
    }

    /// Its last day in FI's list came before the quarter's.
    pub(super) fn has_ended(&self, institution: &str, quarter: Quarter) -> bool {
        let last_day = self
            .dossiers
            .get(&institution_key(institution))
            .and_then(|it| it.decisions.last_days.get(&Level::Group));
        last_day.is_some_and(|day| *day < quarter.last_day())
    }

    /// Those that the file marks as published, or else the largest groups. The largest comes first.
    pub fn rows_to_show(
        &self,
        quarter: Quarter,
        parameters: &Parameters,
    ) -> Result<Vec<&'a QuarterlyFigures>, PublicationRefusal> {
        let mut rows = self.rows.of(quarter);
        if rows.iter().any(|row| row.is_published.is_some()) {
            if let Some(row) = rows.iter().find(|row| row.is_published.is_none()) {
                return Err(PublicationRefusal::PartlyChosen {
                    institution: row.institution.clone(),
                    quarter,
                });
            }
            rows.retain(|row| row.is_published == Some(true));
        } else {
            rows.retain(|row| {
                !self.is_solo(row)
                    && !self.is_within_a_group(&row.institution)
                    && !self.has_ended(&row.institution, quarter)
            });
            rows.truncate(parameters.publication.groups);
        }
        if rows.is_empty() { Err(PublicationRefusal::NoRows(quarter)) } else { Ok(rows) }
    }

    /// `decision` has the name to publish.
    pub(super) fn group(
        &self,
        row: &QuarterlyFigures,
        decision: &Decision,
        published: &Published,
        parameters: &Parameters,
    ) -> Result<Group, PublicationRefusal> {
        let quarters_back = if parameters.publication.regime_has_changed { EARLIER_QUARTERS } else { 1 };
        let quarters = std::iter::successors(Some(row.quarter), |quarter| Some(quarter.previous()))
            .take(1 + quarters_back);
        let (mut stacks, mut restatements) = (BTreeMap::new(), Vec::new());
        for then in quarters.filter_map(|quarter| self.rows.get(&row.institution, quarter)) {
            match self.decision_for(then) {
                Some(its) if its.level != decision.level => continue,
                Some(its) => _ = stacks.insert(then.quarter, self.stacks(then, its)?),
                None => {}
            }
            for &capital in
                Capital::all_under(&parameters.publication).iter().filter(|_| then.quarter < row.quarter)
            {
                let stack = stacks.get(&then.quarter).and_then(|all| all.get(&capital));
                let now = stack.map(|stack| stack.requirement().share);
                restatements.extend(published.restatement(
                    row.quarter,
                    &row.institution,
                    (then.quarter, capital),
                    now,
                ));
            }
        }
        let since_2021 = stacks.get(&row.quarter).filter(|_| parameters.publication.regime_has_changed);
        Ok(Group {
            id: decision.institution.clone(),
            name: decision.name.clone(),
            is_major_bank: row.major_bank,
            decided: Some(decision.effective),
            headroom: since_2021.and_then(Headroom::of),
            restatements,
            quarter: row.quarter,
            stacks,
        })
    }

    fn stacks(&self, figures: &QuarterlyFigures, decision: &Decision) -> Result<Stacks, PublicationRefusal> {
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
        let inputs =
            StackInputs { figures, decision, kept: self.parameters_of(decision, parameters)?, parameters };
        Ok(Capital::all_under(&parameters.publication)
            .iter()
            .map(|&capital| (capital, inputs.stack(capital)))
            .collect())
    }

    /// Those that the decision keeps. One of format 1 keeps none.
    pub(super) fn parameters_of(
        &self,
        decision: &Decision,
        of_quarter: &Parameters,
    ) -> Result<KeptParameters, PublicationRefusal> {
        decision.parameters.map_or_else(|| self.parameters_given(decision, of_quarter), Ok)
    }

    /// Those that a decision would be published with if it kept none.
    pub(super) fn parameters_given(
        &self,
        decision: &Decision,
        of_quarter: &Parameters,
    ) -> Result<KeptParameters, PublicationRefusal> {
        let is_decided_in_percent = self.parameters.on(decision.effective)?.publication.is_decided_in_percent;
        Ok(KeptParameters { is_decided_in_percent, ..(&of_quarter.publication).into() })
    }
}

fn lacking(row: &QuarterlyFigures, column: CsvColumn) -> PublicationRefusal {
    PublicationRefusal::Lacking { institution: row.institution.clone(), quarter: row.quarter, column }
}
