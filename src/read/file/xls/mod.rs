//! Opens an Excel 97-2003 workbook once its extent is known to be safe.
//!
//! Record numbers and layouts are those of Microsoft's [MS-XLS].

mod shared_texts;
mod survey;

use std::io::Cursor;

use calamine::{Xls, XlsError, XlsOptions};

use super::dense;
use super::faults::through_calamine;
use super::faults::{damaged, protected};
use crate::language::phrase;
use crate::model::{Finding, Labels};
use crate::read::grid::Workbook;
use crate::read::limits::MOST_SPANNED_CELLS;

/// `records` is the workbook's stream within the file's `bytes`.
pub(super) fn open(
    bytes: &[u8],
    records: &[u8],
    has_summary: bool,
    labels: &Labels,
) -> Result<Workbook, Finding> {
    let in_order = survey::survey(records, has_summary, labels)?;
    let mut options = XlsOptions::default();
    // Values and formulas are one rectangle each.
    options.max_cells = 2 * MOST_SPANNED_CELLS as usize;
    let source = through_calamine(|| {
        Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::Password => protected(phrase::protection::PASSWORD),
            other => damaged(other),
        })
    })?;
    // Names are calamine's, since it knows the code pages of older files.
    let names = calamine::Reader::sheet_names(&source);
    let counts_from_1904 = source.has_1904_epoch();
    dense::read(source, names.into_iter().zip(in_order).collect(), counts_from_1904)
}
