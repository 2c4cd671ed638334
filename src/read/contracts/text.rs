//! The lines of a list in CSV, which is never held whole.

use std::io::{self, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::headings::Contracts;
use super::list::{List, Recipient};
use super::reader::ListReader;
use crate::model::{CellRef, Message, Remarks, message};
use crate::read::grid::{Cell, Look, Value};
use crate::read::list::line::ListLine;
use crate::read::list::records::Records;
use crate::read::list::separator::separator;
use crate::read::text::{CodePage, utf16_of};

pub(crate) const BYTES_PER_STEP: u64 = 2 << 20;

/// `start` is what has been read from the file already.
pub(super) fn read(
    reader: &mut ListReader,
    name: &str,
    start: &[u8],
    rest: impl Read,
    remarks: &mut Remarks,
    recipient: &mut dyn Recipient,
) -> io::Result<()> {
    let mut decoder = DecodeReaderBytesBuilder::new();
    let source =
        decoder.encoding(utf16_of(start)).utf8_passthru(true).strip_bom(true).build(start.chain(rest));
    let mut records = Records::new(source, separator(start, &Contracts, reader.labels), CodePage::of(start));
    let mut list = reader.begin_list(name, None, false);
    let (mut narrowest, mut steps) = (usize::MAX, 0);
    while let Some(record) = records.next()? {
        let row = u32::try_from(record.number - 1).unwrap_or(u32::MAX);
        let place = |list: &List| list.place.whole().at(CellRef { row, column: 0 });
        if record.has_open_quote(list.width().unwrap_or(record.width())) {
            remarks.findings.push(message::UnclosedQuote.at(&place(&list)));
            break;
        }
        let mut cells = Vec::with_capacity(record.width());
        for (column, text) in (0..u16::MAX).zip(record.fields()).filter(|(_, text)| !text.is_empty()) {
            cells.push(Cell {
                at: CellRef { row, column },
                value: Value::Text(text),
                look: Look::default(),
                unit: None,
            });
        }
        let is_contract =
            list.take(&ListLine { row, cells: &cells, width: Some(record.width()) }, remarks, recipient);
        // A footer such as "(12 rows affected)" is short without being cut.
        let is_like_contract =
            is_contract || cells.len() == 1 && !record.fields().any(|text| text.contains(' '));
        if !record.has_line_end
            && is_like_contract
            && record.width() < narrowest.min(list.width().unwrap_or(0))
        {
            remarks.findings.push(message::ListCutOff.at(&place(&list)));
        }
        if is_contract {
            narrowest = narrowest.min(record.width());
        } else if list.is_hopeless() {
            break;
        }
        if records.bytes_read() / BYTES_PER_STEP > steps {
            steps += 1;
            recipient.step();
        }
    }
    reader.end_list(list, remarks);
    Ok(())
}
