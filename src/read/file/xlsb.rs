//! Streams the cells of an xlsb file.

use calamine::{Reader, Xlsb};

use super::archive::Guarded;
use super::faults::damaged;
use super::values::streamed_value;
use crate::model::Finding;
use crate::read::grid::Workbook;

pub(super) fn open(bytes: Guarded) -> Result<Workbook, Finding> {
    let mut source = Xlsb::new(bytes).map_err(damaged)?;
    let mut workbook = Workbook::default();
    workbook.counts_from_1904 = source.has_1904_epoch();
    for sheet in super::values::worksheets(source.sheets_metadata()) {
        workbook.add_sheet(&sheet.name, sheet.is_hidden)?;
        let mut cells = source.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            if let Some(value) = streamed_value(cell.get_value()) {
                workbook.add_cell(cell.get_position(), value)?;
            }
        }
    }
    Ok(workbook)
}
