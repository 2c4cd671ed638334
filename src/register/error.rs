//! Why the output folder could not be read or written.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::disk;
use crate::language::Language;
use crate::language::phrase::record_fault as fault;

#[derive(Debug)]
pub(crate) enum Error {
    Disk(disk::Error),
    Damaged {
        path: PathBuf,
        cause: serde_json::Error,
    },
    NewerFormat {
        path: PathBuf,
        format: u32,
        newest: u32,
    },
    Misplaced {
        path: PathBuf,
        proper: PathBuf,
    },
    TwoOfOneVersion(PathBuf, PathBuf),
    NoResults(PathBuf),
    Stopped,
    /// A report or a record could not be made or written.
    Output(anyhow::Error),
}

impl From<disk::Error> for Error {
    fn from(error: disk::Error) -> Self {
        Self::Disk(error)
    }
}

impl Error {
    pub fn worded(&self, language: Language) -> String {
        let shown = |path: &Path| path.display().to_string();
        match self {
            Self::Disk(error) => error.worded(language),
            Self::Damaged { path, cause } => {
                language.fill(fault::Damaged { path: &shown(path), cause: &cause.to_string() })
            }
            Self::NewerFormat { path, format, newest } => language.fill(fault::NewerFormat {
                path: &shown(path),
                format: &format.to_string(),
                newest: &newest.to_string(),
            }),
            Self::Misplaced { path, proper } => {
                language.fill(fault::Misplaced { path: &shown(path), proper: &shown(proper) })
            }
            Self::TwoOfOneVersion(one, other) => {
                language.fill(fault::TwoOfOneVersion { one: &shown(one), other: &shown(other) })
            }
            Self::NoResults(path) => language.fill(fault::NoResults { path: &shown(path) }),
            Self::Stopped => language.text(fault::STOPPED).to_owned(),
            Self::Output(error) => match error.downcast_ref::<disk::Error>() {
                Some(error) => error.worded(language),
                None => format!("{error:#}"),
            },
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Language::English))
    }
}

impl std::error::Error for Error {}
