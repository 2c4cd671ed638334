//! Why the output folder could not be read or written.

use std::path::PathBuf;

use crate::{FORMAT, disk};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error("cannot read {}: {cause}. Restore it from a backup", .path.display())]
    Damaged { path: PathBuf, cause: serde_json::Error },
    #[error("{} has format {format}, and this program reads up to format {FORMAT}. Install a newer pelare2", .path.display())]
    NewerFormat { path: PathBuf, format: u32 },
    #[error("{} holds no results, or its disk or network share is not connected", .0.display())]
    NoResults(PathBuf),
    #[error("stopped while waiting for another command")]
    Stopped,
    /// A report or a record could not be made or written.
    #[error("{0:#}")]
    Output(anyhow::Error),
}
