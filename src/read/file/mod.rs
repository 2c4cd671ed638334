//! From a file's bytes to its cells. The format comes from the bytes, never from the file's ending.

mod archive;
mod dense;
mod faults;
mod ods;
mod values;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use faults::not_a_workbook;

use super::grid::Workbook;
use crate::language::{Phrase, phrase};
use crate::model::{Code, Finding};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

pub(super) fn open(bytes: &[u8]) -> Result<Workbook, Finding> {
    let workbook = if bytes.is_empty() {
        Err(Code::FileEmpty.finding())
    } else if bytes.starts_with(ZIP) {
        open_archive(bytes)
    } else if bytes.starts_with(COMPOUND_FILE) {
        xls::open(bytes)
    } else if ZIP.starts_with(bytes)
        || COMPOUND_FILE.starts_with(bytes)
        || bytes.iter().all(|&byte| byte == 0)
    {
        Err(Code::FileCutShort.finding())
    } else {
        Err(not_a_workbook(likely_format(bytes)))
    };
    workbook?.finish()
}

fn open_archive(bytes: &[u8]) -> Result<Workbook, Finding> {
    let mut archive = archive::Archive::open(bytes)?;
    if archive.part_ending_in("workbook.bin").is_some() {
        Ok(archive.verified(|_, bytes| xlsb::open(bytes))?.0)
    } else if let Some(workbook_part) = archive.part_ending_in("workbook.xml") {
        xlsx::open(archive, &workbook_part)
    } else if archive.part_ending_in("META-INF/manifest.xml").is_some() {
        Ok(archive.verified(ods::open)?.0)
    } else if archive.part_ending_in("word/document.xml").is_some() {
        Err(not_a_workbook(phrase::format::DOCUMENT))
    } else {
        Err(not_a_workbook(phrase::format::ZIP))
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
