//! A file operation that failed, and what the user can do about it.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::PathBuf;

use crate::language::phrase::disk;
use crate::language::{Language, Phrase};

/// Windows' sharing and lock violations.
const IN_USE: [i32; 2] = [32, 33];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Action {
    Read,
    List,
    Write,
    Move,
    Remove,
    Flush,
    Lock,
}

#[derive(Debug)]
pub(crate) struct Error {
    pub action: Action,
    pub path: PathBuf,
    pub cause: io::Error,
}

impl Error {
    /// The change was made, but a power cut might still undo it.
    pub fn is_only_unflushed(&self) -> bool {
        self.action == Action::Flush
    }

    pub fn worded(&self, language: Language) -> String {
        let action = language.text(match self.action {
            Action::Read => disk::READ,
            Action::List => disk::LIST,
            Action::Write => disk::WRITE,
            Action::Move => disk::MOVE,
            Action::Remove => disk::REMOVE,
            Action::Flush => disk::FLUSH,
            Action::Lock => disk::LOCK,
        });
        let (path, cause) = (&self.path.display().to_string(), &self.cause.to_string());
        language.fill(disk::Failed { action, path, cause, remedy: language.text(self.remedy(cfg!(windows))) })
    }

    fn remedy(&self, is_windows: bool) -> Phrase {
        let is_in_use = is_windows && self.cause.raw_os_error().is_some_and(|code| IN_USE.contains(&code));
        // Windows answers "access denied" for a folder that holds an open file.
        let is_blocked =
            is_in_use || matches!(self.cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy);
        let is_reading = matches!(self.action, Action::Read | Action::List);
        match self.cause.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => disk::FREE_SPACE,
            ErrorKind::AlreadyExists => disk::IN_THE_WAY,
            _ if is_blocked && is_reading => disk::MAY_READ,
            _ if is_blocked => disk::MAY_BE_OPEN,
            _ => disk::CHECK_PATH,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Language::English))
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_remedy_fits_the_cause() {
        let remedy = |action, cause| {
            Language::English.text(Error { action, path: PathBuf::new(), cause }.remedy(true))
        };
        assert!(remedy(Action::Write, io::Error::from_raw_os_error(32)).contains("open in Excel"));
        assert!(remedy(Action::Move, ErrorKind::PermissionDenied.into()).contains("open in Excel"));
        assert!(remedy(Action::Write, ErrorKind::StorageFull.into()).contains("disk space"));
        assert!(remedy(Action::List, ErrorKind::NotFound.into()).contains("network share"));
    }
}
