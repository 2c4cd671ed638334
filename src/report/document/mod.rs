//! One description of a report, behind both its workbook and its page.

mod cell;
mod form;
pub(super) mod formula;
mod widget;

use std::ops::Range;

pub(super) use cell::*;
pub(super) use form::{Control, Form};
use formula::TableName;
pub(super) use widget::{Count, MenuItem, Widget};

use crate::language::{Language, Phrase};
use crate::model::Currency;

pub(super) struct Document {
    pub language: Language,
    /// The line above the title.
    pub kind: String,
    pub title: String,
    pub facts: Vec<(&'static str, String)>,
    pub sections: Vec<Section>,
    pub footer: String,
    pub layout: PageLayout,
}

#[derive(Clone, Copy, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum PageLayout {
    Report,
    /// Tables of many columns, on a wide screen and an upright sheet.
    Tables,
    /// One wide table, which prints in landscape.
    Wide,
    OnePage,
    Desk,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shown {
    Everywhere,
    OnPage,
    InWorkbook,
}

/// A part of the page, and a sheet of the workbook unless it shares one.
pub(super) struct Section {
    pub title: String,
    pub sheet: String,
    pub shown: Shown,
    /// The page shows only its title until it is opened, and prints it only then.
    pub is_folded: bool,
    pub blocks: Vec<Block>,
}

impl Section {
    pub fn new(title: impl Into<String>, sheet: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            sheet: sheet.into(),
            shown: Shown::Everywhere,
            is_folded: false,
            blocks: Vec::new(),
        }
    }

    pub fn titled(language: Language, title: Phrase, sheet: Phrase) -> Self {
        Self::new(language.text(title), language.text(sheet))
    }

    pub fn untitled(language: Language, sheet: Phrase) -> Self {
        Self::new("", language.text(sheet))
    }

    pub fn shown(self, shown: Shown) -> Self {
        Self { shown, ..self }
    }

    pub fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into(), None));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into(), Some(Tone::Caution)));
    }

    pub fn link(&mut self, links: impl IntoIterator<Item = (impl Into<String>, String)>) {
        self.blocks
            .push(Block::Links(links.into_iter().map(|(words, target)| (words.into(), target)).collect()));
    }

    pub fn ask(&mut self, form: Form) {
        self.blocks.push(Block::Form(form));
    }

    pub fn show(&mut self, widget: Widget) {
        self.blocks.push(Block::Widget(widget));
    }

    /// Leaves out a table with no rows.
    pub fn add(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }
}

pub(super) enum Block {
    Paragraph(String, Option<Tone>),
    Table(Table),
    /// Figures in large type, the first of them largest. The workbook has them in a table.
    Figures(Vec<Figure>),
    /// Text and target. Only the page has them.
    Links(Vec<(String, String)>),
    Form(Form),
    Widget(Widget),
}

#[derive(serde::Serialize)]
pub(super) struct Figure {
    pub label: String,
    pub value: String,
    pub notes: Vec<String>,
    pub tone: Option<Tone>,
}

pub(super) struct Table {
    /// What formulas in other tables call it.
    pub name: Option<TableName>,
    pub title: String,
    /// The currency of its amounts, which the page shows in millions and the workbook whole.
    pub currency: Option<Currency>,
    pub note: Option<String>,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    pub chart: Option<Chart>,
    pub shown: Shown,
    /// The page shows each row as a paragraph, since its cells are sentences.
    pub is_prose: bool,
    /// The page shows only its title until it is opened.
    pub is_folded: bool,
}

impl Table {
    pub fn new<S: Into<String>>(title: impl Into<String>, columns: impl IntoIterator<Item = S>) -> Self {
        Self {
            name: None,
            title: title.into(),
            currency: None,
            note: None,
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            chart: None,
            shown: Shown::Everywhere,
            is_prose: false,
            is_folded: false,
        }
    }

    pub fn headed(language: Language, columns: &[Phrase]) -> Self {
        Self::new("", columns.iter().map(|heading| language.text(*heading)))
    }

    pub fn titled(language: Language, title: Phrase, columns: &[Phrase]) -> Self {
        Self { title: language.text(title).to_owned(), ..Self::headed(language, columns) }
    }

    pub fn in_kronor(self) -> Self {
        Self { currency: Some(Currency::SEK), ..self }
    }

    pub fn named(self, name: TableName) -> Self {
        Self { name: Some(name), ..self }
    }

