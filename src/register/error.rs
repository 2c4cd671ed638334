//! Why the output folder could not be read or written.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    /// The first and the last of a run of entries that are missing or changed.
    EntriesLost(PathBuf, PathBuf),
    /// It has one of this program's own names.
    NotInJournal(PathBuf),
    /// One of a version's kept inputs is gone, or is another file.
    InputDiffers(PathBuf),
    /// Another machine has written the next entry.
    Overtaken,
    /// These two keep an institution of an older format from being adopted.
    Misplaced {
        path: PathBuf,
        proper: PathBuf,
    },
    TwoOfOneVersion(PathBuf, PathBuf),
    NoResults(PathBuf),
    Stopped,
    /// A report or a record could not be made or written.
    Output(anyhow::Error),
    /// One cause that stops several things.
    Shared(Arc<Self>),
}

impl From<disk::Error> for Error {
    fn from(error: disk::Error) -> Self {
        Self::Disk(error)
    }
}

impl Error {
    /// Whether the way out, if no backup helps, is to adopt the folder as it stands.
    pub fn is_about_the_journal(&self) -> bool {
        match self {
            Self::Shared(error) => error.is_about_the_journal(),
            _ => matches!(self, Self::EntriesLost(..) | Self::NotInJournal(_)),
        }
    }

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
            Self::EntriesLost(first, last) if first == last => {
                language.fill(fault::EntryLost { path: &shown(first) })
            }
            Self::EntriesLost(first, last) => {
                language.fill(fault::EntriesLost { first: &shown(first), last: &shown(last) })
            }
            Self::NotInJournal(path) => language.fill(fault::NotInJournal { path: &shown(path) }),
            Self::InputDiffers(path) => language.fill(fault::InputDiffers { path: &shown(path) }),
            Self::Overtaken => language.text(fault::OVERTAKEN).to_owned(),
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
            Self::Shared(error) => error.worded(language),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Language::English))
    }
}

impl std::error::Error for Error {}
