//! Enters what a folder holds and its journal lacks: all of an older folder, or what lost entries had.
//!
//! This is the only place where what counts is worked out from listings and names. It changes no stored file.

mod checksums;
mod decisions;
mod markers;
mod publications;
mod quarterly_figures;
mod versions;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::entering::deed;
use super::folder::listing_within;
use super::names::{DECISIONS, PROPOSALS, VERSIONS};
use super::places::institution_folders;
use super::{Error, Register};
use crate::disk::Listing;
use crate::journal::{Act, Adoption, Deed, Entry, Institution};
use crate::model::Dossier;

/// What was found in one institution's folder.
#[derive(Default)]
struct Found {
    deeds: Vec<Deed>,
    lost_decisions: Vec<u32>,
}

impl Register {
    /// Adds to the state what an older folder holds, and each institution that can at last be read. Nothing is written.
    pub(super) fn take_in_what_is_older(&mut self) -> Result<(), Error> {
        let root = self.listing()?;
        let mut folders: BTreeSet<String> = self.state.unadopted.iter().cloned().collect();
        if self.older_format.is_some() {
            folders.extend(institution_folders(&root)?);
        }
        let (mut deeds, adoption) = self.survey(&root, &folders);
        deeds.extend(self.restored_decisions(&root));
        if self.older_format.is_some() {
            deeds.extend(publications::find(&self.root, &root, &self.state)?);
        }
        if self.older_format.is_some() || !deeds.is_empty() || adoption.unreadable != self.state.unadopted {
            deeds.push(deed(Act::Adopted(adoption)));
            deeds.iter().for_each(|deed| self.state.apply(deed.clone()));
            self.unentered = deeds;
        }
        Ok(())
    }

    /// Gives up the entries that are lost, and enters what the folder has and the rest lack. Returns those acts.
    pub fn adopt_as_it_stands(&mut self, reason: &str) -> Result<Vec<Deed>, Error> {
        let root = self.listing()?;
        let (found, adoption) = self.survey(&root, &institution_folders(&root)?);
        let mut new = [found, publications::find(&self.root, &root, &self.state)?].concat();
        if new.is_empty() && self.unsound.is_empty() && self.unentered.is_empty() {
            return Ok(new);
        }
        new.push(deed(Act::Adopted(Adoption { reason: Some(reason.to_owned()), ..adoption })));
        new.iter().for_each(|deed| self.state.apply(deed.clone()));
        let deeds = [std::mem::take(&mut self.unentered), new].concat();
        let entry = Entry { gives_up: self.unsound.clone(), ..self.with_checksums(deeds.clone())? };
        self.write_adoption(entry)?;
        Ok(deeds)
    }

    /// The acts that those institutions' folders show and the state lacks, in the order that they were done.
    fn survey(&mut self, root: &Listing, folders: &BTreeSet<String>) -> (Vec<Deed>, Adoption) {
        let find = |folder: &String| (folder.clone(), find(&self.root, root, &self.institution(folder)));
        let all: BTreeMap<String, Result<Found, Error>> = folders.par_iter().map(find).collect();
        let (mut deeds, mut adoption) = (Vec::new(), Adoption::default());
        for (folder, found) in all {
            match found {
                Ok(found) => {
                    deeds.extend(found.deeds);
                    if !found.lost_decisions.is_empty() {
                        adoption.lost_decisions.insert(folder, found.lost_decisions);
                    }
                }
                Err(error) => {
                    adoption.unreadable.push(folder.clone());
                    self.unadopted.insert(folder, Arc::new(error));
                }
            }
        }
        // What is done to a version or a decision comes after all of them, whatever the clocks said.
        deeds.sort_by_cached_key(|deed| {
            (!matches!(deed.act, Act::Filed(_) | Act::Decided { .. } | Act::Proposed { .. }), deed.at.clone())
        });
        (deeds, adoption)
    }

    /// A decision whose file was gone when the folder was adopted counts again when the file is back.
    fn restored_decisions(&self, root: &Listing) -> Vec<Deed> {
        let mut restored = Vec::new();
        for institution in self.state.institutions.values().filter(|it| !it.lost_decisions.is_empty()) {
            let was_lost = |deed: &Deed| matches!(&deed.act, Act::Decided { decision, .. } if institution.lost_decisions.contains(&decision.number));
            // One that cannot be read yet is still lost, and has its warning.
            restored.extend(
                find(&self.root, root, institution).unwrap_or_default().deeds.into_iter().filter(was_lost),
            );
        }
        restored
    }

    /// A decision that cannot be read is an error, since an earlier one would be published in its place.
    pub(super) fn dossiers_of_unadopted(&self) -> Result<Vec<Dossier>, Error> {
        let root = self.listing()?;
        let mut dossiers = Vec::new();
        for (folder, cause) in &self.unadopted {
            let listing = listing_within(&self.root, &root, folder)?;
            let mut institution = self.institution(folder).into_owned();
            let (found, lost) = decisions::find(&self.root, &listing, &institution)?;
            if found.iter().any(|decision| decision.risk_exposure_amount.is_none()) {
                return Err(Error::Shared(cause.clone()));
            }
            found.into_iter().for_each(|decision| institution.decisions.add(Arc::new(decision)));
            dossiers.push(Dossier {
                lost_decisions: lost,
                unreadable: Some(cause.to_string()),
                ..institution.dossier()
            });
        }
        Ok(dossiers)
    }
}

/// `known` is what the state has of the institution.
fn find(root: &Path, root_listing: &Listing, known: &Institution) -> Result<Found, Error> {
    let (name, folder) = (&known.folder, root.join(&known.folder));
    let listing = listing_within(root, root_listing, name)?;
    let mut deeds = versions::find(root, &listing, known)?;
    let (decisions, lost_decisions) = decisions::find(root, &listing, known)?;
    for mut decision in decisions {
        // A decision of release 0.1 lacks the risk exposure amount, and its version has it.
        let filed = deeds
            .iter()
            .filter_map(|deed| if let Act::Filed(it) = &deed.act { Some(&it.record) } else { None });
        let mut records = filed.chain(known.versions.iter().map(|version| &version.record));
        let decided =
            records.find(|it| (it.date, it.version) == (Some(decision.reporting_date), decision.version));
        decision.risk_exposure_amount =
            decision.risk_exposure_amount.or(decided.and_then(|it| it.figures.risk_exposure_amount));
        let (at, by) = (decision.made_at.clone(), decision.made_by.clone());
        deeds.push(Deed {
            at,
            by,
            act: Act::Decided { institution: name.clone(), decision: Arc::new(decision) },
        });
    }
    deeds.extend(decisions::proposals(root, &listing, known)?);
    for beside in [VERSIONS, DECISIONS, PROPOSALS] {
        deeds.extend(markers::withdrawals(&listing_within(&folder, &listing, beside)?, &known.acts)?);
    }
    Ok(Found { deeds, lost_decisions })
}
