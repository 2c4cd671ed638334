//! Enters assessments into the record, each as a new version unless it is there already.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::arrival::{Arrival, write_version};
use super::earlier::Profiles;
use super::institution::Institution;
use super::names::{STAGING, VERSIONS};
use super::repeats::{Circumstances, already_filed, recalculated};
use super::version::{Record, Version};
use super::{Error, Observer, Register};
use crate::disk::{self, Listing};
use crate::language::Language;
use crate::model::{History, Severity};

#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub language: Language,
    /// Whether these may be only some of the files that were sent. A file that is unchanged since it was
    /// filed is then no resubmission, and does not displace one that came after it.
    pub may_lack_later_files: bool,
}

pub(crate) struct Filed {
    pub version: Version,
    pub is_new: bool,
    pub is_current: bool,
}

/// What is to become of one arrival.
struct Planned {
    record: Record,
    history: History,
    is_new: bool,
}

impl Register {
    /// Files the arrivals, institutions in parallel. Of two for one institution and date, the one that
    /// was written later becomes current. The results are in the order of the arrivals.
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
            numbered.sort_by_key(|(index, arrival)| (arrival.assessment.date(), arrival.modified, *index));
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
        if institution.later_warnings != later_warnings {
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

/// Gives each arrival its version number, and adds the new versions to `institution`. Nothing is written.
fn plan(
    institution: &mut Institution,
    arrivals: &mut [&mut Arrival],
    policy: Policy,
) -> Result<Vec<Planned>, Error> {
    let stored = institution.clone();
    let mut plans = Vec::new();
    let mut profiles = Profiles::new();
    for position in 0..arrivals.len() {
        institution.compare_with_previous_date(&mut arrivals[position].assessment, &profiles)?;
        let mut record = arrivals[position].record(policy.language);
        let is_rival =
            |later: &&mut Arrival| later.assessment.date() == record.date && later.assessment.is_accepted();
        let circumstances = Circumstances {
            may_lack_later_files: policy.may_lack_later_files,
            is_followed: arrivals[position + 1..].iter().any(is_rival),
            current_at_start: stored.latest_accepted(record.date).map(|version| &version.record),
        };
        let on_file: Vec<&Record> = institution.on(record.date).map(|version| &version.record).collect();
        let mut known = already_filed(&on_file, &record, circumstances);
        record.recalculates = recalculated(&on_file, &record);
        let current = stored.current(record.date).filter(|current| Some(current.record.version) == known);
        if let Some(current) = current
            && !current.has_whole_reports()?
        {
            known = None;
        }

        record.version = known.unwrap_or_else(|| institution.next_number(record.date));
        let assessment = &mut arrivals[position].assessment;
        let history = institution.history_of(&record, assessment);
        record.warnings = assessment.count(Severity::Warning);
        record.explained = assessment.findings.count_explained();
        profiles.extend(
            assessment.review.as_ref().map(|review| ((record.date, record.version), review.profile.clone())),
        );
        if known.is_none() {
            let folder = institution.archive_folder(record.date, record.version);
            institution.add(Version { record: record.clone(), folder });
        } else if let Some(current) = current
            && current.record.accepted
            && current.record.program != record.program
        {
            institution.later_warnings.update(current, assessment, policy.language)?;
        }
        plans.push(Planned { record, history, is_new: known.is_none() });
    }
    Ok(plans)
}

fn outcome(institution: &Institution, Planned { record, is_new, .. }: Planned) -> Filed {
    let is_it = |version: &Version| version.record.version == record.version;
    let is_current = institution.current(record.date).is_some_and(is_it);
    let on_file = institution.on(record.date).find(|version| is_it(version)).cloned();
    let folder = institution.archive_folder(record.date, record.version);
    Filed { version: on_file.unwrap_or(Version { record, folder }), is_new, is_current }
}
