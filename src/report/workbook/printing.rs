//! How a results sheet is printed: its orientation, and page breaks that cut no table or chart.

use rust_xlsxwriter::{Worksheet, XlsxError};

use super::layout::SheetLayout;

/// What an A4 page holds unscaled, in characters across and rows down, with room for wrapped rows.
const PORTRAIT: (f64, f64) = (92.0, 44.0);
const LANDSCAPE: (f64, f64) = (135.0, 31.0);

/// In characters. A wider sheet is turned, and then spread over more pages, before its type gets small.
const WIDEST_PORTRAIT: f64 = 135.0;
const WIDEST_PAGE: f64 = 255.0;

pub(super) fn set_up(sheet: &mut Worksheet, layout: &SheetLayout, width: f64) -> Result<(), XlsxError> {
    let (across, down) = if width <= WIDEST_PORTRAIT { PORTRAIT } else { LANDSCAPE };
    if width <= WIDEST_PORTRAIT {
        sheet.set_portrait();
    }
    let pages_across = (width / WIDEST_PAGE).ceil();
    if pages_across > 1.0 {
        sheet.set_print_fit_to_pages(pages_across as u16, 0).set_repeat_columns(0, 0)?;
    }
    let rows_on_a_page = (down * (width / pages_across / across).max(1.0)) as u32;
    // A repeated row is printed on every later page, so it must be the last table's.
    if let Some((row, _)) = layout.tables().last().filter(|(_, table)| table.chart.is_none()) {
        sheet.set_repeat_rows(row, row)?;
    }
    let mut breaks: Vec<u32> = Vec::new();
    for block in layout.blocks.iter().skip(1) {
        if block.end - breaks.last().unwrap_or(&0) > rows_on_a_page {
            breaks.push(block.start);
        }
    }
    // Excel takes no more.
    breaks.truncate(1000);
    sheet.set_page_breaks(&breaks).map(drop)
}
