//! How wide each column of a sheet must be, in characters.

use super::layout::SheetLayout;
use crate::report::document::{Cell, Style, Value};

const COLUMN_WIDTHS: std::ops::RangeInclusive<f64> = 9.0..=70.0;

fn width_of(cell: &Cell) -> usize {
    let digits = |number: f64| ((number.abs() as u64).max(1).ilog10() as usize + 1) * 4 / 3 + 1;
    match &cell.value {
        Value::Empty => 0,
        Value::Text(text) | Value::Status(text, _) | Value::Link(text, _) => text.chars().count(),
        Value::Missing(words) => words.chars().count(),
        // Room for a digit more, since a changed flow changes the figure.
        Value::Number(number, Style::Amount | Style::AmountAsSet) => digits(*number) + 1,
        Value::Number(number, Style::Percent(decimals)) => digits(number * 100.0) + decimals + 2,
        Value::Number(number, Style::Decimal(decimals)) => digits(*number) + decimals + 1,
    }
}

pub(super) fn column_widths(layout: &SheetLayout) -> Vec<f64> {
    let mut widths = vec![0; layout.tables().map(|(_, table)| table.columns.len()).max().unwrap_or(0)];
    for (_, table) in layout.tables() {
        for (width, heading) in widths.iter_mut().zip(&table.columns) {
            let longest_word = heading.split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
            let length = heading.chars().count();
            *width = (*width).max(longest_word + 1).max(length.min(14)).max(length / 2);
        }
        for row in &table.rows {
            for (width, cell) in widths[..table.columns.len()].iter_mut().zip(&row.cells) {
                *width = (*width).max(width_of(cell));
            }
        }
    }
    widths
        .into_iter()
        .map(|width| (width as f64 + 2.0).clamp(*COLUMN_WIDTHS.start(), *COLUMN_WIDTHS.end()))
        .collect()
}
