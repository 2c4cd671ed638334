//! Why the output folder could not be read or written.

use std::path::PathBuf;

use crate::disk;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error("cannot read {}: {cause}. Restore it from a backup", .path.display())]
    Damaged { path: PathBuf, cause: serde_json::Error },
    #[error("{} has format {format}, and this program reads up to format {newest}. Install a newer pelare2", .path.display())]
    NewerFormat { path: PathBuf, format: u32, newest: u32 },
    #[error("{} has been renamed, moved or copied from {}. Give it that name again, or if it is a copy, move it out of the output folder", .path.display(), .proper.display())]
    Misplaced { path: PathBuf, proper: PathBuf },
    #[error("{} and {} claim to be the same version, and differ. Move the copy out of the output folder", .0.display(), .1.display())]
    TwoOfOneVersion(PathBuf, PathBuf),
    #[error("{} holds no results, or its disk or network share is not connected", .0.display())]
    NoResults(PathBuf),
    #[error("stopped while waiting for another command")]
    Stopped,
    /// A report or a record could not be made or written.
    #[error("{0:#}")]
    Output(anyhow::Error),
}
