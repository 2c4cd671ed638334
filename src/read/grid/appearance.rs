//! What a file says about how a sheet looks, beyond the values that calamine passes on.

use std::ops::RangeInclusive;

use super::sheet::{Merge, PackedCell, Sheet, ValueKind};
use super::{Look, Repeats};
use crate::model::{CellRef, Finding};
use crate::read::limits::Limit;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈ";

/// Each format's reader fills one in for each sheet. Rows and columns count from zero.
#[derive(Debug, Default)]
pub(in crate::read) struct Appearance {
    pub(super) merges: Vec<Merge>,
    hidden_rows: Vec<u32>,
    hidden_columns: Vec<RangeInclusive<u16>>,
    looks: Vec<(CellRef, Look)>,
    texts: Vec<(CellRef, String)>,
    text_size: u64,
    /// The formulas that have no result, unless calamine finds one.
    pub formulas_in_doubt: Vec<CellRef>,
    /// The rows that calamine was spared.
    pub repeats: Repeats,
}

fn cell_ref(row: u64, column: u64) -> CellRef {
    CellRef {
        row: row.min(Limit::Rows.most() - 1) as u32,
        column: column.min(Limit::Columns.most() - 1) as u16,
    }
}

impl Appearance {
    pub fn merge(&mut self, (top, left): (u64, u64), (bottom, right): (u64, u64)) -> Result<(), Finding> {
        if top <= bottom && left <= right {
            self.merges.push(Merge { first: cell_ref(top, left), last: cell_ref(bottom, right) });
        }
        Limit::Merges.check(self.merges.len() as u64)
    }

    pub fn hide_rows(&mut self, rows: RangeInclusive<u64>) {
        let room = (Limit::Rows.most() as usize).saturating_sub(self.hidden_rows.len());
        self.hidden_rows
            .extend(rows.take_while(|row| *row < Limit::Rows.most()).take(room).map(|row| row as u32));
    }

    pub fn hide_columns(&mut self, columns: RangeInclusive<u64>) {
        if (self.hidden_columns.len() as u64) < Limit::Columns.most() {
            self.hidden_columns
                .push(cell_ref(0, *columns.start()).column..=cell_ref(0, *columns.end()).column);
        }
    }

    /// Takes in a filled cell's look, and its text if that has parts in other fonts.
    pub fn add_cell(
        &mut self,
        row: u64,
        column: u64,
        mut look: Look,
        text: Option<&RichText>,
    ) -> Result<(), Finding> {
        if let Some(text) = text {
            look.is_struck |= text.is_struck;
            if text.has_superscript {
                look.is_superscript = false;
                self.text_size += text.on_the_line.len() as u64;
                Limit::TextSize.check(self.text_size)?;
                self.texts.push((cell_ref(row, column), text.on_the_line.clone()));
            }
        }
        if look != Look::default() {
            self.looks.push((cell_ref(row, column), look));
        }
        Limit::Cells.check(self.looks.len().max(self.texts.len()) as u64)
    }

    pub fn doubt_formula(&mut self, row: u64, column: u64) {
        self.formulas_in_doubt.push(cell_ref(row, column));
    }

    /// Gives the sheet's cells, which must be in order, their looks.
    pub(super) fn dress(&mut self, sheet: &mut Sheet) -> Result<(), Finding> {
        sheet.hidden.rows = std::mem::take(&mut self.hidden_rows);
        sheet.hidden.rows.sort_unstable();
        sheet.hidden.columns = std::mem::take(&mut self.hidden_columns);
        for (at, look) in std::mem::take(&mut self.looks) {
            let Some(position) = sheet.find(at) else { continue };
            sheet.cells[position].look = sheet.index_of_look(look).ok_or_else(|| Limit::Looks.exceeded())?;
        }
        Ok(())
    }

    pub(super) fn remove_footnote_marks(&self, sheet: &mut Sheet) {
        let is_mark = |cell: &&PackedCell| {
            sheet.looks[usize::from(cell.look)].is_superscript
                && sheet.unpack(cell).shown().chars().count() <= 2
        };
        let mut marks: Vec<CellRef> = sheet.cells.iter().filter(is_mark).map(PackedCell::at).collect();
        for (at, text) in &self.texts {
            let Some(position) =
                sheet.find(*at).filter(|position| sheet.cells[*position].kind == ValueKind::Text)
            else {
                continue;
            };
            match as_stored(text) {
                "" => marks.push(*at),
                text => sheet.cells[position].payload = sheet.store_text(text),
            }
        }
        // A cell that holds only a footnote mark holds nothing.
        if !marks.is_empty() {
            marks.sort_unstable();
            sheet.cells.retain(|cell| marks.binary_search(&cell.at()).is_err());
        }
    }
}

/// A text without the space around it, and without a footnote mark that is typed as `¹`. `10⁶` keeps its power.
pub(super) fn as_stored(text: &str) -> &str {
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let text = text.trim_matches(is_space);
    let unmarked = text.trim_end_matches(|c: char| !c.is_ascii() && SUPERSCRIPTS.contains(c));
    let is_power_of_ten = unmarked
        .strip_suffix("10")
        .is_some_and(|before| before.is_empty() || before.trim_end().ends_with(['x', '×', '·', '*']));
    if is_power_of_ten { text } else { unmarked.trim_end_matches(is_space) }
}

/// A text whose parts have fonts of their own.
#[derive(Clone, Debug, Default)]
pub(in crate::read) struct RichText {
    on_the_line: String,
    has_superscript: bool,
    is_struck: bool,
}

impl RichText {
    pub fn push(&mut self, part: &str, font: Look) {
        if font.is_superscript {
            self.has_superscript = true;
        } else {
            self.on_the_line.push_str(part);
        }
        self.is_struck |= font.is_struck && !part.trim().is_empty();
    }

    /// Whether its fonts change what it says.
    pub fn matters(&self) -> bool {
        self.has_superscript || self.is_struck
    }
}
