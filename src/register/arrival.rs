//! A workbook on its way into the record, and the files of the version that it becomes.

use std::path::Path;
use std::time::SystemTime;

use super::Error;
use super::json_file::{timestamp, to_json};
use super::names::{self, INPUTS, KEPT_LABELS, KEPT_MARKET, KEPT_PARAMETERS, KEPT_WORKBOOK, RECORD_FILE};
use super::scan::workbook_ending;
use super::version::Record;
use crate::assessment::Assessment;
use crate::digest::sha256;
use crate::language::Language;
use crate::model::{Finding, History};
use crate::report::{self, plain};
use crate::{FORMAT, PROGRAM, disk};

pub(crate) struct Arrival {
    pub assessment: Assessment,
    /// The key of the file's real path.
    pub source_key: String,
    pub modified: Option<SystemTime>,
    /// The number of the inbox folder that it was left in. It is filed under that, whatever it says.
    pub folder_number: Option<String>,
}

impl Arrival {
    fn number(&self) -> Option<&str> {
        self.folder_number.as_deref().or(self.assessment.institution_number())
    }

    pub(super) fn folder_name(&self) -> String {
        let name = self.assessment.institution_name();
        match self.number() {
            Some(number) => names::folder_for_number(number),
            None if self.assessment.submission.cover.name.get().is_some() => names::folder_for_name(&name),
            None => names::folder_for_file(&name, &self.source_key),
        }
    }

    /// Leaves out the rest of the market file, so that a row for another date is no change.
    fn fingerprint(&self) -> String {
        let assessment = &self.assessment;
        let provenance = &self.assessment.provenance;
        let parameters: Vec<String> = provenance.parameters.iter().map(ToString::to_string).collect();
        // These also depend on what else is on file, and on the market file's other dates.
        let doubts: Vec<&str> = assessment
            .findings()
            .iter()
            .map(Finding::code)
            .filter(|code| code.starts_with("unlikely-"))
            .collect();
        let inputs = [
            PROGRAM,
            &assessment.source.sha256,
            &plain::market_file(&provenance.market_rows),
            &parameters.join("\n"),
            provenance.labels_file.as_ref().map_or("", |file| &file.sha256),
            &doubts.join(" "),
            if assessment.is_accepted() { "accepted" } else { "rejected" },
        ];
        sha256(inputs.join("\0").as_bytes())
    }

    /// What depends on the versions on file is yet to be set, and so are the counts of warnings.
    pub(super) fn record(&self, language: Language) -> Record {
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
            received: timestamp(),
            file: assessment.file_name(),
            source: self.source_key.clone(),
            source_modified: self
                .modified
                .and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok())
                .map(|age| age.as_nanos().to_string()),
            input_sha256: assessment.source.sha256.clone(),
            fingerprint: self.fingerprint(),
            warnings: 0,
            explained: 0,
            figures: assessment.snapshot(),
            recalculates: None,
        }
    }
}

/// Fills a new folder with the reports, and with all that is needed to make them again.
pub(super) fn write_version(
    folder: &Path,
    assessment: &Assessment,
    history: &History,
    record: &Record,
) -> Result<(), Error> {
    disk::create_folder(folder)?;
    let (inputs, reports) = rayon::join(
        || write_inputs(&folder.join(INPUTS), assessment),
        || report::write_submission(assessment, history, folder, record.language),
    );
    inputs?;
    reports.map_err(Error::Output)?;
    disk::write(&folder.join(RECORD_FILE), to_json(record)?)?;
    Ok(disk::flush_folder(folder)?)
}

pub(super) fn kept_workbook_name(original: &Path) -> String {
    format!("{KEPT_WORKBOOK}.{}", workbook_ending(original).unwrap_or("bin"))
}

fn write_inputs(folder: &Path, assessment: &Assessment) -> Result<(), disk::Error> {
    let provenance = &assessment.provenance;
    disk::create_folder(folder)?;
    if let Some(bytes) = &assessment.source.bytes {
        disk::write(&folder.join(kept_workbook_name(&assessment.source.path)), bytes)?;
    }
    if !provenance.market_rows.is_empty() {
        disk::write(&folder.join(KEPT_MARKET), plain::market_file(&provenance.market_rows))?;
    }
    if !provenance.parameters.is_empty() {
        disk::write(&folder.join(KEPT_PARAMETERS), plain::rules_file(&provenance.parameters).trim_start())?;
    }
    if let Some(labels) = &provenance.labels_file {
        disk::write(&folder.join(KEPT_LABELS), &labels.bytes)?;
    }
    disk::flush_folder(folder)
}
