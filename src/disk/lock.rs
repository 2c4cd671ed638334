//! A lock that the system lets go of when the process ends, however it ends.

use std::fs::{File, TryLockError};
use std::path::Path;

use super::retry::retried;
use super::{Action, Error};

/// Held for as long as this lives.
pub(crate) struct Lock {
    _file: File,
}

impl Lock {
    /// `None` if another command holds it.
    pub fn try_take(path: &Path) -> Result<Option<Self>, Error> {
        retried(Action::Lock, path, || {
            let file = File::options().create(true).write(true).truncate(false).open(path)?;
            match file.try_lock() {
                Ok(()) => Ok(Some(Self { _file: file })),
                Err(TryLockError::WouldBlock) => Ok(None),
                Err(TryLockError::Error(cause)) => Err(cause),
            }
        })
    }
}
