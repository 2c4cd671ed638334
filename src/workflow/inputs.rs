//! From the paths that a user names to workbooks, each with its market data.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rayon::prelude::*;

use super::{Error, Settings};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::digest::path_key;
use crate::disk::{self, Kind};
use crate::journal::Version;
use crate::language::{Phrase, file_name, phrase};
use crate::read;
use crate::register::Observer;
use crate::register::scan::{self, FolderKind, MARKET_FILE};

/// Workbooks are held in memory in batches of about this many bytes on disk.
const BATCH_BYTES: u64 = 24 << 20;

pub(crate) struct WorkbookFile {
    pub(super) path: PathBuf,
    pub(super) source_key: String,
    pub(super) size: u64,
    pub(super) modified: Option<SystemTime>,
    pub(super) assessor: Arc<Assessor>,
    pub(super) origin: Origin,
}

pub(super) enum Origin {
    /// A user has named it, or its folder.
    Given,
    /// A browser has handed it over.
    Dropped,
    /// It is a version's kept workbook, with this content.
    Kept(Box<Version>, Vec<u8>),
}

impl WorkbookFile {
    pub(super) fn assess(&self) -> Assessment {
        match &self.origin {
            Origin::Given | Origin::Dropped => self.assessor.assess(&self.path),
            Origin::Kept(_, content) => self.assessor.assess_content(&self.path, Ok(content.clone())),
        }
    }

    /// `None` if it cannot be read.
    pub(super) fn checksum(&self) -> Option<String> {
        match &self.origin {
            Origin::Given | Origin::Dropped => disk::checksum(&self.path).ok().flatten(),
            Origin::Kept(version, _) => Some(version.record.input_sha256.clone()),
        }
    }
}

#[derive(Default)]
pub(crate) struct WorkbookFiles {
    pub workbooks: Vec<WorkbookFile>,
    /// With the reason.
    pub passed_over: Vec<(PathBuf, Phrase)>,
    /// The paths that could not be read. The rest are still assessed.
    pub problems: Vec<Error>,
}

/// To be checked.
pub(crate) fn gather(paths: &[PathBuf], settings: &Settings) -> Result<WorkbookFiles, Error> {
    gather_with(paths, settings, None)
}

/// To be filed, and so with the output folder's own rates and words where no others are at hand.
pub(crate) fn gather_to_file(paths: &[PathBuf], settings: &Settings) -> Result<WorkbookFiles, Error> {
    gather_with(paths, &settings.or_folders_labels()?, settings.folders_market()?)
}

fn gather_with(
    paths: &[PathBuf],
    settings: &Settings,
    last_market: Option<PathBuf>,
) -> Result<WorkbookFiles, Error> {
    let mut assessors = Assessors {
        settings,
        last_market,
        base: settings.assessor()?,
        in_folder: HashMap::new(),
        by_market: HashMap::new(),
    };
    let mut inputs = WorkbookFiles::default();
    let mut seen = HashSet::new();
    for given in paths {
        let (folder, workbooks) = match disk::inspect(given) {
            Ok(Some(facts)) if facts.kind == Kind::File => (None, vec![given.clone()]),
            Ok(Some(facts)) if facts.kind == Kind::Folder => {
                let scan = scan::scan(given, FolderKind::UsersFolder);
                inputs.passed_over.extend(scan.passed_over.into_iter().map(with_return_recognised));
                inputs.problems.extend(scan.unreadable.into_iter().map(Error::Disk));
                (Some(given.as_path()), scan.workbooks)
            }
            Ok(_) => {
                inputs.problems.push(Error::NoSuchPath(given.clone()));
                continue;
            }
            Err(error) => {
                inputs.problems.push(error.into());
                continue;
            }
        };
        for path in workbooks {
            let assessor = assessors.for_workbook(&path, folder)?;
            match describe(path, assessor) {
                Ok(input) if seen.insert(input.source_key.clone()) => inputs.workbooks.push(input),
                Ok(_) => {}
                Err(error) => inputs.problems.push(error),
            }
        }
    }
    let used: Vec<&PathBuf> =
        assessors.by_market.keys().chain([&settings.rules_file, &settings.labels_file]).flatten().collect();
    inputs.passed_over.retain(|(path, _)| !used.iter().any(|used| disk::is_same_file(used, path)));
    Ok(inputs)
}

fn with_return_recognised((path, why): (PathBuf, Phrase)) -> (PathBuf, Phrase) {
    let is_return = scan::has_ending_of_return(&path)
        && matches!(read::load(&path), Ok(Ok(bytes)) if read::irrbb::is_irrbb_return(&bytes));
    (path, if is_return { phrase::terminal::IS_A_RETURN } else { why })
}

