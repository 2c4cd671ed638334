//! Looking at what is on file.

use std::path::PathBuf;

use super::{Error, Settings};
use crate::register::{self, Observer, Register};
use crate::report::index::Index;

/// A folder where nothing has been filed has an empty index.
pub(crate) fn browse<T>(
    settings: &Settings,
    observer: &dyn Observer,
    show: impl FnOnce(&Index) -> T,
) -> Result<T, Error> {
    match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => Ok(show(&Index::default())),
        register => Ok(register?.browse(show)?),
    }
}

pub(crate) struct KeptWorkbook {
    pub path: PathBuf,
    /// The name that it arrived with, and the number that it was filed under.
    pub name: String,
    pub number: Option<String>,
}

/// `folder` is a version's, as the index has it.
pub(crate) fn kept_workbook(
    folder: &str,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Option<KeptWorkbook>, Error> {
    let register = Register::open(&settings.output, observer)?;
    Ok(register.browse(|index| {
        index.entries().find(|entry| entry.folder == folder).map(|entry| KeptWorkbook {
            path: register.kept_workbook(entry),
            name: entry.file.to_owned(),
            number: entry.number.map(str::to_owned),
        })
    })?)
}

/// Whether another workbook has taken the place of the one with this digest, so that it must not be filed again.
pub(crate) fn is_superseded(
    sha256: &str,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<bool, Error> {
    browse(settings, observer, |index| {
        let mut versions = index.entries().filter(|entry| entry.sha256 == sha256).peekable();
        versions.peek().is_some() && !versions.any(|entry| index.is_last(entry))
    })
}
