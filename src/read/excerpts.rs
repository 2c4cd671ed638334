//! The cells around those that findings name.

use super::file;
use super::grid::Workbook;
use crate::language::shortened;
use crate::model::{CellRef, Excerpt, Finding, Labels, Place};

/// How many rows and columns are shown on each side.
const REACH: u16 = 2;
const LONGEST_TEXT: usize = 60;

/// One for each finding, or `None` where it names no cell or the file cannot be opened.
pub(crate) fn excerpts(bytes: &[u8], labels: &Labels, findings: &[Finding]) -> Vec<Option<Excerpt>> {
    let workbook = file::open(bytes, labels).ok();
    findings.iter().map(|finding| around(workbook.as_ref()?, finding.place())).collect()
}

fn around(workbook: &Workbook, place: &Place) -> Option<Excerpt> {
    let sheet = workbook.sheets.iter().find(|sheet| Some(&sheet.name) == place.sheet.as_ref())?;
    let at = place.cell?;
    // The first column is always there, since it has the rows' labels.
    let near = at.column.saturating_sub(REACH).max(1)..=at.column.saturating_add(REACH);
    let columns: Vec<u16> = [0].into_iter().chain(near).collect();
    let text = |row, column| {
        sheet
            .shown_at(CellRef { row, column })
            .map(|cell| shortened(&cell.shown(), LONGEST_TEXT))
            .unwrap_or_default()
    };
    let rows = at.row.saturating_sub(REACH.into())..=at.row.saturating_add(REACH.into());
    let rows = rows.map(|row| (row, columns.iter().map(|column| text(row, *column)).collect())).collect();
    Some(Excerpt { at, columns, rows })
}
