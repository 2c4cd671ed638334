//! Writing files so that each is whole or absent, with errors that say what to do.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Result, anyhow};
use sha2::{Digest, Sha256};

/// Windows' sharing and lock violations.
const IN_USE: [i32; 2] = [32, 33];

pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Names a file by where it is, without giving the place away.
pub(crate) fn path_key(path: &Path) -> String {
    let absolute = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    sha256(absolute.as_os_str().as_encoded_bytes())[..16].to_owned()
}

pub(crate) fn file_name(path: &Path) -> String {
    crate::language::printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

pub(crate) trait Explained<T> {
    /// Says which path could not be written, why, and what to do.
    fn writing(self, path: &Path) -> Result<T>;
}

impl<T> Explained<T> for io::Result<T> {
    fn writing(self, path: &Path) -> Result<T> {
        self.map_err(|error| {
            anyhow!("cannot write {}: {error}. {}", path.display(), remedy(&error, path, cfg!(windows)))
        })
    }
}

fn remedy(error: &io::Error, path: &Path, is_windows: bool) -> &'static str {
    let is_in_use = is_windows && error.raw_os_error().is_some_and(|code| IN_USE.contains(&code));
    // Windows answers "access denied" for a folder that holds an open file.
    let is_blocked =
        is_in_use || matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy);
    if is_blocked && path.join("results.xlsx").exists() {
        "Its results.xlsx or positions.csv is probably open in Excel. Close it and run the command again; nothing is lost"
    } else if is_blocked && path.exists() {
        "It, or a file in it, may be open in Excel. Close it, check that you may write there, and run the command again"
    } else if matches!(
        error.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge
    ) {
        "Free some disk space and run the command again"
    } else {
        "Check that the folder exists and that you may write there"
    }
}

pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, content).writing(path)
}

/// Writes a new file, and waits until it is on the disk. A link in its place is never followed.
pub(crate) fn write_durably(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let mut file = File::create_new(path).writing(path)?;
    file.write_all(content.as_ref()).and_then(|()| file.sync_all()).writing(path)
}

/// Puts the whole content in place, or leaves what was there. Nothing is written if it is the same.
pub(crate) fn replace(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let content = content.as_ref();
    let is_alike =
        fs::symlink_metadata(path).is_ok_and(|old| old.is_file() && old.len() == content.len() as u64);
    if is_alike && fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    let partial = path.with_file_name(format!(".{}.partial", &sha256(file_name(path).as_bytes())[..12]));
    // One may be left from a command that was killed.
    _ = fs::remove_file(&partial);
    let written = write_durably(&partial, content).and_then(|()| fs::rename(&partial, path).writing(path));
    if written.is_err() {
        _ = fs::remove_file(&partial);
    }
    written
}

pub(crate) fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).writing(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workbook_that_excel_holds_is_explained() {
        let folder = tempfile::tempdir().unwrap();
        let workbook = folder.path().join("results.xlsx");
        fs::write(&workbook, "").unwrap();
        let sharing_violation = io::Error::from_raw_os_error(32);
        assert!(remedy(&sharing_violation, &workbook, true).contains("open in Excel"));
        assert!(remedy(&ErrorKind::PermissionDenied.into(), folder.path(), true).contains("results.xlsx"));
        assert!(remedy(&ErrorKind::StorageFull.into(), &workbook, true).contains("disk space"));
    }

    #[test]
    fn the_digest_of_abc_is_the_standards() {
        assert!(sha256(b"abc").starts_with("ba7816bf8f01cfea414140de5dae2223"));
    }
}
