//! Publishing a quarter's requirements.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Error, Settings};
use crate::assessor::Assessor;
use crate::model::{Decision, Finding, Quarter, QuarterlyFigures};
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
    with_sources(figures_file, settings, observer, |sources, warnings, register| {
        let publication = worked_out(quarter, sources, warnings)?;
        let files = report::publication::files(&publication).map_err(Error::Internal)?;
        Ok((publication, register.store_publication(quarter, &files)?))
    })
}

/// The publication as it would be now. Nothing is written.
pub(crate) fn preview(
    quarter: Quarter,
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Publication, Error> {
    with_sources(figures_file, settings, observer, |sources, warnings, _| {
        worked_out(quarter, sources, warnings)
    })
}

/// The quarters that the file has rows for, the latest first.
pub(crate) fn quarters(figures_file: &Path, settings: &Settings) -> Result<Vec<Quarter>, Error> {
    let (figures, _) = read_figures(figures_file, &settings.assessor()?)?;
    let quarters: BTreeSet<Quarter> = figures.iter().map(|row| row.quarter).collect();
    Ok(quarters.into_iter().rev().collect())
}

/// The number of each group that would be shown, with its decision if one is in force.
pub(crate) fn groups(
    quarter: Quarter,
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Vec<(String, Option<Decision>)>, Error> {
    with_sources(figures_file, settings, observer, |sources, _, _| {
        let parameters = sources.parameters.on(quarter.last_day()).map_err(Error::Internal)?;
        let rows = sources.rows_to_show(quarter, &parameters)?.into_iter();
        Ok(rows.map(|row| (row.institution.clone(), sources.decision_for(row).cloned())).collect())
    })
}

fn read_figures(file: &Path, assessor: &Assessor) -> Result<(Vec<QuarterlyFigures>, Vec<Finding>), Error> {
    let read = |bytes: &[u8]| read::csv::quarterly_figures(bytes, &assessor.labels);
    Ok(SettingsFile::parse("quarterly figures", file, read)?.0)
}

/// `work` also gets the file's warnings, and the locked output folder.
fn with_sources<T>(
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
    work: impl FnOnce(&Sources, Vec<Finding>, &Register) -> Result<T, Error>,
) -> Result<T, Error> {
    let assessor = settings.assessor()?;
    let (figures, warnings) = read_figures(figures_file, &assessor)?;
    let register = Register::open(&settings.output, observer)?;
    let sources =
        Sources { figures: &figures, decisions: &register.decisions()?, parameters: &assessor.parameters() };
    work(&sources, warnings, &register)
}

fn worked_out(quarter: Quarter, sources: &Sources, warnings: Vec<Finding>) -> Result<Publication, Error> {
    let mut publication = sources.publish(quarter)?;
    warnings.into_iter().for_each(|warning| publication.findings.push(warning));
    Ok(publication)
}
