//! Opens an Excel 97-2003 workbook once its extent is known to be safe.
//!
//! Record numbers and layouts are those of Microsoft's [MS-XLS].

use std::collections::HashMap;
use std::io::{Cursor, ErrorKind, Read};

use calamine::{Xls, XlsError, XlsOptions};

use super::dense::{self, Extent};
use super::faults::{damaged, not_a_workbook};
use crate::language::phrase;
use crate::model::{Code, Finding};
use crate::read::grid::Workbook;
use crate::read::limits::{Limit, MOST_SPANNED_CELLS};

const END_OF_PART: u16 = 0x000a;
const FILE_PASSWORD: u16 = 0x002f;
const CONTINUATION: u16 = 0x003c;
const SHEET_NAME: u16 = 0x0085;
const RUN_OF_NUMBERS: u16 = 0x00bd;
const SHARED_TEXTS: u16 = 0x00fc;
const SHARED_TEXT_CELL: u16 = 0x00fd;
const OTHER_CELLS: [u16; 6] = [0x0006, 0x00d6, 0x0203, 0x0204, 0x0205, 0x027e];
const SECTOR: usize = 512;

pub(super) fn open(bytes: &[u8]) -> Result<Workbook, Finding> {
    measure(&workbook_stream(bytes)?)?;
    let mut options = XlsOptions::default();
    // Values and formulas are one rectangle each.
    options.max_cells = 2 * MOST_SPANNED_CELLS as usize;
    let source = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::Password => Code::FileProtected.finding(),
        other => damaged(other),
    })?;
    let counts_from_1904 = source.has_1904_epoch();
    let mut workbook = dense::read(source)?;
    workbook.counts_from_1904 = counts_from_1904;
    Ok(workbook)
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Finding> {
    let broken = |error: std::io::Error| {
        let points_past_the_end = error.to_string().contains("sector count");
        if error.kind() == ErrorKind::UnexpectedEof
            || points_past_the_end
            || !bytes.len().is_multiple_of(SECTOR)
        {
            Code::FileCutShort.finding()
        } else {
            damaged(error)
        }
    };
    let mut container = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(broken)?;
    if container.exists("EncryptedPackage") {
        return Err(Code::FileProtected.finding());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| container.exists(name));
    let stream = container
        .open_stream(name.ok_or_else(|| not_a_workbook(phrase::format::DOCUMENT))?)
        .map_err(broken)?;
    let mut content = Vec::new();
    stream.take(bytes.len() as u64).read_to_end(&mut content).map_err(broken)?;
    Ok(content)
}

#[derive(Clone, Copy)]
struct Record<'a> {
    offset: usize,
    kind: u16,
    data: &'a [u8],
}

fn little_endian(data: &[u8], at: usize, size: usize) -> usize {
    let bytes = data.get(at..at + size).unwrap_or_default();
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

fn records(stream: &[u8]) -> impl Iterator<Item = Record<'_>> + Clone {
    let record_at = move |offset: usize| {
        let size = little_endian(stream, offset + 2, 2);
        let data = stream.get(offset + 4..offset + 4 + size)?;
        Some(Record { offset, kind: little_endian(stream, offset, 2) as u16, data })
    };
    std::iter::successors(record_at(0), move |record| record_at(record.offset + 4 + record.data.len()))
}

fn measure(stream: &[u8]) -> Result<(), Finding> {
    let mut extent = Extent::default();
    let mut sheet_starts = HashMap::new();
    let mut text_sizes = Vec::new();
    let mut records = records(stream);
    let mut is_inside_sheet = false;
    while let Some(Record { offset, kind, data }) = records.next() {
        if let Some(name) = sheet_starts.remove(&offset) {
            extent.begin_sheet(String::as_str(&name))?;
            is_inside_sheet = true;
        }
        let field = |at, size| little_endian(data, at, size) as u64;
        match kind {
            FILE_PASSWORD => return Err(Code::FileProtected.finding()),
            END_OF_PART => is_inside_sheet = false,
            SHEET_NAME => {
                if sheet_starts.insert(field(0, 4) as usize, sheet_name(data)).is_some() {
                    return Err(damaged("BIFF"));
                }
                Limit::Sheets.check(sheet_starts.len() as u64)?;
            }
            SHARED_TEXTS => {
                let rest = records.clone().take_while(|record| record.kind == CONTINUATION).map(|r| r.data);
                text_sizes = shared_text_sizes(data.get(8..).unwrap_or_default(), rest);
            }
            SHARED_TEXT_CELL => {
                // calamine would leave the cell empty.
                let size = text_sizes.get(field(6, 4) as usize).ok_or_else(|| damaged("BIFF"))?;
                extent.add_text(*size as u64)?;
                extent.cover(field(0, 2), field(2, 2))?;
            }
            RUN_OF_NUMBERS => extent.cover(field(0, 2), field(data.len().saturating_sub(2), 2))?,
            _ if OTHER_CELLS.contains(&kind) => extent.cover(field(0, 2), field(2, 2))?,
            _ => {}
        }
    }
    if is_inside_sheet || !sheet_starts.is_empty() { Err(damaged("BIFF")) } else { Ok(()) }
}

fn sheet_name(data: &[u8]) -> String {
    let characters = data.get(8..).unwrap_or_default();
    let encoding =
        if little_endian(data, 7, 1) & 1 == 1 { encoding_rs::UTF_16LE } else { encoding_rs::WINDOWS_1252 };
    encoding.decode_without_bom_handling(characters).0.into_owned()
}

/// The length of each shared text. A text may go on in the next record, after a new flag byte.
fn shared_text_sizes<'a>(mut data: &'a [u8], mut rest: impl Iterator<Item = &'a [u8]>) -> Vec<usize> {
    let mut next_size = || {
        while data.is_empty() {
            data = rest.next()?;
        }
        let length = little_endian(data, 0, 2);
        let mut flags = little_endian(data, 2, 1);
        let runs_size = if flags & 8 == 0 { 0 } else { 2 };
        let extra_size = if flags & 4 == 0 { 0 } else { 4 };
        let mut trailer =
            4 * little_endian(data, 3, runs_size) + little_endian(data, 3 + runs_size, extra_size);
        data = data.get(3 + runs_size + extra_size..)?;
        let mut unread = length;
        loop {
            let width = 1 + (flags & 1);
            let here = unread.min(data.len() / width);
            (unread, data) = (unread - here, &data[here * width..]);
            if unread == 0 {
                break;
            }
            let (first, next) = rest.next()?.split_first()?;
            (flags, data) = (usize::from(*first), next);
        }
        while trailer > data.len() {
            (trailer, data) = (trailer - data.len(), rest.next()?);
        }
        data = &data[trailer..];
        Some(length)
    };
    std::iter::from_fn(&mut next_size).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_shared_text_may_change_width_in_the_next_record() {
        let first: &[u8] = b"\x02\x00\x00ab\x04\x00\x00cd";
        let second: &[u8] = b"\x01e\x00f\x00\x01\x00\x08\x01\x00gRUNS\x03\x00\x00xyz";
        assert_eq!(super::shared_text_sizes(first, [second].into_iter()), [2, 4, 1, 3]);
    }
}
