//! A workbook on its way into the record, and the files of the version that it becomes.

use std::path::Path;
use std::time::SystemTime;

use super::Error;
use super::json_file::{timestamp, to_json};
use super::kept_inputs;
use super::made_from::{KeptSettings, MadeFrom};
use super::names::{self, RECORD_FILE};
use super::version::Record;
use crate::assessment::Assessment;
use crate::language::Language;
use crate::model::History;
use crate::{FORMAT, PROGRAM, disk, report};

pub(crate) struct Arrival {
    pub assessment: Assessment,
    /// The key of the file's real path.
    pub source_key: String,
    pub modified: Option<SystemTime>,
    /// It was seen to come after all that is on file, whatever its modification time says.
    pub has_just_come: bool,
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

    /// What depends on the versions on file is yet to be set, and so are the counts of warnings.
    pub(super) fn record(&self, language: Language) -> Record {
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
            language,
            received: timestamp(),
            file: assessment.file_name(),
            source: self.source_key.clone(),
            source_modified: self
                .modified
                .and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok())
                .map(|age| age.as_nanos().to_string()),
            input_sha256: assessment.source.sha256.clone(),
            made_from: Some(MadeFrom::new(
                &assessment.source.sha256,
                &KeptSettings::of(&assessment.provenance),
                PROGRAM,
            )),
            difference: None,
            first_filed_as: None,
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
        || kept_inputs::write(folder, assessment),
        || report::write_submission(assessment, history, folder, record.language),
    );
    inputs?;
    reports.map_err(Error::Output)?;
    disk::write(&folder.join(RECORD_FILE), to_json(record)?)?;
    Ok(disk::flush_folder(folder)?)
}
