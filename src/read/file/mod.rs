//! From a file's bytes to its cells. The format comes from the bytes, never from the file's ending.

mod archive;
mod binary;
mod compound;
mod dense;
mod faults;
mod number_format;
mod ods;
mod package;
mod repair;
pub(super) mod return_package;
mod styles;
mod values;
mod xls;
mod xlsb;
pub(super) mod xlsx;
mod xml;

use archive::{Archive, ZIP};
use faults::{not_a_workbook, protected};
use package::Package;

use super::grid::Workbook;
use crate::language::{Phrase, phrase};
use crate::model::{Finding, Labels, Message, message};

const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// What Microsoft's rights management wraps a file of any kind in.
const RIGHTS_MANAGED: &[u8] = b".pfile";

pub(super) fn has_workbook_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn open(bytes: &[u8], labels: &Labels) -> Result<Workbook, Finding> {
    if bytes.is_empty() {
        Err(message::FileEmpty.finding())
    } else if bytes.starts_with(ZIP) {
        open_archive(bytes, labels)
    } else if bytes.starts_with(COMPOUND_FILE) {
        let bytes = repair::byte_order(bytes);
        match compound::open(&bytes)? {
            compound::Contents::Xls { records, has_summary } => {
                xls::open(&bytes, &records, has_summary, labels)
            }
            compound::Contents::Package(package) => open_archive(&package, labels),
        }
    } else if bytes.starts_with(RIGHTS_MANAGED) {
        Err(protected(phrase::protection::LABEL))
    } else if ZIP.starts_with(bytes)
        || COMPOUND_FILE.starts_with(bytes)
        || bytes.iter().all(|&byte| byte == 0)
    {
        Err(message::FileCutShort.finding())
    } else {
        Err(not_a_workbook(likely_format(bytes)))
    }
}

/// The workbooks and CSV files in a zip archive, by name. `None` if it is no archive, or is itself a workbook.
pub(super) fn zipped_files(bytes: &[u8]) -> Result<Option<Vec<ZippedFile>>, Finding> {
    if !bytes.starts_with(ZIP) {
        return Ok(None);
    }
    let bytes = repair::zip_headers(bytes);
    let mut archive = Archive::open(&bytes)?;
    if Package::find(&mut archive)?.is_some() || archive.has(ods::MANIFEST) {
        return Ok(None);
    }
    let is_wanted = |name: &str| {
        !name.contains("__MACOSX")
            && [".xlsx", ".xlsm", ".xls", ".csv"].iter().any(|ending| name.to_lowercase().ends_with(ending))
    };
    archive.files(is_wanted).map(Some)
}

type ZippedFile = (String, Vec<u8>);

fn open_archive(bytes: &[u8], labels: &Labels) -> Result<Workbook, Finding> {
    let bytes = repair::zip_headers(bytes);
    let mut archive = Archive::open(&bytes)?;
    let Some(package) = Package::find(&mut archive)? else {
        return if archive.has(ods::MANIFEST) {
            ods::open(archive, &bytes, labels)
        } else if archive.has("word/document.xml") || archive.has("[Content_Types].xml") {
            Err(not_a_workbook(phrase::format::DOCUMENT))
        } else if return_package::is_irrbb_return(&bytes) {
            Err(message::IsAReturn.finding())
        } else {
            Err(not_a_workbook(phrase::format::ZIP))
        };
    };
    let misnamed = package.misnamed(&archive);
    let renamed;
    if !misnamed.is_empty() {
        renamed = archive.with_renamed(&misnamed)?;
        archive = Archive::open(&renamed)?;
    }
    if package.is_binary() {
        xlsb::open(archive, &package, labels)
    } else {
        xlsx::open(archive, &package, labels)
    }
}

/// The phrase for what a file that is no workbook looks like.
fn likely_format(bytes: &[u8]) -> Phrase {
    // Dropping zero bytes makes UTF-16 look like ASCII.
    let head: Vec<u8> = bytes.iter().take(4096).copied().filter(|&byte| byte != 0).collect();
    let text = String::from_utf8_lossy(&head).to_lowercase();
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    if has(&["%pdf-"]) {
        phrase::format::PDF
    } else if has(&["urn:schemas-microsoft-com:office:spreadsheet"]) && !has(&["<html"]) {
        phrase::format::EXCEL_2003
    } else if has(&["<html", "<!doctype html", "<table>", "<table ", "<body"]) {
        phrase::format::HTML
    } else if has(&["<?xml"]) {
        phrase::format::XML
    } else if head.iter().all(|&byte| byte >= b' ' || byte.is_ascii_whitespace()) {
        phrase::format::TEXT
    } else {
        phrase::format::UNKNOWN
    }
}
