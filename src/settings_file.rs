//! A market, rules, labels or other file that a command depends on as a whole.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::language::file_name;
use crate::model::Words;
use crate::{digest, disk, read};

/// A settings file as it was read.
#[derive(Clone, Debug)]
pub(crate) struct SettingsFile {
    pub name: String,
    pub sha256: String,
    pub bytes: Arc<[u8]>,
}

#[derive(Debug, thiserror::Error)]
#[error("the {kind} file {} cannot be used: {problem}", .path.display())]
pub(crate) struct SettingsError {
    kind: &'static str,
    pub path: PathBuf,
    pub problem: Problem,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    /// Nothing is known about its content, so it is worth trying again.
    #[error(transparent)]
    Unreadable(disk::Error),
    #[error("{0:#}")]
    Content(anyhow::Error),
}

impl SettingsFile {
    pub fn parse<T>(
        kind: &'static str,
        path: &Path,
        parse: impl FnOnce(&[u8]) -> anyhow::Result<T>,
    ) -> Result<(T, Self), SettingsError> {
        let error = |problem| SettingsError { kind, path: path.to_owned(), problem };
        let loaded = read::load(path).map_err(|cause| error(Problem::Unreadable(cause)))?;
        let bytes = loaded.map_err(|finding| {
            error(Problem::Content(Words::of(|language| finding.message(language)).into()))
        })?;
        let parsed = parse(&bytes).map_err(|cause| error(Problem::Content(cause)))?;
        Ok((parsed, Self::holding(file_name(path), bytes)))
    }

    pub fn holding(name: String, bytes: Vec<u8>) -> Self {
        Self { name, sha256: digest::sha256(&bytes), bytes: bytes.into() }
    }
}
