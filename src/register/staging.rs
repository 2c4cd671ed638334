//! The files of an act on their way into place.
//!
//! They are written in `.staging/<entry>-<writer>/`, with a plan of the moves that follow the entry. Each move can be
//! tried again, so any command can finish the plan of an entry that has been written.

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Error;
use super::folder::listing_within;
use super::json_file::to_json;
use super::names::{ODD_ENDING, PUBLICATIONS, STAGING};
use crate::digest::sha256;
use crate::disk::{self, Listing};
use crate::journal::Chain;

const PLAN: &str = "plan.json";

/// Paths are from the top of the output folder.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Step {
    /// A folder of the record makes way, or comes back.
    Relocate {
        from: String,
        to: String,
    },
    /// Whatever has the name is kept as odd.
    Put {
        from: String,
        to: String,
    },
    /// In place of a copy that the act outdates.
    Renew {
        from: String,
        to: String,
    },
    Remove {
        path: String,
    },
}

/// Tells this process from any other that may be writing to the folder, also on another machine.
pub(super) fn writer() -> &'static str {
    static WRITER: LazyLock<String> = LazyLock::new(|| {
        let identity = format!("{} {}", whoami::hostname().unwrap_or_default(), std::process::id());
        sha256(identity.as_bytes())[..12].to_owned()
    });
    &WRITER
}

pub(super) struct Staging {
    root: PathBuf,
    name: String,
    steps: Mutex<Vec<Step>>,
}

impl Staging {
    /// Nothing is written until a place is asked for.
    pub fn for_entry(root: &Path, number: u32) -> Self {
        Self::named(root, format!("{number:08}-{}", writer()))
    }

    fn named(root: &Path, name: String) -> Self {
        Self { root: root.to_owned(), name, steps: Mutex::default() }
    }

    /// For files that are to be moved in only if all of them get written.
    pub fn part(&self) -> Self {
        Self::named(&self.root, self.name.clone())
    }

    pub fn take_in(&self, part: Self) {
        part.steps
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .into_iter()
            .for_each(|step| self.add(step));
    }

    fn folder(&self) -> String {
        format!("{STAGING}/{}", self.name)
    }

    /// A publication is made inside the public folder, since that is where it inherits its permissions from.
    fn public_folder(&self) -> String {
        format!("{PUBLICATIONS}/.being-written-{}", self.name)
    }

    /// A name of our own among the staged files.
    pub fn path(&self, name: &str) -> Result<PathBuf, disk::Error> {
        let folder = self.root.join(self.folder());
        disk::create_folder(&self.root.join(STAGING))?;
        disk::create_folder(&folder)?;
        Ok(folder.join(name))
    }

    fn add(&self, step: Step) {
        self.steps.lock().unwrap_or_else(PoisonError::into_inner).push(step);
    }

    fn staged_name(target: &str) -> String {
        sha256(target.as_bytes())[..16].to_owned()
    }

    /// An empty folder to work in, which is never moved.
    pub fn scratch_folder(&self, purpose: &str) -> Result<PathBuf, disk::Error> {
        fresh_folder(self.path(&format!("scratch-{}", Self::staged_name(purpose)))?)
    }

    /// Has `fill` make an empty folder into what is to lie at `target`. If that fails, nothing will be moved.
    pub fn put_folder<T>(
        &self,
        target: &str,
        fill: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name = Self::staged_name(target);
        let filled = fill(&fresh_folder(self.path(&name)?)?)?;
        self.add(Step::Put { from: format!("{}/{name}", self.folder()), to: target.to_owned() });
        Ok(filled)
    }

    pub fn put_publication<T>(
        &self,
        target: &str,
        fill: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // The staging folder tells whoever clears up that the other one is there.
        self.path(PLAN)?;
        disk::create_folder(&self.root.join(PUBLICATIONS))?;
        let filled = fill(&fresh_folder(self.root.join(self.public_folder()))?)?;
        disk::flush_folder(&self.root.join(PUBLICATIONS))?;
        self.add(Step::Put { from: self.public_folder(), to: target.to_owned() });
        Ok(filled)
    }

    pub fn put_file(&self, target: &str, content: &[u8]) -> Result<(), Error> {
        self.add(Step::Put { from: self.write(target, content)?, to: target.to_owned() });
        Ok(())
    }

    pub fn renew_file(&self, target: &str, content: &[u8]) -> Result<(), Error> {
        self.add(Step::Renew { from: self.write(target, content)?, to: target.to_owned() });
        Ok(())
    }

    fn write(&self, target: &str, content: &[u8]) -> Result<String, disk::Error> {
        let name = Self::staged_name(target);
        disk::write(&self.path(&name)?, content)?;
        Ok(format!("{}/{name}", self.folder()))
    }

    /// `to` must be free, since that is how the move is known not to have been made.
    pub fn relocate(&self, from: String, to: String) -> Result<(), Error> {
        if disk::inspect(&self.root.join(&to))?.is_some() {
            let cause = std::io::ErrorKind::AlreadyExists.into();
            return Err(disk::Error { action: disk::Action::Write, path: self.root.join(to), cause }.into());
        }
        self.add(Step::Relocate { from, to });
        Ok(())
    }

