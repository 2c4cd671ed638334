//! Enters assessments into the record, each as a new version unless it is there already.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::SystemTime;

use anyhow::{Result, anyhow};
use chrono::NaiveDate;
use rayon::prelude::*;

use super::institution::{self, Institution, RECORD_FILE, Record, Version};
use super::{Register, now, to_json};
use crate::assessment::Assessment;
use crate::language::Language;
use crate::model::History;
use crate::model::{Code, Field, Severity, folded};
use crate::report::{self, plain};
use crate::{FORMAT, PROGRAM, files};

/// A workbook on its way into the record.
pub(crate) struct Arrival {
    pub assessment: Assessment,
    pub modified: Option<SystemTime>,
    /// The number of the inbox folder that it was left in. It is filed under that, whatever it says.
    pub folder_number: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub language: Language,
    /// A watched file is assessed again when the market data changes, which is no resubmission.
    pub is_watched: bool,
}

pub(crate) struct Filed {
    pub version: Version,
    pub is_new: bool,
    pub is_current: bool,
}

impl Arrival {
    fn number(&self) -> Option<&str> {
        self.folder_number.as_deref().or(self.assessment.institution_number())
    }

    fn folder_name(&self) -> String {
        let name = self.assessment.institution_name();
        match self.number() {
            Some(number) => institution::folder_for_number(number),
            None if self.assessment.submission.cover.name.get().is_some() => {
                institution::folder_for_name(&name)
            }
            None => institution::folder_for_file(&name, &files::path_key(&self.assessment.source.path)),
        }
    }

    /// Leaves out the rest of the market file, so that a row for another date is no change.
    fn fingerprint(&self) -> String {
        let (assessment, provenance) = (&self.assessment, &self.assessment.provenance);
        let parameters: Vec<String> = provenance.parameters.iter().map(ToString::to_string).collect();
        let inputs = [
            PROGRAM,
            &assessment.source.sha256,
            &plain::market_file(&provenance.market_rows),
            &parameters.join("\n"),
            provenance.labels_file.as_ref().map_or("", |file| &file.sha256),
            if assessment.is_accepted() { "accepted" } else { "rejected" },
        ];
        files::sha256(inputs.join("\0").as_bytes())
    }

    /// The version number and the count of warnings are yet to be set.
    fn record(&self, language: Language) -> Record {
        let assessment = &self.assessment;
        Record {
            format: FORMAT,
            program: PROGRAM.to_owned(),
            version: 0,
            accepted: assessment.is_accepted(),
            number: self.number().map(str::to_owned),
            name: assessment.institution_name(),
            name_is_stated: assessment.submission.cover.name.get().is_some(),
            level: assessment.submission.cover.level(),
            date: assessment.date(),
            language,
            received: now(),
            file: assessment.file_name(),
            source: files::path_key(&assessment.source.path),
            source_modified: self
                .modified
                .and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok())
                .map(|age| age.as_nanos().to_string()),
            input_sha256: assessment.source.sha256.clone(),
            fingerprint: self.fingerprint(),
            warnings: 0,
            figures: assessment.snapshot(),
        }
    }
}

