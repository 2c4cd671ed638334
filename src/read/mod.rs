//! From files to the model. The only user of calamine.

mod carried;
mod cells;
pub(crate) mod contracts;
pub(crate) mod csv;
mod doubts;
pub(crate) mod downloads;
mod excerpts;
mod fields;
mod file;
mod grid;
pub(crate) mod irrbb;
mod limits;
mod list;
mod matrix;
mod misnamed;
mod sheet_names;
mod sheets;
mod small_list;
mod stray;
mod surroundings;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod typed;
mod workbook;

use std::io::Read;
use std::path::Path;

use chrono::NaiveDate;

pub(crate) use carried::{Carried, carried};
pub(crate) use excerpts::excerpts;
pub(crate) use fields::HINT_MARK;
use limits::Limit;
pub(crate) use text::decode;
pub(crate) use typed::{
    typed_amount, typed_date, typed_kronor, typed_millions, typed_rate_percent, typed_reference, typed_term,
};
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) use {file::xlsx::seen::cells_seen, text::every_way::parse_in_every_way};

use crate::disk;
use crate::model::{Finding, Findings, Labels, Submission};

/// A file's bytes, or the finding that it is past the size limit. Such a file is refused unread.
pub(crate) fn load(path: &Path) -> Result<Result<Vec<u8>, Finding>, disk::Error> {
    let limit = Limit::FileSize;
    disk::read_with(path, |file| {
        let size = file.metadata()?.len();
        if size > limit.most() {
            return Ok(Err(limit.exceeded()));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(limit.most() + 1).read_to_end(&mut bytes)?;
        Ok(limit.check(bytes.len() as u64).map(|()| bytes))
    })
}

/// Enough of a file to tell what it is.
pub(crate) fn start_of(path: &Path) -> Result<Vec<u8>, disk::Error> {
    disk::read_with(path, |file| {
        let mut start = Vec::new();
        file.take(4096).read_to_end(&mut start).map(|_| start)
    })
}

/// What could be read of a workbook, with every finding. An error means that no cell could be.
pub(crate) fn submission(
    bytes: &[u8],
    labels: &Labels,
    default_date: Option<NaiveDate>,
) -> Result<(Submission, Findings), Finding> {
    let (submission, reader) = workbook::read(&file::open(bytes, labels)?, labels, default_date);
    Ok((submission, reader.findings))
}
