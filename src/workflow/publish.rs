//! Publishing a quarter's requirements, and how that stands against what is published.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{Error, Settings};
use crate::assessor::Assessor;
use crate::digest::sha256;
use crate::language::Language;
use crate::model::{Finding, Level, Quarter, QuarterlyFigures, institution_key};
use crate::register::{self, Edition, Observer, Register, StoredPublication};
use crate::report::desk::publisher::{ListedGroup, SincePublished};
use crate::report::index::Index;
use crate::report::publication::figures_sheet::{self, Row};
use crate::report::publication::{differences, figures_name};
use crate::rules::publication::{self, Publication, Sources};
use crate::settings_file::SettingsFile;
use crate::{read, report};

/// A publication as it would be now.
pub(crate) struct Draft {
    pub publication: Publication,
    /// Of its files and its warnings: all that the publisher has seen.
    pub digest: String,
    pub comparison: SincePublished,
    files: Vec<(String, Vec<u8>)>,
}

/// With `seen`, the digest of a draft, it is refused if anything has changed since that draft.
pub(crate) fn publish(
    quarter: Quarter,
    figures_file: &Path,
    seen: Option<&str>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Publication, StoredPublication), Error> {
    with_material(figures_file, settings, observer, |material| {
        let draft = material.draft(quarter)?;
        if seen.is_some_and(|seen| seen != draft.digest) {
            return Err(Error::ChangedSinceDraft);
        } else if seen.is_some() && draft.comparison == SincePublished::Same {
            return Err(Error::PublishedAlready);
        }
        // First, so that a fault in between never leaves older figures looking like a change to publish.
        material.register.keep_quarterly_figures(quarter, &material.file.bytes)?;
        Ok((draft.publication, material.register.store_publication(quarter, &draft.files)?))
    })
}

/// How far a quarter is from being published.
pub(crate) struct QuarterState {
    pub quarter: Quarter,
    /// All that the figures have, the latest first.
    pub quarters: Vec<Quarter>,
    pub groups: Vec<ListedGroup>,
    pub draft: Result<Draft, Error>,
}

/// Of the file's latest quarter, if none is chosen. Nothing is written.
pub(crate) fn progress(
    chosen: Option<Quarter>,
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<QuarterState, Error> {
    with_material(figures_file, settings, observer, |material| {
        let sources = &material.sources;
        let quarters: BTreeSet<Quarter> = sources.figures.iter().map(|row| row.quarter).collect();
        let quarter = chosen.or(quarters.last().copied()).ok_or(Error::NoFigures)?;
        let parameters = sources.parameters.on(quarter.last_day()).map_err(Error::Internal)?;
        // The draft says why, if there are none.
        let rows = sources.rows_to_show(quarter, &parameters).unwrap_or_default();
        let groups = material.register.browse(|index| {
            rows.iter()
                .map(|row| ListedGroup::new(&row.institution, sources.decision_for(row), index))
                .collect()
        })?;
        Ok(QuarterState {
            quarter,
            quarters: quarters.into_iter().rev().collect(),
            groups,
            draft: material.draft(quarter),
        })
    })
}

/// What is in the public folder, the latest quarter first.
pub(crate) fn editions(
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Vec<(Quarter, Edition)>, Error> {
    let register = match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => return Ok(Vec::new()),
        register => register?,
    };
    let mut editions = Vec::new();
    for quarter in register.published_quarters()? {
        editions.extend(register.edition(quarter)?.map(|edition| (quarter, edition)));
    }
    Ok(editions)
}

/// A workbook with the rows of `figures_file`, and an empty row in `quarter` for each group that has none.
pub(crate) fn figures_to_fill_in(
    quarter: Quarter,
    figures_file: Option<&Path>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Vec<u8>, Error> {
    let assessor = settings.assessor()?;
    let mut figures = figures_file
        .map(|file| read_figures(file, &assessor))
        .transpose()?
        .map_or(Vec::new(), |((figures, _), _)| figures);
    figures.sort_by(|one, other| {
        other.quarter.cmp(&one.quarter).then(other.total_assets.total_cmp(&one.total_assets))
    });
    let rows = super::record::browse(settings, observer, |index| rows_to_fill_in(quarter, &figures, index))?;
    let is_old = |quarter: Quarter| {
        assessor.parameters().on(quarter.last_day()).is_ok_and(|then| !then.publication.regime_has_changed)
    };
    figures_sheet::render(quarter, &rows, is_old, settings.language).map_err(Error::Internal)
}

/// `figures` have the latest quarter first. The groups that have been in them come first, and then the largest.
fn rows_to_fill_in<'a>(quarter: Quarter, figures: &'a [QuarterlyFigures], index: &Index) -> Vec<Row<'a>> {
    let mut filed: Vec<_> = index
        .current
        .iter()
        .filter(|entry| entry.is_accepted)
        .filter_map(|entry| Some((entry.number?, entry)))
        .collect();
    // The index has the latest date first, and that name is the one to keep.
    let names: BTreeMap<String, &str> =
        filed.iter().rev().map(|(number, entry)| (institution_key(number), entry.name)).collect();
    let row = |quarter, number: &str, figures| Row {
        quarter,
        number: number.to_owned(),
        name: names.get(&institution_key(number)).copied().unwrap_or_default().to_owned(),
        figures,
    };
    filed.retain(|(_, entry)| entry.level == Level::Group);
    filed.sort_by_key(|(_, entry)| {
        std::cmp::Reverse(entry.figures.risk_exposure_amount.unwrap_or(0.0) as u64)
    });
    let (own, others): (Vec<_>, Vec<_>) = figures.iter().partition(|figures| figures.quarter == quarter);
    let known = own.iter().chain(&others).map(|figures| row(quarter, &figures.institution, Some(*figures)));
    let mut listed = BTreeSet::new();
    known
        .chain(filed.iter().map(|(number, _)| row(quarter, number, None)))
        .filter(|row| listed.insert(institution_key(&row.number)))
        .chain(others.iter().map(|figures| row(figures.quarter, &figures.institution, Some(*figures))))
        .collect()
}

