//! Makes a sheet's cells agree with what its merges show.

use super::sheet::{Merge, PackedCell, Sheet};
use super::{Look, Value};
use crate::model::{CellRef, Finding};
use crate::read::limits::Limit;

/// Takes away the cells that a merge hides, and repeats a merged cell on each later row that holds anything else.
pub(super) fn apply(sheet: &mut Sheet, mut merges: Vec<Merge>) -> Result<(), Finding> {
    if merges.is_empty() {
        return Ok(());
    }
    merges.sort_by_key(|merge| merge.first);
    let mut is_covered = vec![false; sheet.cells.len()];
    let mut copies: Vec<PackedCell> = Vec::new();
    let mut work = 0;
    for &Merge { first, last } in &merges {
        let shown = sheet.find(first).map(|position| sheet.cells[position]);
        let mut row_start = sheet.position_of(CellRef { column: 0, ..first });
        while let Some(row) = sheet.cells.get(row_start).map(|cell| cell.row).filter(|row| *row <= last.row) {
            let row_end = sheet.position_of(CellRef { row: row + 1, column: 0 });
            let inside = sheet.position_of(CellRef { row, ..first })
                ..sheet.position_of(CellRef { row, column: last.column + 1 });
            work += 1 + inside.len() as u64;
            Limit::Cells.check(work)?;
            if let Some(shown) = shown
                && row > first.row
                && inside.len() < row_end - row_start
            {
                copies.push(PackedCell { row, ..shown });
            }
            for position in inside {
                let cell = sheet.cells[position];
                if cell.at() != first && !is_covered[position] {
                    is_covered[position] = true;
                    note_covered(sheet, &cell, shown.as_ref(), first);
                }
            }
            row_start = row_end;
        }
    }
    for copy in &mut copies {
        let look = Look { is_merged_copy: true, ..sheet.looks[usize::from(copy.look)] };
        copy.look = sheet.index_of_look(look).ok_or_else(|| Limit::Looks.exceeded())?;
    }
    let mut is_covered = is_covered.into_iter();
    sheet.cells.retain(|_| is_covered.next() == Some(false));
    if !copies.is_empty() {
        sheet.cells.append(&mut copies);
        sheet.cells.sort_by_key(PackedCell::at);
        // Merges that overlap would give one place two cells.
        sheet.cells.dedup_by_key(|cell| cell.at());
    }
    sheet.merges = merges;
    Ok(())
}

/// A zero, or the same words as are shown, hides nothing.
fn note_covered(sheet: &mut Sheet, covered: &PackedCell, shown: Option<&PackedCell>, shown_at: CellRef) {
    const MOST_TOLD: usize = 1000;
    let cell = sheet.unpack(covered);
    let is_same = shown.is_some_and(|shown| sheet.unpack(shown).value == cell.value);
    let hides_nothing = match cell.value {
        Value::Number(number) => number == 0.0,
        Value::Text(text) => is_same && text.contains(char::is_alphabetic),
        _ => is_same,
    };
    if !hides_nothing && sheet.covered.len() < MOST_TOLD {
        sheet.covered.push((cell.at, cell.shown(), shown_at));
    }
}
