//! The cells on one sheet that a figure comes from.

use super::{CellRef, Localised, Place, Position, Timing};
use crate::language::{Language, phrase};

#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    sheet: Place,
    /// The first and the last of each. A detailed sheet's cells in one column make one span.
    spans: Vec<(CellRef, CellRef)>,
    /// The cell that weighs most, and its weight.
    heaviest: Option<(CellRef, f64)>,
}

impl Cells {
    /// None yet, which names the whole sheet.
    pub fn on(sheet: &Place) -> Self {
        Self { sheet: Place { cell: None, ..sheet.clone() }, ..Self::default() }
    }

    /// A span counts as one.
    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// Takes in other cells of the same sheet.
    pub fn include(&mut self, others: &Self) {
        self.spans.extend(&others.spans);
        self.spans.sort_unstable();
        self.heaviest = self.heaviest.or(others.heaviest);
    }

    /// In the order of the sheet's rows.
    pub fn add(&mut self, position: &Position, weight: f64) {
        let cell = position.cell;
        match self.spans.iter_mut().find(|(first, _)| first.column == cell.column) {
            Some((_, last)) if matches!(position.timing, Timing::Exact(_)) => *last = cell,
            _ => self.spans.push((cell, cell)),
        }
        if self.heaviest.is_none_or(|(_, most)| weight.abs() > most) {
            self.heaviest = Some((cell, weight.abs()));
        }
    }
}

impl Localised for &Cells {
    /// Like `SEK!F5, F21`.
    fn text(&self, language: Language) -> String {
        let span = |(first, last): &(CellRef, CellRef)| {
            if first == last { first.to_string() } else { format!("{first}:{last}") }
        };
        let spans: Vec<String> = self.spans.iter().map(span).collect();
        if spans.is_empty() {
            return self.sheet.to_string();
        }
        let cells = format!("{}!{}", self.sheet, spans.join(", "));
        match self.heaviest.filter(|_| self.spans.iter().any(|(first, last)| first != last)) {
            Some((cell, _)) => {
                language.fill(phrase::gap::CellsAndHeaviest { cells: &cells, cell: &cell.to_string() })
            }
            None => cells,
        }
    }
}
