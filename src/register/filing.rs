//! Enters assessments into the record, each as a new version unless it is there already.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::arrival::{Arrival, write_version};
use super::institution::Institution;
use super::names::{STAGING, VERSIONS};
use super::planning::{Planned, Policy, plan};
use super::version::Version;
use super::{Error, Observer, Register};
use crate::disk::{self, Listing};

pub(crate) struct Filed {
    pub version: Version,
    pub is_new: bool,
    pub is_current: bool,
}

impl Register {
    /// Files the arrivals, institutions in parallel. Of two for one reporter and date, the one that is known
    /// to have come later becomes current, or else the one that was written later. The results are in the order of the arrivals.
    pub fn file(
        &self,
        arrivals: &mut [Arrival],
        policy: Policy,
        observer: &dyn Observer,
    ) -> Result<Vec<Result<Filed, Arc<Error>>>, Error> {
        let root = self.listing()?;
        let mut by_folder: BTreeMap<String, Vec<(usize, &mut Arrival)>> = BTreeMap::new();
        for (index, arrival) in arrivals.iter_mut().enumerate() {
            by_folder.entry(arrival.folder_name()).or_default().push((index, arrival));
        }
        let file_folder = |(name, mut numbered): (String, Vec<(usize, &mut Arrival)>)| {
            numbered.sort_by_key(|(index, arrival)| {
                (arrival.assessment.date(), arrival.has_just_come, arrival.modified, *index)
            });
            let (indices, mut arrivals): (Vec<usize>, Vec<&mut Arrival>) = numbered.into_iter().unzip();
            let results: Vec<Result<Filed, Arc<Error>>> =
                match self.file_institution(&root, &name, &mut arrivals, policy).map_err(Arc::new) {
                    Ok(filed) => filed.into_iter().map(Ok).collect(),
                    Err(error) => indices.iter().map(|_| Err(error.clone())).collect(),
                };
            indices.iter().for_each(|_| observer.step());
            indices.into_iter().zip(results).collect::<Vec<_>>()
        };
        let mut results: Vec<_> = by_folder.into_par_iter().flat_map(file_folder).collect();
        self.clear_staging();
        results.sort_by_key(|(index, _)| *index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    /// `arrivals` are in the order that they should count in, the last one most.
    fn file_institution(
        &self,
        root: &Listing,
        name: &str,
        arrivals: &mut [&mut Arrival],
        policy: Policy,
    ) -> Result<Vec<Filed>, Error> {
        let (mut institution, listing) = self.institution(root, name)?;
        let later_warnings = institution.later_warnings.clone();
        let plans = plan(&mut institution, arrivals, policy)?;
        let has_other_warnings = institution.later_warnings != later_warnings;
        if has_other_warnings || plans.iter().any(|planned| planned.is_new) {
            self.raise_format()?;
        }
        if has_other_warnings {
            institution.later_warnings.save(&institution.folder)?;
        }

        let mut moves = Vec::new();
        for (arrival, planned) in arrivals.iter().zip(&plans).filter(|(_, planned)| planned.is_new) {
            let staged = self.root.join(STAGING).join(format!("{name}-{}", moves.len()));
            disk::create_folder(&self.root.join(STAGING))?;
            // A leftover that could not be cleared must not become part of the version.
            disk::remove_folder(&staged)?;
            write_version(&staged, &arrival.assessment, &planned.history, &planned.record)?;
            moves.push((staged, institution.archive_folder(planned.record.date, planned.record.version)));
        }
        if !moves.is_empty() && !listing.has(VERSIONS) {
            disk::create_folder(&institution.folder)?;
            disk::create_folder(&institution.folder.join(VERSIONS))?;
            disk::flush_folder(&self.root)?;
        }
        // The last enters first, so that a fault in between never leaves an earlier one as the current one.
        for (staged, target) in moves.iter().rev() {
            disk::move_folder(staged, target)?;
        }
        for date in institution.dates() {
            // A version is filed wherever it lies. The update of the index tries again, and reports a failure.
            _ = institution.bring_current_forward(date);
        }
        Ok(plans.into_iter().map(|planned| outcome(&institution, planned)).collect())
    }
}

fn outcome(institution: &Institution, Planned { record, is_new, .. }: Planned) -> Filed {
    let is_current = institution.is_current(&record);
    let on_file =
        institution.on(record.date).find(|version| version.record.version == record.version).cloned();
    let folder = institution.archive_folder(record.date, record.version);
    Filed { version: on_file.unwrap_or(Version { record, folder }), is_new, is_current }
}
