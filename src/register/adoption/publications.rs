//! The publications in the public folder, and those that were there before.

use std::path::Path;
use std::sync::Arc;

use chrono::{DateTime, SecondsFormat, Utc};

use super::markers::withdrawals;
use crate::disk::{self, Kind, Listing};
use crate::journal::{Act, Checksums, Deed, Edition, Requirement, State};
use crate::model::Quarter;
use crate::register::Error;
use crate::register::folder::listing_within;
use crate::register::names::{self, EARLIER_PUBLICATIONS, MARKER, PUBLICATIONS};
use crate::report::publication::{figures_name, requirements_in};

/// Those that `known` lacks, in the order that they were published, and then their withdrawals.
pub(super) fn find(root: &Path, listing: &Listing, known: &State) -> Result<Vec<Deed>, Error> {
    let archive = listing_within(root, listing, EARLIER_PUBLICATIONS)?;
    let mut numbers: Vec<(Quarter, u32)> = known.editions.iter().map(|it| (it.quarter, it.number)).collect();
    let mut deeds = Vec::new();
    for entry in archive.entries().iter().filter(|entry| entry.kind == Kind::Folder) {
        let name = entry.name().to_string_lossy();
        if let Some((quarter, number)) =
            names::edition_named(&name).filter(|edition| !numbers.contains(edition))
        {
            let was_replaced = !archive.has(format!("{name}.{MARKER}"));
            deeds.push(published(&entry.path, quarter, number, was_replaced)?);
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
            deeds.push(published(&entry.path, quarter, last.unwrap_or(0).saturating_add(1), false)?);
        }
    }
    deeds.sort_by(|one, other| one.at.cmp(&other.at));
    deeds.extend(withdrawals(&archive, &known.other_acts)?);
    Ok(deeds)
}

/// Its figures come from its English CSV file, and its time is that file's.
fn published(folder: &Path, quarter: Quarter, number: u32, was_replaced: bool) -> Result<Deed, Error> {
    let mut files = Checksums::new();
    for file in disk::list(folder)?.entries().iter().filter(|entry| !names::is_hidden(entry)) {
        let name = file.name().to_string_lossy().into_owned();
        files.extend(disk::checksum(&file.path)?.map(|checksum| (name, checksum)));
    }
    let figures = folder.join(figures_name(quarter));
    let requirements =
        disk::read_if_there(&figures)?.and_then(|file| requirements_in(&file)).unwrap_or_default();
    let requirements = requirements
        .into_iter()
        .map(|(institution, quarter, capital, share)| Requirement { institution, quarter, capital, share })
        .collect();
    let written = disk::inspect(&figures)?.and_then(|facts| facts.modified).unwrap_or(std::time::UNIX_EPOCH);
    Ok(Deed {
        at: DateTime::<Utc>::from(written).to_rfc3339_opts(SecondsFormat::Micros, true),
        by: None,
        act: Act::Published(Arc::new(Edition { quarter, number, requirements, was_replaced, files })),
    })
}
