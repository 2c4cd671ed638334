//! A first sheet that links to all the others.

use rust_xlsxwriter::{Format, Url, Workbook, XlsxError};

use super::layout::{Item, SheetLayout};
use super::style;
use crate::language::Language;
use crate::language::phrase::navigation;

/// Fewer tabs than this are all in view.
const FEWEST_SHEETS: usize = 8;
const WIDTHS: [f64; 2] = [32.0, 90.0];
const HEADING_ROW: u32 = 3;

pub(super) fn write(
    workbook: &mut Workbook,
    layouts: &[SheetLayout],
    subtitle: &str,
    language: Language,
) -> Result<(), XlsxError> {
    if layouts.len() < FEWEST_SHEETS {
        return Ok(());
    }
    let title = language.text(navigation::CONTENTS);
    let sheet = style::new_sheet(workbook, title)?;
    sheet.set_portrait().set_column_width(0, WIDTHS[0])?.set_column_width(1, WIDTHS[1])?;
    sheet.write_string_with_format(0, 0, title, &style::title())?;
    sheet.write_string_with_format(1, 0, subtitle, &Format::new().set_font_color(style::MUTED))?;
    let headings = [navigation::SHEET, navigation::HOLDS].map(|heading| language.text(heading));
    sheet.write_row_with_format(HEADING_ROW, 0, headings, &style::heading())?;
    for (row, layout) in (HEADING_ROW + 1..).zip(layouts) {
        let further = layout.items.iter().filter_map(|(_, item)| match item {
            Item::Heading(text) if !text.is_empty() => Some(*text),
            _ => None,
        });
        let holds = [layout.title].into_iter().chain(further).collect::<Vec<_>>().join(". ");
        sheet.write(row, 0, Url::new(format!("internal:'{}'!A1", layout.name)).set_text(layout.name))?;
        sheet.write_string_with_format(row, 1, &holds, &style::prose())?;
        sheet.set_row_height(row, style::LINE_HEIGHT * style::lines(&holds, WIDTHS[1]))?;
    }
    Ok(())
}
