//! The output folder, which is the record: every version of every submission, and the decisions.
//!
//! A version is written in a staging folder and enters the record by one rename, so it is whole or
//! absent. One lock keeps two commands from writing at once. `docs/output.md` describes the format.

pub(crate) mod deciding;
pub(crate) mod filing;
pub(crate) mod inbox;
mod institution;
mod overview;
pub(crate) mod scan;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::FORMAT;
use crate::files::{self, Explained};
use crate::model::{Decision, institution_key};
use institution::Institution;

const FORMAT_FILE: &str = "pelare2.json";
const LOCK_FILE: &str = ".lock";
const STAGING: &str = ".staging";
const PUBLICATIONS: &str = "publications";

#[derive(Serialize, Deserialize)]
struct Format {
    format: u32,
}

/// Reads one of the folder's JSON files, unless a later release wrote it.
fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let read = || {
        let bytes = fs::read(path)?;
        let Format { format } = serde_json::from_slice(&bytes)?;
        ensure!(
            format <= FORMAT,
            "it has format {format}, and this program reads up to format {FORMAT}. Install a newer pelare2"
        );
        Ok(serde_json::from_slice(&bytes)?)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn to_json(value: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

/// The folders or files directly inside, by name, leaving out hidden ones.
fn children(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => {
            entries.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>())
        }
    };
    let mut paths = entries.with_context(|| format!("cannot list {}", folder.display()))?;
    paths.retain(|path| !files::file_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

fn now() -> String {
    chrono::Utc::now().to_rfc3339_opts(chrono::SecondsFormat::Micros, true)
}

/// An output folder, locked for as long as this lives.
pub(crate) struct Register {
    root: PathBuf,
    _lock: File,
}

impl Register {
    /// Creates the folder if need be, and waits for any other command that is using it.
    pub fn open(root: &Path) -> Result<Self> {
        files::create_folder(root)?;
        let lock_path = root.join(LOCK_FILE);
        let lock =
            File::options().create(true).write(true).truncate(false).open(&lock_path).writing(&lock_path)?;
        lock.lock().writing(&lock_path)?;
        let format_path = root.join(FORMAT_FILE);
        if format_path.exists() {
            read_json::<Format>(&format_path)?;
        } else {
            files::replace(&format_path, to_json(&Format { format: FORMAT })?)?;
        }
        let register = Self { root: root.to_owned(), _lock: lock };
        register.clear_staging();
        Ok(register)
    }

    /// For commands that have nothing to do unless something was filed.
    pub fn open_existing(root: &Path) -> Result<Self> {
        ensure!(
            root.join(FORMAT_FILE).exists(),
            "{} holds no results. Use `pelare2 run` first, or check --out",
            root.display()
        );
        Self::open(root)
    }

    /// Whatever is there was left by a command that failed or was killed.
    fn clear_staging(&self) {
        _ = fs::remove_dir_all(self.root.join(STAGING));
    }

    /// Lets `write` fill a new folder, and then moves it to `target` whole.
    fn stage(&self, name: &str, target: &Path, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let staging = self.root.join(STAGING).join(name);
        let staged = files::create_folder(&staging).and_then(|()| write(&staging)).and_then(|()| {
            files::create_folder(target.parent().unwrap_or(&self.root))?;
            fs::rename(&staging, target).writing(target)
        });
        if staged.is_err() {
            _ = fs::remove_dir_all(&staging);
        }
        staged
    }

    /// Each institution, or why it cannot be read.
    fn institutions(&self) -> Result<Vec<Result<Institution>>> {
        let folders = children(&self.root)?.into_par_iter().filter(|folder| Institution::is_at(folder));
        Ok(folders.map(|folder| Institution::load(&folder)).collect())
    }

    /// Every decision, by `institution_key`. One that cannot be read is an error, since an earlier one
    /// would be published in its place.
    pub fn decisions(&self) -> Result<BTreeMap<String, Vec<Decision>>> {
        let mut all: BTreeMap<String, Vec<Decision>> = BTreeMap::new();
        for folder in children(&self.root)?.iter().filter(|folder| folder.is_dir()) {
            for decision in institution::decisions_in(folder)? {
                all.entry(institution_key(&decision.institution)).or_default().push(decision);
            }
        }
        Ok(all)
    }

    /// Replaces the quarter's folder with one that holds exactly these files.
    pub fn store_publication(&self, quarter: &str, contents: &[(String, Vec<u8>)]) -> Result<PathBuf> {
        let target = self.root.join(PUBLICATIONS).join(quarter);
        self.stage("publication", &target, |folder| {
            contents
                .iter()
                .try_for_each(|(name, content)| files::write_durably(&folder.join(name), content))?;
            if target.exists() {
                fs::rename(&target, folder.with_file_name("replaced")).writing(&target)
            } else {
                Ok(())
            }
        })?;
        Ok(target)
    }
}

impl Drop for Register {
    fn drop(&mut self) {
        self.clear_staging();
    }
}
