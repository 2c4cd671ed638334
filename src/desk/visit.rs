//! One request at the desk: its language, its output folder, and the way to the next page.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock};

use chrono::NaiveDate;

use super::exchange::{FormAnswers, HttpRequest};
use super::job::Job;
use super::memory::Numbered;
use super::refusal::Refusal;
use super::uploads::{Upload, Uploads};
use crate::disk;
use crate::language::phrase::refusal;
use crate::language::{Language, printable};
use crate::model::Finding;
use crate::register::LABELS_FILE;
use crate::register::scan::MARKET_FILE;
use crate::report::desk::meanings::LABELS_FIELD;
use crate::report::desk::{Frame, Notice, Role, TypedAnswers, address};
use crate::workflow::Settings;
use crate::workflow::fill::Filled;

/// The record ignores a name that begins with a dot, and the desk does not serve one.
const WORKING_FOLDER: &str = ".desk";

/// In an address, and in the working folder.
const SAMPLES: &str = "samples";

/// Each may hold a few hundred findings.
const MOST_FILLINGS: usize = 100;

#[derive(Default)]
pub(super) struct Desk {
    /// As the desk was started.
    pub given: Settings,
    /// What every path begins with: the key between slashes.
    pub root: String,
    pub notes: Numbered<Note>,
    pub jobs: Numbered<Job>,
    pub fillings: Numbered<FillAttempt, MOST_FILLINGS>,
    /// The digest of the last POST that did something, and where it led. It is locked while a POST is at work.
    pub last_post: Mutex<Option<(Vec<u8>, String)>>,
    tokens_given: AtomicU64,
}

impl Desk {
    pub fn new(given: Settings, root: String) -> Self {
        Self { given, root, ..Self::default() }
    }

    /// Never the same twice. It is no secret: the key in the address is what guards the desk.
    pub fn new_token(&self) -> String {
        self.tokens_given.fetch_add(1, Ordering::Relaxed).to_string()
    }
}

pub(super) fn uploads_in(output: &Path) -> Uploads {
    Uploads(output.join(WORKING_FOLDER).join("uploads"))
}

/// What a POST leaves for the page that it leads to.
#[derive(Default)]
pub(super) struct Note {
    pub notices: Vec<Notice>,
    pub typed: Option<TypedAnswers>,
    /// Where the answers led, once they have been acted on.
    pub outcome: OnceLock<String>,
    /// The whole path of the batch that files workbooks again, after a word has been changed.
    pub refiling: Option<String>,
}

/// One try at filling in a workbook.
pub(super) struct FillAttempt {
    /// The upload that has the workbook, if one was made.
    pub upload: String,
    /// The upload with the files that it is made from, and the form that they came with.
    pub sources: String,
    pub fields: FormAnswers,
    /// Without its bad rows, which are many and lie in the upload.
    pub filled: Filled,
    /// A finding for each of their faults, with the number of rows.
    pub faults: Vec<(Finding, usize)>,
    pub has_unknown_words: bool,
    /// The reporting date that its lists were read for. `None` if it is from a return.
    pub date_of_lists: Option<NaiveDate>,
    /// The checksum of the labels file that it was read with.
    pub labels: String,
}

#[derive(Clone, Copy)]
pub(super) struct Visit<'a> {
    pub desk: &'a Desk,
    pub request: &'a HttpRequest,
    /// The path after the language.
    pub route: &'a str,
    pub language: Language,
    pub is_in_samples: bool,
    pub role: Option<Role>,
}

impl<'a> Visit<'a> {
    /// The path is `[samples/][en/|sv/]route`, so that each tab keeps its own folder and language.
    pub fn new(desk: &'a Desk, request: &'a HttpRequest) -> Self {
        let after = |path: &'a str, part: &str| path.strip_prefix(part)?.strip_prefix('/');
        let in_samples = after(&request.path, SAMPLES);
        let path = in_samples.unwrap_or(&request.path);
        let in_language =
            Language::ALL.into_iter().find_map(|language| Some((language, after(path, language.code())?)));
        let (language, route) = in_language.unwrap_or((desk.given.language, path));
        Self { desk, request, route, language, is_in_samples: in_samples.is_some(), role: None }
    }

