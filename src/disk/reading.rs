//! Reading, listing, and telling absent from failed.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::retry::{call, retried, retrying};
use super::{Action, Error};
use crate::digest::sha256_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Folder,
    Link,
    Other,
}

impl From<fs::FileType> for Kind {
    fn from(kind: fs::FileType) -> Self {
        if kind.is_file() {
            Self::File
        } else if kind.is_dir() {
            Self::Folder
        } else if kind.is_symlink() {
            Self::Link
        } else {
            Self::Other
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub kind: Kind,
    pub size: u64,
    pub modified: Option<SystemTime>,
}

#[derive(Clone, Debug)]
pub(crate) struct FolderEntry {
    pub path: PathBuf,
    pub kind: Kind,
}

impl FolderEntry {
    pub fn name(&self) -> &OsStr {
        self.path.file_name().unwrap_or_default()
    }

    /// Whether it is, or links to, a folder.
    pub fn leads_to_folder(&self) -> Result<bool, Error> {
        match self.kind {
            Kind::Link => Ok(inspect(&self.path)?.is_some_and(|facts| facts.kind == Kind::Folder)),
            kind => Ok(kind == Kind::Folder),
        }
    }
}

/// What a folder held, by name. What a listing lacks is known to be absent.
#[derive(Debug, Default)]
pub(crate) struct Listing(Vec<FolderEntry>);

impl Listing {
    pub fn entries(&self) -> &[FolderEntry] {
        &self.0
    }

    pub fn has(&self, name: impl AsRef<OsStr>) -> bool {
        let name = name.as_ref();
        let has_exactly = self.0.binary_search_by(|entry| entry.name().cmp(name)).is_ok();
        has_exactly || cfg!(windows) && self.0.iter().any(|entry| entry.name().eq_ignore_ascii_case(name))
    }
}

fn listing_of(folder: &Path) -> io::Result<Listing> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        entries.push(FolderEntry { path: entry.path(), kind: entry.file_type()?.into() });
    }
    entries.sort_by_cached_key(|entry| entry.name().to_owned());
    Ok(Listing(entries))
}

/// A folder that must be there.
pub(crate) fn list(folder: &Path) -> Result<Listing, Error> {
    retried(Action::List, folder, || listing_of(folder))
}

/// A file that must be there.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    retried(Action::Read, path, || fs::read(path))
}

/// `None` only if it is known to be absent.
pub(crate) fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    retrying(Action::Read, path, || match call(Action::Read, path, || fs::read(path)) {
        Err(cause) if is_absence(&cause, path) => Ok(None),
        result => result.map(Some),
    })
}

/// Opens the file for `read`, which may be called again after a fault.
pub(crate) fn read_with<T>(path: &Path, mut read: impl FnMut(File) -> io::Result<T>) -> Result<T, Error> {
    retrying(Action::Read, path, || match call(Action::Read, path, || read(File::open(path)?)) {
        // There is no point in waiting for a file that is known to be absent.
        Err(cause) if is_absence(&cause, path) => {
            Ok(Err(Error { action: Action::Read, path: path.to_owned(), cause }))
        }
        result => result.map(Ok),
    })?
}

/// The file's SHA-256. `None` only if it is known to be absent.
pub(crate) fn checksum(path: &Path) -> Result<Option<String>, Error> {
    retrying(Action::Read, path, || match call(Action::Read, path, || sha256_of(File::open(path)?)) {
        Err(cause) if cause.kind() == ErrorKind::IsADirectory || is_absence(&cause, path) => Ok(None),
        result => result.map(Some),
    })
}

/// What the path leads to. `None` only if it is known to be absent.
pub(crate) fn inspect(path: &Path) -> Result<Option<Facts>, Error> {
    retrying(Action::Read, path, || match call(Action::Read, path, || fs::metadata(path)) {
        Ok(data) => Ok(Some(Facts {
            kind: data.file_type().into(),
            size: data.len(),
            modified: data.modified().ok(),
        })),
        Err(cause) if is_absence(&cause, path) => Ok(None),
        Err(cause) => Err(cause),
    })
}

/// The absolute path, with no links in it.
pub(crate) fn real_path(path: &Path) -> Result<PathBuf, Error> {
    /// Windows' answer on the few drives that cannot tell a file's real path.
    const INVALID_FUNCTION: i32 = 1;
    retried(Action::Read, path, || match fs::canonicalize(path) {
        Err(cause) if cfg!(windows) && cause.raw_os_error() == Some(INVALID_FUNCTION) => {
            std::path::absolute(path)
        }
        result => result,
    })
}

/// Where a path that a user named leads, so that writing to a link changes its target and keeps the link.
/// The target need not be there.
pub(crate) fn target_of(path: &Path) -> PathBuf {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.with_file_name("").join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

/// Whether two paths lead to one file, or would if it were written.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    let place = |path: &Path| {
        let target = std::path::absolute(target_of(path)).ok()?;
        let folder = target.parent()?;
        Some(fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned()).join(target.file_name()?))
    };
    same_file::is_same_file(one, other)
        .unwrap_or_else(|_| place(one).is_some_and(|one| Some(one) == place(other)))
}

/// Whether the error says "not found", and the nearest folder above that answers agrees.
pub(super) fn is_absence(cause: &io::Error, path: &Path) -> bool {
    if cause.kind() == ErrorKind::NotADirectory {
        return true;
    }
    if cause.kind() != ErrorKind::NotFound {
        return false;
    }
    let Ok(path) = std::path::absolute(path) else { return false };
    let Some((folder, name)) = path.parent().zip(path.file_name()) else { return false };
    match call(Action::List, folder, || listing_of(folder)) {
        // A link that leads nowhere is in the listing, and so counts as a failure.
        Ok(listing) => !listing.has(name),
        // A folder that may be entered but not listed has at least answered.
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied => true,
        Err(cause) => is_absence(&cause, folder),
    }
}
