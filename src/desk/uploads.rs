//! The files that are dropped on the desk. Each drop has a folder and a name of its own, and is never changed.

use std::path::{Path, PathBuf};

use chrono::{Days, Local, NaiveDateTime};

use super::exchange::SentFile;
use super::refusal::Refusal;
use crate::disk::{self, Lock};
use crate::language::phrase::refusal;
use crate::workflow::Error;

/// A drop is removed after this many days. What was filed or published is kept in the record.
const DAYS_KEPT: u64 = 14;

const TIME_IN_ID: &str = "%Y%m%d-%H%M%S";

pub(super) struct Upload {
    /// The time, and then random digits.
    pub id: String,
    folder: PathBuf,
}

/// Lies in a drop's folder from when its filing begins until it ends, and is locked by the desk that does it.
const BEING_FILED: &str = "being-filed";

pub(super) struct UnderWay {
    marker: PathBuf,
    lock: Lock,
}

impl UnderWay {
    pub fn end(self) {
        drop(self.lock);
        // If it stays, the drop only has its files held against the record.
        _ = disk::remove_file(&self.marker);
    }
}

/// The folder that holds every drop.
pub(super) struct Uploads(pub PathBuf);

impl Uploads {
    /// With these files, which may be none.
    pub fn add<'a>(&self, files: impl IntoIterator<Item = &'a SentFile>) -> Result<Upload, Refusal> {
        self.remove_old();
        let random = getrandom::u32().map_err(|error| Error::Internal(anyhow::anyhow!("{error}")))?;
        let id = format!("{}-{random:08x}", Local::now().format(TIME_IN_ID));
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

    /// `None` if another desk is filing it.
    pub fn begin_filing(&self) -> Result<Option<UnderWay>, disk::Error> {
        let marker = self.folder.join(BEING_FILED);
        Ok(Lock::try_take(&marker)?.map(|lock| UnderWay { marker, lock }))
    }

    /// Its filing was begun by a desk that is no longer at it.
    pub fn was_interrupted(&self) -> bool {
        disk::inspect(&self.folder.join(BEING_FILED)).is_ok_and(|marker| marker.is_some())
            && self.begin_filing().is_ok_and(|free| free.is_some())
    }

    /// When it was dropped.
    pub fn time(&self) -> String {
        let time = NaiveDateTime::parse_and_remainder(&self.id, TIME_IN_ID);
        time.map(|(time, _)| time.format("%Y-%m-%d %H:%M").to_string()).unwrap_or_default()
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
