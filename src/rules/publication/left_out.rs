//! Warnings about the groups that a publication does not show, and perhaps should.

use super::groups::Sources;
use super::published::Published;
use crate::model::{Finding, Level, Message, Quarter, QuarterlyFigures, Words, institution_key, message};
use crate::parameters::{PERCENT, Parameters};
use crate::rules::sense::decision::group_of;
use crate::rules::sense::quarterly;

pub(super) struct Selection<'a> {
    pub sources: &'a Sources<'a>,
    pub quarter: Quarter,
    /// The largest comes first.
    pub shown: &'a [&'a QuarterlyFigures],
    pub parameters: &'a Parameters,
}

impl Selection<'_> {
    /// The quarterly figures say who is shown. Otherwise it is the largest.
    pub fn is_chosen(&self) -> bool {
        self.shown.iter().any(|row| row.is_published.is_some())
    }

    pub fn warnings(&self, published: &Published) -> Vec<Finding> {
        let (count, limit) = (self.shown.len(), self.parameters.publication.groups);
        let mut warnings = Vec::new();
        if count < limit && !self.is_chosen() {
            warnings.push(message::FewGroups { count, limit }.finding());
        }
        warnings.extend(self.about_those_who_left(published));
        warnings.extend(self.about_those_without_rows());
        for row in self.sources.rows.of(self.quarter) {
            if !self.is_chosen() && !self.shows(&row.institution) {
                warnings.extend(quarterly::unlikely_total_assets(
                    row,
                    &self.sources.called(row),
                    &self.parameters.sense,
                ));
            }
            warnings.extend(self.about_undecided_group(row));
            if self.sources.has_ended(&row.institution, self.quarter) {
                let last_decision = self.sources.dossier(row).and_then(|it| it.decisions.iter().next_back());
                let group = last_decision.map_or_else(|| row.institution.clone(), group_of);
                warnings.push(message::FiguresAfterLastDay { group }.finding());
            }
        }
        warnings
    }

    fn shows(&self, institution: &str) -> bool {
        self.shown.iter().any(|row| institution_key(&row.institution) == institution_key(institution))
    }

    /// Those of the smallest group that is shown, or none while there is room for more.
    fn least_assets(&self) -> f64 {
        let is_full = self.shown.len() >= self.parameters.publication.groups;
        self.shown.last().filter(|_| is_full).map_or(0.0, |smallest| smallest.total_assets)
    }

    fn about_those_who_left(&self, published: &Published) -> Vec<Finding> {
        let previous = self.quarter.previous();
        let groups = published.public(previous).into_iter().flat_map(|edition| &edition.shown.groups);
        groups
            .filter(|group| {
                !self.shows(&group.institution) && !self.sources.has_ended(&group.institution, self.quarter)
            })
            .map(|group| {
                message::GroupLeft { group: group.called(), quarter: previous.to_string() }.finding()
            })
            .collect()
    }

    fn about_those_without_rows(&self) -> Option<Finding> {
        let Sources { rows, dossiers, .. } = self.sources;
        let too_small =
            self.least_assets() * self.parameters.sense.quarterly.least_of_smallest_group_percent * PERCENT;
        let mut lacking = Vec::new();
        for (_, dossier) in dossiers
            .iter()
            .filter(|(key, _)| rows.get(key, self.quarter).is_none() && !self.sources.is_within_a_group(key))
        {
            let Some(decision) = dossier.decisions.in_force(Level::Group, self.quarter.last_day()) else {
                continue;
            };
            if dossier.total_assets.get(&decision.number).is_none_or(|assets| *assets >= too_small) {
                lacking.push(decision);
            }
        }
        // One that had a row last quarter is the likeliest to have been forgotten, so it comes first.
        lacking.sort_by_key(|decision| rows.get(&decision.institution, self.quarter.previous()).is_none());
        let names: Vec<String> = lacking.into_iter().map(group_of).collect();
        (!names.is_empty())
            .then(|| message::NoQuarterlyFigures { value: Words::of(|_| names.join(", ")) }.finding())
    }

    fn about_undecided_group(&self, row: &QuarterlyFigures) -> Option<Finding> {
        let would_be_shown = row.is_published.unwrap_or(row.total_assets >= self.least_assets());
        let has_filed_as_group = self.sources.dossier(row)?.first_group_date? <= self.quarter.last_day();
        (would_be_shown && has_filed_as_group && row.level.is_none() && self.sources.is_solo(row))
            .then(|| message::GroupUndecided { value: &row.institution }.finding())
    }
}
