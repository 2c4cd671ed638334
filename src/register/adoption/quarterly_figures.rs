//! The whole file of quarterly figures that release 0.3 kept for each published quarter.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::disk::{self, Listing};
use crate::model::{Labels, Quarter, QuarterlyFigures};
use crate::read;
use crate::register::Error;
use crate::register::folder::listing_within;
use crate::register::names::{self, LABELS_FILE};

const FOLDER: &str = ".quarterly-figures";

pub(super) struct KeptFile {
    /// The one that was published from it.
    pub quarter: Quarter,
    pub written: SystemTime,
    pub rows: Vec<QuarterlyFigures>,
}

/// Each quarter's rows are left in only one of them: its own, or else the latest that has the quarter.
///
/// A file that makes no sense is passed over. The desk then says that its quarter's rows are not kept.
pub(super) fn find(root: &Path, listing: &Listing) -> Result<Vec<KeptFile>, Error> {
    let mut files = Vec::new();
    for entry in listing_within(root, listing, FOLDER)?.entries() {
        let Some(quarter) = entry.name().to_str().and_then(names::quarter_named) else { continue };
        if let Ok((rows, _)) = read::csv::quarterly_figures(&disk::read(&entry.path)?, &labels(root)?) {
            let written = disk::inspect(&entry.path)?.and_then(|facts| facts.modified).unwrap_or(UNIX_EPOCH);
            files.push(KeptFile { quarter, written, rows });
        }
    }
    files.sort_by_key(|file| (file.written, file.quarter));

    let mut source_of: BTreeMap<Quarter, Quarter> = BTreeMap::new();
    for file in &files {
        for row in &file.rows {
            if source_of.get(&row.quarter) != Some(&row.quarter) {
                source_of.insert(row.quarter, file.quarter);
            }
        }
    }
    for file in &mut files {
        file.rows.retain(|row| source_of.get(&row.quarter) == Some(&file.quarter));
    }
    Ok(files)
}

/// The desk read the figures with the output folder's own words.
fn labels(root: &Path) -> Result<Labels, Error> {
    let file = disk::read_if_there(&root.join(LABELS_FILE))?;
    Ok(file.and_then(|file| Labels::extended(&read::decode(&file)).ok()).unwrap_or_default())
}
