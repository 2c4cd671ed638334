//! The files that are dropped on the desk. Each drop has a folder and a name of its own, and is never changed.

use std::path::{Path, PathBuf};

use chrono::{Days, Local};

use super::exchange::SentFile;
use super::refusal::Refusal;
use crate::disk;
use crate::language::phrase::refusal;
use crate::workflow::Error;

/// A drop is removed after this many days. What was filed or published is kept in the record.
const DAYS_KEPT: u64 = 14;

pub(super) struct Upload {
    /// The time, and then random digits.
    pub id: String,
    folder: PathBuf,
}

/// The folder that holds every drop.
pub(super) struct Uploads(pub PathBuf);

impl Uploads {
    /// With these files, which may be none.
    pub fn add<'a>(&self, files: impl IntoIterator<Item = &'a SentFile>) -> Result<Upload, Refusal> {
        self.remove_old();
        let random = getrandom::u32().map_err(|error| Error::Internal(anyhow::anyhow!("{error}")))?;
        let id = format!("{}-{random:08x}", Local::now().format("%Y%m%d-%H%M%S"));
        let upload = Upload { folder: self.0.join(&id), id };
        disk::create_folders(&upload.folder)?;
        // A browser does not say when a file was saved, so the last by name is written last, and counts as the latest.
        let mut files: Vec<&SentFile> = files.into_iter().collect();
        files.sort_by_key(|file| &file.name);
        for (place, file) in files.into_iter().enumerate() {
            disk::write(&upload.place_for(&file.field, place, &file.name)?, &file.bytes)?;
        }
        Ok(upload)
    }

    pub fn get(&self, id: &str) -> Result<Upload, Refusal> {
        if id.is_empty() || !id.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-') {
            return Err(Refusal::NotFound);
        }
        let folder = self.0.join(id);
        disk::inspect(&folder)?.ok_or_else(|| Refusal::because(refusal::UPLOAD_GONE))?;
        Ok(Upload { id: id.to_owned(), folder })
    }

    /// The latest first.
    pub fn all(&self) -> Result<Vec<Upload>, disk::Error> {
        if disk::inspect(&self.0)?.is_none() {
            return Ok(Vec::new());
        }
        let upload = |entry: &disk::FolderEntry| Upload {
            id: entry.name().to_string_lossy().into_owned(),
            folder: entry.path.clone(),
        };
        Ok(disk::list(&self.0)?.entries().iter().rev().map(upload).collect())
    }

    /// One that cannot be removed now is in nobody's way.
    fn remove_old(&self) {
        let first_day = (Local::now() - Days::new(DAYS_KEPT)).format("%Y%m%d").to_string();
        for upload in self.all().unwrap_or_default().iter().filter(|upload| upload.id < first_day) {
            _ = disk::remove_folder(&upload.folder);
        }
    }
}

impl Upload {
    /// Where to write a file. Each has a folder of its own, so that two may have one name.
    pub fn place_for(&self, field: &str, place: usize, name: &str) -> Result<PathBuf, disk::Error> {
        let folder = within(&self.folder, field).join(format!("{place:05}"));
        disk::create_folders(&folder)?;
        Ok(within(&folder, name))
    }

    /// Those that were sent in a field, by name.
    pub fn files(&self, field: &str) -> Result<Vec<PathBuf>, disk::Error> {
        let (folder, mut files) = (self.folder.join(field), Vec::new());
        if disk::inspect(&folder)?.is_some() {
            for place in disk::list(&folder)?.entries() {
                files.extend(disk::list(&place.path)?.entries().iter().map(|entry| entry.path.clone()));
            }
        }
        Ok(files)
    }

    pub fn file(&self, field: &str) -> Result<Option<PathBuf>, disk::Error> {
        Ok(self.files(field)?.pop())
    }

    /// For a drop that was refused.
    pub fn discard(self) {
        _ = disk::remove_folder(&self.folder);
    }
}

/// A file in the folder, whatever the name holds.
fn within(folder: &Path, name: &str) -> PathBuf {
    const MOST_BYTES: usize = 200;
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = name.replace(|c: char| c.is_control() || r#"<>:"|?*"#.contains(c), "_");
    let name =
        name[name.ceil_char_boundary(name.len().saturating_sub(MOST_BYTES))..].trim_matches(['.', ' ']);
    folder.join(if name.is_empty() { "_" } else { name })
}
