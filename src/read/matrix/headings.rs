//! Checks that a table's buckets run from zero with no gap or overlap.

use std::collections::BTreeSet;

use super::Region;
use crate::model::{Bucket, CellRef, Message, message};
use crate::read::cells::Reader;
use crate::read::grid::Cell;
use crate::read::surroundings::is_index_column;
use crate::read::text::total;

/// Returns the buckets with their headings, and the column of totals.
///
/// One broken heading is one finding: the buckets after it are not blamed for the gap that it leaves.
pub(super) fn check<'a, K>(
    region: &Region<'a, K>,
    reader: &mut Reader,
) -> (Vec<(Bucket, Cell<'a>)>, Option<u16>) {
    let labels = reader.labels;
    let sheet = region.sheet;
    let filled: BTreeSet<u16> = region.amounts(labels).map(|cell| cell.at.column).collect();
    let mut columns = filled.clone();
    columns.extend(region.headings.iter().map(|heading| heading.cell.at.column));
    let heading_row = region.headings.first().map_or(region.corner, |heading| heading.cell).at.row;

    let mut buckets: Vec<(Bucket, Cell)> = Vec::new();
    let mut total_column = None;
    let mut suspect = None;
    let mut is_order_reported = false;
    let mut is_after_error = false;
    for column in columns {
        let heading = region.headings.iter().find(|heading| heading.cell.at.column == column);
        let Some((bucket, heading)) = heading.and_then(|heading| Some((heading.bucket?, heading.cell)))
        else {
            // A heading over two rows may have its words in the upper one.
            let above = || {
                sheet
                    .row(heading_row.checked_sub(1)?)?
                    .cell(column)
                    .filter(|cell| cell.text().is_some_and(|text| total::is_never_added(text, labels)))
            };
            let text = heading.map(|heading| heading.cell).or_else(above).map(|cell| cell.shown());
            let cells = region.rows.iter().flatten().copied().filter(|cell| cell.at.column == column);
            // Without a heading, it could be the first bucket's.
            let may_be_index = text.is_some()
                || region.buckets().next().is_some_and(|(first, bucket)| column < first && bucket.is_first());
            let is_index = may_be_index && is_index_column(labels, text.as_deref(), cells);
            let text = text.unwrap_or_default();
            let not_a_bucket = message::NotABucket { value: text.as_str() }
                .at(&sheet.at(CellRef { row: heading_row, column }));
            if total::is_total(&text, labels) {
                total_column = Some(column);
            } else if is_index || total::is_never_added(&text, labels) {
                continue;
            } else if filled.contains(&column) {
                reader.report(not_a_bucket);
                is_after_error = true;
            } else {
                suspect = Some(not_a_bucket);
            }
            continue;
        };
        let previous = buckets.last();
        let fits = previous.map_or(bucket.is_first(), |(previous, _)| bucket.follows(*previous));
        if !fits && !is_after_error && !is_order_reported {
            reader.report(match (suspect.take(), previous) {
                (Some(finding), _) => finding,
                (None, None) => message::FirstBucket { value: heading.shown() }.at(&sheet.at(heading.at)),
                (None, Some((_, before))) => {
                    message::BucketOrder { value: heading.shown(), previous: before.shown() }
                        .at(&sheet.at(heading.at))
                }
            });
            is_order_reported = true;
        }
        suspect = None;
        is_after_error = false;
        buckets.push((bucket, heading));
    }
    (buckets, total_column)
}
