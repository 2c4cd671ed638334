//! A file operation that failed, and what the user can do about it.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::PathBuf;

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

    fn remedy(&self, is_windows: bool) -> &'static str {
        let is_in_use = is_windows && self.cause.raw_os_error().is_some_and(|code| IN_USE.contains(&code));
        // Windows answers "access denied" for a folder that holds an open file.
        let is_blocked =
            is_in_use || matches!(self.cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy);
        let is_reading = matches!(self.action, Action::Read | Action::List);
        match self.cause.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                "Free some disk space and try again"
            }
            ErrorKind::AlreadyExists => {
                "It was left as it is. Try again, and if it is still in the way, move it elsewhere"
            }
            _ if is_blocked && is_reading => "Check that you may read it and that no other program holds it",
            _ if is_blocked => {
                "It, or a file in it, may be open in Excel. Close it, check that you may write there, and try again"
            }
            _ => "Check the path, and that the disk or network share is connected, and try again",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.action {
            Action::Read => "read",
            Action::List => "list",
            Action::Write => "write",
            Action::Move => "move",
            Action::Remove => "remove",
            Action::Flush => "flush",
            Action::Lock => "lock",
        };
        write!(
            formatter,
            "cannot {verb} {}: {}. {}",
            self.path.display(),
            self.cause,
            self.remedy(cfg!(windows))
        )
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_remedy_fits_the_cause() {
        let remedy = |action, cause| Error { action, path: PathBuf::new(), cause }.remedy(true);
        assert!(remedy(Action::Write, io::Error::from_raw_os_error(32)).contains("open in Excel"));
        assert!(remedy(Action::Move, ErrorKind::PermissionDenied.into()).contains("open in Excel"));
        assert!(remedy(Action::Write, ErrorKind::StorageFull.into()).contains("disk space"));
        assert!(remedy(Action::List, ErrorKind::NotFound.into()).contains("network share"));
    }
}