    pub fn remove(&self, path: String) {
        self.add(Step::Remove { path });
    }

    /// Puts the plan, and the names of all that is staged, on the disk.
    pub fn flush(&self) -> Result<(), Error> {
        let plan = to_json(&*self.steps.lock().unwrap_or_else(PoisonError::into_inner))?;
        disk::write(&self.path(PLAN)?, plan)?;
        for folder in [self.root.join(self.folder()), self.root.join(STAGING), self.root.clone()] {
            disk::flush_folder(&folder)?;
        }
        Ok(())
    }

    /// For an act that was not entered. What cannot be removed now is removed after the next entry.
    pub fn discard(&self) {
        if disk::remove_folder(&self.root.join(self.public_folder())).is_ok() {
            _ = disk::remove_folder(&self.root.join(self.folder()));
        }
        disk::remove_if_empty(&self.root.join(STAGING));
    }

    /// Makes the moves of an entry that has been written. The plan stays until all of them are made.
    pub fn finish(&self) -> Result<(), Error> {
        let path = self.root.join(self.folder()).join(PLAN);
        if let Some(plan) = disk::read_if_there(&path)? {
            let steps: Vec<Step> = serde_json::from_slice(&plan)
                .map_err(|cause| Error::Damaged { path: path.clone(), cause })?;
            let (first, others): (Vec<Step>, Vec<Step>) =
                steps.into_iter().partition(|step| matches!(step, Step::Relocate { .. }));
            first.iter().try_for_each(|step| self.take(step))?;
            // One institution's trouble does not hold the others up.
            let results: Vec<_> = others.par_iter().map(|step| self.take(step)).collect();
            results.into_iter().collect::<Result<(), _>>()?;
            disk::remove_file(&path)?;
        }
        self.discard();
        Ok(())
    }

    fn take(&self, step: &Step) -> Result<(), disk::Error> {
        let is_there = |path: &str| Ok(disk::inspect(&self.root.join(path))?.is_some());
        match step {
            Step::Remove { path } => disk::remove_file(&self.root.join(path)),
            Step::Relocate { from, .. } | Step::Put { from, .. } | Step::Renew { from, .. }
                if !is_there(from)? =>
            {
                Ok(())
            }
            Step::Relocate { to, .. } if is_there(to)? => Ok(()),
            Step::Put { from, to } => {
                set_aside(&self.root.join(to))?;
                self.move_in(from, to)
            }
            Step::Relocate { from, to } | Step::Renew { from, to } => self.move_in(from, to),
        }
    }

    fn move_in(&self, from: &str, to: &str) -> Result<(), disk::Error> {
        create_parents(&self.root, to)?;
        disk::rename(&self.root.join(from), &self.root.join(to))
    }
}

/// A leftover of this process's own must not become part of the act.
fn fresh_folder(path: PathBuf) -> Result<PathBuf, disk::Error> {
    disk::remove_folder(&path)?;
    disk::create_folder(&path)?;
    Ok(path)
}

/// The folders that `relative` lies in, below `root`.
pub(super) fn create_parents(root: &Path, relative: &str) -> Result<(), disk::Error> {
    let mut above = root.to_owned();
    for name in Path::new(relative).parent().into_iter().flatten() {
        let folder = above.join(name);
        if disk::inspect(&folder)?.is_none() {
            disk::create_folder(&folder)?;
            disk::flush_folder(&above)?;
        }
        above = folder;
    }
    Ok(())
}

/// Keeps what has this name, if anything does, as `NAME.odd`.
pub(super) fn set_aside(path: &Path) -> Result<(), disk::Error> {
    if disk::inspect(path)?.is_none() {
        return Ok(());
    }
    let mut odd = path.with_added_extension(ODD_ENDING);
    let mut count = 1_u32;
    while disk::inspect(&odd)?.is_some() {
        count += 1;
        odd = path.with_added_extension(format!("{count}.{ODD_ENDING}"));
    }
    disk::rename(path, &odd)
}

/// Finishes the acts that have been entered, and clears away those that never will be. Returns what went wrong.
pub(super) fn finish_all(root: &Path, listing: &Listing, chain: &Chain) -> Result<Vec<Error>, Error> {
    let mut problems = Vec::new();
    for folder in listing_within(root, listing, STAGING)?.entries() {
        let name = folder.name().to_string_lossy().into_owned();
        let number = name.split_once('-').and_then(|(number, _)| number.parse::<u32>().ok());
        let is_entered =
            chain.sound.iter().rev().any(|entry| name == format!("{:08}-{}", entry.number, entry.writer));
        // A machine that the lock does not reach may still be writing for the next entry.
        let may_be_wanted = number.is_some_and(|number| {
            number > chain.head.number || chain.unsound.iter().any(|lost| lost.contains(&number))
        });
        let staging = Staging::named(root, name);
        if is_entered {
            problems.extend(staging.finish().err());
        } else if !may_be_wanted {
            staging.discard();
        }
    }
    Ok(problems)
}
