//! Places a document's blocks on sheets.

use std::ops::Range;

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
                Block::Table(_) | Block::Figures(_) | Block::Links(_) | Block::Form(_) | Block::Widget(_) => {
                }
            }
        }
    }
    sheets
}
