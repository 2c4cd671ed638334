//! Looking at what is on file.

use super::{Error, Settings};
use crate::journal::{State, VersionKey};
use crate::register::{self, KeptVersion, Observer, Register};
use crate::report::index::Index;

/// A folder where nothing has been filed has an empty index.
pub(crate) fn browse<T>(
    settings: &Settings,
    observer: &dyn Observer,
    show: impl FnOnce(&Index) -> T,
) -> Result<T, Error> {
    match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => Ok(show(&Index::empty())),
        register => Ok(register?.browse(show)?),
    }
}

/// As [`browse`], but a folder that is no output folder is an error, since its path may be mistyped.
pub(crate) fn browse_filed<T>(
    settings: &Settings,
    observer: &dyn Observer,
    show: impl FnOnce(&Index) -> T,
) -> Result<T, Error> {
    Ok(Register::open(&settings.output, observer)?.browse(show)?)
}

/// `None` if there is no such version. The output folder is locked while `look` runs, so the version stays where it is.
pub(crate) fn with_version<T>(
    key: &VersionKey,
    settings: &Settings,
    observer: &dyn Observer,
    look: impl FnOnce(&Register, KeptVersion) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let register = Register::open(&settings.output, observer)?;
    register.state().version(key).map(|version| look(&register, register.kept(version)?)).transpose()
}

/// `None` if nothing has been filed in the output folder.
pub(super) fn if_begun(settings: &Settings, observer: &dyn Observer) -> Result<Option<Register>, Error> {
    match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => Ok(None),
        register => Ok(Some(register?)),
    }
}

/// A user names an institution by its number or, if it has none, by its folder.
pub(super) fn folder_named(name: &str, state: &State) -> String {
    if state.institutions.contains_key(name) { name.to_owned() } else { register::folder_for_number(name) }
}
