//! Writing so that a file or folder is whole or absent, and on the disk when the function returns.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::reading::{inspect, is_absence};
use super::retry::{call, retried, retrying};
use super::{Action, Error};
use crate::digest::sha256;

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// For files that are not yet part of the record. Whatever has the name is removed, so a link is never
/// followed. `fill` may be called again after a fault.
pub(crate) fn write_with(
    path: &Path,
    mut fill: impl FnMut(&mut File) -> io::Result<()>,
) -> Result<(), Error> {
    retried(Action::Write, path, || {
        let mut file = match File::create_new(path) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
                fs::remove_file(path).and_then(|()| File::create_new(path))?
            }
            created => created?,
        };
        fill(&mut file)?;
        file.sync_all()
    })
}

pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
    write_with(path, |file| file.write_all(content.as_ref()))
}

/// Puts a new file in place. If the name is taken, that is an error and the file there is untouched.
pub(crate) fn create(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
    create_through(&partial_path(path), path, content.as_ref())
}

/// As [`create`], where others may want the same name at the same time. `partial` must be the caller's alone.
pub(crate) fn create_through(partial: &Path, path: &Path, content: &[u8]) -> Result<(), Error> {
    put_in_place(partial, path, content, |partial| {
        let mut partial = TempPath::try_from_path(unlimited(partial)?)?;
        partial.disable_cleanup(true);
        partial.persist_noclobber(unlimited(path)?).map_err(|refusal| refusal.error)
    })
}

/// Windows takes a path of 260 characters or more only in its verbatim form. The standard library sees to that
/// in its own calls, and tempfile does not.
fn unlimited(path: &Path) -> io::Result<PathBuf> {
    if !cfg!(windows) {
        return Ok(path.to_owned());
    }
    let verbatim =
        fs::canonicalize(folder_of(path)).map(|folder| folder.join(path.file_name().unwrap_or_default()));
    verbatim.or_else(|_| std::path::absolute(path))
}

/// Puts the whole content in place, or leaves what was there. Nothing is written if it is the same.
pub(crate) fn replace(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
    if holds(path, content.as_ref()) {
        return Ok(());
    }
    put_in_place(&partial_path(path), path, content.as_ref(), |partial| fs::rename(partial, path))
}

fn holds(path: &Path, content: &[u8]) -> bool {
    let compare = || {
        let data = fs::symlink_metadata(path)?;
        Ok(data.is_file() && data.len() == content.len() as u64 && fs::read(path)? == content)
    };
    call(Action::Read, path, compare).unwrap_or(false)
}

fn partial_path(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default();
    path.with_file_name(format!(".{}.partial", &sha256(name.as_encoded_bytes())[..12]))
}

/// As [`replace`], for content that is too large to hold.
pub(crate) fn replace_with(path: &Path, fill: impl FnMut(&mut File) -> io::Result<()>) -> Result<(), Error> {
    let partial = partial_path(path);
    let placed = write_with(&partial, fill).and_then(|()| {
        retrying(Action::Write, path, || call(Action::Move, path, || fs::rename(&partial, path)))
    });
    if let Err(error) = placed {
        _ = call(Action::Remove, &partial, || fs::remove_file(&partial));
        return Err(Error { path: path.to_owned(), ..error });
    }
    flush_folder(folder_of(path))
}

fn put_in_place(
    partial: &Path,
    path: &Path,
    content: &[u8],
    rename: impl Fn(&Path) -> io::Result<()>,
) -> Result<(), Error> {
    let placed = write(partial, content).and_then(|()| {
        retrying(Action::Write, path, || match call(Action::Move, path, || rename(partial)) {
            // On a share, the rename may have been done and only its answer lost.
            Err(_) if holds(path, content) => Ok(()),
            result => result,
        })
    });
    if let Err(error) = placed {
        _ = call(Action::Remove, partial, || fs::remove_file(partial));
        return Err(Error { path: path.to_owned(), ..error });
    }
    flush_folder(folder_of(path))
}

/// Moves a file or a folder. A file takes the place of one that is there. The system refuses to move a folder
/// onto one that holds anything.
pub(crate) fn rename(from: &Path, to: &Path) -> Result<(), Error> {
    let has_moved = || matches!((inspect(from), inspect(to)), (Ok(None), Ok(Some(_))));
    retrying(Action::Move, from, || match call(Action::Move, from, || fs::rename(from, to)) {
        Err(_) if has_moved() => Ok(()),
        result => result,
    })?;
    flush_folder(folder_of(to))?;
    if folder_of(from) == folder_of(to) { Ok(()) } else { flush_folder(folder_of(from)) }
}

/// The folder above must be there, so that a share that has gone is not begun anew on the local disk.
pub(crate) fn create_folder(path: &Path) -> Result<(), Error> {
    retried(Action::Write, path, || match fs::create_dir(path) {
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => Ok(()),
        result => result,
    })
}

/// Also creates the folders above it.
pub(crate) fn create_folders(path: &Path) -> Result<(), Error> {
    retried(Action::Write, path, || fs::create_dir_all(path))
}

/// It need not be there.
pub(crate) fn remove_file(path: &Path) -> Result<(), Error> {
    retrying(Action::Remove, path, || match call(Action::Remove, path, || fs::remove_file(path)) {
        Err(cause) if is_absence(&cause, path) => Ok(()),
        result => result,
    })
}

/// It is left if it holds anything.
pub(crate) fn remove_if_empty(folder: &Path) {
    _ = call(Action::Remove, folder, || fs::remove_dir(folder));
}

/// With all that it holds. It need not be there.
pub(crate) fn remove_folder(path: &Path) -> Result<(), Error> {
    retrying(Action::Remove, path, || match call(Action::Remove, path, || fs::remove_dir_all(path)) {
        Err(cause) if is_absence(&cause, path) => Ok(()),
        result => result,
    })
}

/// Waits until the names in the folder are on the disk. Windows has no such call for a folder, and some
/// shares refuse it.
pub(crate) fn flush_folder(folder: &Path) -> Result<(), Error> {
    if cfg!(windows) {
        return Ok(());
    }
    retried(Action::Flush, folder, || match File::open(folder)?.sync_all() {
        Err(cause) if matches!(cause.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => Ok(()),
        result => result,
    })
}

/// Lets whoever may read the folder `model` read the new `folder` and its files.
#[cfg(unix)]
pub(crate) fn copy_access(model: &Path, folder: &Path) -> Result<(), Error> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    const INHERITS_GROUP: u32 = 0o2000;
    const READ_AND_WRITE: u32 = 0o666;
    retried(Action::Write, folder, || {
        let wanted = fs::metadata(model)?;
        let inherited = fs::metadata(folder)?.mode() & INHERITS_GROUP;
        let mut modes = vec![(folder.to_owned(), wanted.mode() | inherited)];
        for file in fs::read_dir(folder)? {
            modes.push((file?.path(), wanted.mode() & READ_AND_WRITE));
        }
        // The owner may lack the right to do either, and a share may have no modes.
        for (path, mode) in modes {
            if inherited == 0 {
                _ = chown(&path, None, Some(wanted.gid()));
            }
            _ = fs::set_permissions(&path, fs::Permissions::from_mode(mode));
        }
        Ok(())
    })
}

/// On Windows, a new folder inherits from the one that it is made in.
#[cfg(not(unix))]
pub(crate) fn copy_access(_model: &Path, _folder: &Path) -> Result<(), Error> {
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn create_never_overwrites() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("0001.json");
        create(&path, "first").unwrap();
        assert_eq!(create(&path, "second").unwrap_err().cause.kind(), ErrorKind::AlreadyExists);
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
