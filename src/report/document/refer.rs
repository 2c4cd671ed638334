//! References in formulas, by row and column within a table. The workbook turns them into addresses.

use std::ops::Range;

/// Stands for the formula's own table.
pub const OWN: &str = "";

/// A cell in the formula's own row.
pub fn beside(column: usize) -> String {
    along(column..column + 1)
}

/// Cells in the formula's own row.
pub fn along(columns: Range<usize>) -> String {
    format!("{{///{}/{}}}", columns.start, columns.end)
}

pub fn at(table: &str, row: usize, column: usize) -> String {
    down(table, row..row + 1, column)
}

pub fn down(table: &str, rows: Range<usize>, column: usize) -> String {
    format!("{{{table}/{}/{}/{column}/{}}}", rows.start, rows.end, column + 1)
}

/// The sum of a column's rows in the formula's own table.
pub fn sum_of(rows: Range<usize>, column: usize) -> String {
    format!("SUM({})", down(OWN, rows, column))
}
