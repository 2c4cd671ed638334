//! Finds the workbooks in a folder, and says what else it passed over.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::institution::{Institution, RECORD_FILE};
use super::{FORMAT_FILE, PUBLICATIONS};
use crate::files;
use crate::language::{Phrase, phrase};
use crate::report::{self, index};

pub(crate) const MARKET_FILE: &str = "market.csv";
pub(crate) const RECEIPT_ENDING: &str = ".receipt.html";

const WORKBOOK_ENDINGS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
const SYSTEM_FILES: [&str; 3] = ["thumbs.db", "desktop.ini", "__macosx"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Links {
    /// A link to a workbook counts as the workbook.
    ToFiles,
    Never,
}

#[derive(Default)]
pub(crate) struct Scan {
    pub workbooks: Vec<PathBuf>,
    /// With the reason.
    pub passed_over: Vec<(PathBuf, Phrase)>,
    pub unreadable: Vec<String>,
}

pub(super) fn workbook_ending(path: &Path) -> Option<&'static str> {
    let ending = path.extension()?.to_str()?;
    WORKBOOK_ENDINGS.into_iter().find(|known| known.eq_ignore_ascii_case(ending))
}

/// Lock files, hidden files and what this program writes.
fn is_skipped(path: &Path, is_folder: bool) -> bool {
    let name = files::file_name(path).to_lowercase();
    let is_beside = |other: &str| path.with_file_name(other).exists();
    let is_output = match name.as_str() {
        FORMAT_FILE => true,
        index::PAGE | index::OVERVIEW | PUBLICATIONS => is_beside(FORMAT_FILE),
        report::WORKBOOK | report::SUMMARY | report::POSITIONS | report::RESULT | RECORD_FILE => {
            is_beside(report::RESULT)
        }
        _ => {
            is_folder
                && (path.join(RECORD_FILE).exists() && path.join(report::RESULT).exists()
                    || is_beside(FORMAT_FILE) && Institution::is_at(path))
        }
    };
    name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with(RECEIPT_ENDING)
        || SYSTEM_FILES.contains(&name.as_str())
        || is_output
}

pub(crate) fn scan(folder: &Path, links: Links) -> Scan {
    let mut scan = Scan::default();
    let entries =
        WalkDir::new(folder).min_depth(1).sort_by(|a, b| a.file_name().cmp(b.file_name())).into_iter();
    for entry in entries
        .filter_entry(|entry| entry.depth() == 0 || !is_skipped(entry.path(), entry.file_type().is_dir()))
    {
        let (kind, path) = match entry {
            Ok(entry) => (entry.file_type(), entry.into_path()),
            Err(error) => {
                scan.unreadable.push(error.to_string());
                continue;
            }
        };
        let is_file = kind.is_file() || links == Links::ToFiles && kind.is_symlink() && path.is_file();
        if is_file && workbook_ending(&path).is_some() {
            scan.workbooks.push(path);
        } else if !kind.is_dir() {
            scan.passed_over.push((
                path,
                if kind.is_symlink() && !is_file {
                    phrase::terminal::IS_A_LINK
                } else {
                    phrase::terminal::IS_NO_WORKBOOK
                },
            ));
        }
    }
    scan
}
