//! Looking at what is on file.

use chrono::NaiveDate;

use super::{Error, Settings};
use crate::register::{self, FiledVersion, Observer, Register};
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

/// Names one version for good, wherever it lies.
pub(crate) struct VersionId<'a> {
    /// The name of its institution's folder.
    pub folder: &'a str,
    pub date: Option<NaiveDate>,
    pub number: u32,
}

/// `None` if there is no such version. The output folder is locked while `look` runs, so the version stays where it is.
pub(crate) fn with_version<T>(
    id: &VersionId,
    settings: &Settings,
    observer: &dyn Observer,
    look: impl FnOnce(FiledVersion) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let register = Register::open(&settings.output, observer)?;
    register.version(id.folder, id.date, id.number)?.map(look).transpose()
}
