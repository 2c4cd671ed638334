//! Looks for the marks of a slip in the bucket sheets' rows, against the previous reporting date.
//!
//! Real banks' rows change much in a year, so a change as such is no warning. It must look like a slip that can be
//! named, and it must matter to the add-on.

mod counterpart;
mod coupons;
mod rows;
mod shape;
mod undoing;

use super::doubts::Doubt;
use super::pair::Pair;
use rows::ComparedRows;

pub(super) fn doubts(pair: &Pair) -> Vec<Doubt> {
    let rows = ComparedRows::of(pair);
    // Each of these explains all the rows that it touches.
    if let Some(doubt) = undoing::swapped_sheets(&rows) {
        return vec![doubt];
    }
    let (mut doubts, mut explained) = (Vec::new(), Vec::new());
    for (keys, doubt) in undoing::moved_rows(&rows) {
        explained.extend(keys);
        doubts.push(doubt);
    }
    for row in &rows.all {
        if !explained.contains(&row.key)
            && let Some(doubt) = undoing::in_row(&rows, row)
        {
            explained.push(row.key);
            doubts.push(doubt);
        }
    }
    doubts.extend(counterpart::lacking(&rows, &explained));
    doubts
}
