//! Working out the stress size of the 2014 method.

use std::path::Path;

use chrono::NaiveDate;

use super::{Error, Settings};
use crate::read;
use crate::rules::calibration::{self, Calibration};
use crate::settings_file::SettingsFile;

/// `date` is the last day of the period.
pub(crate) fn calibrate(
    history_file: &Path,
    date: NaiveDate,
    settings: &Settings,
) -> Result<Calibration, Error> {
    let assessor = settings.assessor()?;
    let ((history, warnings), _) =
        SettingsFile::parse("history", history_file, |bytes| read::csv::history(bytes, &assessor.labels))?;
    let parameters = assessor.parameters().on(date).map_err(Error::Internal)?;
    let mut calibration = calibration::calibrate(&history, date, &parameters.calibration)?;
    warnings.into_iter().for_each(|warning| calibration.findings.push(warning));
    Ok(calibration)
}
