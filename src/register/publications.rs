//! The public folder, and the publications that were there before.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::entering::deed;
use super::folder::listing_within;
use super::names::{self, EARLIER_PUBLICATIONS, PUBLICATIONS};
use super::{Error, Register};
use crate::digest::sha256;
use crate::disk;
use crate::journal::{Act, Checksums, Edition, Entry, Institution, KeptEdition};
use crate::model::{Dossier, Quarter, QuarterlyFigures, institution_key};
use crate::rules::publication::Shown;

pub(crate) struct StoredPublication {
    pub folder: PathBuf,
    /// Where the one that it replaced is kept.
    pub earlier: Option<PathBuf>,
    /// It is entered, but its files may not be in place. The next command tries again.
    pub unfinished: Option<Error>,
}

impl Register {
    /// From the top of the output folder.
    pub fn link_to_edition(&self, edition: &KeptEdition) -> String {
        if self.state.is_public(edition) {
            names::publication(edition.quarter)
        } else {
            names::earlier_publication(edition.quarter, edition.number)
        }
    }

    /// Of each institution that has a decision, by `institution_key`.
    pub fn dossiers(&self) -> Result<BTreeMap<String, Dossier>, Error> {
        let decided = self.state.institutions.values().filter(|it| it.decisions.iter().next().is_some());
        let mut all = BTreeMap::new();
        let with_listed_names = |institution: &Institution| Dossier {
            listed_names: self.state.roster.names(&institution.folder),
            ..institution.dossier()
        };
        for dossier in decided.map(with_listed_names).chain(self.dossiers_of_unadopted()?) {
            let key = dossier.decisions.iter().next().map(|decision| institution_key(&decision.institution));
            all.extend(key.map(|key| (key, dossier)));
        }
        Ok(all)
    }

    /// Gives the quarter a folder that holds exactly these files.
    pub fn store_publication(
        &mut self,
        quarter: Quarter,
        rows: Vec<QuarterlyFigures>,
        shown: Shown,
        files: &[(String, Vec<u8>)],
    ) -> Result<StoredPublication, Error> {
        self.ensure_finished()?;
        let (staging, target) = (self.staging(), names::publication(quarter));
        let mut last_number = self.last_edition_number(quarter)?;
        let mut earlier = None;
        if disk::inspect(&self.root.join(&target))?.is_some() {
            // A folder that the journal does not know gets a number of its own.
            let number = self.state.public_edition(quarter).map_or(last_number + 1, |public| public.number);
            last_number = last_number.max(number);
            staging.relocate(target.clone(), names::earlier_publication(quarter, number))?;
            earlier = Some(self.root.join(names::earlier_publication(quarter, number)));
        }
        let model = self.root.join(if earlier.is_some() { &target } else { PUBLICATIONS });
        let written = staging.put_publication(&target, |folder| write_files(folder, &model, files));
        let files = written.inspect_err(|_| staging.discard())?;
        let within_groups = self.state.within_groups(quarter);
        let edition = Edition {
            quarter,
            number: last_number + 1,
            rows,
            shown,
            within_groups,
            was_replaced: false,
            files,
        };
        self.enter_staged(
            &staging,
            Entry { acts: vec![deed(Act::Published(Arc::new(edition)))], ..Entry::default() },
        )?;
        Ok(StoredPublication {
            folder: self.root.join(target),
            earlier,
            unfinished: self.ensure_finished().err(),
        })
    }

    fn last_edition_number(&self, quarter: Quarter) -> Result<u32, Error> {
        let archive = listing_within(&self.root, &self.listing()?, EARLIER_PUBLICATIONS)?;
        let lying = archive.entries().iter().filter_map(|entry| names::edition_named(entry.name().to_str()?));
        let lying = lying.filter(|(its, _)| *its == quarter).map(|(_, number)| number);
        Ok(lying.chain(self.state.editions_of(quarter).map(|edition| edition.number)).max().unwrap_or(0))
    }
}

/// Whoever may read `model` may read them.
fn write_files(folder: &Path, model: &Path, files: &[(String, Vec<u8>)]) -> Result<Checksums, Error> {
    for (name, content) in files {
        disk::write(&folder.join(name), content)?;
    }
    disk::copy_access(model, folder)?;
    disk::flush_folder(folder)?;
    Ok(files.iter().map(|(name, content)| (name.clone(), sha256(content))).collect())
}
