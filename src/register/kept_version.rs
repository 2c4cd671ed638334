//! A version where it lies, and its `inputs` folder, which has all that is needed to make it again.

use std::path::{Path, PathBuf};

use super::Error;
use super::names::{KEPT_LABELS, KEPT_MARKET, KEPT_PARAMETERS, KEPT_WORKBOOK};
use super::scan::workbook_ending;
use crate::assessment::{Assessment, Provenance};
use crate::assessor::Assessor;
use crate::digest::sha256;
use crate::disk;
use crate::journal::{MadeFrom, Version};
use crate::report::plain;
use crate::settings_file::SettingsError;

/// The content of each file that is kept beside the workbook.
pub(super) struct KeptSettings {
    pub market: Option<Vec<u8>>,
    pub parameters: Option<Vec<u8>>,
    pub labels: Option<Vec<u8>>,
}

impl KeptSettings {
    pub fn of(provenance: &Provenance) -> Self {
        let Provenance { market_rows, parameters, labels_file, .. } = provenance;
        Self {
            market: (!market_rows.is_empty()).then(|| plain::market_file(market_rows).into()),
            parameters: (!parameters.is_empty()).then(|| plain::rules_file(parameters).trim_start().into()),
            labels: labels_file.as_ref().map(|file| file.bytes.to_vec()),
        }
    }

    pub fn read(version_folder: &Path) -> Result<Self, disk::Error> {
        let read = |name| disk::read_if_there(&version_folder.join(name));
        Ok(Self {
            market: read(KEPT_MARKET)?,
            parameters: read(KEPT_PARAMETERS)?,
            labels: read(KEPT_LABELS)?,
        })
    }

    /// By their paths within the version's folder.
    pub fn files(self) -> impl Iterator<Item = (&'static str, Vec<u8>)> {
        let all =
            [(KEPT_MARKET, self.market), (KEPT_PARAMETERS, self.parameters), (KEPT_LABELS, self.labels)];
        all.into_iter().filter_map(|(name, content)| Some((name, content?)))
    }

    pub fn made_from(&self, workbook_sha256: &str, release: &str) -> MadeFrom {
        let overrides =
            self.parameters.as_ref().map(|file| plain::overrides_in(&String::from_utf8_lossy(file)));
        MadeFrom {
            workbook: workbook_sha256.to_owned(),
            market_rows: self.market.as_deref().map(sha256),
            parameters: overrides.filter(|lines| !lines.is_empty()).map(|lines| sha256(lines.as_bytes())),
            labels: self.labels.as_deref().map(sha256),
            release: release.to_owned(),
        }
    }
}

/// The kept workbook's path within a version's folder, for a file of that name.
pub(super) fn workbook_name(original: &str) -> String {
    format!("{KEPT_WORKBOOK}.{}", workbook_ending(Path::new(original)).unwrap_or("bin"))
}

#[derive(Clone, Debug)]
pub(crate) struct KeptVersion {
    pub version: Version,
    pub folder: PathBuf,
}

impl KeptVersion {
    /// What lies there may be another file. [`Self::workbook`] makes sure.
    pub fn workbook_path(&self) -> PathBuf {
        self.folder.join(workbook_name(&self.version.record.file))
    }

    pub fn workbook(&self) -> Result<Vec<u8>, Error> {
        let path = self.workbook_path();
        let bytes = disk::read_if_there(&path)?;
        bytes
            .filter(|bytes| sha256(bytes) == self.version.record.input_sha256)
            .ok_or(Error::InputDiffers(path))
    }

    /// With the rates, parameters and labels that the version was filed with.
    pub fn assessor(&self) -> Result<Assessor, Error> {
        let mut assessor = Assessor::new();
        assessor.default_date = self.version.record.date;
        // One that has no kept rates either needs none, or waits for them.
        assessor.market = Some(Default::default());
        type Load = fn(&mut Assessor, &Path) -> Result<(), SettingsError>;
        let settings: [(&str, Load); 3] = [
            (KEPT_LABELS, Assessor::load_labels),
            (KEPT_PARAMETERS, Assessor::load_rules),
            (KEPT_MARKET, Assessor::load_market),
        ];
        for (name, load) in settings {
            let path = self.folder.join(name);
            let checksum = disk::checksum(&path)?;
            // An older folder has no checksums until it is adopted.
            if !self.version.files.is_empty() && checksum.as_ref() != self.version.files.get(name) {
                return Err(Error::InputDiffers(path));
            } else if checksum.is_some() {
                load(&mut assessor, &path).map_err(|error| Error::Output(error.into()))?;
            }
        }
        Ok(assessor)
    }

    /// Under the name that the workbook came with.
    pub fn assess_with(&self, assessor: &Assessor) -> Result<Assessment, Error> {
        Ok(assessor.assess_content(Path::new(&self.version.record.file), Ok(self.workbook()?)))
    }

    /// From its kept inputs. `None` if one of them is gone or changed.
    pub fn assess_again(&self) -> Result<Option<Assessment>, Error> {
        match self.assessor().and_then(|assessor| self.assess_with(&assessor)) {
            Err(Error::InputDiffers(_)) => Ok(None),
            assessment => assessment.map(Some),
        }
    }
}
