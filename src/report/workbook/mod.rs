//! A document as an xlsx workbook, with live formulas and their stored results.

mod addresses;
mod charts;
mod contents;
mod layout;
mod look;
mod printing;
pub(super) mod style;
mod widths;

use anyhow::Result;
use foldhash::HashMap;
use rust_xlsxwriter::{Format, FormatAlign, Formula, IntoExcelData, Url, Worksheet, XlsxError};

use addresses::{Addresses, Placed};
use layout::{Item, SheetLayout};
use look::{CellFormat, ink_of};

use super::document::{Cell, Document, Table, Tone, Value};
use crate::language::{Language, phrase};
use crate::model::CellRef;

/// In characters.
const PROSE_WIDTH: f64 = 100.0;
/// A larger table, alone on its sheet, is formatted by column and has Excel's gridlines.
const MOST_RULED_CELLS: usize = 200;
/// A sheet may hold 65,530 links; later ones are plain text.
const MOST_LINKS: usize = 60_000;

pub(super) fn render(document: &Document) -> Result<Vec<u8>> {
    let layouts = layout::sheets(document);
    let addresses = Addresses::of(&layouts);
    let mut workbook = style::new_workbook(&document.kind)?;
    let facts = document.facts.iter().take(2).map(|(label, value)| format!("{label}: {value}"));
    let subtitle = [document.title.clone()].into_iter().chain(facts).collect::<Vec<_>>().join("  ·  ");
    contents::write(&mut workbook, &layouts, &subtitle, document.language)?;
    let mut formats = HashMap::default();
    for layout in &layouts {
        let sheet = style::new_sheet(&mut workbook, layout.name)?;
        sheet.write_string_with_format(0, 0, layout.title, &style::title())?;
        sheet.write_string_with_format(1, 0, &subtitle, &Format::new().set_font_color(style::MUTED))?;
        let widths = widths::column_widths(layout);
        let language = document.language;
        Writer {
            sheet,
            layout,
            addresses: &addresses,
            language,
            widths,
            formats: &mut formats,
            column_looks: Vec::new(),
            links: 0,
        }
        .write()?;
    }
    Ok(workbook.save_to_buffer()?)
}

struct Writer<'a> {
    sheet: &'a mut Worksheet,
    layout: &'a SheetLayout<'a>,
    addresses: &'a Addresses<'a>,
    language: Language,
    widths: Vec<f64>,
    formats: &'a mut HashMap<CellFormat, Format>,
    /// On a sheet that is one long list, the looks that its columns have as a whole.
    column_looks: Vec<CellFormat>,
    links: usize,
}

