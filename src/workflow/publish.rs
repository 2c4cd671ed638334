//! Publishing a quarter's requirements.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Error, Settings};
use crate::assessor::Assessor;
use crate::model::{Finding, Quarter, QuarterlyFigures};
use crate::register::{Observer, Register, StoredPublication};
use crate::report::desk::publisher::Group;
use crate::rules::publication::{self, Publication, Sources};
use crate::settings_file::SettingsFile;
use crate::{read, report};

pub(crate) fn publish(
    quarter: Quarter,
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Publication, StoredPublication), Error> {
    with_sources(figures_file, settings, observer, |sources, warnings, register| {
        let publication = worked_out(quarter, sources, warnings, register)?;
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
    with_sources(figures_file, settings, observer, |sources, warnings, register| {
        worked_out(quarter, sources, warnings, register)
    })
}

/// How far a quarter is from being published.
pub(crate) struct Progress {
    pub quarter: Quarter,
    /// All that the figures have, the latest first.
    pub quarters: Vec<Quarter>,
    pub groups: Vec<Group>,
    /// The publication as it would be, once every group is decided.
    pub preview: Option<Result<Publication, Error>>,
}

/// Of the latest quarter, if none is chosen. `None` if the file has no rows.
pub(crate) fn progress(
    chosen: Option<Quarter>,
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Option<Progress>, Error> {
    with_sources(figures_file, settings, observer, |sources, warnings, register| {
        let quarters: BTreeSet<Quarter> = sources.figures.iter().map(|row| row.quarter).collect();
        let Some(quarter) = chosen.or(quarters.last().copied()) else { return Ok(None) };
        let parameters = sources.parameters.on(quarter.last_day()).map_err(Error::Internal)?;
        let rows = sources.rows_to_show(quarter, &parameters)?;
        let groups: Vec<Group> = register.browse(|index| {
            let group =
                |row: &&QuarterlyFigures| Group::new(&row.institution, sources.decision_for(row), index);
            rows.iter().map(group).collect()
        })?;
        let is_decided = groups.iter().all(|group| group.decision.is_some());
        let preview = is_decided.then(|| worked_out(quarter, sources, warnings, register));
        Ok(Some(Progress { quarter, quarters: quarters.into_iter().rev().collect(), groups, preview }))
    })
}

pub(crate) fn check_figures(figures_file: &Path, settings: &Settings) -> Result<(), Error> {
    read_figures(figures_file, &settings.assessor()?).map(drop)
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
        Sources { figures: &figures, dossiers: &register.dossiers()?, parameters: &assessor.parameters() };
    work(&sources, warnings, &register)
}

fn worked_out(
    quarter: Quarter,
    sources: &Sources,
    warnings: Vec<Finding>,
    register: &Register,
) -> Result<Publication, Error> {
    let mut publication = publication::publish(sources, quarter, &register.published_before(quarter)?)?;
    warnings.into_iter().for_each(|warning| publication.findings.push(warning));
    Ok(publication)
}
