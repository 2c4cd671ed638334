//! EIOPA's and the ECB's own files, zipped or not. Each is known by its content.

mod ecb;
mod eiopa;

use anyhow::{Result, anyhow, ensure};

use super::file;
use crate::language::phrase::fault;
use crate::language::shortened;
use crate::model::{Downloads, Finding, Labels, Words};

/// Adds what the file holds.
pub(crate) fn read(bytes: &[u8], labels: &Labels, into: &mut Downloads) -> Result<()> {
    let mut is_known = false;
    match file::zipped_files(bytes).map_err(in_words)? {
        // EIOPA's archive also has other workbooks and documents.
        Some(files) => {
            for (name, bytes) in files {
                is_known |= read_one(&bytes, labels, into)
                    .map_err(|error| Words::within(shortened(&name, 100), &error))?;
            }
        }
        None => is_known = read_one(bytes, labels, into)?,
    }
    ensure!(is_known, Words::from(fault::NO_DOWNLOAD));
    Ok(())
}

/// Returns whether it was one of the two.
fn read_one(bytes: &[u8], labels: &Labels, into: &mut Downloads) -> Result<bool> {
    if file::has_workbook_signature(bytes) {
        eiopa::read(&file::open(bytes, labels).map_err(in_words)?, into)
    } else {
        ecb::read(&super::decode(bytes), into)
    }
}

fn in_words(finding: Finding) -> anyhow::Error {
    anyhow!(Words::of(|language| finding.message(language)))
}
