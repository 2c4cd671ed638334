//! The publications in the public folder, and those that were there before.

use std::path::Path;
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, SecondsFormat, Utc};

use super::markers::withdrawals;
use super::quarterly_figures::{self, KeptFile};
use crate::disk::{self, Kind, Listing};
use crate::journal::{Act, Checksums, Deed, Edition, State};
use crate::model::Quarter;
use crate::register::Error;
use crate::register::folder::listing_within;
use crate::register::names::{self, EARLIER_PUBLICATIONS, MARKER, PUBLICATIONS};
use crate::report::publication::{figures_name, shown_in};

/// With the time that it was written.
type Dated = (SystemTime, Edition);

/// Those that `known` lacks, in the order that they were published, and then their withdrawals.
pub(super) fn find(root: &Path, listing: &Listing, known: &State) -> Result<Vec<Deed>, Error> {
    let archive = listing_within(root, listing, EARLIER_PUBLICATIONS)?;
    let mut numbers: Vec<(Quarter, u32)> = known.editions.iter().map(|it| (it.quarter, it.number)).collect();
    let mut editions = Vec::new();
    for entry in archive.entries().iter().filter(|entry| entry.kind == Kind::Folder) {
        let name = entry.name().to_string_lossy();
        if let Some((quarter, number)) =
            names::edition_named(&name).filter(|edition| !numbers.contains(edition))
        {
            let was_replaced = !archive.has(format!("{name}.{MARKER}"));
            editions.push(published(&entry.path, quarter, number, was_replaced)?);
            numbers.push((quarter, number));
        }
    }
    for entry in listing_within(root, listing, PUBLICATIONS)?.entries() {
        let Some(quarter) = entry.name().to_str().and_then(names::quarter_named) else { continue };
        // The one that the journal has as public is this one, unless it has been moved to the earlier ones.
        let is_known =
            known.public_edition(quarter).is_some_and(|it| !archive.has(format!("{quarter}-v{}", it.number)));
        if !is_known && entry.leads_to_folder()? {
            let last = numbers.iter().filter(|(its, _)| *its == quarter).map(|(_, number)| *number).max();
            editions.push(published(&entry.path, quarter, last.unwrap_or(0).saturating_add(1), false)?);
        }
    }
    // Once the journal has a publication, the files that release 0.3 kept are out of date.
    if known.editions.is_empty() {
        for kept in quarterly_figures::find(root, listing)? {
            give_rows(&mut editions, kept);
        }
    }
    editions.sort_by_key(|(written, edition)| (*written, edition.quarter));
    let mut deeds: Vec<Deed> = editions.into_iter().map(as_deed).collect();
    deeds.extend(withdrawals(&archive, &known.other_acts)?);
    Ok(deeds)
}

/// Its figures come from its English CSV file, and its time is that file's.
fn published(folder: &Path, quarter: Quarter, number: u32, was_replaced: bool) -> Result<Dated, Error> {
    let mut files = Checksums::new();
    for file in disk::list(folder)?.entries().iter().filter(|entry| !names::is_hidden(entry)) {
        let name = file.name().to_string_lossy().into_owned();
        files.extend(disk::checksum(&file.path)?.map(|checksum| (name, checksum)));
    }
    let figures = folder.join(figures_name(quarter));
    let shown = disk::read_if_there(&figures)?.and_then(|file| shown_in(&file)).unwrap_or_default();
    let written = disk::inspect(&figures)?.and_then(|facts| facts.modified).unwrap_or(UNIX_EPOCH);
    Ok((
        written,
        Edition {
            quarter,
            number,
            rows: Vec::new(),
            shown,
            within_groups: Default::default(),
            was_replaced,
            files,
        },
    ))
}

/// To the quarter's last publication. If every folder of it has been moved away, one with no files stands for it.
fn give_rows(editions: &mut Vec<Dated>, KeptFile { quarter, written, rows }: KeptFile) {
    let of_quarter =
        editions.iter_mut().map(|(_, edition)| edition).filter(|edition| edition.quarter == quarter);
    match of_quarter.max_by_key(|edition| edition.number) {
        Some(last) => last.rows = rows,
        None => {
            let (shown, within_groups, files) = Default::default();
            editions.push((
                written,
                Edition { quarter, number: 1, rows, shown, within_groups, was_replaced: true, files },
            ));
        }
    }
}

fn as_deed((written, edition): Dated) -> Deed {
    Deed {
        at: DateTime::<Utc>::from(written).to_rfc3339_opts(SecondsFormat::Micros, true),
        by: None,
        act: Act::Published(Arc::new(edition)),
    }
}
