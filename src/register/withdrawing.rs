//! Enters a withdrawal, or its undoing, with the moves and the changed warnings that follow from it.

use super::comparing::{AtHand, OnFile};
use super::entering::deed;
use super::staging::Staging;
use super::{Error, Register, names};
use crate::disk;
use crate::journal::{Deed, Entry, State, Subject};
use crate::model::Quarter;

impl Register {
    /// `withdrawal` is the act that takes `subject` back, or restores it.
    pub fn enter_withdrawal(&mut self, subject: &Subject, withdrawal: Deed) -> Result<(), Error> {
        self.ensure_finished()?;
        let (staging, mut after) = (self.staging(), self.state.clone());
        after.apply(withdrawal.clone());
        let mut acts = vec![withdrawal];
        if let Subject::Quarter { quarter, .. } = subject {
            self.move_publication(&staging, *quarter, &after)?;
        }
        if let Some(institution) = subject.institution().and_then(|folder| after.institutions.get(folder)) {
            let before = self.institution(&institution.folder);
            let on_file = OnFile { institution, places: &self.places_of(&before)?, at_hand: &AtHand::new() };
            acts.extend(on_file.compare_again_since(&before)?.into_iter().map(deed));
        }
        self.enter_staged(&staging, Entry { acts, ..Entry::default() })
    }

    fn move_publication(&self, staging: &Staging, quarter: Quarter, after: &State) -> Result<(), Error> {
        let public = names::publication(quarter);
        match (self.state.public_edition(quarter), after.public_edition(quarter)) {
            (Some(old), None) if disk::inspect(&self.root.join(&public))?.is_some() => {
                staging.relocate(public, names::earlier_publication(quarter, old.number))
            }
            (None, Some(restored)) => {
                staging.relocate(names::earlier_publication(quarter, restored.number), public)
            }
            _ => Ok(()),
        }
    }
}
