//! The decisions and the proposals in an institution's folder.

use std::path::Path;
use std::sync::Arc;

use crate::disk::Listing;
use crate::journal::{Act, Deed, Institution};
use crate::model::Decision;
use crate::register::Error;
use crate::register::folder::listing_within;
use crate::register::json_file::read_json;
use crate::register::names::{
    DATA, DECISIONS, PROPOSALS, SHEET, decision_file, decision_number, folder_for_number,
};
use crate::report::json;

/// Those that `known` lacks, and the numbers that have been given to decisions whose files are gone. `listing` is
/// of the institution's folder.
pub(super) fn find(
    root: &Path,
    listing: &Listing,
    known: &Institution,
) -> Result<(Vec<Decision>, Vec<u32>), Error> {
    let mut decisions: Vec<Decision> = Vec::new();
    let mut last_number = known.next_decision() - 1;
    for entry in listing_within(&root.join(&known.folder), listing, DECISIONS)?.entries() {
        let name = entry.name().to_string_lossy();
        last_number =
            last_number.max(decision_number(&name, DATA).or(decision_number(&name, SHEET)).unwrap_or(0));
        if decision_number(&name, DATA).is_some_and(|number| known.decisions.numbered(number).is_none()) {
            let decision: Decision = read_json(&entry.path)?;
            let proper =
                root.join(decision_file(&folder_for_number(&decision.institution), decision.number, DATA));
            if proper != entry.path {
                return Err(Error::Misplaced { path: entry.path.clone(), proper });
            }
            decisions.push(decision);
        }
    }
    let is_there = |number: u32| known.decisions.iter().chain(&decisions).any(|it| it.number == number);
    let lost = (1..=last_number).filter(|number| !is_there(*number)).collect();
    Ok((decisions, lost))
}

/// The acts that made the proposals that `known` lacks.
pub(super) fn proposals(root: &Path, listing: &Listing, known: &Institution) -> Result<Vec<Deed>, Error> {
    let mut deeds = Vec::new();
    for entry in listing_within(&root.join(&known.folder), listing, PROPOSALS)?.entries() {
        if decision_number(&entry.name().to_string_lossy(), DATA)
            .is_some_and(|number| known.proposal(number).is_none())
        {
            let damaged = |cause| Error::Damaged { path: entry.path.clone(), cause };
            let proposal = json::proposal_in(read_json(&entry.path)?).map_err(damaged)?;
            let (at, by) = (proposal.decision.made_at.clone(), proposal.decision.made_by.clone());
            deeds.push(Deed {
                at,
                by,
                act: Act::Proposed { institution: known.folder.clone(), proposal: Arc::new(proposal) },
            });
        }
    }
    Ok(deeds)
}
