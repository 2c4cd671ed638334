//! Streams the cells of an xlsb file.

use std::io::Cursor;

use calamine::{Reader, SheetType, SheetVisible, Xlsb};

use super::{damaged, streamed_value};
use crate::model::Finding;
use crate::read::grid::{Hidden, Workbook};

pub(super) fn open(bytes: &[u8]) -> Result<Workbook, Finding> {
    let mut source = Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut workbook = Workbook::default();
    workbook.counts_from_1904 = source.has_1904_epoch();
    for sheet in source.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let hidden = Hidden { sheet: sheet.visible != SheetVisible::Visible, ..Hidden::default() };
        workbook.add_sheet(&sheet.name, hidden)?;
        let mut cells = source.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            if let Some(value) = streamed_value(cell.get_value()) {
                workbook.add_cell(cell.get_position(), value)?;
            }
        }
    }
    Ok(workbook)
}
