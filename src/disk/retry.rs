//! Tries an operation again after a fault that may pass.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use super::{Action, Error};

/// About two seconds in all, which outlasts a virus scanner's look at a new file.
const PAUSES_IN_MILLISECONDS: [u64; 5] = [10, 50, 200, 600, 1200];

/// When this many operations in a row have failed for good, the share is down, and pausing for each of a
/// thousand files would only keep the user waiting.
const OUTAGE: u32 = 2;
static FAILED_IN_A_ROW: AtomicU32 = AtomicU32::new(0);

/// One call to the operating system. Tests put their faults here.
pub(super) fn call<T>(
    action: Action,
    path: &Path,
    operation: impl FnOnce() -> io::Result<T>,
) -> io::Result<T> {
    #[cfg(test)]
    return super::faults::intercept(action, path, operation);
    #[cfg(not(test))]
    {
        _ = (action, path);
        operation()
    }
}

/// Repeats `attempt`, which must be safe to repeat, until it succeeds or there is no point.
pub(super) fn retrying<T>(
    action: Action,
    path: &Path,
    mut attempt: impl FnMut() -> io::Result<T>,
) -> Result<T, Error> {
    let mut pauses = PAUSES_IN_MILLISECONDS.into_iter();
    loop {
        let cause = match attempt() {
            Ok(value) => {
                FAILED_IN_A_ROW.store(0, Ordering::Relaxed);
                return Ok(value);
            }
            Err(cause) => cause,
        };
        let Some(pause) = pauses.next().filter(|_| may_pass(&cause)) else {
            FAILED_IN_A_ROW.fetch_add(1, Ordering::Relaxed);
            return Err(Error { action, path: path.to_owned(), cause });
        };
        if !cfg!(test) && FAILED_IN_A_ROW.load(Ordering::Relaxed) < OUTAGE {
            std::thread::sleep(Duration::from_millis(pause));
        }
    }
}

/// An operation that is a single call.
pub(super) fn retried<T>(
    action: Action,
    path: &Path,
    mut operation: impl FnMut() -> io::Result<T>,
) -> Result<T, Error> {
    retrying(action, path, || call(action, path, &mut operation))
}

fn may_pass(cause: &io::Error) -> bool {
    use ErrorKind::*;
    !matches!(
        cause.kind(),
        AlreadyExists
            | NotADirectory
            | IsADirectory
            | InvalidFilename
            | ReadOnlyFilesystem
            | StorageFull
            | QuotaExceeded
            | FileTooLarge
    )
}
