//! A workbook on its way into the record, and the files of the version that it becomes.

use std::path::Path;
use std::time::SystemTime;

use super::Error;
use super::json_file::{timestamp, to_json};
use super::kept_version::{KeptSettings, workbook_name};
use super::names::{self, INPUTS, RECORD_FILE};
use super::readings::{facts_in, reading_of};
use crate::assessment::Assessment;
use crate::digest::sha256;
use crate::journal::{Checksums, Coming, Filing, Record};
use crate::language::Language;
use crate::model::{Entry, History, Message, institution_key, message};
use crate::report::{self, json};
use crate::{FORMAT, PROGRAM, disk};

pub(crate) struct Arrival {
    pub assessment: Assessment,
    /// The key of the file's real path.
    pub source_key: String,
    pub modified: Option<SystemTime>,
    pub coming: Coming,
    /// The number of the inbox folder that it was left in. It is filed under that, whatever it says.
    pub folder_number: Option<String>,
    /// Of its reports.
    pub language: Language,
    /// It was read with the output folder's own labels file.
    pub has_folders_labels: bool,
}

impl Arrival {
    fn number(&self) -> Option<&str> {
        self.folder_number.as_deref().or(self.assessment.institution_number())
    }

    /// Keeps one bank from overwriting another's result.
    pub fn hold_to_number(&mut self, folder: &str) {
        self.folder_number = Some(folder.to_owned());
        let cover = &mut self.assessment.submission.cover;
        let finding = match cover.number.get() {
            Some(stated) if institution_key(&stated) == institution_key(folder) => return,
            Some(stated) => message::WrongInstitutionNumber { value: stated, folder }.at(&cover.number.place),
            None => {
                cover.number.entry = Entry::Given(folder.to_owned());
                if cover.date.is_blank() {
                    // Nothing at all could be read.
                    return;
                }
                message::NumberFromFolder { folder }.at(&cover.number.place)
            }
        };
        self.assessment.add_finding(finding);
    }

    pub(super) fn folder_name(&self) -> String {
        let name = self.assessment.institution_name();
        match self.number() {
            Some(number) => names::folder_for_number(number),
            None if self.assessment.submission.cover.name.get().is_some() => names::folder_for_name(&name),
            None => names::folder_for_file(&name, &self.source_key),
        }
    }

    /// What depends on the versions on file is yet to be set, and so are its warnings and its files.
    pub(super) fn filing(&self) -> Filing {
        let (assessment, cover) = (&self.assessment, &self.assessment.submission.cover);
        let result = json::submission(assessment, Language::English);
        let mut facts = facts_in(&result);
        (facts.total_assets, facts.is_from_return) = (cover.total_assets.get(), Some(cover.is_from_return()));
        Filing {
            institution: self.folder_name(),
            record: self.record(),
            warnings: Vec::new(),
            facts,
            rereads: None,
            rival: None,
            reading: Some(reading_of(assessment, result)),
            has_folders_labels: self.has_folders_labels,
            files: Checksums::new(),
        }
    }

    /// A digest of all that filing it depends on. It stays the same under labels that read it no differently.
    /// Ask before it is filed, since comparisons add to its findings.
    pub fn outcome(&self) -> String {
        outcome_of(&self.filing())
    }

    fn record(&self) -> Record {
        let assessment = &self.assessment;
        Record {
            format: FORMAT,
            program: PROGRAM.to_owned(),
            version: 0,
            accepted: assessment.is_accepted(),
            awaited_rates: assessment.awaited_rates().iter().map(ToString::to_string).collect(),
            number: self.number().map(str::to_owned),
            name: assessment.institution_name(),
            name_is_stated: assessment.submission.cover.name.get().is_some(),
            level: assessment.submission.cover.level(),
            date: assessment.date(),
            language: self.language,
            received: timestamp(),
            file: assessment.file_name(),
            source: self.source_key.clone(),
            source_modified: self
                .modified
                .and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok())
                .map(|age| age.as_nanos().to_string()),
            input_sha256: assessment.source.sha256.clone(),
            made_from: KeptSettings::of(&assessment.provenance).made_from(&assessment.source.sha256, PROGRAM),
            difference: None,
            first_filed_as: None,
            warnings: 0,
            explained: 0,
            figures: assessment.snapshot(),
            recalculates: None,
        }
    }
}

pub(super) fn outcome_of(Filing { record, reading, .. }: &Filing) -> String {
    let made_from = &record.made_from;
    let parts = (reading, &made_from.market_rows, &made_from.parameters, &made_from.release, record.language);
    sha256(format!("{parts:?}").as_bytes())
}

/// Fills an empty folder with the reports, and with all that is needed to make them again.
pub(super) fn write_version(
    folder: &Path,
    assessment: &Assessment,
    history: &History,
    record: &Record,
) -> Result<Checksums, Error> {
    let (inputs, reports) = rayon::join(
        || write_inputs(folder, assessment, record),
        || report::write_submission(assessment, history, folder, record.language),
    );
    inputs?;
    reports.map_err(Error::Output)?;
    disk::write(&folder.join(RECORD_FILE), to_json(record)?)?;
    disk::flush_folder(folder)?;
    checksums_of(folder, record)
}

fn write_inputs(folder: &Path, assessment: &Assessment, record: &Record) -> Result<(), disk::Error> {
    disk::create_folder(&folder.join(INPUTS))?;
    if let Some(bytes) = &assessment.source.bytes {
        disk::write(&folder.join(workbook_name(&record.file)), bytes)?;
    }
    for (name, content) in KeptSettings::of(&assessment.provenance).files() {
        disk::write(&folder.join(name), content)?;
    }
    disk::flush_folder(&folder.join(INPUTS))
}

/// Of those of a version's files that its folder has. The workbook's is the one that the record gives.
pub(super) fn checksums_of(folder: &Path, record: &Record) -> Result<Checksums, Error> {
    let reports = [RECORD_FILE, report::SUMMARY, report::RESULT, report::WORKBOOK, report::POSITIONS];
    let mut checksums = Checksums::new();
    for name in reports.into_iter().chain([names::KEPT_MARKET, names::KEPT_PARAMETERS, names::KEPT_LABELS]) {
        checksums.extend(disk::checksum(&folder.join(name))?.map(|checksum| (name.to_owned(), checksum)));
    }
    // A file that was too large to read has the checksum of nothing, and is not kept.
    if record.input_sha256 != sha256(&[]) {
        checksums.insert(workbook_name(&record.file), record.input_sha256.clone());
    }
    Ok(checksums)
}
