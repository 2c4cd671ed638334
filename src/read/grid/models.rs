//! Makes a sheet's repeated rows agree with the rows that they repeat.

use std::collections::BTreeSet;

use super::sheet::{Merge, PackedCell, Sheet, ValueKind};
use super::{Repeats, Row};
use crate::language::phrase;
use crate::model::{Finding, Message, message};

/// Gives the sheet its repeats, once the models have their looks.
pub(super) fn attach(sheet: &mut Sheet, repeats: Repeats) -> Result<(), Finding> {
    for run in &repeats.runs {
        let model = sheet.cells_of(run.model);
        let is_stored_as_number =
            |cell: &PackedCell| matches!(cell.kind, ValueKind::Number | ValueKind::Serial | ValueKind::Date);
        if model.len() != run.width || !model.iter().all(is_stored_as_number) {
            return Err(message::FileDamaged { cause: phrase::damage::CELL_TWICE }.at(&sheet.place()));
        }
    }
    let hidden = repeats.runs.iter().filter(|run| sheet.hidden.has_row(run.model));
    let hidden: Vec<u32> = hidden.flat_map(|run| run.rows.clone()).collect();
    sheet.hidden.rows.extend(hidden);
    sheet.hidden.rows.sort_unstable();
    sheet.repeats = repeats;
    // So far only a duration has this kind, and it is no day.
    change_payloads(sheet, |cell| cell.kind == ValueKind::Date, |_| 0);
    Ok(())
}

/// Changes the repeats of those of the models' cells that are `wanted`.
pub(super) fn change_payloads(
    sheet: &mut Sheet,
    is_wanted: impl Fn(&PackedCell) -> bool,
    change: impl Fn(u64) -> u64,
) {
    let mut payloads = std::mem::take(&mut sheet.repeats.payloads);
    for run in &sheet.repeats.runs {
        for (position, _) in sheet.cells_of(run.model).iter().enumerate().filter(|(_, cell)| is_wanted(cell))
        {
            for row in payloads[run.payloads_of(run.rows.clone())].chunks_mut(run.width) {
                row[position] = change(row[position]);
            }
        }
    }
    sheet.repeats.payloads = payloads;
}

/// Whether a merge, a footnote mark or a stray cell may make a repeat differ from its model in more than its numbers.
pub(super) fn must_unfold(sheet: &Sheet, merges: &[Merge]) -> bool {
    let repeats = &sheet.repeats;
    let models: BTreeSet<u32> = repeats.runs.iter().map(|run| run.model).collect();
    let is_reached = |first: u32, last: u32| {
        repeats.has_any_of(first, last) || models.range(first..=last).next().is_some()
    };
    let is_in_doubt = |cell: &PackedCell| {
        repeats.has_any_of(cell.row, cell.row)
            || sheet.looks[usize::from(cell.look)].is_superscript && models.contains(&cell.row)
    };
    !models.is_empty()
        && (merges.iter().any(|merge| is_reached(merge.first.row, merge.last.row))
            || sheet.cells.iter().any(is_in_doubt))
}

/// Gives each repeat cells of its own.
pub(super) fn unfold(sheet: &mut Sheet) {
    sheet.cells = sheet.rows().flat_map(Row::stored).collect();
    sheet.repeats = Repeats::default();
}
