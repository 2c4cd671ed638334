//! Shows what the journal says as the index, and puts the files where it links to.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::copies::copies_of;
use super::names::{self, DECISIONS, EARLIER_PUBLICATIONS, PUBLICATIONS, SHEET, VERSIONS, is_hidden};
use super::places::Places;
use super::staging::create_parents;
use super::{Error, Register};
use crate::disk::{self, FolderEntry, Kind};
use crate::journal::{Institution, Version};
use crate::language::Language;
use crate::model::{Decision, Proposal, Words};
use crate::report::index::{self, Index, Whereabouts};

pub(crate) struct IndexUpdate {
    pub page: PathBuf,
    /// What could not be read, moved or written.
    pub problems: Vec<Error>,
    /// Only the workbook beside the page could not be replaced, most likely since it is open in Excel.
    pub overview_is_old: Option<disk::Error>,
}

/// Where each institution's files lie, by its folder's name.
struct AllPlaces(BTreeMap<String, Places>);

impl Whereabouts for AllPlaces {
    fn folder_of(&self, version: &Version) -> (String, bool) {
        match self.0.get(&version.institution) {
            Some(places) => (places.link_to(version), places.has(version)),
            None => (names::archived_version(&version.key()), false),
        }
    }

    fn sheet_of_proposal(&self, institution: &Institution, number: u32) -> String {
        names::proposal_file(&institution.folder, number, SHEET)
    }

    fn sheet_of(&self, institution: &Institution, decision: &Decision) -> String {
        names::decision_file(&institution.folder, decision.number, SHEET)
    }
}

impl Register {
    /// One institution's trouble does not stop the rest.
    pub fn update_index(&self, language: Language) -> IndexUpdate {
        let problems = self.unfinished.iter().cloned().map(Error::Shared).collect();
        let mut update = IndexUpdate { page: self.root.join(index::PAGE), problems, overview_is_old: None };
        if let Err(error) = self.write_index(language, &mut update) {
            update.problems.push(error);
        }
        update
    }

    fn write_index(&self, language: Language, update: &mut IndexUpdate) -> Result<(), Error> {
        let mut all = self.all_places()?;
        for (folder, places) in &mut all {
            if let (Ok(places), Some(institution)) = (places, self.state.institutions.get(folder)) {
                update.problems.extend(self.write_missing_sheets(institution, places).err());
                // Adoption changes no stored file, and an act's own moves come first.
                if self.unentered.is_empty() && self.unfinished.is_empty() {
                    update.problems.extend(places.settle(institution).into_iter().map(Error::Disk));
                }
            }
        }
        let index = self.index(all, &mut update.problems)?;
        let (page, workbook) = index::render(&index, language).map_err(Error::Output)?;
        disk::replace(&update.page, page)?;
        update.overview_is_old = disk::replace(&self.root.join(index::OVERVIEW), workbook).err();
        Ok(())
    }

    fn write_missing_sheets(&self, institution: &Institution, places: &Places) -> Result<(), Error> {
        for decision in institution.decisions.iter() {
            if places.decision_files.has(names::decision_name(decision.number, SHEET)) {
                continue;
            }
            let path = names::decision_file(&institution.folder, decision.number, SHEET);
            if let Some(sheet) = copies_of(institution).get(&path) {
                create_parents(&self.root, &path)?;
                disk::replace(&self.root.join(&path), sheet.render()?)?;
            }
        }
        Ok(())
    }

    pub fn decision_sheet(&self, decision: &Decision) -> PathBuf {
        self.root.join(names::decision_file(
            &names::folder_for_number(&decision.institution),
            decision.number,
            SHEET,
        ))
    }

    pub fn proposal_sheet(&self, proposal: &Proposal) -> PathBuf {
        let folder = names::folder_for_number(&proposal.decision.institution);
        self.root.join(names::proposal_file(&folder, proposal.number, SHEET))
    }

    /// Shows the record as it is, and writes nothing.
    pub fn browse<T>(&self, show: impl FnOnce(&Index) -> T) -> Result<T, Error> {
        let mut problems = self.unfinished.iter().cloned().map(Error::Shared).collect();
        Ok(show(&self.index(self.all_places()?, &mut problems)?))
    }

    /// An institution that is stopped is shown all the same, as the journal has it.
    fn index(
        &self,
        all: BTreeMap<String, Result<Places, Error>>,
        problems: &mut Vec<Error>,
    ) -> Result<Index<'_>, Error> {
        let mut known = BTreeMap::new();
        for (folder, places) in all {
            let places = places.unwrap_or_else(|error| {
                problems.push(error);
                Places::as_they_should_be(&self.root, &self.institution(&folder))
            });
            known.insert(folder, places);
        }
        let mut copies = self.copies_of_institutions()?;
        copies.extend(known.values().flat_map(|places| places.copies.iter().cloned()));
        let mut index = Index::of(&self.state, &AllPlaces(known)).map_err(Error::Output)?;
        index.problems =
            problems.iter().map(|problem| Words::of(|language| problem.worded(language))).collect();
        index.copies = copies;
        Ok(index)
    }

    /// The folders that hold an institution's record under a name that this program never gives, and so do not count.
    fn copies_of_institutions(&self) -> Result<Vec<String>, Error> {
        let listing = self.listing()?;
        let copies = listing.entries().iter().filter(|entry| is_copy_of_an_institution(entry));
        Ok(copies.map(|entry| self.link_to(&entry.path)).collect())
    }
}

fn is_copy_of_an_institution(entry: &FolderEntry) -> bool {
    // One that cannot be listed is someone else's, such as the system's own at the top of a share.
    entry.kind == Kind::Folder
        && !is_hidden(entry)
        && !names::is_institution_name(&entry.name().to_string_lossy())
        && ![PUBLICATIONS, EARLIER_PUBLICATIONS, names::JOURNAL].iter().any(|name| entry.name() == *name)
        && disk::list(&entry.path).is_ok_and(|inside| inside.has(VERSIONS) || inside.has(DECISIONS))
}