    pub fn fields(&self) -> &'a FormAnswers {
        &self.request.fields
    }

    pub fn field(&self, name: &str) -> &'a str {
        self.request.fields.text(name)
    }

    /// The whole path of a page.
    pub fn path_to(&self, page: &str) -> String {
        let folder = if self.is_in_samples { format!("{SAMPLES}/") } else { String::new() };
        format!("{}{folder}{}/{page}", self.desk.root, self.language.code())
    }

    /// The whole path of a page that begins with these notices.
    pub fn telling(&self, page: &str, notices: Vec<Notice>) -> String {
        if notices.is_empty() {
            self.path_to(page)
        } else {
            self.with_note(page, Note { notices, ..Note::default() })
        }
    }

    pub fn with_note(&self, page: &str, note: Note) -> String {
        self.path_to(&address::of(page, &[("note", &self.desk.notes.keep(note))]))
    }

    /// As the request before has left it for this page.
    pub fn refiling(&self) -> Option<String> {
        self.desk.notes.get(self.field("note"))?.refiling.clone()
    }

    /// The form that was sent, to be shown again.
    pub fn typed(&self, faulty: Option<String>) -> TypedAnswers {
        TypedAnswers { action: self.route.to_owned(), fields: self.fields().0.clone(), faulty }
    }

    pub fn frame(&self) -> Frame {
        let output = self.output();
        let fields = self.fields().iter().filter(|(name, _)| *name != "note");
        let fields: Vec<(&str, &str)> = fields.map(|(name, value)| (name.as_str(), value.as_str())).collect();
        let here = address::of(self.route, &fields);
        let note = self.desk.notes.get(self.field("note"));
        Frame {
            language: self.language,
            role: self.role,
            output_folder: printable(&std::path::absolute(&output).unwrap_or(output).to_string_lossy()),
            base: self.path_to(""),
            in_other_language: Self { language: self.language.other(), ..*self }
                .path_to(&address::of(&here, &[("note", self.field("note"))])),
            here,
            out_of_samples: self
                .is_in_samples
                .then(|| Self { is_in_samples: false, ..*self }.path_to("start")),
            token: self.desk.new_token(),
            notices: note.as_ref().map(|note| note.notices.clone()).unwrap_or_default(),
            typed: note.and_then(|note| note.typed.clone()).filter(|typed| self.still_fits(typed)),
        }
    }

    /// Answers about words would land on other questions, once the taught words have changed.
    fn still_fits(&self, typed: &TypedAnswers) -> bool {
        typed.fields.get(LABELS_FIELD).is_none_or(|then| self.labels_checksum().is_ok_and(|now| now == *then))
    }

    /// Empty if no word has been taught.
    pub fn labels_checksum(&self) -> Result<String, disk::Error> {
        Ok(disk::checksum(&self.labels_file())?.unwrap_or_default())
    }

    pub fn output(&self) -> PathBuf {
        let own = &self.desk.given.output;
        if self.is_in_samples { own.join(WORKING_FOLDER).join(SAMPLES) } else { own.clone() }
    }

    /// For the desk's own files, which are no part of the record.
    pub fn working_folder(&self) -> PathBuf {
        self.output().join(WORKING_FOLDER)
    }

    /// The samples use none of the files that the desk was started with.
    fn given(&self) -> Settings {
        let given = if self.is_in_samples { Settings::default() } else { self.desk.given.clone() };
        Settings { output: self.output(), language: self.language, ..given }
    }

    pub fn market_file(&self) -> PathBuf {
        self.given().market_file.unwrap_or_else(|| self.output().join(MARKET_FILE))
    }

    pub fn labels_file(&self) -> PathBuf {
        self.given().labels_file.unwrap_or_else(|| self.output().join(LABELS_FILE))
    }

    /// With the desk's own market data and labels, once there are any. A file that was named must be there.
    pub fn settings(&self) -> Result<Settings, disk::Error> {
        let given = self.given();
        let named_or_kept = |named: &Option<PathBuf>, path: PathBuf| {
            Ok::<_, disk::Error>((named.is_some() || disk::inspect(&path)?.is_some()).then_some(path))
        };
        Ok(Settings {
            market_file: named_or_kept(&given.market_file, self.market_file())?,
            labels_file: named_or_kept(&given.labels_file, self.labels_file())?,
            ..given
        })
    }

    pub fn uploads(&self) -> Uploads {
        uploads_in(&self.output())
    }

    /// Keeps the request's files. At least one must be in one of these fields.
    pub fn receive(&self, needed: &[&str]) -> Result<Upload, Refusal> {
        if !self.request.files.iter().any(|file| needed.contains(&file.field.as_str())) {
            return Err(Refusal::because(refusal::NO_FILE));
        }
        self.uploads().add(&self.request.files)
    }
}
