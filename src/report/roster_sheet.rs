//! FI's list of institutions as a workbook to fill in.

use anyhow::Result;
use rust_xlsxwriter::{DataValidation, Format};

use super::workbook::style;
use crate::language::Language;
use crate::language::phrase::roster as words;
use crate::model::{Level, RosterColumn, RosterRow, Term};

const HEADING_ROW: u32 = 3;
/// Rows that get the drop-down for the level, beyond those that are filled in.
const SPARE_ROWS: u32 = 200;

pub(crate) fn render(rows: &[RosterRow], language: Language) -> Result<Vec<u8>> {
    let title = language.text(words::TITLE);
    let mut workbook = style::new_workbook(title)?;
    let sheet = style::new_sheet(&mut workbook, language.text(words::SHEET))?;
    sheet.write_with_format(0, 0, title, &style::title())?.write(1, 0, language.text(words::SHEET_HELP))?;
    sheet
        .set_freeze_panes(HEADING_ROW + 1, 2)?
        .set_repeat_rows(HEADING_ROW, HEADING_ROW)?
        .set_screen_gridlines(true);
    let last_row = HEADING_ROW + rows.len() as u32 + SPARE_ROWS;
    let date_format = Format::new().set_num_format("yyyy-mm-dd");
    for (index, column) in (0..).zip(RosterColumn::all()) {
        let heading = column.list_heading(language);
        let is_wide = matches!(column, RosterColumn::Name | RosterColumn::Waived);
        sheet.set_column_width(index, if is_wide { 38 } else { 18 })?;
        if matches!(column, RosterColumn::ReviewDate | RosterColumn::Due | RosterColumn::Until) {
            sheet.set_column_format(index, &date_format)?;
        } else if column == RosterColumn::Level {
            let levels: Vec<&str> = Level::all().map(|level| level.label(language)).collect();
            let choices = DataValidation::new().allow_list_strings(&levels)?;
            sheet.add_data_validation(HEADING_ROW + 1, index, last_row, index, &choices)?;
        }
        sheet.write_with_format(HEADING_ROW, index, heading, &style::heading())?;
        for (number, row) in (HEADING_ROW + 1..).zip(rows) {
            sheet.write(number, index, row.shown(column, language))?;
        }
    }
    Ok(workbook.save_to_buffer()?)
}
