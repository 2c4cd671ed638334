//! Files to start from, which are built into the program: the blank workbook and the samples.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::Error;
use crate::digest::sha256;
use crate::disk::{self, Kind};
use crate::language::Language;
use crate::report::template;

static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/sample_submissions");

/// What to do with a file that is there, and that somebody may have filled in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Existing {
    Keep,
    Replace,
}

pub(super) fn ensure_nothing_is_lost(
    path: &Path,
    existing: Existing,
    is_ours: impl Fn(&[u8]) -> bool,
) -> Result<(), Error> {
    if existing == Existing::Replace || disk::inspect(&disk::target_of(path))?.is_none() {
        return Ok(());
    }
    let old = disk::read(path)?;
    if old.is_empty() || is_ours(&old) { Ok(()) } else { Err(Error::WouldReplace(path.to_owned())) }
}

pub(super) fn ensure_is_xlsx(path: &Path) -> Result<(), Error> {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")) {
        Ok(())
    } else {
        Err(Error::NotXlsx)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Blank {
    Workbook,
    ContractList,
}

impl Blank {
    pub fn file_name(self, language: Language) -> &'static str {
        match self {
            Self::Workbook => template::file_name(language),
            Self::ContractList => template::contract_list::file_name(language),
        }
    }

    pub fn render(self, language: Language) -> Result<Vec<u8>, Error> {
        match self {
            Self::Workbook => template::render(language),
            Self::ContractList => template::contract_list::render(language),
        }
        .map_err(Error::Internal)
    }
}

/// `place` is a file or a folder, by default the current one. Returns the file.
pub(crate) fn write_template(
    blank: Blank,
    place: Option<&Path>,
    language: Language,
    existing: Existing,
) -> Result<PathBuf, Error> {
    let path = match place {
        None => PathBuf::from(blank.file_name(language)),
        Some(folder)
            if disk::inspect(&disk::target_of(folder))?.is_some_and(|facts| facts.kind == Kind::Folder) =>
        {
            folder.join(blank.file_name(language))
        }
        Some(file) => file.to_owned(),
    };
    ensure_is_xlsx(&path)?;
    let is_blank =
        |old: &[u8]| Language::ALL.iter().any(|any| blank.render(*any).is_ok_and(|blank| blank == old));
    ensure_nothing_is_lost(&path, existing, is_blank)?;
    if let Some(folder) = path.parent() {
        disk::create_folders(folder)?;
    }
    disk::replace(&disk::target_of(&path), blank.render(language)?)?;
    Ok(path)
}

pub(crate) fn write_samples(folder: &Path, existing: Existing) -> Result<(), Error> {
    for sample in SAMPLES.files() {
        ensure_nothing_is_lost(&folder.join(sample.path()), existing, |old| old == sample.contents())?;
    }
    disk::create_folders(folder)?;
    for sample in SAMPLES.files() {
        disk::replace(&disk::target_of(&folder.join(sample.path())), sample.contents())?;
    }
    Ok(())
}

/// Whether a file with this checksum is one of the invented banks'.
pub(super) fn is_sample(checksum: &str) -> bool {
    static CHECKSUMS: LazyLock<Vec<String>> =
        LazyLock::new(|| SAMPLES.files().map(|sample| sha256(sample.contents())).collect());
    CHECKSUMS.iter().any(|sample| sample == checksum)
}

pub(crate) fn sample(name: &str) -> Option<&'static [u8]> {
    Some(SAMPLES.get_file(name)?.contents())
}