type ReadFigures = ((Vec<QuarterlyFigures>, Vec<Finding>), SettingsFile);

fn read_figures(file: &Path, assessor: &Assessor) -> Result<ReadFigures, Error> {
    Ok(SettingsFile::parse("quarterly figures", file, |bytes| {
        read::csv::quarterly_figures(bytes, &assessor.labels)
    })?)
}

/// All that a publication is made from, with the output folder locked.
struct Material<'a> {
    sources: Sources<'a>,
    file: SettingsFile,
    /// About the file.
    warnings: Vec<Finding>,
    register: &'a Register,
}

fn with_material<T>(
    figures_file: &Path,
    settings: &Settings,
    observer: &dyn Observer,
    work: impl FnOnce(&Material) -> Result<T, Error>,
) -> Result<T, Error> {
    let assessor = settings.assessor()?;
    let ((figures, warnings), file) = read_figures(figures_file, &assessor)?;
    let register = &Register::open(&settings.output, observer)?;
    let sources =
        Sources { figures: &figures, dossiers: &register.dossiers()?, parameters: &assessor.parameters() };
    work(&Material { sources, file, warnings, register })
}

impl Material<'_> {
    fn draft(&self, quarter: Quarter) -> Result<Draft, Error> {
        let mut publication =
            publication::publish(&self.sources, quarter, &self.register.published_before(quarter)?)?;
        self.warnings.iter().for_each(|warning| publication.findings.push(warning.clone()));
        let figures = report::publication::figures(&publication).map_err(Error::Internal)?;
        publication.is_corrected =
            self.register.figures_published_for(quarter)?.iter().any(|old| *old != figures);

        let files = report::publication::files(&publication).map_err(Error::Internal)?;
        let comparison = match self.register.edition(quarter)? {
            None => SincePublished::Unpublished,
            Some(old) if files.iter().all(|(name, new)| old.files.get(name) == Some(new)) => {
                SincePublished::Same
            }
            Some(old) => SincePublished::Differs(differences(
                old.files.get(&figures_name(quarter)).map_or(&[], Vec::as_slice),
                &figures,
            )),
        };
        let warnings =
            publication.findings.sorted().into_iter().map(|finding| finding.one_line(Language::English));
        let seen: String = files.iter().map(|(_, content)| sha256(content)).chain(warnings).collect();
        Ok(Draft { publication, digest: sha256(seen.as_bytes()), comparison, files })
    }
}
