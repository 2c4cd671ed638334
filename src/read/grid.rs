//! A workbook's cells, the same whatever the file format. Only filled cells take up memory.

use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::{Datelike, NaiveDate};

use super::limits::Limit;
use crate::language::phrase;
use crate::model::{CellRef, Code, Finding, Place};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value<'a> {
    Number(f64),
    /// Trimmed, and never empty.
    Text(&'a str),
    /// A date, or `None` for a time of day, a duration or a day past the calendar.
    Date(Option<NaiveDate>),
    Truth(bool),
    Error(&'a str),
    /// A formula with no stored result, or with a script's placeholder.
    Uncalculated,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    pub at: CellRef,
    pub value: Value<'a>,
}

impl<'a> Cell<'a> {
    pub fn text(&self) -> Option<&'a str> {
        match self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The content, to quote in a message or to match against labels.
    pub fn shown(&self) -> String {
        match self.value {
            Value::Number(number) if number.abs() >= 1e21 => format!("{number:e}"),
            Value::Number(number) => number.to_string(),
            Value::Text(text) | Value::Error(text) => text.to_owned(),
            Value::Date(date) => date.map_or_else(|| "…".to_owned(), |date| date.to_string()),
            Value::Truth(truth) => truth.to_string().to_uppercase(),
            Value::Uncalculated => "=…".to_owned(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Number,
    Text,
    Date,
    Truth,
    Error,
    Uncalculated,
}

/// Sixteen bytes a cell, since a sheet may hold millions.
#[derive(Clone, Copy, Debug)]
struct Stored {
    row: u32,
    column: u16,
    kind: Kind,
    /// A number's bits, a day number, or the start and length of a text.
    payload: u64,
}

#[derive(Debug, Default)]
pub(super) struct Hidden {
    pub sheet: bool,
    /// In rising order.
    pub rows: Vec<u32>,
    pub columns: Vec<RangeInclusive<u16>>,
}

#[derive(Debug)]
pub(super) struct Sheet {
    pub name: Arc<str>,
    pub hidden: Hidden,
    cells: Vec<Stored>,
    texts: String,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    sheet: &'a Sheet,
    cells: &'a [Stored],
}

impl<'a> Row<'a> {
    pub fn index(self) -> u32 {
        self.cells.first().map_or(0, |cell| cell.row)
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.cells.iter().map(move |stored| self.sheet.unpack(stored))
    }

    pub fn cell(self, column: u16) -> Option<Cell<'a>> {
        self.cells.iter().find(|stored| stored.column == column).map(|stored| self.sheet.unpack(stored))
    }
}

impl Sheet {
    pub fn place(&self) -> Place {
        Place::sheet(&self.name)
    }

    pub fn at(&self, cell: CellRef) -> Place {
        Place { sheet: Some(self.name.clone()), cell: Some(cell) }
    }

    /// The rows that hold something, from the top.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.cells.chunk_by(|a, b| a.row == b.row).map(|cells| Row { sheet: self, cells })
    }

    fn unpack(&self, stored: &Stored) -> Cell<'_> {
        let text = || {
            let start = (stored.payload >> 32) as usize;
            let length = stored.payload as u32 as usize;
            &self.texts[start..start + length]
        };
        let value = match stored.kind {
            Kind::Number => Value::Number(f64::from_bits(stored.payload)),
            Kind::Text => Value::Text(text()),
            Kind::Error => Value::Error(text()),
            Kind::Date => Value::Date(
                NaiveDate::from_num_days_from_ce_opt(stored.payload as i32).filter(|_| stored.payload > 0),
            ),
            Kind::Truth => Value::Truth(stored.payload != 0),
            Kind::Uncalculated => Value::Uncalculated,
        };
        Cell { at: CellRef { row: stored.row, column: stored.column }, value }
    }
}

#[derive(Debug, Default)]
pub(super) struct Workbook {
    pub sheets: Vec<Sheet>,
    /// Whether a bare serial number counts days from 1904.
    pub counts_from_1904: bool,
    cell_count: u64,
    text_size: u64,
}

impl Workbook {
    pub fn add_sheet(&mut self, name: &str, is_hidden: bool) -> Result<(), Finding> {
        Limit::Sheets.check(self.sheets.len() as u64 + 1)?;
        let name = crate::language::shortened(name, 100).into();
        let hidden = Hidden { sheet: is_hidden, ..Hidden::default() };
        self.sheets.push(Sheet { name, hidden, cells: Vec::new(), texts: String::new() });
        Ok(())
    }

    /// Adds a cell to the latest sheet.
    pub fn add_cell(&mut self, (row, column): (u32, u32), value: Value) -> Result<(), Finding> {
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        Limit::Rows.check(u64::from(row) + 1)?;
        Limit::Columns.check(u64::from(column) + 1)?;
        let at = CellRef { row, column: column as u16 };
        let (kind, payload) = match value {
            Value::Number(number) if !number.is_finite() => {
                return self.add_cell((row, column), Value::Error("#NUM!"));
            }
            Value::Number(number) => (Kind::Number, number.to_bits()),
            Value::Text(text) | Value::Error(text) => {
                let text =
                    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
                let is_error = matches!(value, Value::Error(_));
                if text.is_empty() && !is_error {
                    return Ok(());
                }
                let length = text.chars().count() as u64;
                Limit::CellText.check(length).map_err(|finding| finding.moved_to(&sheet.at(at)))?;
                self.text_size += text.len() as u64;
                Limit::TextSize.check(self.text_size)?;
                let payload = (sheet.texts.len() as u64) << 32 | text.len() as u64;
                sheet.texts.push_str(text);
                (if is_error { Kind::Error } else { Kind::Text }, payload)
            }
            Value::Date(date) => (Kind::Date, date.map_or(0, |date| date.num_days_from_ce().max(0) as u64)),
            Value::Truth(truth) => (Kind::Truth, u64::from(truth)),
            Value::Uncalculated => (Kind::Uncalculated, 0),
        };
        self.cell_count += 1;
        Limit::Cells.check(self.cell_count)?;
        sheet.cells.push(Stored { row, column: at.column, kind, payload });
        Ok(())
    }

    /// Puts the cells in reading order, which a script may not have done.
    pub fn finish(mut self) -> Result<Self, Finding> {
        let position = |cell: &Stored| CellRef { row: cell.row, column: cell.column };
        for sheet in &mut self.sheets {
            if !sheet.cells.is_sorted_by(|a, b| position(a) < position(b)) {
                sheet.cells.sort_by_key(position);
                if let Some(pair) =
                    sheet.cells.windows(2).find(|pair| position(&pair[0]) == position(&pair[1]))
                {
                    let place = sheet.at(position(&pair[0]));
                    return Err(Code::FileDamaged.at(&place).with("cause", phrase::damage::CELL_TWICE));
                }
            }
        }
        Ok(self)
    }
}
