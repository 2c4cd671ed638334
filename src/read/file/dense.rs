//! What xls and ods have in common: calamine holds each sheet as one whole rectangle.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{Read, Seek};

use calamine::{Data, Range, Reader};

use super::faults::damaged;
use super::values::{date_content, error_value, iso_date_value};
use crate::model::{CellRef, Finding, Message, Place, message};
use crate::read::grid::{Appearance, Content, Value, Workbook};
use crate::read::limits::{Limit, MOST_SPANNED_CELLS};

/// Measures the rectangles before calamine allocates them, since a failed allocation ends the process.
#[derive(Default)]
pub(super) struct Extent {
    sheet: Place,
    sheet_count: u64,
    earlier_cells: u64,
    rows: u64,
    columns: u64,
    text_size: u64,
    farthest: (u64, Place),
}

impl Extent {
    pub fn begin_sheet(&mut self, name: &str) -> Result<(), Finding> {
        self.earlier_cells += self.rows * self.columns;
        (self.rows, self.columns) = (0, 0);
        self.sheet = Place::sheet(&crate::language::shortened(name, 100).into());
        self.sheet_count += 1;
        Limit::Sheets.check(self.sheet_count)
    }

    /// Takes in a filled cell, counted from zero.
    pub fn cover(&mut self, row: u64, column: u64) -> Result<(), Finding> {
        let rows = row.saturating_add(1);
        let columns = column.saturating_add(1);
        Limit::Rows.check(rows)?;
        Limit::Columns.check(columns)?;
        if rows * columns > self.farthest.0 {
            self.farthest =
                (rows * columns, self.sheet.at(CellRef { row: row as u32, column: column as u16 }));
        }
        (self.rows, self.columns) = (self.rows.max(rows), self.columns.max(columns));
        if self.earlier_cells + self.rows * self.columns > MOST_SPANNED_CELLS {
            return Err(message::FarCell { limit: MOST_SPANNED_CELLS as usize }.at(&self.farthest.1));
        }
        Ok(())
    }

    /// calamine copies a shared or repeated text into every cell that shows it.
    pub fn add_text(&mut self, size: u64) -> Result<(), Finding> {
        self.text_size = self.text_size.saturating_add(size);
        Limit::TextSize.check(self.text_size)
    }
}

/// `appearances` are by the sheets' names.
pub(super) fn read<F: Read + Seek, R: Reader<F, Error: Display>>(
    mut source: R,
    appearances: HashMap<String, Appearance>,
    counts_from_1904: bool,
) -> Result<Workbook, Finding> {
    let mut workbook = Workbook::default();
    workbook.counts_from_1904 = counts_from_1904;
    for sheet in super::values::worksheets(source.sheets_metadata()) {
        workbook.add_sheet(&sheet.name, sheet.is_hidden)?;
        let appearance = appearances.get(&sheet.name).ok_or_else(|| damaged(&sheet.name))?;
        let values = source.worksheet_range(&sheet.name).map_err(damaged)?;
        for (position, data) in filled(&values) {
            if let Some(content) = content_of(data) {
                workbook.add_cell(position, content)?;
            }
        }
        for formula in &appearance.formulas_in_doubt {
            let position = (formula.row, u32::from(formula.column));
            if values.get_value(position).and_then(content_of).is_none() {
                workbook.add_cell(position, Content::Value(Value::Uncalculated))?;
            }
        }
    }
    workbook.finish(appearances)
}

/// The cells by their positions on the sheet; a range starts at its first used cell.
fn filled<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, cell)| ((top + row as u32, left + column as u32), cell))
}

fn content_of(data: &Data) -> Option<Content<'_>> {
    Some(Content::Value(match data {
        Data::Empty => return None,
        Data::String(text) if text.is_empty() => return None,
        Data::String(text) => Value::Text(text),
        Data::Int(number) => Value::Number(*number as f64),
        Data::Float(number) => Value::Number(*number),
        Data::Bool(truth) => Value::Truth(*truth),
        Data::DateTime(moment) => return Some(date_content(moment)),
        Data::DateTimeIso(text) => iso_date_value(text),
        Data::DurationIso(_) => Value::Date(None),
        Data::Error(error) => error_value(error),
    }))
}
