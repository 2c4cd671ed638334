//! Publishing a quarter's requirements, and how that stands against what is published.

mod drafting;
mod fill_in;
mod request;

pub(crate) use drafting::Draft;
pub(crate) use fill_in::figures_to_fill_in;
pub(crate) use request::{Request, latest_quarter_in};

use std::collections::BTreeSet;

use drafting::Material;
use request::Inputs;

use super::record::if_begun;
use super::{Error, Settings};
use crate::journal::{Head, KeptEdition};
use crate::model::Quarter;
use crate::register::{Observer, Register, StoredPublication};
use crate::report::desk::publisher::{ListedGroup, SincePublished};
use crate::rules::publication::Publication;

pub(crate) struct Published {
    pub publication: Publication,
    pub stored: StoredPublication,
    /// The journal's entry for it.
    pub head: Head,
}

/// With `seen`, the digest of a draft, it is refused if anything has changed since that draft.
pub(crate) fn publish(
    request: &Request,
    seen: Option<&str>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Published, Error> {
    let inputs = Inputs::read(request, settings)?;
    Register::change(&settings.output, observer, |register| {
        let Draft { publication, digest, comparison, rows, files } =
            Material::gather(&inputs, register)?.draft()?;
        // As after a second click. Its warnings may differ, since the first has entered its rows.
        if seen.is_some() && comparison == SincePublished::Same {
            return Err(Error::PublishedAlready);
        } else if seen.is_some_and(|seen| seen != digest) {
            return Err(Error::ChangedSinceDraft);
        }
        let stored = register.store_publication(request.quarter, rows, publication.shown(), &files)?;
        Ok(Published { publication, stored, head: register.head().clone() })
    })
}

/// How far a quarter is from being published.
pub(crate) struct QuarterState {
    /// All that the file has, the latest first.
    pub quarters: Vec<Quarter>,
    pub groups: Vec<ListedGroup>,
    pub draft: Result<Draft, Error>,
}

/// Nothing is written.
pub(crate) fn progress(
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<QuarterState, Error> {
    let inputs = Inputs::read(request, settings)?;
    let register = Register::open(&settings.output, observer)?;
    let material = Material::gather(&inputs, &register)?;
    let sources = material.sources();
    let parameters = sources.parameters.on(request.quarter.last_day()).map_err(Error::Internal)?;
    // The draft says why, if there are none.
    let rows = sources.rows_to_show(request.quarter, &parameters).unwrap_or_default();
    let groups = register.browse(|index| {
        rows.iter().map(|row| ListedGroup::new(&row.institution, sources.decision_for(row), index)).collect()
    })?;
    let quarters: BTreeSet<Quarter> =
        inputs.file.iter().flat_map(|file| &file.rows).map(|row| row.quarter).collect();
    Ok(QuarterState { quarters: quarters.into_iter().rev().collect(), groups, draft: material.draft() })
}

/// A publication, and where it lies.
pub(crate) struct ListedEdition {
    pub edition: KeptEdition,
    /// Its folder, from the top of the output folder.
    pub link: String,
    /// It is the quarter's public one or, if the quarter is withdrawn, was so last.
    pub is_last: bool,
    /// The rows of its quarter are kept, so that it can be worked out again.
    pub has_rows: bool,
}

/// The latest quarter first, and its latest publication first.
pub(crate) fn editions(settings: &Settings, observer: &dyn Observer) -> Result<Vec<ListedEdition>, Error> {
    let Some(register) = if_begun(settings, observer)? else { return Ok(Vec::new()) };
    let (state, mut all) = (register.state(), Vec::new());
    let rows = state.kept_rows();
    for edition in state.editions.iter().filter(|edition| edition.has_folder() || !edition.was_replaced) {
        let withdrawn = state.editions_of(edition.quarter).rfind(|it| it.withdrawn.is_some());
        let last = state.public_edition(edition.quarter).or(withdrawn);
        all.push(ListedEdition {
            link: register.link_to_edition(edition),
            is_last: last.is_some_and(|last| last.number == edition.number),
            has_rows: !rows.of(edition.quarter).is_empty(),
            edition: edition.clone(),
        });
    }
    all.sort_by_key(|listed| std::cmp::Reverse((listed.edition.quarter, listed.edition.number)));
    Ok(all)
}
