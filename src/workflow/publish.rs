//! Publishing a quarter's requirements, and how that stands against what is published.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{Error, Settings};
use crate::assessor::Assessor;
use crate::digest::sha256;
use crate::journal::{Head, Institution, KeptEdition, Requirement, Version};
use crate::language::Language;
use crate::model::{Decision, Finding, Level, Quarter, QuarterlyFigures, institution_key};
use crate::parameters::DatedParameters;
use crate::register::{self, Depth, Observer, OddFile, Register, StoredPublication};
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

pub(crate) struct Published {
    pub publication: Publication,
    pub stored: StoredPublication,
    /// The journal's entry for it.
    pub head: Head,
}

/// With `seen`, the digest of a draft, it is refused if anything has changed since that draft.
pub(crate) fn publish(
    quarter: Quarter,
    figures_file: &Path,
    seen: Option<&str>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Published, Error> {
    let figures = FiguresFile::read(figures_file, settings)?;
    Register::change(&settings.output, observer, |register| {
        let draft = figures.with_material(register, |material| material.draft(quarter))?;
        if seen.is_some_and(|seen| seen != draft.digest) {
            return Err(Error::ChangedSinceDraft);
        } else if seen.is_some() && draft.comparison == SincePublished::Same {
            return Err(Error::PublishedAlready);
        }
        // First, so that a fault in between never leaves older figures looking like a change to publish.
        register.keep_quarterly_figures(quarter, &figures.file.bytes)?;
        let stored =
            register.store_publication(quarter, requirements_of(&draft.publication), &draft.files)?;
        Ok(Published { publication: draft.publication, stored, head: register.head().clone() })
    })
}

/// Those that the report shows: for its own quarter, and from 2021 for the earlier ones too.
fn requirements_of(publication: &Publication) -> Vec<Requirement> {
    let quarters =
        if publication.is_from_2021() { publication.quarters() } else { vec![publication.quarter] };
    let mut requirements = Vec::new();
    for group in &publication.groups {
        for (&quarter, &capital) in
            quarters.iter().flat_map(|it| publication.capitals().iter().map(move |kind| (it, kind)))
        {
            let share = group.stack_in(quarter, capital).map(|stack| stack.requirement().share);
            requirements.extend(share.map(|share| Requirement {
                institution: group.id.clone(),
                quarter,
                capital,
                share,
            }));
        }
    }
    requirements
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
    let figures = FiguresFile::read(figures_file, settings)?;
    figures.with_material(&Register::open(&settings.output, observer)?, |material| {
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

/// A quarter's last publication.
pub(crate) struct LastEdition {
    pub edition: KeptEdition,
    /// Its folder, from the top of the output folder.
    pub link: String,
}

/// Of each quarter that is published or withdrawn, the latest quarter first.
pub(crate) fn editions(settings: &Settings, observer: &dyn Observer) -> Result<Vec<LastEdition>, Error> {
    let register = match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => return Ok(Vec::new()),
        register => register?,
    };
    let state = register.state();
    let quarters: BTreeSet<Quarter> = state.editions.iter().map(|edition| edition.quarter).collect();
    let last_of = |quarter| {
        state.public_edition(quarter).or(state.editions_of(quarter).rfind(|it| it.withdrawn.is_some()))
    };
    let last = quarters.into_iter().rev().filter_map(last_of);
    Ok(last
        .map(|edition| LastEdition { link: register.link_to_edition(edition), edition: edition.clone() })
        .collect())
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
    let accepted = index.current.iter().map(|entry| entry.record).filter(|record| record.accepted);
    let mut filed: Vec<_> = accepted.filter_map(|record| Some((record.number.as_deref()?, record))).collect();
    // The index has the latest date first, and that name is the one to keep.
    let names: BTreeMap<String, &str> =
        filed.iter().rev().map(|(number, record)| (institution_key(number), record.name.as_str())).collect();
    let row = |quarter, number: &str, figures| Row {
        quarter,
        number: number.to_owned(),
        name: names.get(&institution_key(number)).copied().unwrap_or_default().to_owned(),
        figures,
    };
    filed.retain(|(_, record)| record.level == Level::Group);
    filed.sort_by_key(|(_, record)| {
        std::cmp::Reverse(record.figures.risk_exposure_amount.unwrap_or(0.0) as u64)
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

/// The quarterly figures, with the warnings about their file.
struct FiguresFile {
    rows: Vec<QuarterlyFigures>,
    warnings: Vec<Finding>,
    file: SettingsFile,
    parameters: DatedParameters,
}

impl FiguresFile {
    fn read(path: &Path, settings: &Settings) -> Result<Self, Error> {
        let assessor = settings.assessor()?;
        let ((rows, warnings), file) = read_figures(path, &assessor)?;
        Ok(Self { rows, warnings, file, parameters: assessor.parameters() })
    }

    fn with_material<T>(
        &self,
        register: &Register,
        work: impl FnOnce(&Material) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let sources =
            Sources { figures: &self.rows, dossiers: &register.dossiers()?, parameters: &self.parameters };
        work(&Material { sources, warnings: &self.warnings, register })
    }
}

/// All that a publication is made from, with the output folder locked.
struct Material<'a> {
    sources: Sources<'a>,
    /// About the file.
    warnings: &'a [Finding],
    register: &'a Register,
}

impl Material<'_> {
    fn draft(&self, quarter: Quarter) -> Result<Draft, Error> {
        let state = self.register.state();
        let odd_files = self.odd_files(quarter)?;
        let mut publication = publication::publish(&self.sources, quarter, &state.published_before(quarter))?;
        self.warnings.iter().cloned().chain(odd_files).for_each(|warning| publication.findings.push(warning));
        let figures = report::publication::figures(&publication).map_err(Error::Internal)?;
        let standing = state.editions_of(quarter).filter(|edition| edition.withdrawn.is_none());
        let mut published_figures = standing.filter_map(|edition| edition.files.get(&figures_name(quarter)));
        publication.is_corrected = published_figures.any(|old| *old != sha256(&figures));

        let files = report::publication::files(&publication).map_err(Error::Internal)?;
        let comparison = match state.public_edition(quarter) {
            None => SincePublished::Unpublished,
            Some(old) if files.iter().all(|(name, new)| old.files.get(name) == Some(&sha256(new))) => {
                SincePublished::Same
            }
            Some(old) => {
                let old_figures =
                    self.register.published_file(old, &figures_name(quarter))?.unwrap_or_default();
                SincePublished::Differs(differences(&old_figures, &figures))
            }
        };
        let warnings =
            publication.findings.sorted().into_iter().map(|finding| finding.one_line(Language::English));
        let seen: String = files.iter().map(|(_, content)| sha256(content)).chain(warnings).collect();
        Ok(Draft { publication, digest: sha256(seen.as_bytes()), comparison, files })
    }

    /// A warning for each file that differs from the journal. It is an error if the journal may have lost an act.
    fn odd_files(&self, quarter: Quarter) -> Result<Vec<Finding>, Error> {
        let rows = self.sources.figures.iter().filter(|row| row.quarter == quarter);
        let in_force: Vec<&Decision> = rows.filter_map(|row| self.sources.decision_for(row)).collect();
        let depth = |institution: &Institution, version: &Version| {
            let is_published = institution.decisions_on(version).any(|decision| in_force.contains(&decision));
            if is_published { Depth::EveryFile } else { Depth::Record }
        };
        let mut warnings = Vec::new();
        for (folder, odd) in self.register.inspect_all(depth)? {
            let has_decisions = self.register.institution(&folder).decisions.iter().next().is_some();
            match odd {
                Ok(odd) if has_decisions => warnings.extend(odd.iter().map(OddFile::finding)),
                // One that is yet to be adopted has its own warning, if it has a decision.
                Err(error) if !self.register.state().unadopted.contains(&folder) => return Err(error.into()),
                Ok(_) | Err(_) => {}
            }
        }
        Ok(warnings)
    }
}
