//! A version's `inputs` folder, which has all that is needed to make the version again.

use std::path::Path;

use super::Error;
use super::made_from::{KeptSettings, MadeFrom};
use super::names::{INPUTS, KEPT_LABELS, KEPT_MARKET, KEPT_PARAMETERS};
use super::version::{Version, workbook_in};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::disk::{self, Listing};
use crate::settings_file::SettingsError;

pub(super) fn write(version_folder: &Path, assessment: &Assessment) -> Result<(), disk::Error> {
    let folder = version_folder.join(INPUTS);
    disk::create_folder(&folder)?;
    if let Some(bytes) = &assessment.source.bytes {
        disk::write(&workbook_in(version_folder, &assessment.source.path), bytes)?;
    }
    let KeptSettings { market, parameters, labels } = KeptSettings::of(&assessment.provenance);
    for (name, content) in [(KEPT_MARKET, market), (KEPT_PARAMETERS, parameters), (KEPT_LABELS, labels)] {
        if let Some(content) = content {
            disk::write(&folder.join(name), content)?;
        }
    }
    disk::flush_folder(&folder)
}

/// Empty if someone has removed the folder.
fn listing(version: &Version) -> Result<Listing, disk::Error> {
    if disk::list(&version.folder)?.has(INPUTS) {
        disk::list(&version.folder.join(INPUTS))
    } else {
        Ok(Listing::default())
    }
}

/// A record of format 1 does not say, but the files that were kept with it do.
pub(super) fn made_from(version: &Version) -> Result<MadeFrom, disk::Error> {
    let record = &version.record;
    if let Some(made_from) = &record.made_from {
        return Ok(made_from.clone());
    }
    let listing = listing(version)?;
    let read =
        |name| listing.has(name).then(|| disk::read(&version.folder.join(INPUTS).join(name))).transpose();
    let settings = KeptSettings {
        market: read(KEPT_MARKET)?,
        parameters: read(KEPT_PARAMETERS)?,
        labels: read(KEPT_LABELS)?,
    };
    Ok(MadeFrom::new(&record.input_sha256, &settings, &record.program))
}

/// `None` if the workbook has been removed. A file that is there and cannot be read is a fault.
pub(super) fn assess_again(version: &Version) -> Result<Option<Assessment>, Error> {
    let listing = listing(version)?;
    let workbook = version.kept_workbook();
    if !workbook.file_name().is_some_and(|name| listing.has(name)) {
        return Ok(None);
    }
    let mut assessor = Assessor::new();
    assessor.default_date = version.record.date;
    type Load = fn(&mut Assessor, &Path) -> Result<(), SettingsError>;
    let settings: [(&str, Load); 3] = [
        (KEPT_LABELS, Assessor::load_labels),
        (KEPT_PARAMETERS, Assessor::load_rules),
        (KEPT_MARKET, Assessor::load_market),
    ];
    for (name, load) in settings.into_iter().filter(|(name, _)| listing.has(name)) {
        load(&mut assessor, &workbook.with_file_name(name)).map_err(|error| Error::Output(error.into()))?;
    }
    let assessment = assessor.assess_previous(&workbook);
    if assessment.is_unread() {
        return Err(Error::Output(anyhow::anyhow!("cannot read {}", workbook.display())));
    }
    Ok(Some(assessment))
}
