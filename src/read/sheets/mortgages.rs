//! Swedish mortgages by IRB grade.

use crate::model::{Column, MortgageGrade, layout};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<MortgageGrade> {
    let mut grades = Vec::new();
    read_rows(reader, sheet, &layout::MORTGAGES, |record| {
        if !record.holds_any(layout::MORTGAGES.columns) {
            return;
        }
        let values =
            [Column::Exposure, Column::Pd, Column::Lgd].map(|column| record.required(column, Record::number));
        if let [Some(exposure), Some(pd), Some(lgd)] = values {
            grades.push(MortgageGrade { exposure, pd, lgd, place: record.place(Column::Exposure) });
        }
    });
    grades
}
