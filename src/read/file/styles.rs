//! A workbook's cell styles, reduced to what changes the meaning of a cell.

use std::collections::HashMap;

use super::number_format;
use crate::model::Labels;
use crate::read::grid::{Look, NumberFormat, RichText};

/// Excel's own numbers for `0%` and `0.00%`, which a file does not spell out.
const BUILT_IN_PERCENT: [(u64, &str); 2] = [(9, "0%"), (10, "0.00%")];

/// Fonts and styles are numbered in the order that they are added.
pub(super) struct Styles<'a> {
    labels: &'a Labels,
    formats: HashMap<u64, NumberFormat>,
    pub fonts: Vec<Look>,
    cells: Vec<Look>,
}

impl<'a> Styles<'a> {
    pub fn new(labels: &'a Labels) -> Self {
        let formats = BUILT_IN_PERCENT.map(|(id, code)| (id, number_format::parse(code, labels)));
        Self { labels, formats: formats.into(), fonts: Vec::new(), cells: Vec::new() }
    }

    pub fn add_format(&mut self, id: u64, code: &str) {
        self.formats.insert(id, number_format::parse(code, self.labels));
    }

    pub fn add_font(&mut self, is_struck: bool, is_superscript: bool) {
        self.fonts.push(Look { is_struck, is_superscript, ..Look::default() });
    }

    pub fn add_cell_style(&mut self, format: u64, font: u64) {
        let format = self.formats.get(&format).copied().unwrap_or_default();
        self.cells.push(Look { format, ..self.font(font) });
    }

    /// For the cell style that was added last.
    pub fn indent(&mut self, steps: u64) {
        if let Some(look) = self.cells.last_mut() {
            *look = look.indented(steps);
        }
    }

    pub fn font(&self, index: u64) -> Look {
        self.fonts.get(index as usize).copied().unwrap_or_default()
    }

    pub fn cell(&self, index: u64) -> Look {
        self.cells.get(index as usize).copied().unwrap_or_default()
    }

    /// A text of the binary formats, in UTF-16, with the position and font of each change. `None` if it is plain.
    pub fn rich_text(&self, text: &[u16], changes: &[(usize, u64)]) -> Option<RichText> {
        let mut rich = RichText::default();
        let mut start = 0;
        let mut font = Look::default();
        for &(position, next_font) in changes.iter().chain(&[(text.len(), 0)]) {
            let end = position.clamp(start, text.len());
            if end > start {
                rich.push(&String::from_utf16_lossy(&text[start..end]), font);
            }
            start = end;
            font = self.font(next_font);
        }
        rich.matters().then_some(rich)
    }
}