/// By its name. Excel's lock file has the ending of the workbook that is open.
pub(crate) fn is_workbook(path: &Path) -> bool {
    scan::workbook_ending(path).is_some() && !file_name(path).starts_with("~$")
}

/// Files that were handed over without their places, as a browser does. Many banks give theirs the same name, so
/// one is known again only by its content. Without market data they wait for rates, and are not refused.
pub(crate) fn handed_over(files: &[PathBuf], settings: &Settings) -> Result<WorkbookFiles, Error> {
    let assessor = Arc::new(settings.filing_assessor()?);
    let mut inputs = WorkbookFiles::default();
    for path in files {
        if !is_workbook(path) {
            inputs.passed_over.push(with_return_recognised((path.clone(), phrase::terminal::IS_NO_WORKBOOK)));
            continue;
        }
        let input = describe(path.clone(), assessor.clone())?;
        let source_key =
            input.checksum().map_or(input.source_key.clone(), |checksum| checksum[..16].to_owned());
        inputs.workbooks.push(WorkbookFile { source_key, origin: Origin::Dropped, ..input });
    }
    Ok(inputs)
}

fn describe(path: PathBuf, assessor: Arc<Assessor>) -> Result<WorkbookFile, Error> {
    let Some(facts) = disk::inspect(&path)? else { return Err(Error::NoSuchPath(path)) };
    let source_key = path_key(&disk::real_path(&path)?);
    Ok(WorkbookFile {
        path,
        source_key,
        size: facts.size,
        modified: facts.modified,
        assessor,
        origin: Origin::Given,
    })
}

/// Reads each market file once.
struct Assessors<'a> {
    settings: &'a Settings,
    /// For a workbook that has no market file beside it.
    last_market: Option<PathBuf>,
    base: Assessor,
    /// Whether each default market file is there.
    in_folder: HashMap<PathBuf, bool>,
    by_market: HashMap<Option<PathBuf>, Arc<Assessor>>,
}

impl Assessors<'_> {
    fn for_workbook(&mut self, workbook: &Path, given_folder: Option<&Path>) -> Result<Arc<Assessor>, Error> {
        let market = self.market_for(workbook, given_folder)?;
        if let Some(known) = self.by_market.get(&market) {
            return Ok(known.clone());
        }
        let mut assessor = self.base.clone();
        if let Some(path) = &market {
            assessor.load_market(path)?;
        }
        Ok(self.by_market.entry(market).or_insert(Arc::new(assessor)).clone())
    }

    /// The one that the user named, or else that of the given folder, or else the one beside the workbook.
    fn market_for(&mut self, workbook: &Path, given_folder: Option<&Path>) -> Result<Option<PathBuf>, Error> {
        if self.settings.market_file.is_some() {
            return Ok(self.settings.market_file.clone());
        }
        let defaults = given_folder
            .map(|folder| folder.join(MARKET_FILE))
            .into_iter()
            .chain([workbook.with_file_name(MARKET_FILE)]);
        for path in defaults {
            if !self.in_folder.contains_key(&path) {
                let is_there = disk::inspect(&path)?.is_some_and(|facts| facts.kind == Kind::File);
                self.in_folder.insert(path.clone(), is_there);
            }
            if self.in_folder[&path] {
                return Ok(Some(path));
            }
        }
        Ok(self.last_market.clone())
    }
}

/// How many of the files, from the first, make one batch.
pub(super) fn batch_length(sizes: impl Iterator<Item = u64>) -> usize {
    let mut total = 0_u64;
    let mut length = 0;
    for size in sizes {
        total = total.saturating_add(size);
        if total > BATCH_BYTES && length > 0 {
            break;
        }
        length += 1;
    }
    length
}

pub(super) fn batches(mut inputs: &[WorkbookFile]) -> Vec<&[WorkbookFile]> {
    let mut batches = Vec::new();
    while !inputs.is_empty() {
        let (batch, rest) = inputs.split_at(batch_length(inputs.iter().map(|input| input.size)));
        batches.push(batch);
        inputs = rest;
    }
    batches
}

pub(super) fn assess_all(batch: &[WorkbookFile], observer: &dyn Observer) -> Vec<Assessment> {
    let assess = |input: &WorkbookFile| {
        let assessment = input.assess();
        observer.step();
        assessment
    };
    batch.par_iter().map(assess).collect()
}
