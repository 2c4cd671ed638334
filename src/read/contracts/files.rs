//! Opens a list of contracts, whose first bytes tell its format.

use std::io::{self, Read};

use super::list::Recipient;
use super::reader::ListReader;
use super::{sheets, text};
use crate::model::{Finding, Message, Place, Remarks, Words, message};
use crate::read::file;
use crate::read::limits::Limit;

/// Enough to tell the format, the encoding and the separator by.
const START_BYTES: u64 = 1 << 16;

pub(crate) fn read(
    reader: &mut ListReader,
    (name, size): (&str, u64),
    mut file: impl Read,
    remarks: &mut Remarks,
    recipient: &mut dyn Recipient,
) -> io::Result<()> {
    let mut start = Vec::new();
    file.by_ref().take(START_BYTES).read_to_end(&mut start)?;
    let is_workbook = file::has_workbook_signature(&start);
    let in_file = |finding: Finding| finding.about(Words::of(|_| format!("{name}:")));
    let limit = if is_workbook { Limit::FileSize } else { Limit::ListSize };
    let rows_before = reader.rows;
    if let Err(finding) = limit.check(size) {
        remarks.findings.push(in_file(finding));
    } else if is_workbook || start.is_empty() {
        file.take(limit.most()).read_to_end(&mut start)?;
        match file::open(&start, reader.labels) {
            Ok(workbook) => sheets::read(reader, name, &workbook, remarks, recipient),
            Err(finding) => remarks.findings.push(in_file(finding)),
        }
    } else {
        text::read(reader, name, &start, file, remarks, recipient)?;
    }
    if reader.rows == rows_before && !remarks.findings.has_errors() {
        remarks.findings.push(message::NoContracts.at(&Place::sheet(&name.into())));
    }
    Ok(())
}
