//! Turns the references in a document's formulas into cell addresses.

use std::collections::HashMap;
use std::ops::Range;

use rust_xlsxwriter::XlsxError;

use super::layout::SheetLayout;
use crate::model::CellRef;
use crate::report::document::Table;
use crate::report::document::formula::{CellReference, Formula, Name, TableName};

/// A table where it was placed.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub sheet: &'a str,
    pub heading_row: u32,
    pub table: &'a Table,
}

impl Placed<'_> {
    pub fn cell(self, row: usize, column: usize) -> CellRef {
        CellRef { row: self.heading_row + 1 + row as u32, column: column as u16 }
    }

    /// `None` unless these are cells of the table.
    fn push_address(
        self,
        rows: Range<usize>,
        columns: Range<usize>,
        from_sheet: &str,
        text: &mut String,
    ) -> Option<()> {
        let is_inside = |range: &Range<usize>, length| !range.is_empty() && range.end <= length;
        if !is_inside(&rows, self.table.rows.len()) || !is_inside(&columns, self.table.columns.len()) {
            return None;
        }
        if self.sheet != from_sheet {
            text.extend(["'", self.sheet, "'!"]);
        }
        self.cell(rows.start, columns.start).push_to(text);
        if rows.len() > 1 || columns.len() > 1 {
            text.push(':');
            self.cell(rows.end - 1, columns.end - 1).push_to(text);
        }
        Some(())
    }
}

#[derive(Default)]
pub(super) struct Addresses<'a> {
    tables: HashMap<TableName, Placed<'a>>,
    /// With the row and the column in the table.
    cells: HashMap<Name, (Placed<'a>, usize, usize)>,
}

impl<'a> Addresses<'a> {
    pub fn of(sheets: &[SheetLayout<'a>]) -> Self {
        let mut addresses = Self::default();
        for sheet in sheets {
            for (heading_row, table) in sheet.tables() {
                addresses.add(Placed { sheet: sheet.name, heading_row, table });
            }
        }
        addresses
    }

    fn add(&mut self, placed: Placed<'a>) {
        if let Some(name) = placed.table.name {
            self.tables.insert(name, placed);
        }
        for (row, cells) in placed.table.rows.iter().enumerate() {
            for (column, cell) in cells.cells.iter().enumerate() {
                if let Some(name) = cell.name {
                    self.cells.insert(name, (placed, row, column));
                }
            }
        }
    }

    /// The text of a formula that stands in `row` of the table `home`. A reference that leads nowhere is an
    /// error, so no workbook is ever written with a broken formula.
    pub fn spell(&self, formula: &Formula, home: Placed, row: usize) -> Result<String, XlsxError> {
        let push_address = |reference: &CellReference, text: &mut String| match reference {
            CellReference::Named(name) => {
                let &(placed, row, column) = self.cells.get(name)?;
                placed.push_address(row..row + 1, column..column + 1, home.sheet, text)
            }
            CellReference::Along(columns) => {
                home.push_address(row..row + 1, columns.clone(), home.sheet, text)
            }
            CellReference::Down { table, rows, column } => {
                let placed = match table {
                    Some(name) => *self.tables.get(name)?,
                    None => home,
                };
                placed.push_address(rows.clone(), *column..column + 1, home.sheet, text)
            }
        };
        let mut text = String::with_capacity(32);
        formula.spell(&mut text, &push_address).map(|()| text).map_err(|lost| {
            XlsxError::CustomError(format!(
                "a formula on the sheet {} refers to nothing: {lost:?}",
                home.sheet
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::document::amount;
    use crate::report::document::formula::{at, beside, down_in, named, sum_down};

    #[test]
    fn a_reference_has_an_address_or_is_refused() {
        let mut table = Table::new("", ["a", "b"]);
        table.row([amount(1.0), amount(2.0).named(Name::Rea)]);
        table.row([amount(3.0), amount(4.0)]);
        let mut addresses = Addresses::default();
        addresses.add(Placed { sheet: "Other", heading_row: 9, table: &table });
        let spell =
            |formula| addresses.spell(&formula, Placed { sheet: "Home", heading_row: 3, table: &table }, 1);

        assert_eq!(
            spell(sum_down(0..2, 1) * beside(0) / named(Name::Rea)).unwrap(),
            "SUM(B5:B6)*A6/'Other'!B11"
        );
        for lost in [at(2, 0), beside(2), named(Name::CapitalBuffer), down_in(TableName::Scenarios, 0..1, 0)]
        {
            assert!(spell(lost).is_err());
        }
    }
}