    pub fn noting(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    pub fn shown(self, shown: Shown) -> Self {
        Self { shown, ..self }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) -> &mut Row {
        let index = self.rows.len();
        self.rows.push(Row {
            cells: cells.into_iter().collect(),
            emphasis: Emphasis::Plain,
            is_on_page: true,
        });
        &mut self.rows[index]
    }

    pub fn total(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.row(cells).emphasis = Emphasis::Total;
    }

    pub fn only_repeats_its_chart(&self) -> bool {
        self.chart.as_ref().is_some_and(|chart| {
            let is_drawn = |column| chart.series.iter().any(|series| series.column == column);
            match chart.kind {
                ChartKind::Bars | ChartKind::Waterfall => {
                    chart.rows.len() == self.rows.len() && (1..self.columns.len()).all(is_drawn)
                }
                ChartKind::Lines => true,
                ChartKind::Stacks { .. } => self.rows.iter().all(|row| !row.is_on_page),
            }
        })
    }

    /// For a table with no formulas or chart, since those count its columns.
    pub fn without_empty_columns(mut self) -> Self {
        let has_value = |cell: &Cell| !matches!(cell.value, Value::Empty);
        for column in (0..self.columns.len()).rev() {
            if !self.rows.iter().any(|row| row.cells.get(column).is_some_and(has_value)) {
                self.columns.remove(column);
                self.rows
                    .iter_mut()
                    .filter(|row| column < row.cells.len())
                    .for_each(|row| _ = row.cells.remove(column));
            }
        }
        self
    }

    /// As the page shows it, with the headings first.
    pub fn as_text(&self, language: Language) -> Vec<Vec<String>> {
        let shown = |row: &Row| row.cells.iter().map(|cell| cell.shown(language)).collect();
        [self.columns.clone()].into_iter().chain(self.rows.iter().map(shown)).collect()
    }

    /// Whether a column holds figures, and so is set flush right.
    pub fn is_numeric(&self, column: usize) -> bool {
        let is_figure = |cell: &Cell| matches!(cell.value, Value::Number(..) | Value::Missing(_));
        column > 0 && self.rows.iter().any(|row| row.cells.get(column).is_some_and(is_figure))
    }
}

pub(super) struct Row {
    pub cells: Vec<Cell>,
    pub emphasis: Emphasis,
    /// Long tables are cut short on the page.
    pub is_on_page: bool,
}

impl Row {
    pub fn mark_if(&mut self, is_marked: bool) {
        if is_marked {
            self.emphasis = Emphasis::Marked;
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Emphasis {
    Plain,
    Total,
    /// The row that decides, such as the worst scenario.
    Marked,
    /// A part of the row above.
    Detail,
    /// Heads the rows below.
    Heading,
}

/// Drawn from rows of its table, with the first column as their labels.
pub(super) struct Chart {
    pub kind: ChartKind,
    pub rows: Range<usize>,
    pub series: Vec<Series>,
}

#[derive(Clone, Copy)]
pub(super) struct Series {
    pub column: usize,
    pub colour: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChartKind {
    Bars,
    /// A row that is a total stands on zero, and each other one goes on from where the last ended. Only a page draws it so.
    Waterfall,
    Lines,
    /// With the figure of one column as its label, and one more column drawn beside the stack.
    Stacks {
        label: usize,
        beside: usize,
    },
}

/// Told apart by lightness as well as hue.
pub(super) const PALETTE: [u32; 9] =
    [0x12395b, 0x5b93c0, 0xd9822b, 0xf0c36d, 0x7a4e8f, 0xbfa3d0, 0x1f7a68, 0x94cdb9, 0xb23a3a];

impl Chart {
    pub fn bars(rows: Range<usize>, column: usize) -> Option<Self> {
        Some(Self { kind: ChartKind::Bars, rows, series: vec![Series { column, colour: PALETTE[1] }] })
    }

    pub fn waterfall(rows: Range<usize>, column: usize) -> Option<Self> {
        Some(Self { kind: ChartKind::Waterfall, ..Self::bars(rows, column)? })
    }

    pub fn lines(rows: Range<usize>, columns: Range<usize>) -> Option<Self> {
        let series = columns.zip(PALETTE).map(|(column, colour)| Series { column, colour }).collect();
        Some(Self { kind: ChartKind::Lines, rows, series })
    }
}
