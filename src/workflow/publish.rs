//! Publishing a quarter's requirements.

use std::path::Path;

use super::{Error, Settings};
use crate::model::Quarter;
use crate::register::{Observer, Register, StoredPublication};
use crate::rules::publication::{Publication, Sources};
use crate::settings_file::SettingsFile;
use crate::{read, report};

pub(crate) fn publish(
    quarter: Quarter,
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Publication, StoredPublication), Error> {
    let assessor = settings.assessor()?;
    let ((figures, warnings), _) = SettingsFile::parse("quarterly figures", figures_file, |bytes| {
        read::csv::quarterly_figures(bytes, &assessor.labels)
    })?;
    let register = Register::open(&settings.output, observer)?;
    let mut publication =
        Sources { figures: &figures, decisions: &register.decisions()?, parameters: &assessor.parameters() }
            .publish(quarter)?;
    warnings.into_iter().for_each(|warning| publication.findings.push(warning));
    let files = report::publication::files(&publication).map_err(Error::Internal)?;
    let stored = register.store_publication(quarter, &files)?;
    Ok((publication, stored))
}
