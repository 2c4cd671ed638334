//! A workbook of one sheet with no formatting, as a small bank might type it.

use anyhow::Result;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook};

/// The sheet is for kronor, and `|` stands between a row's cells.
pub(crate) fn render(rows: &[&str]) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    // The same figures give the same bytes, whenever they are written.
    workbook
        .set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2020, 1, 1)?));
    let sheet = workbook.add_worksheet().set_name("SEK")?;
    for (row, cells) in (0..).zip(rows) {
        sheet.write_row(row, 0, cells.split('|'))?;
    }
    Ok(workbook.save_to_buffer()?)
}