impl Writer<'_> {
    fn write(&mut self) -> Result<(), XlsxError> {
        for (column, width) in (0..).zip(&self.widths) {
            self.sheet.set_column_width(column, *width)?;
        }
        let only_table = match self.layout.tables().collect::<Vec<_>>()[..] {
            [(row, table)] if table.chart.is_none() => Some((row, table)),
            _ => None,
        };
        if let Some((_, list)) =
            only_table.filter(|(_, table)| table.rows.len() * table.columns.len() > MOST_RULED_CELLS)
        {
            self.format_columns(list)?;
        }
        for &(row, ref item) in &self.layout.items {
            match *item {
                Item::Heading(text) => {
                    _ = self.sheet.write_string_with_format(
                        row,
                        0,
                        text,
                        &style::title().set_font_size(13),
                    )?
                }
                Item::Text(text, tone) => self.paragraph(row, text, tone)?,
                Item::Caption(table) => {
                    let unit = table.currency.map(|currency| {
                        self.language.fill(phrase::unit::Whole { currency: currency.code() })
                    });
                    let parts: Vec<&str> = [table.title.as_str()]
                        .into_iter()
                        .chain(unit.as_deref())
                        .filter(|part| !part.is_empty())
                        .collect();
                    self.sheet.write_string_with_format(row, 0, parts.join("  ·  "), &style::subheading())?;
                }
                Item::Table(table) => self.table(row, table)?,
                Item::Chart(table, chart, heading_row) => {
                    self.sheet.insert_chart(
                        row,
                        0,
                        &charts::native(
                            self.layout.name,
                            heading_row,
                            table,
                            chart,
                            self.width(),
                            self.language,
                        ),
                    )?;
                }
            }
        }
        printing::set_up(self.sheet, self.layout, self.widths.iter().sum::<f64>().max(self.width()))?;
        // Headings stay in view only where they hold for the whole sheet.
        match only_table {
            Some((row, table)) => self.sheet.set_freeze_panes(row + 1, u16::from(table.columns.len() > 8))?,
            None => self.sheet.set_freeze_panes(2, 0)?,
        };
        Ok(())
    }

    /// A format for each cell costs more than writing the cell.
    fn format_columns(&mut self, table: &Table) -> Result<(), XlsxError> {
        for column in 0..table.columns.len() {
            let look = CellFormat::of_column(column, table.is_numeric(column), false);
            let sample = table.rows.first().and_then(|row| row.cells.get(column));
            let look = CellFormat { number: sample.and_then(|cell| look.holding(cell).number), ..look };
            self.sheet.set_column_format(column as u16, &look.format())?;
            self.column_looks.push(look);
        }
        self.sheet.set_screen_gridlines(true);
        Ok(())
    }

    /// Of a chart: that of the tables, within reason.
    fn width(&self) -> f64 {
        self.widths.iter().sum::<f64>().clamp(PROSE_WIDTH, 170.0)
    }

    fn paragraph(&mut self, row: u32, text: &str, tone: Option<Tone>) -> Result<(), XlsxError> {
        const DEFAULT_WIDTH: f64 = 8.43;
        let mut columns = 0;
        let mut width = 0.0;
        while columns < 2 || width < PROSE_WIDTH - DEFAULT_WIDTH {
            width += self.widths.get(usize::from(columns)).unwrap_or(&DEFAULT_WIDTH);
            columns += 1_u16;
        }
        let format = tone.map_or(style::prose(), |tone| style::prose().set_font_color(ink_of(tone)));
        self.sheet.merge_range(row, 0, row, columns - 1, text, &format)?;
        self.sheet.set_row_height(row, style::LINE_HEIGHT * style::lines(text, width))?;
        Ok(())
    }

    fn table(&mut self, heading_row: u32, table: &Table) -> Result<(), XlsxError> {
        let is_numeric: Vec<bool> = (0..table.columns.len()).map(|column| table.is_numeric(column)).collect();
        let mut heading_lines = 1.0_f64;
        for (column, heading) in table.columns.iter().enumerate() {
            let format = match is_numeric[column] {
                true => style::heading().set_align(FormatAlign::Right),
                false => style::heading().set_align(FormatAlign::Left).set_indent(u8::from(column > 0)),
            };
            self.sheet.write_string_with_format(heading_row, column as u16, heading, &format)?;
            heading_lines = heading_lines.max(style::lines(heading, self.widths[column] - 1.0));
        }
        self.sheet.set_row_height(heading_row, style::LINE_HEIGHT * heading_lines + 4.0)?;

        let blank = Cell::default();
        let placed = Placed { sheet: self.layout.name, heading_row, table };
        for (row, cells) in table.rows.iter().enumerate() {
            let mut lines = 1.0_f64;
            for (column, &is_flush_right) in is_numeric.iter().enumerate() {
                let cell = cells.cells.get(column).unwrap_or(&blank);
                let look = CellFormat {
                    emphasis: cells.emphasis,
                    ..CellFormat::of_column(column, is_flush_right, self.column_looks.is_empty())
                        .holding(cell)
                };
                let formula = cell.formula.as_ref().map(|formula| self.addresses.spell(formula, placed, row));
                self.cell(placed.cell(row, column), cell, formula.transpose()?, look)?;
                if let Value::Text(text) = &cell.value
                    && text.len() as f64 > self.widths[column]
                {
                    lines = lines.max(style::lines(text, self.widths[column]));
                }
            }
            if lines > 1.0 {
                self.sheet.set_row_height(placed.cell(row, 0).row, style::LINE_HEIGHT * lines)?;
            }
        }
        Ok(())
    }

    fn cell(
        &mut self,
        at: CellRef,
        cell: &Cell,
        formula: Option<String>,
        mut look: CellFormat,
    ) -> Result<(), XlsxError> {
        self.links += usize::from(look.is_link);
        look.is_link &= self.links <= MOST_LINKS;
        match (&cell.value, formula.map(Formula::new)) {
            (Value::Number(number, _), Some(formula)) => {
                self.put(at, formula.set_result(zmij::Buffer::new().format(*number)), look)
            }
            (Value::Number(number, _), None) => self.put(at, *number, look),
            (Value::Text(text), Some(formula)) => self.put(at, formula.set_result(text), look),
            (Value::Link(text, target), _) if look.is_link => {
                self.put(at, Url::new(format!("file:///{target}")).set_text(text), look)
            }
            (Value::Text(text) | Value::Status(text, _) | Value::Link(text, _), _) => {
                self.put(at, text, look)
            }
            (Value::Missing(words), _) => self.put(at, *words, look),
            (Value::Empty, _) => self.put(at, "", look),
        }
    }

    /// A string is always stored as text, whatever it begins with.
    fn put(
        &mut self,
        CellRef { row, column }: CellRef,
        value: impl IntoExcelData,
        look: CellFormat,
    ) -> Result<(), XlsxError> {
        if self.column_looks.get(usize::from(column)) == Some(&look) {
            return self.sheet.write(row, column, value).map(drop);
        }
        self.sheet
            .write_with_format(row, column, value, self.formats.entry(look).or_insert_with(|| look.format()))
            .map(drop)
    }
}
