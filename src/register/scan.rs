//! Finds the workbooks in a folder, and says what else it passed over.
//!
//! It lists each folder once and asks nothing about single files, since the watcher does this all day.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::names::{
    DECISIONS, EARLIER_PUBLICATIONS, FORMAT_FILE, JOURNAL, PUBLICATIONS, RECORD_FILE, VERSIONS,
};
use crate::disk::{self, FolderEntry, Kind, Listing};
use crate::language::{Phrase, phrase};
use crate::report::{self, index};

pub(crate) const MARKET_FILE: &str = "market.csv";
pub(super) const RECEIPT_ENDING: &str = ".receipt.html";

const WORKBOOK_ENDINGS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
const SYSTEM_FILES: [&str; 3] = ["thumbs.db", "desktop.ini", "__macosx"];

/// Where file servers keep what has been deleted, replaced or is being copied. A draft there must not count.
const SYSTEM_FOLDERS: [&str; 8] = [
    "#recycle",
    "#snapshot",
    "~snapshot",
    "$recycle.bin",
    "@eadir",
    "@recycle",
    "dfsrprivate",
    "system volume information",
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FolderKind {
    /// A link to a workbook counts as the workbook.
    UsersFolder,
    /// No link is followed, and an output folder within it is not entered.
    Inbox,
}

#[derive(Default)]
pub(crate) struct Scan {
    pub workbooks: Vec<PathBuf>,
    pub receipts: HashSet<PathBuf>,
    /// With the reason.
    pub passed_over: Vec<(PathBuf, Phrase)>,
    pub unreadable: Vec<disk::Error>,
    pub folders: usize,
}

pub(crate) fn workbook_ending(path: &Path) -> Option<&'static str> {
    let ending = path.extension()?.to_str()?;
    WORKBOOK_ENDINGS.into_iter().find(|known| known.eq_ignore_ascii_case(ending))
}

/// A return to the EBA is a zip package, or XML in its older form.
pub(crate) fn has_ending_of_return(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ["zip", "xbr", "xbrl"].iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

pub(crate) fn scan(folder: &Path, scope: FolderKind) -> Scan {
    let mut scan = Scan::default();
    if let Some(listing) = scan.list(folder) {
        scan.add_listing(&listing, scope);
    }
    scan
}

/// Lock files, hidden files, the system's own and what this program writes.
fn is_skipped(name: &str, beside: &Listing) -> bool {
    let is_output = match name {
        FORMAT_FILE => true,
        index::PAGE | index::OVERVIEW | JOURNAL | PUBLICATIONS | EARLIER_PUBLICATIONS => {
            beside.has(FORMAT_FILE)
        }
        report::WORKBOOK | report::SUMMARY | report::POSITIONS | report::RESULT | RECORD_FILE => {
            beside.has(report::RESULT)
        }
        _ => false,
    };
    let is_systems = SYSTEM_FILES.contains(&name) || SYSTEM_FOLDERS.contains(&name);
    is_output || is_systems || name.starts_with('.') || name.starts_with("~$")
}

impl Scan {
    fn list(&mut self, folder: &Path) -> Option<Listing> {
        self.folders += 1;
        disk::list(folder).map_err(|error| self.unreadable.push(error)).ok()
    }

    fn add_listing(&mut self, listing: &Listing, scope: FolderKind) {
        for entry in listing.entries() {
            let name = entry.name().to_string_lossy().to_lowercase();
            if name.ends_with(RECEIPT_ENDING) {
                self.receipts.insert(entry.path.clone());
            } else if is_skipped(&name, listing) {
                continue;
            } else if entry.kind == Kind::Folder {
                self.enter(entry, listing, scope);
            } else {
                self.add_file(entry, scope);
            }
        }
    }

    fn enter(&mut self, folder: &FolderEntry, beside: &Listing, scope: FolderKind) {
        let Some(inside) = self.list(&folder.path) else { return };
        let is_version = inside.has(RECORD_FILE) && inside.has(report::RESULT);
        let is_institution = beside.has(FORMAT_FILE) && (inside.has(VERSIONS) || inside.has(DECISIONS));
        if scope == FolderKind::Inbox && inside.has(FORMAT_FILE) {
            self.passed_over.push((folder.path.clone(), phrase::terminal::IS_AN_OUTPUT_FOLDER));
        } else if !is_version && !is_institution {
            self.add_listing(&inside, scope);
        }
    }

    fn add_file(&mut self, entry: &FolderEntry, scope: FolderKind) {
        // Whoever leaves a return in the inbox is owed a receipt that says what to do.
        let is_workbook = workbook_ending(&entry.path).is_some()
            || scope == FolderKind::Inbox && has_ending_of_return(&entry.path);
        let mut kind = entry.kind;
        if kind == Kind::Link && scope == FolderKind::UsersFolder && is_workbook {
            match disk::inspect(&entry.path) {
                Ok(Some(facts)) if facts.kind == Kind::File => kind = Kind::File,
                Ok(_) => {}
                Err(error) => return self.unreadable.push(error),
            }
        }
        match kind {
            Kind::File if is_workbook => self.workbooks.push(entry.path.clone()),
            Kind::Link => self.passed_over.push((entry.path.clone(), phrase::terminal::IS_A_LINK)),
            _ => self.passed_over.push((entry.path.clone(), phrase::terminal::IS_NO_WORKBOOK)),
        }
    }
}
