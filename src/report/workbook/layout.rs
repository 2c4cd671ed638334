//! Places a document's blocks on sheets, and turns the references in its formulas into addresses.

use std::collections::HashMap;
use std::ops::Range;

use crate::model::CellRef;
use crate::report::document::{Block, Chart, ChartKind, Document, Shown, Table, Tone};

/// The title, the line below it and an empty row.
const HEADER_ROWS: u32 = 3;

pub(super) enum Item<'a> {
    Heading(&'a str),
    Text(&'a str, Option<Tone>),
    /// A table's title and unit.
    Caption(&'a Table),
    /// Its row is that of the headings.
    Table(&'a Table),
    /// With the row of its table's headings.
    Chart(&'a Table, &'a Chart, u32),
}

pub(super) struct SheetLayout<'a> {
    pub name: &'a str,
    pub title: &'a str,
    pub items: Vec<(u32, Item<'a>)>,
    /// The rows that each table takes with its caption, and that each chart takes.
    pub blocks: Vec<Range<u32>>,
    next_row: u32,
}

pub(super) fn chart_rows(chart: &Chart) -> u32 {
    if matches!(chart.kind, ChartKind::Stacks { .. }) { 27 } else { 17 }
}

impl<'a> SheetLayout<'a> {
    fn place(&mut self, item: Item<'a>, rows: u32) {
        self.items.push((self.next_row, item));
        self.next_row += rows;
    }

    fn place_table(&mut self, table: &'a Table) {
        let start = self.next_row;
        if !table.title.is_empty() || table.currency.is_some() {
            self.place(Item::Caption(table), 1);
        }
        let heading_row = self.next_row;
        self.place(Item::Table(table), 1 + table.rows.len() as u32);
        if let Some(note) = &table.note {
            self.place(Item::Text(note, Some(Tone::Muted)), 1);
        }
        self.blocks.push(start..self.next_row);
        self.next_row += 1;
        if let Some(chart) = &table.chart {
            self.blocks.push(self.next_row..self.next_row + chart_rows(chart));
            self.place(Item::Chart(table, chart, heading_row), chart_rows(chart) + 1);
        }
    }

    /// Each table with the row of its headings.
    pub fn tables(&self) -> impl Iterator<Item = (u32, &'a Table)> {
        self.items
            .iter()
            .filter_map(|(row, item)| if let Item::Table(table) = item { Some((*row, *table)) } else { None })
    }
}

pub(super) fn sheets(document: &Document) -> Vec<SheetLayout<'_>> {
    let mut sheets: Vec<SheetLayout> = Vec::new();
    for section in document
        .sections
        .iter()
        .filter(|section| section.shown != Shown::OnPage && !section.blocks.is_empty())
    {
        let index = sheets.iter().position(|sheet| sheet.name == section.sheet).unwrap_or(sheets.len());
        match sheets.get_mut(index) {
            Some(sheet) => sheet.place(Item::Heading(&section.title), 1),
            None => {
                let title = if section.title.is_empty() { &document.kind } else { &section.title };
                sheets.push(SheetLayout {
                    name: &section.sheet,
                    title,
                    items: Vec::new(),
                    blocks: Vec::new(),
                    next_row: HEADER_ROWS,
                });
            }
        }
        for block in &section.blocks {
            match block {
                Block::Paragraph(text, tone) => sheets[index].place(Item::Text(text, *tone), 2),
                Block::Table(table) if table.shown != Shown::OnPage => sheets[index].place_table(table),
                Block::Table(_) | Block::Figures(_) | Block::Links(_) => {}
            }
        }
    }
    sheets
}

/// Where a formula stands: its sheet, its table's first row and its own row.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub sheet: &'a str,
    pub first_row: u32,
    pub row: u32,
}

#[derive(Default)]
pub(super) struct Addresses<'a> {
    /// Sheet and first row.
    tables: HashMap<&'a str, (&'a str, u32)>,
    cells: HashMap<&'a str, (&'a str, CellRef)>,
}

impl<'a> Addresses<'a> {
    pub fn of(sheets: &[SheetLayout<'a>]) -> Self {
        let mut addresses = Self::default();
        for sheet in sheets {
            for (heading_row, table) in sheet.tables() {
                addresses.tables.insert(&table.id, (sheet.name, heading_row + 1));
                for (row, cells) in (heading_row + 1..).zip(&table.rows) {
                    let named = (0..)
                        .zip(&cells.cells)
                        .filter_map(|(column, cell)| Some((cell.name.as_deref()?, column)));
                    addresses
                        .cells
                        .extend(named.map(|(name, column)| (name, (sheet.name, CellRef { row, column }))));
                }
            }
        }
        addresses
    }

    pub fn resolve(&self, formula: &str, origin: Origin) -> String {
        fill(formula, |reference| {
            let (sheet, first, last) = self.locate(reference, origin)?;
            let prefix = if sheet == origin.sheet { String::new() } else { format!("'{sheet}'!") };
            Some(if first == last { format!("{prefix}{first}") } else { format!("{prefix}{first}:{last}") })
        })
    }

    fn locate<'s>(&'s self, reference: &str, origin: Origin<'s>) -> Option<(&'s str, CellRef, CellRef)> {
        let parts: Vec<&str> = reference.split('/').collect();
        let [table, top, bottom, left, right] = parts[..] else {
            return self.cells.get(reference).map(|&(sheet, cell)| (sheet, cell, cell));
        };
        let (sheet, first_row) =
            if table.is_empty() { (origin.sheet, origin.first_row) } else { *self.tables.get(table)? };
        let row = |index: &str| index.parse::<u32>().ok().map(|index| first_row + index);
        let first = CellRef { row: row(top).unwrap_or(origin.row), column: left.parse().ok()? };
        let last = CellRef {
            row: row(bottom).map_or(origin.row, |end| end - 1),
            column: right.parse::<u16>().ok()?.checked_sub(1)?,
        };
        Some((sheet, first, last))
    }
}

fn fill(pattern: &str, value_of: impl Fn(&str) -> Option<String>) -> String {
    let parts = pattern.split('{').map(|part| match part.split_once('}') {
        Some((name, rest)) => value_of(name).unwrap_or_default() + rest,
        None => part.to_owned(),
    });
    parts.collect()
}
