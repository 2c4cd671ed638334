//! The one place that chooses the name that a group is published under.

use super::groups::Sources;
use super::shown::Shown;
use crate::model::{Decision, Finding, Message, QuarterlyFigures, folded, institution_key, message};
use crate::rules::sense::decision::group_of;

/// With what the publisher should know about the choice.
pub(super) struct Name {
    pub name: Option<String>,
    pub finding: Option<Finding>,
}

impl Sources<'_> {
    /// `to_keep` is the quarter's last publication, whose names stand unless their versions have been withdrawn.
    pub(super) fn name_of(
        &self,
        row: &QuarterlyFigures,
        decision: &Decision,
        to_keep: Option<&Shown>,
    ) -> Name {
        let today = self.todays_name(row, decision);
        let had = to_keep.and_then(|shown| shown.group(&row.institution)?.name.as_ref());
        let is_withdrawn =
            |name| self.dossier(row).is_some_and(|dossier| dossier.withdrawn_names.contains(name));
        match had.filter(|had| !is_withdrawn(had) && Some(*had) != today.name.as_ref()) {
            Some(had) => Name {
                name: Some(had.clone()),
                finding: today.name.map(|name| message::NameKept { group: had, name }.finding()),
            },
            None => today,
        }
    }

    /// The listed one. Or else that of the latest accepted submission, unless it is another institution's, and else the decision's.
    fn todays_name(&self, row: &QuarterlyFigures, decision: &Decision) -> Name {
        let latest = self.dossier(row).and_then(|dossier| dossier.names.get(&decision.level));
        let decided = decision.name.as_ref();
        if let Some(listed) = self.dossier(row).and_then(|dossier| dossier.listed_names.get(&decision.level))
        {
            let finding = decided
                .filter(|name| *name != listed)
                .map(|name| message::PublishedAsListed { group: listed, name }.finding());
            return Name { name: Some(listed.clone()), finding };
        }
        match latest.filter(|latest| decided != Some(latest)) {
            None => Name { name: decided.cloned(), finding: None },
            Some(name) if self.is_name_of_another(row, name) => Name {
                name: decided.cloned(),
                finding: decided
                    .map(|_| message::NameOfAnother { group: group_of(decision), name }.finding()),
            },
            Some(new) => Name {
                name: Some(new.clone()),
                finding: decided.map(|name| message::GroupRenamed { group: new, name }.finding()),
            },
        }
    }

    /// As when a workbook has been filed under a mistyped number.
    fn is_name_of_another(&self, row: &QuarterlyFigures, name: &str) -> bool {
        let mut others = self.dossiers.iter().filter(|(key, _)| **key != institution_key(&row.institution));
        others.any(|(_, other)| other.names.values().any(|its| folded(its) == folded(name)))
    }

    /// What a warning calls the institution of any row, whether or not it is published.
    pub fn called(&self, row: &QuarterlyFigures) -> String {
        self.decision_for(row).map_or_else(|| row.institution.clone(), group_of)
    }
}
