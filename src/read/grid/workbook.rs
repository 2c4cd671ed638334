//! Builds a workbook's sheets from a file's cells, within the limits.

use std::collections::HashMap;

use chrono::Datelike;

use super::appearance::{Appearance, as_stored};
use super::sheet::{PackedCell, Sheet, ValueKind};
use super::{Value, merges, models};
use crate::language::{phrase, shortened};
use crate::model::{CellRef, Finding, Message, message};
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
    /// The sheets' names as the file has them, however long.
    whole_names: Vec<String>,
    cell_count: u64,
    text_size: u64,
}

impl Workbook {
    pub fn add_sheet(&mut self, name: &str, is_hidden: bool) -> Result<(), Finding> {
        Limit::Sheets.check(self.sheets.len() as u64 + 1)?;
        self.sheets.push(Sheet::new(shortened(name, 100).into(), is_hidden));
        self.whole_names.push(name.to_owned());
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
                (ValueKind::Error, sheet.store_text("#NUM!"))
            }
            Content::Serial(number) => (ValueKind::Serial, number.to_bits()),
            Content::Value(Value::Number(number)) => (ValueKind::Number, number.to_bits()),
            Content::Value(value @ (Value::Text(text) | Value::Error(text))) => {
                let spaces = text.chars().take_while(|c| c.is_whitespace()).count();
                if spaces > 0 {
                    sheet.leading_spaces.insert(at, spaces);
                }
                let text = as_stored(text);
                let is_error = matches!(value, Value::Error(_));
                if text.is_empty() && !is_error {
                    return Ok(());
                }
                let length = text.chars().count() as u64;
                Limit::CellText.check(length).map_err(|finding| finding.moved_to(&sheet.at(at)))?;
                self.text_size += text.len() as u64;
                Limit::TextSize.check(self.text_size)?;
                (if is_error { ValueKind::Error } else { ValueKind::Text }, sheet.store_text(text))
            }
            Content::Value(Value::Date(date)) => (ValueKind::Date, day_number(date)),
            Content::Value(Value::Truth(truth)) => (ValueKind::Truth, u64::from(truth)),
            Content::Value(Value::Uncalculated) => (ValueKind::Uncalculated, 0),
        };
        self.cell_count += 1;
        Limit::Cells.check(self.cell_count)?;
        sheet.cells.push(PackedCell { row, column: at.column, kind, look: 0, payload });
        Ok(())
    }

    /// Makes each sheet what a person sees. The appearances are by the sheets' names.
    pub fn finish(mut self, mut appearances: HashMap<String, Appearance>) -> Result<Self, Finding> {
        for (sheet, name) in self.sheets.iter_mut().zip(&self.whole_names) {
            let mut appearance = appearances.remove(name).unwrap_or_default();
            self.cell_count += appearance.repeats.cell_count();
            Limit::Cells.check(self.cell_count)?;
            put_in_order(sheet)?;
            appearance.dress(sheet)?;
            models::attach(sheet, std::mem::take(&mut appearance.repeats))?;
            if models::must_unfold(sheet, &appearance.merges) {
                models::unfold(sheet);
                put_in_order(sheet)?;
            }
            appearance.remove_footnote_marks(sheet);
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
    sheet.cells.sort_by_key(PackedCell::at);
    match sheet.cells.windows(2).find(|pair| pair[0].at() == pair[1].at()) {
        Some(pair) => {
            Err(message::FileDamaged { cause: phrase::damage::CELL_TWICE }.at(&sheet.at(pair[0].at())))
        }
        None => Ok(()),
    }
}

fn settle_serials(sheet: &mut Sheet, counts_from_1904: bool) {
    let looks = sheet.looks.clone();
    let is_date = |cell: &PackedCell| {
        cell.kind == ValueKind::Serial && !looks[usize::from(cell.look)].format.has_bare_letters
    };
    let day = |payload: u64| day_number(date::from_serial(f64::from_bits(payload), counts_from_1904));
    models::change_payloads(sheet, is_date, day);
    for cell in sheet.cells.iter_mut().filter(|cell| cell.kind == ValueKind::Serial) {
        (cell.kind, cell.payload) = if is_date(cell) {
            (ValueKind::Date, day(cell.payload))
        } else {
            (ValueKind::Number, cell.payload)
        };
    }
}
