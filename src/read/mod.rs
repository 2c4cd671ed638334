//! From files to the model. The only user of calamine.

mod cells;
pub(crate) mod csv;
mod fields;
mod file;
mod grid;
mod limits;
mod matrix;
mod sheet_names;
mod sheets;
mod table;
mod text;
mod workbook;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use chrono::NaiveDate;

pub(crate) use fields::HINT_MARK;
use limits::Limit;

use crate::language::Language;
use crate::model::{Code, Finding, Findings, Labels, Submission};

/// A workbook's bytes. A file past the size limit is refused unread.
pub(crate) fn load(path: &Path) -> Result<Vec<u8>, Finding> {
    let unreadable = |error: std::io::Error| Code::FileUnreadable.finding().with("cause", error.to_string());
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    Limit::FileSize.check(size)?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(Limit::FileSize.most() + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Limit::FileSize.check(bytes.len() as u64)?;
    Ok(bytes)
}

/// A CSV or TOML file's bytes, under the same size limit.
pub(crate) fn load_text(path: &Path) -> anyhow::Result<Vec<u8>> {
    load(path).map_err(|finding| anyhow::anyhow!(finding.message(Language::English)))
}

/// What could be read of a workbook, with every finding. An error means that no cell could be.
pub(crate) fn submission(
    bytes: &[u8],
    labels: &Labels,
    default_date: Option<NaiveDate>,
) -> Result<(Submission, Findings), Finding> {
    let cells = file::open(bytes)?;
    let read = |decimal_mark| {
        let mut reader = cells::Reader::new(labels, cells.counts_from_1904, decimal_mark);
        (workbook::read(&mut reader, &cells, default_date), reader)
    };
    let (submission, reader) = read(None);
    // Whether "1,234" is settled shows only once every text number has been seen.
    match reader.marks_seen.agreed().filter(|_| reader.met_ambiguous_number) {
        None => Ok((submission, reader.findings)),
        mark => {
            drop(submission);
            let (submission, reader) = read(mark);
            Ok((submission, reader.findings))
        }
    }
}

/// A date on the command line.
pub(crate) fn typed_date(typed: &str) -> Result<NaiveDate, String> {
    text::date::parse(typed)
        .and_then(|date| date.settled(None))
        .ok_or_else(|| "write the date like 2025-12-31".to_owned())
}

/// An amount on the command line, if it can be read in only one way.
pub(crate) fn typed_amount(typed: &str) -> Option<f64> {
    text::number::parse(typed).filter(|number| !number.is_percent)?.settled(None)
}

/// A text file as Windows and spreadsheets save it: UTF-8, UTF-16 or Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let zeros_at =
        |parity: usize| bytes.iter().take(1000).skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    // In UTF-16, every other byte of Swedish or English text is zero.
    let enough = bytes.len().min(1000) / 4;
    let without_a_mark = match (zeros_at(0), zeros_at(1)) {
        (_, odd) if odd > enough => encoding_rs::UTF_16LE,
        (even, _) if even > enough => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    without_a_mark.decode(bytes).0.into_owned()
}
