//! Builds a workbook's sheets from a file's cells, within the limits.

use chrono::Datelike;

use super::appearance::{Appearance, as_stored};
use super::sheet::{Kind, Sheet, Stored};
use super::{Value, merges};
use crate::language::{phrase, shortened};
use crate::model::{CellRef, Code, Finding};
use crate::read::limits::Limit;
use crate::read::text::date;

/// What a file has in a cell.
pub(in crate::read) enum Content<'a> {
    Value(Value<'a>),
    /// A number whose format may be a date's.
    Serial(f64),
}

#[derive(Debug, Default)]
pub(in crate::read) struct Workbook {
    pub sheets: Vec<Sheet>,
    /// Whether a bare serial number counts days from 1904.
    pub counts_from_1904: bool,
    cell_count: u64,
    text_size: u64,
}

impl Workbook {
    pub fn add_sheet(&mut self, name: &str, is_hidden: bool) -> Result<(), Finding> {
        Limit::Sheets.check(self.sheets.len() as u64 + 1)?;
        self.sheets.push(Sheet::new(shortened(name, 100).into(), is_hidden));
        Ok(())
    }

    /// Adds a cell to the latest sheet.
    pub fn add_cell(&mut self, (row, column): (u32, u32), content: Content) -> Result<(), Finding> {
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        Limit::Rows.check(u64::from(row) + 1)?;
        Limit::Columns.check(u64::from(column) + 1)?;
        let at = CellRef { row, column: column as u16 };
        let (kind, payload) = match content {
            Content::Serial(number) | Content::Value(Value::Number(number)) if !number.is_finite() => {
                (Kind::Error, sheet.store_text("#NUM!"))
            }
            Content::Serial(number) => (Kind::Serial, number.to_bits()),
            Content::Value(Value::Number(number)) => (Kind::Number, number.to_bits()),
            Content::Value(value @ (Value::Text(text) | Value::Error(text))) => {
                let text = as_stored(text);
                let is_error = matches!(value, Value::Error(_));
                if text.is_empty() && !is_error {
                    return Ok(());
                }
                let length = text.chars().count() as u64;
                Limit::CellText.check(length).map_err(|finding| finding.moved_to(&sheet.at(at)))?;
                self.text_size += text.len() as u64;
                Limit::TextSize.check(self.text_size)?;
                (if is_error { Kind::Error } else { Kind::Text }, sheet.store_text(text))
            }
            Content::Value(Value::Date(date)) => (Kind::Date, day_number(date)),
            Content::Value(Value::Truth(truth)) => (Kind::Truth, u64::from(truth)),
            Content::Value(Value::Uncalculated) => (Kind::Uncalculated, 0),
        };
        self.cell_count += 1;
        Limit::Cells.check(self.cell_count)?;
        sheet.cells.push(Stored { row, column: at.column, kind, look: 0, payload });
        Ok(())
    }

    /// Makes each sheet what a person sees. The appearances are in the order of the sheets.
    pub fn finish(mut self, appearances: Vec<Appearance>) -> Result<Self, Finding> {
        let mut appearances = appearances.into_iter();
        for sheet in &mut self.sheets {
            let mut appearance = appearances.next().unwrap_or_default();
            put_in_order(sheet)?;
            appearance.dress(sheet)?;
            settle_serials(sheet, self.counts_from_1904);
            merges::apply(sheet, appearance.merges)?;
        }
        Ok(self)
    }
}

fn day_number(date: Option<chrono::NaiveDate>) -> u64 {
    date.map_or(0, |date| date.num_days_from_ce().max(0) as u64)
}

/// A script may have written the cells in any order.
fn put_in_order(sheet: &mut Sheet) -> Result<(), Finding> {
    if sheet.cells.is_sorted_by(|a, b| a.at() < b.at()) {
        return Ok(());
    }
    sheet.cells.sort_by_key(Stored::at);
    match sheet.cells.windows(2).find(|pair| pair[0].at() == pair[1].at()) {
        Some(pair) => {
            Err(Code::FileDamaged.at(&sheet.at(pair[0].at())).with("cause", phrase::damage::CELL_TWICE))
        }
        None => Ok(()),
    }
}

fn settle_serials(sheet: &mut Sheet, counts_from_1904: bool) {
    for cell in sheet.cells.iter_mut().filter(|cell| cell.kind == Kind::Serial) {
        if sheet.looks[usize::from(cell.look)].format.has_bare_letters {
            cell.kind = Kind::Number;
        } else {
            cell.kind = Kind::Date;
            cell.payload = day_number(date::from_serial(f64::from_bits(cell.payload), counts_from_1904));
        }
    }
}
