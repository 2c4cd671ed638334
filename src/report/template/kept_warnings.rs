//! The sheet that keeps the warnings about what the workbook was filled in from.

use rust_xlsxwriter::XlsxError;

use super::parts::{FIRST_ROW, TemplateWriter, begin, heading_format, tab};
use crate::language::phrase::kept;
use crate::language::{Language, shortened};
use crate::model::{Column, SheetKind, Term};
use crate::report::workbook::style;

const WIDTH: f64 = 80.0;
/// Far below what a cell can hold.
const LONGEST_WARNING: usize = 3000;

impl TemplateWriter<'_> {
    pub(super) fn kept_warnings(&mut self) -> Result<(), XlsxError> {
        let language = self.language;
        let name = SheetKind::KeptWarnings.label(language);
        let sheet = begin(
            &mut self.workbook,
            name,
            language.text(kept::TITLE),
            language.text(kept::HELP),
            tab::START,
        )?;
        sheet.set_column_width(0, 28)?.set_column_range_width(1, 2, WIDTH)?;
        sheet.write_row_with_format(
            FIRST_ROW,
            0,
            [Column::WarningCode.label(language), "Svenska", "English"],
            &heading_format(false),
        )?;
        for (row, warning) in (FIRST_ROW + 1..).zip(&self.filling.warnings) {
            let [swedish, english] = [Language::Swedish, Language::English]
                .map(|it| shortened(&warning.one_line(it), LONGEST_WARNING));
            let lines = style::lines(&swedish, WIDTH).max(style::lines(&english, WIDTH));
            sheet.write_row_with_format(row, 0, [warning.code(), &swedish, &english], &style::prose())?;
            sheet.set_row_height(row, (style::LINE_HEIGHT * lines + 4.0).min(400.0))?;
        }
        Ok(())
    }
}
