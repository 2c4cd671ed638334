//! What follows from the publications that are not withdrawn: which are public, and the kept rows.

use super::edition::{Edition, KeptEdition};
use super::state::State;
use crate::model::Quarter;
use crate::rules::publication::{KeptRows, PastEdition, Published};

impl State {
    /// The banks that are never among a quarter's largest, by `institution_key`. A published quarter keeps its own.
    pub fn within_groups(&self, quarter: Quarter) -> std::collections::BTreeSet<String> {
        self.public_edition(quarter)
            .map_or_else(|| self.roster.within_groups(), |edition| edition.within_groups.clone())
    }

    /// With those that are withdrawn.
    pub fn editions_of(&self, quarter: Quarter) -> impl DoubleEndedIterator<Item = &KeptEdition> + Clone {
        self.editions.iter().filter(move |edition| edition.quarter == quarter)
    }

    /// The one that belongs in the public folder.
    pub fn public_edition(&self, quarter: Quarter) -> Option<&KeptEdition> {
        let standing = self.editions_of(quarter).filter(|edition| edition.withdrawn.is_none());
        standing.max_by_key(|edition| edition.number).filter(|edition| !edition.was_replaced)
    }

    /// Of each quarter, in the order that they were published.
    pub fn public_editions(&self) -> impl DoubleEndedIterator<Item = &KeptEdition> {
        self.editions.iter().filter(|edition| self.is_public(edition))
    }

    pub fn is_public(&self, edition: &Edition) -> bool {
        self.public_edition(edition.quarter).is_some_and(|public| public.number == edition.number)
    }

    fn standing_editions(&self) -> impl Iterator<Item = &KeptEdition> {
        self.editions.iter().filter(|edition| edition.withdrawn.is_none())
    }

    /// The one set of quarterly figures. A withdrawal takes back the rows that its publications entered.
    pub fn kept_rows(&self) -> KeptRows {
        let mut rows = KeptRows::default();
        self.standing_editions().for_each(|edition| rows.enter(edition.quarter, &edition.rows));
        rows
    }

    pub fn published(&self) -> Published<'_> {
        let mut editions = Vec::from_iter(self.standing_editions());
        // An adopted one is dated by its file, but one that had been replaced came first whatever that says.
        editions.sort_by_key(|edition| !edition.was_replaced);
        let past = editions.into_iter().map(|edition| PastEdition {
            quarter: edition.quarter,
            is_public: self.is_public(edition),
            shown: &edition.shown,
        });
        Published(past.collect())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::journal::{Act, Deed, Subject, Withdrawal};
    use crate::rules::publication::Shown;

    /// Each row is a quarter of 2026, an institution and its REA.
    fn published(quarter: u32, number: u32, rows: &[(u32, &str, u32)]) -> Act {
        let row = |(quarter, institution, rea): &(u32, &str, u32)| {
            json!({
                "quarter": format!("2026Q{quarter}"), "institution": institution, "rea": rea, "total_assets": 9, "own_funds": 2,
                "cet1": 1, "major_bank": false, "countercyclical_buffer": 0, "systemic_buffer": 0,
            })
        };
        let edition = json!({
            "quarter": format!("2026Q{quarter}"), "number": number, "rows": Vec::from_iter(rows.iter().map(row)),
            "shown": Shown::default(), "files": {},
        });
        Act::Published(serde_json::from_value(edition).unwrap())
    }

    fn of_third_quarter() -> Withdrawal {
        let subject = Subject::Quarter { quarter: "2026Q3".parse().unwrap(), editions: vec![1] };
        Withdrawal { subject, reason: String::new() }
    }

    fn after(acts: &[Act]) -> State {
        State::after(acts.iter().map(|act| Deed { at: String::new(), by: None, act: act.clone() }))
    }

    fn rows_after(acts: &[Act]) -> Vec<String> {
        let rows = after(acts).kept_rows();
        rows.iter().map(|row| format!("Q{} {} {}", row.quarter.number(), row.institution, row.rea)).collect()
    }

    #[test]
    fn a_quarters_own_rows_are_its_whole_set_and_earlier_ones_are_added_or_replace() {
        let mut acts = vec![published(2, 1, &[(2, "7", 1), (2, "8", 2)])];
        acts.push(published(3, 1, &[(2, "07", 3), (2, "9", 4), (3, "7", 5)]));
        assert_eq!(rows_after(&acts), ["Q2 07 3", "Q2 8 2", "Q2 9 4", "Q3 7 5"]);
        acts.push(published(2, 2, &[(2, "8", 6)]));
        assert_eq!(rows_after(&acts), ["Q2 8 6", "Q3 7 5"]);
    }

    #[test]
    fn a_withdrawal_takes_back_its_rows_and_an_undo_restores_them_in_their_old_order() {
        let mut acts = vec![published(2, 1, &[(2, "7", 1)]), published(3, 1, &[(2, "7", 2), (3, "7", 3)])];
        acts.push(Act::Withdrawn(of_third_quarter()));
        assert_eq!(rows_after(&acts), ["Q2 7 1"]);
        assert_eq!(after(&acts).published().0.len(), 1);
        acts.extend([published(2, 2, &[(2, "7", 4)]), Act::Restored(of_third_quarter())]);
        assert_eq!(rows_after(&acts), ["Q2 7 4", "Q3 7 3"]);
    }

    #[test]
    fn a_publication_whose_rows_were_not_kept_leaves_those_of_the_others() {
        assert_eq!(rows_after(&[published(3, 1, &[(2, "7", 1)]), published(2, 1, &[])]), ["Q2 7 1"]);
    }
}
