//! The markers that withdrawals have left.

use crate::disk::Listing;
use crate::journal::{Act, Deed, Withdrawal};
use crate::register::Error;
use crate::register::copies::Marker;
use crate::register::json_file::read_json;
use crate::register::names::MARKER;

/// The withdrawals that the markers in a folder tell of, and that are not among the `known` acts.
pub(super) fn withdrawals(listing: &Listing, known: &[Deed]) -> Result<Vec<Deed>, Error> {
    let mut deeds = Vec::new();
    for entry in listing.entries().iter().filter(|entry| entry.name().to_string_lossy().ends_with(MARKER)) {
        let Marker { subject, withdrawn, .. } = read_json(&entry.path)?;
        if known.iter().all(|deed| deed.at != withdrawn.at) {
            let act = Act::Withdrawn(Withdrawal { subject, reason: withdrawn.reason });
            deeds.push(Deed { at: withdrawn.at, by: withdrawn.by, act });
        }
    }
    Ok(deeds)
}
