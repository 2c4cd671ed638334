//! `template` and `samples`: files to start from, which are built into the program.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use include_dir::{Dir, include_dir};

use super::arguments::Options;
use super::terminal::{shown, tell};
use crate::files;
use crate::language::{Language, phrase};
use crate::report::template;

static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/sample_submissions");

/// A file that is there may be one that somebody has filled in.
fn ensure_nothing_is_lost(path: &Path, force: bool, is_ours: impl Fn(&[u8]) -> bool) -> Result<()> {
    let is_free = force || !path.exists() || fs::read(path).is_ok_and(|old| old.is_empty() || is_ours(&old));
    ensure!(is_free, "{} is there already. Give another name, or --force to replace it", path.display());
    Ok(())
}

pub(super) fn template(file: Option<PathBuf>, force: bool, options: &Options) -> Result<()> {
    let language = options.lang.unwrap_or(Language::Swedish);
    let path = file.unwrap_or_default();
    let path = if path.as_os_str().is_empty() || path.is_dir() {
        path.join(template::file_name(language))
    } else {
        path
    };
    ensure!(
        path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")),
        "the blank workbook is an .xlsx file. End its name in .xlsx"
    );
    ensure_nothing_is_lost(&path, force, |old| {
        Language::ALL.iter().any(|any| template::render(*any).is_ok_and(|blank| blank == old))
    })?;
    path.parent().map_or(Ok(()), files::create_folder)?;
    files::replace(&path, template::render(language)?)?;
    tell(&options.language().fill(phrase::terminal::Wrote { path: &shown(&path) }));
    Ok(())
}

pub(super) fn samples(folder: &Path, force: bool) -> Result<()> {
    for sample in SAMPLES.files() {
        ensure_nothing_is_lost(&folder.join(sample.path()), force, |old| old == sample.contents())?;
    }
    files::create_folder(folder)?;
    SAMPLES.files().try_for_each(|sample| files::replace(&folder.join(sample.path()), sample.contents()))?;
    tell(&format!("Wrote {0}. The banks are invented. Try: pelare2 run {0}", shown(folder)));
    Ok(())
}
