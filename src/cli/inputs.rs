//! From the paths on the command line to workbooks, each with its market data.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Result, ensure};

use super::Outcome;
use super::arguments::Options;
use super::terminal::{complain, shown, tell};
use crate::Assessor;
use crate::language::phrase;
use crate::register::scan::{self, Links, MARKET_FILE};

/// Workbooks are held in memory in batches of about this many bytes on disk.
const BATCH_BYTES: u64 = 24 << 20;

pub(super) struct Input {
    pub path: PathBuf,
    pub size: u64,
    pub modified: Option<SystemTime>,
    pub assessor: Arc<Assessor>,
}

/// The outcome is a failure if a path or a folder could not be read; the rest is still returned.
pub(super) fn gather(paths: &[PathBuf], options: &Options) -> Result<(Vec<Input>, Outcome)> {
    let (base, language) = (options.assessor()?, options.language());
    let mut assessors: HashMap<Option<PathBuf>, Arc<Assessor>> = HashMap::new();
    let (mut inputs, mut seen, mut outcome) = (Vec::new(), HashSet::new(), Outcome::Done);
    for given in paths {
        let mut found = scan::Scan::default();
        if given.is_dir() {
            found = scan::scan(given, Links::ToFiles);
        } else if given.is_file() {
            found.workbooks.push(given.clone());
        } else {
            found.unreadable.push(format!("{} is no file or folder. Check the path", given.display()));
        }
        for problem in &found.unreadable {
            complain(problem);
            outcome = Outcome::Failed;
        }
        for path in found.workbooks.into_iter().filter(|path| seen.insert(crate::files::path_key(path))) {
            let defaults = [given.join(MARKET_FILE), path.with_file_name(MARKET_FILE)];
            let market =
                options.market.clone().or_else(|| defaults.into_iter().find(|default| default.is_file()));
            let assessor = match assessors.get(&market) {
                Some(known) => known.clone(),
                None => Arc::new(market.iter().try_fold(base.clone(), Assessor::with_market)?),
            };
            assessors.insert(market, assessor.clone());
            let metadata = fs::metadata(&path).ok();
            let (size, modified) = (
                metadata.as_ref().map_or(0, fs::Metadata::len),
                metadata.and_then(|data| data.modified().ok()),
            );
            inputs.push(Input { path, size, modified, assessor });
        }
        let settings = || assessors.keys().chain([&options.rules, &options.labels]).flatten();
        for (path, why) in
            found.passed_over.iter().filter(|(path, _)| !settings().any(|used| is_same_file(used, path)))
        {
            tell(
                &language.fill(phrase::terminal::PassedOver { path: &shown(path), why: language.text(*why) }),
            );
        }
    }
    ensure!(
        !inputs.is_empty(),
        "no workbook was found. Give .xlsx, .xlsm, .xlsb, .xls or .ods files, or a folder that holds some"
    );
    Ok((inputs, outcome))
}

pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

/// How many of the files, from the first, make one batch.
pub(super) fn batch_length(sizes: impl Iterator<Item = u64>) -> usize {
    let running = sizes.scan(0_u64, |total, size| {
        *total = total.saturating_add(size);
        Some(*total)
    });
    running.take_while(|total| *total <= BATCH_BYTES).count().max(1)
}

pub(super) fn batches(mut inputs: &[Input]) -> impl Iterator<Item = &[Input]> {
    std::iter::from_fn(move || inputs.split_off(..batch_length(inputs.iter().map(|input| input.size))))
}
