//! The public folder, and the publications that were there before.
//!
//! A quarter is published in three moves: the old folder out, the new one in, and the old one to its
//! numbered place. The old one's interim name tells the next command what is left to do.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::names::{EARLIER_PUBLICATIONS, PUBLICATIONS, QUARTERLY_FIGURES};
use super::{Error, Register};
use crate::disk::{self, Listing};
use crate::model::{Quarter, institution_key};
use crate::report::publication::{figures_name, requirements_in};
use crate::rules::publication::{EARLIER_QUARTERS, Published};

const BEING_REPLACED: &str = "-being-replaced";

/// The new folder is made inside the public one, since that is where it inherits its permissions from.
const BEING_WRITTEN: &str = ".being-written";

pub(crate) struct StoredPublication {
    pub folder: PathBuf,
    /// Where the one that it replaced is kept.
    pub earlier: Option<PathBuf>,
    /// It is in place, but could not be flushed.
    pub unflushed: Option<disk::Error>,
}

/// A quarter's publication as it lies in the public folder.
pub(crate) struct Edition {
    pub folder: PathBuf,
    /// The same, from the top of the output folder.
    pub link: String,
    pub published_at: Option<SystemTime>,
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Register {
    /// The latest first.
    pub fn published_quarters(&self) -> Result<Vec<Quarter>, Error> {
        self.finish_publications()?;
        let public = self.listing_of(PUBLICATIONS)?;
        let quarters = public.entries().iter().filter_map(|entry| entry.name().to_str()?.parse().ok());
        let mut quarters: Vec<Quarter> =
            quarters.filter(|quarter: &Quarter| public.has(quarter.to_string())).collect();
        quarters.sort_by(|one, other| other.cmp(one));
        quarters.dedup();
        Ok(quarters)
    }

    pub fn edition(&self, quarter: Quarter) -> Result<Option<Edition>, Error> {
        if !self.published_quarters()?.contains(&quarter) {
            return Ok(None);
        }
        let folder = self.root.join(PUBLICATIONS).join(quarter.to_string());
        let mut files = BTreeMap::new();
        for entry in disk::list(&folder)?.entries().iter().filter(|entry| entry.kind == disk::Kind::File) {
            files.insert(entry.name().to_string_lossy().into_owned(), disk::read(&entry.path)?);
        }
        let published_at =
            disk::inspect(&folder.join(figures_name(quarter)))?.and_then(|facts| facts.modified);
        Ok(Some(Edition { link: self.link_to(&folder), folder, published_at, files }))
    }

    /// The English CSV file of each publication that the quarter has had.
    pub fn figures_published_for(&self, quarter: Quarter) -> Result<Vec<Vec<u8>>, Error> {
        self.finish_publications()?;
        let mut files = Vec::new();
        for listing in [self.listing_of(PUBLICATIONS)?, self.listing_of(EARLIER_PUBLICATIONS)?] {
            for entry in listing.entries() {
                let name = entry.name().to_string_lossy();
                let file = entry.path.join(figures_name(quarter));
                if name.split("-v").next() == Some(&quarter.to_string()) && disk::inspect(&file)?.is_some() {
                    files.push(disk::read(&file)?);
                }
            }
        }
        Ok(files)
    }

    /// Keeps the quarterly figures that a quarter is published from, outside the public folder.
    pub fn keep_quarterly_figures(&self, quarter: Quarter, file: &[u8]) -> Result<(), Error> {
        disk::create_folder(&self.root.join(QUARTERLY_FIGURES))?;
        Ok(disk::replace(&kept_quarterly_figures(&self.root, quarter), file)?)
    }

    fn listing_of(&self, name: &str) -> Result<Listing, Error> {
        Ok(if self.listing()?.has(name) { disk::list(&self.root.join(name))? } else { Listing::default() })
    }

    /// Gives the quarter a folder that holds exactly these files.
    pub fn store_publication(
        &self,
        quarter: Quarter,
        files: &[(String, Vec<u8>)],
    ) -> Result<StoredPublication, Error> {
        self.finish_publications()?;
        let public = self.root.join(PUBLICATIONS);
        disk::create_folder(&public)?;
        let placed = self.put_in_place(&public, &quarter.to_string(), files);
        // This puts the old one back if the new one did not get in. If it fails, the next command does it.
        let earlier = self.finish_publications().ok().flatten();
        let unflushed = placed?;
        let folder = public.join(quarter.to_string());
        Ok(StoredPublication { folder, earlier, unflushed })
    }

    /// The inner error means that the files are in place, but could not be flushed.
    fn put_in_place(
        &self,
        public: &Path,
        quarter: &str,
        files: &[(String, Vec<u8>)],
    ) -> Result<Option<disk::Error>, disk::Error> {
        let target = public.join(quarter);
        let is_republished = disk::list(public)?.has(quarter);
        let staged = public.join(BEING_WRITTEN);
        disk::create_folder(&staged)?;
        for (name, content) in files {
            disk::write(&staged.join(name), content)?;
        }
        disk::copy_access(if is_republished { &target } else { public }, &staged)?;
        disk::flush_folder(&staged)?;
        let archive = self.root.join(EARLIER_PUBLICATIONS);
        if is_republished {
            disk::create_folder(&archive)?;
        }
        disk::flush_folder(&self.root)?;
        if is_republished {
            disk::move_folder(&target, &archive.join(format!("{quarter}{BEING_REPLACED}")))?;
        }
        match disk::move_folder(&staged, &target) {
            Err(error) if error.is_only_unflushed() => Ok(Some(error)),
            moved => moved.map(|()| None),
        }
    }

    /// The requirements that the publications before `quarter` gave. Of two figures, the one that was published last counts.
    pub fn published_before(&self, quarter: Quarter) -> Result<Published, Error> {
        self.finish_publications()?;
        let public = self.root.join(PUBLICATIONS);
        let listing = self.listing_of(PUBLICATIONS)?;
        let earlier = std::iter::successors(Some(quarter), |quarter| Some(quarter.previous())).skip(1);
        let mut published = Published::default();
        let mut readable = Vec::new();
        for quarter in earlier.take(EARLIER_QUARTERS).filter(|quarter| listing.has(quarter.to_string())) {
            let file = public.join(quarter.to_string()).join(figures_name(quarter));
            let Some(facts) = disk::inspect(&file)? else {
                published.unreadable.push(quarter);
                continue;
            };
            match requirements_in(&disk::read(&file)?) {
                Some(requirements) => readable.push((facts.modified, quarter, requirements)),
                None => published.unreadable.push(quarter),
            }
        }
        readable.sort_by_key(|(modified, quarter, _)| (*modified, *quarter));
        for (institution, quarter, capital, share) in
            readable.into_iter().flat_map(|(.., requirements)| requirements)
        {
            published.requirements.insert((institution_key(&institution), quarter, capital), share);
        }
        Ok(published)
    }

    /// Completes or undoes a publication that was interrupted. Returns where a replaced one was put.
    pub(super) fn finish_publications(&self) -> Result<Option<PathBuf>, Error> {
        let root = self.listing()?;
        if !root.has(PUBLICATIONS) {
            return Ok(None);
        }
        let public = self.root.join(PUBLICATIONS);
        let archive = self.root.join(EARLIER_PUBLICATIONS);
        let published = disk::list(&public)?;
        let archived =
            if root.has(EARLIER_PUBLICATIONS) { disk::list(&archive)? } else { Listing::default() };
        let mut kept = None;
        for entry in archived.entries() {
            let Some(quarter) = entry.name().to_str().and_then(|name| name.strip_suffix(BEING_REPLACED))
            else {
                continue;
            };
            if published.has(quarter) {
                let numbered =
                    archive.join(format!("{quarter}-v{}", last_number(&archived, quarter).saturating_add(1)));
                disk::move_folder(&entry.path, &numbered)?;
                kept = Some(numbered);
            } else {
                disk::move_folder(&entry.path, &public.join(quarter))?;
            }
        }
        if published.has(BEING_WRITTEN) {
            disk::remove_folder(&public.join(BEING_WRITTEN))?;
        }
        Ok(kept)
    }
}

/// Releases before 0.3 kept none.
pub(crate) fn kept_quarterly_figures(output: &Path, quarter: Quarter) -> PathBuf {
    output.join(QUARTERLY_FIGURES).join(quarter.to_string())
}

fn last_number(archived: &Listing, quarter: &str) -> u32 {
    let number = |entry: &disk::FolderEntry| {
        entry.name().to_str()?.strip_prefix(quarter)?.strip_prefix("-v")?.parse().ok()
    };
    archived.entries().iter().filter_map(number).max().unwrap_or(0)
}