impl Register {
    /// Files the arrivals, institutions in parallel. Of two for one institution and date, the one that
    /// was written later becomes current. The results are in the order of the arrivals.
    pub fn file(
        &self,
        arrivals: &mut [Arrival],
        policy: Policy,
        on_each: &(dyn Fn() + Sync),
    ) -> Vec<Result<Filed>> {
        let mut by_folder: BTreeMap<String, Vec<(usize, &mut Arrival)>> = BTreeMap::new();
        for (index, arrival) in arrivals.iter_mut().enumerate() {
            by_folder.entry(arrival.folder_name()).or_default().push((index, arrival));
        }
        let file_all = |(name, mut own): (String, Vec<(usize, &mut Arrival)>)| {
            own.sort_by_key(|(index, arrival)| (arrival.assessment.date(), arrival.modified, *index));
            let mut institution = Institution::load(&self.root.join(&name));
            let mut filed = Vec::new();
            for position in 0..own.len() {
                let date = own[position].1.assessment.date();
                let is_followed = own[position + 1..]
                    .iter()
                    .any(|(_, later)| later.assessment.date() == date && later.assessment.is_accepted());
                let (index, arrival) = &mut own[position];
                let institution = institution.as_mut().map_err(|error| anyhow!("{error:#}"));
                filed.push((
                    *index,
                    date,
                    institution
                        .and_then(|institution| self.file_one(institution, arrival, policy, is_followed)),
                ));
                on_each();
            }
            // Only now is it known where each version ended up.
            let located = |(index, date, entered): (usize, _, Result<(u32, bool)>)| {
                (index, entered.and_then(|entered| locate(&institution, date, entered)))
            };
            filed.into_iter().map(located).collect::<Vec<_>>()
        };
        let mut results: Vec<(usize, Result<Filed>)> = by_folder.into_par_iter().flat_map(file_all).collect();
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Returns the version's number, and whether it is new.
    fn file_one(
        &self,
        institution: &mut Institution,
        arrival: &mut Arrival,
        policy: Policy,
        is_followed: bool,
    ) -> Result<(u32, bool)> {
        let mut record = arrival.record(policy.language);
        let known = already_filed(institution, &record, policy, is_followed);
        record.version = known.unwrap_or_else(|| institution.next_number(record.date));
        let (date, number) = (record.date, record.version);
        let history = compare_with_earlier(institution, &record, &mut arrival.assessment);
        if known.is_none() {
            record.warnings = arrival.assessment.count(Severity::Warning);
            let folder = institution.shelf(date, number);
            self.stage(&files::file_name(&institution.folder), &folder, |staging| {
                write_version(staging, &arrival.assessment, &history, &record)
            })?;
            institution.add(Version { record, folder });
        }
        institution.settle(date)?;
        Ok((number, known.is_none()))
    }
}

fn locate(
    institution: &Result<Institution>,
    date: Option<NaiveDate>,
    (number, is_new): (u32, bool),
) -> Result<Filed> {
    let institution = institution.as_ref().map_err(|error| anyhow!("{error:#}"))?;
    let is_it = |version: &&Version| version.record.version == number;
    let version = institution
        .on(date)
        .find(is_it)
        .ok_or_else(|| anyhow!("version {number} is missing from {}", institution.folder.display()))?;
    Ok(Filed {
        version: version.clone(),
        is_new,
        is_current: institution.current(date).filter(is_it).is_some(),
    })
}

/// The number of the version that makes filing `new` pointless, or wrong.
fn already_filed(institution: &Institution, new: &Record, policy: Policy, is_followed: bool) -> Option<u32> {
    let versions = institution.on(new.date);
    let is_same = |old: &&Version| {
        old.record.fingerprint == new.fingerprint
            && old.record.language == new.language
            && has_its_reports(old)
    };
    let current = institution.latest_accepted(new.date);
    let mut same_drop = versions.clone().filter(|old| {
        let old = &old.record;
        policy.is_watched
            && (&old.source, &old.source_modified, &old.input_sha256)
                == (&new.source, &new.source_modified, &new.input_sha256)
    });
    // An old file that is assessed again must not displace one that came after it.
    let first_with = |input: &str| {
        versions.clone().find(|old| old.record.input_sha256 == input).map(|old| old.record.version)
    };
    let is_superseded = current.zip(same_drop.clone().next()).is_some_and(|(current, first_drop)| {
        current.record.input_sha256 != new.input_sha256
            && first_with(&current.record.input_sha256) > Some(first_drop.record.version)
    });
    let known = match same_drop.next_back() {
        Some(last) if is_superseded || is_same(&last) => Some(last),
        _ if is_followed || !new.accepted => versions.clone().rfind(is_same),
        _ => current.filter(is_same),
    };
    known.map(|version| version.record.version)
}

/// A power cut can leave a report empty, since reports are not flushed.
fn has_its_reports(version: &Version) -> bool {
    let reports = [report::SUMMARY, report::RESULT, report::WORKBOOK, report::POSITIONS];
    reports[..if version.record.accepted { 4 } else { 2 }]
        .iter()
        .all(|name| version.folder.join(name).metadata().is_ok_and(|file| file.len() > 0))
}

/// Also warns if the number seems to belong to someone else, without saying to whom.
fn compare_with_earlier(institution: &Institution, new: &Record, assessment: &mut Assessment) -> History {
    let previous = institution
        .on(new.date)
        .rfind(|old| old.record.accepted && old.record.version < new.version)
        .map(|old| &old.record);
    let earlier_date = institution
        .versions
        .iter()
        .rfind(|old| old.record.accepted && old.record.date < new.date)
        .map(|old| &old.record);
    if let Some(old) = previous.or(earlier_date).filter(|_| new.accepted) {
        let cover = &assessment.submission.cover;
        let has_other_name =
            old.name_is_stated && new.name_is_stated && folded(&old.name) != folded(&new.name);
        let changes = [
            (has_other_name, Field::Institution, cover.name.place.clone()),
            (old.level != new.level, Field::Level, cover.level.place.clone()),
        ];
        for (_, field, place) in changes.into_iter().filter(|(has_changed, ..)| *has_changed) {
            assessment.add_finding(Code::IdentityChanged.at(&place).naming("field", field));
        }
    }
    History {
        version: Some(new.version),
        previous_version: previous.map(|old| (old.version, old.figures.clone())),
        previous_date: earlier_date.and_then(|old| Some((old.date?, old.figures.clone()))),
    }
}

/// The reports, and in `inputs` all that is needed to make them again.
fn write_version(folder: &Path, assessment: &Assessment, history: &History, record: &Record) -> Result<()> {
    let write_inputs = || {
        let (inputs, provenance) = (folder.join("inputs"), &assessment.provenance);
        files::create_folder(&inputs)?;
        if let Some(bytes) = &assessment.source.bytes {
            let ending = super::scan::workbook_ending(&assessment.source.path).unwrap_or("bin");
            files::write_durably(&inputs.join(format!("workbook.{ending}")), bytes)?;
        }
        if !provenance.market_rows.is_empty() {
            files::write(&inputs.join("market.csv"), plain::market_file(&provenance.market_rows))?;
        }
        if !provenance.parameters.is_empty() {
            files::write(
                &inputs.join("parameters.toml"),
                plain::rules_file(&provenance.parameters).trim_start(),
            )?;
        }
        provenance
            .labels_file
            .as_ref()
            .map_or(Ok(()), |labels| files::write(&inputs.join("labels.toml"), &labels.bytes))
    };
    let (inputs, reports) =
        rayon::join(write_inputs, || report::write_submission(assessment, history, folder, record.language));
    inputs.and(reports)?;
    files::write_durably(&folder.join(RECORD_FILE), to_json(record)?)
}
