//! What the desk remembers, and where it keeps its files.

use std::path::{Path, PathBuf};

use super::exchange::{Refusal, Request};
use crate::disk;
use crate::language::phrase::desk;
use crate::language::{Language, printable};
use crate::register::scan::MARKET_FILE;
use crate::register::{IndexUpdate, Observer};
use crate::report::desk::{Frame, Notice};
use crate::workflow::Settings;

const LABELS_FILE: &str = "labels.toml";

/// The record ignores a name that begins with a dot, and the desk does not serve one.
const WORKING_FOLDER: &str = ".desk";

/// A browser shows by itself that it is waiting.
pub(super) struct Unobserved;

impl Observer for Unobserved {}

pub(super) struct Desk {
    /// As the desk was started, but for the language.
    pub given: Settings,
    /// For the next page.
    pub notices: Vec<Notice>,
}

impl Desk {
    pub fn language(&self) -> Language {
        self.given.language
    }

    pub fn market_file(&self) -> PathBuf {
        self.given.market_file.clone().unwrap_or_else(|| self.given.output.join(MARKET_FILE))
    }

    pub fn labels_file(&self) -> PathBuf {
        self.given.labels_file.clone().unwrap_or_else(|| self.given.output.join(LABELS_FILE))
    }

    /// With the desk's own market data and labels, once there are any. A file that was named must be there.
    pub fn settings(&self) -> Result<Settings, disk::Error> {
        let named_or_kept = |named: &Option<PathBuf>, path: PathBuf| {
            Ok::<_, disk::Error>((named.is_some() || disk::inspect(&path)?.is_some()).then_some(path))
        };
        Ok(Settings {
            market_file: named_or_kept(&self.given.market_file, self.market_file())?,
            labels_file: named_or_kept(&self.given.labels_file, self.labels_file())?,
            ..self.given.clone()
        })
    }

    /// Takes the notices with it.
    pub fn frame(&mut self) -> Frame {
        let folder = std::path::absolute(&self.given.output).unwrap_or_else(|_| self.given.output.clone());
        Frame {
            language: self.language(),
            output_folder: printable(&folder.to_string_lossy()),
            notices: std::mem::take(&mut self.notices),
        }
    }

    pub fn tell_of(&mut self, update: &IndexUpdate) {
        let problems = update.problems.iter().map(ToString::to_string);
        self.notices.extend(
            problems.chain(update.overview_is_old.iter().map(ToString::to_string)).map(Notice::Caution),
        );
    }

    /// Each purpose has a folder, which holds only the latest files.
    pub fn tray(&self, purpose: &str) -> PathBuf {
        self.given.output.join(WORKING_FOLDER).join(purpose)
    }

    pub fn empty_tray(&self, purpose: &str) -> Result<PathBuf, disk::Error> {
        let tray = self.tray(purpose);
        disk::create_folders(&tray)?;
        disk::remove_folder(&tray)?;
        disk::create_folder(&tray)?;
        Ok(tray)
    }

    /// Puts a field's files in the tray of that name. There is at least one.
    pub fn receive(&self, request: &Request, field: &str) -> Result<Vec<PathBuf>, Refusal> {
        let tray = self.empty_tray(field)?;
        let mut paths = Vec::new();
        for upload in request.uploads.iter().filter(|upload| upload.field == field) {
            let path = within(&tray, &upload.name);
            disk::create(&path, &upload.bytes)?;
            paths.push(path);
        }
        if paths.is_empty() { Err(Refusal::Because(desk::NO_FILE)) } else { Ok(paths) }
    }
}

/// A file in the folder, whatever the name holds.
pub(super) fn within(folder: &Path, name: &str) -> PathBuf {
    const MOST_BYTES: usize = 200;
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = name.replace(|c: char| c.is_control() || r#"<>:"|?*"#.contains(c), "_");
    let name =
        name[name.ceil_char_boundary(name.len().saturating_sub(MOST_BYTES))..].trim_matches(['.', ' ']);
    folder.join(if name.is_empty() { "_" } else { name })
}
