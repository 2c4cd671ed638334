//! Tables with buckets as columns: the two of a bucket sheet, and those of the basis survey.

use std::ops::Range;

use super::cells::{Reader, Sum};
use super::grid::{Cell, Row, Sheet};
use super::text::{bucket, number};
use crate::model::layout::ValueKind;
use crate::model::{Bucket, CellRef, Code, Item, Labels, Side};

/// A table as it lies on the sheet, before anything in it is judged.
pub(super) struct Region<'a, K> {
    /// What the corner says the table is. `None` for bucket headings beside a corner that is not known.
    pub kind: Option<K>,
    pub corner: Cell<'a>,
    columns: Range<u16>,
    headings: Vec<Cell<'a>>,
    rows: Vec<Vec<Cell<'a>>>,
}

fn is_bucket(cell: &Cell) -> bool {
    cell.text().and_then(bucket::parse).is_some()
}

/// Bucket headings, as opposed to amounts or a remark.
fn is_heading_row(cells: &[Cell]) -> bool {
    cells.iter().filter(|cell| is_bucket(cell)).count() >= 2
}

/// Splits a sheet at each corner label that `kind_of` knows. Tables may lie below or beside each other.
pub(super) fn regions<'a, K: Copy>(
    labels: &Labels,
    sheet: &'a Sheet,
    kind_of: impl Fn(&str) -> Option<K>,
) -> Vec<Region<'a, K>> {
    let (mut regions, mut open): (Vec<Region<K>>, usize) = (Vec::new(), 0);
    for row in sheet.rows() {
        let started = starting_in(row, &kind_of);
        if !started.is_empty() {
            open = regions.len();
            regions.extend(started);
            continue;
        }
        let cells: Vec<Cell> = row.cells().collect();
        let is_section = |cell: &Cell| cell.text().is_some_and(|text| labels.find::<Side>(text).is_some());
        let awaits_headings = regions[open..].iter().any(|region| region.headings.is_empty());
        let repeats_headings =
            || cells.iter().any(is_section) && regions[open..].iter().all(|r| r.has_buckets_of(&cells));
        if !is_heading_row(&cells) {
            regions[open..].iter_mut().for_each(|region| region.add_row(&cells));
        } else if awaits_headings || (!regions.is_empty() && repeats_headings()) {
            // The title stood above its headings, or each section repeats them.
            let (sections, headings): (Vec<Cell>, Vec<Cell>) =
                cells.iter().partition(|cell| is_section(cell));
            for region in &mut regions[open..] {
                region.headings = region.inside(&headings);
                region.add_row(&sections);
            }
        } else {
            open = regions.len();
            regions.push(Region {
                kind: None,
                corner: cells[0],
                columns: 0..u16::MAX,
                headings: cells,
                rows: Vec::new(),
            });
        }
    }
    regions
}

fn starting_in<'a, K: Copy>(row: Row<'a>, kind_of: impl Fn(&str) -> Option<K>) -> Vec<Region<'a, K>> {
    // A row of amounts stays one, even if it has a currency code or a table's name to the side.
    let has_amounts = row.cells().any(|cell| cell.is_figure()) && !row.cells().any(|cell| is_bucket(&cell));
    let candidates = row.cells().take(if has_amounts { 1 } else { usize::MAX });
    let corners: Vec<(Cell, K)> =
        candidates.filter_map(|cell| Some((cell, kind_of(cell.text()?)?))).collect();
    let region = |(index, &(corner, kind)): (usize, &(Cell<'a>, K))| {
        let start = if index == 0 { 0 } else { corner.at.column };
        let end = corners.get(index + 1).map_or(u16::MAX, |(next, _)| next.at.column);
        let mut headings: Vec<Cell> =
            row.cells().filter(|c| (corner.at.column + 1..end).contains(&c.at.column)).collect();
        // A title may have a word or a date beside it, and its headings below.
        if !has_amounts && !headings.iter().any(is_bucket) && headings.len() < 3 {
            headings.clear();
        }
        Region { kind: Some(kind), corner, columns: start..end, headings, rows: Vec::new() }
    };
    corners.iter().enumerate().map(region).collect()
}

/// A row of a table whose headings have been checked.
pub(super) struct MatrixRow<'a> {
    pub label: Option<Cell<'a>>,
    /// The cells under a bucket heading.
    pub cells: Vec<(Bucket, Cell<'a>)>,
    pub total: Option<Cell<'a>>,
}

impl<'a> MatrixRow<'a> {
    pub fn first_amount(&self) -> Option<Cell<'a>> {
        self.cells.iter().map(|(_, cell)| *cell).find(Cell::looks_like_amount)
    }

    /// The amounts other than zero, in whole units and with the sign as typed.
    pub fn amounts(&self, reader: &mut Reader, sheet: &Sheet) -> Vec<(Bucket, CellRef, f64)> {
        let read = |&(bucket, cell): &(Bucket, Cell)| {
            Some((bucket, cell.at, reader.number(sheet, cell, &ValueKind::SignedAmount).given()?))
        };
        let mut amounts: Vec<_> = self.cells.iter().filter_map(read).collect();
        if let Some(total) = self.total.filter(|_| !reader.findings.has_errors_on(&sheet.place())) {
            reader.check_total(sheet, total, &[Sum::of(amounts.iter().map(|(_, _, amount)| *amount))]);
        }
        amounts.retain(|(_, _, amount)| *amount != 0.0);
        amounts
    }
}

pub(super) struct Matrix<'a> {
    pub buckets: Vec<(Bucket, Cell<'a>)>,
    pub rows: Vec<MatrixRow<'a>>,
}

impl<'a, K> Region<'a, K> {
    pub fn row(&self) -> u32 {
        self.corner.at.row
    }

    fn inside(&self, cells: &[Cell<'a>]) -> Vec<Cell<'a>> {
        cells.iter().copied().filter(|cell| self.columns.contains(&cell.at.column)).collect()
    }

    fn add_row(&mut self, cells: &[Cell<'a>]) {
        let cells = self.inside(cells);
        if !cells.is_empty() {
            self.rows.push(cells);
        }
    }

    fn has_buckets_of(&self, cells: &[Cell<'a>]) -> bool {
        let buckets = |cells: &[Cell]| -> Vec<_> {
            cells.iter().filter_map(|cell| Some((cell.at.column, bucket::parse(cell.text()?)?))).collect()
        };
        buckets(&self.headings) == buckets(&self.inside(cells))
    }

    /// Each row's label, and the cells to the right of it.
    fn labelled_rows(&self, labels: &Labels) -> impl Iterator<Item = (Option<Cell<'a>>, &[Cell<'a>])> {
        let first_bucket = self.headings.iter().find(|cell| is_bucket(cell));
        let labels_end = first_bucket.map_or(self.corner.at.column + 1, |cell| cell.at.column);
        self.rows.iter().map(move |cells| {
            let texts = cells.iter().enumerate().take_while(|(_, cell)| cell.at.column < labels_end);
            let words = texts.filter_map(|(index, cell)| Some((index, cell.text()?)));
            let words =
                words.filter(|(_, text)| text.contains(char::is_alphabetic) && number::parse(text).is_none());
            // A row may have a code or a remark beside its label.
            let rank = |text: &str| {
                (labels.find::<Item>(text).is_some(), labels.find::<Side>(text).is_some(), text.len())
            };
            match words.max_by_key(|(_, text)| rank(text)) {
                Some((index, _)) => (Some(cells[index]), &cells[index + 1..]),
                None => {
                    (None, &cells[cells.partition_point(|cell| cell.at.column <= self.corner.at.column)..])
                }
            }
        })
    }

    /// The cells that would be positions: those outside total rows, of-which rows and remarks.
    fn entries(&self, labels: &Labels) -> impl Iterator<Item = &Cell<'a>> {
        let is_never_added =
            move |text: &str| labels.find::<Item>(text).is_none() && labels.is_never_added(text);
        let rows = self
            .labelled_rows(labels)
            .filter(move |(label, _)| !label.and_then(|cell| cell.text()).is_some_and(is_never_added));
        rows.flat_map(|(_, cells)| cells)
    }

    pub fn first_amount(&self, labels: &Labels) -> Option<Cell<'a>> {
        let is_total = |cell: &&Cell| cell.text().is_some_and(|text| labels.is_total(text));
        let total_columns: Vec<u16> =
            self.headings.iter().filter(is_total).map(|cell| cell.at.column).collect();
        self.entries(labels)
            .copied()
            .find(|cell| cell.looks_like_amount() && !total_columns.contains(&cell.at.column))
    }

    /// Checks the headings and sorts each row's cells under them. `None` if the table is not filled in.
    pub fn read(&self, reader: &mut Reader, sheet: &Sheet) -> Option<Matrix<'a>> {
        if let Some(figure) = self
            .headings
            .iter()
            .find(|cell| cell.is_figure())
            .filter(|_| !self.headings.iter().any(is_bucket))
        {
            reader.report(Reader::quoting(Code::NotABucket, sheet, *figure));
            return None;
        }
        let labels = reader.labels;
        let is_item = |cell: Cell| cell.text().is_some_and(|text| labels.find::<Item>(text).is_some());
        let has_words_for_amounts = self.labelled_rows(labels).any(|(label, cells)| {
            let is_under_bucket = |cell: &Cell| self.heading_over(cell).is_some_and(is_bucket);
            label.is_some_and(is_item) && cells.iter().any(|cell| is_under_bucket(cell) && !cell.is_nothing())
        });
        if self.first_amount(labels).is_none() && !has_words_for_amounts {
            return None;
        }
        let (buckets, total_column) = self.check_headings(reader, sheet);
        let row = |(label, cells): (Option<Cell<'a>>, &[Cell<'a>])| {
            let under = |cell: &Cell<'a>| {
                Some((buckets.iter().find(|(_, h)| h.at.column == cell.at.column)?.0, *cell))
            };
            let total = cells.iter().copied().find(|cell| Some(cell.at.column) == total_column);
            MatrixRow { label, cells: cells.iter().filter_map(under).collect(), total }
        };
        let rows = self.labelled_rows(labels).map(row).collect();
        Some(Matrix { buckets, rows })
    }

    fn heading_over(&self, cell: &Cell) -> Option<&Cell<'a>> {
        self.headings.iter().find(|heading| heading.at.column == cell.at.column)
    }

    /// One broken heading is one finding: the buckets after it are not blamed for the gap that it leaves.
    fn check_headings(&self, reader: &mut Reader, sheet: &Sheet) -> (Vec<(Bucket, Cell<'a>)>, Option<u16>) {
        let labels = reader.labels;
        let amounts = self.entries(labels).filter(|cell| cell.looks_like_amount());
        let filled: std::collections::BTreeSet<u16> = amounts.map(|cell| cell.at.column).collect();
        let mut columns = filled.clone();
        columns.extend(self.headings.iter().map(|heading| heading.at.column));
        let heading_row = self.headings.first().unwrap_or(&self.corner).at.row;

        let (mut buckets, mut total_column): (Vec<(Bucket, Cell)>, _) = (Vec::new(), None);
        let mut suspect = None;
        let mut is_order_reported = false;
        let mut is_after_error = false;
        for column in columns {
            let heading = self.headings.iter().copied().find(|heading| heading.at.column == column);
            let text = heading.map(|heading| heading.shown()).unwrap_or_default();
            let not_a_bucket = Code::NotABucket
                .at(&sheet.at(CellRef { row: heading_row, column }))
                .with("value", text.as_str());
            let Some((bucket, heading)) = bucket::parse(&text).zip(heading) else {
                if labels.is_total(&text) {
                    total_column = Some(column);
                } else if labels.is_never_added(&text) {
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
                    (None, None) => Reader::quoting(Code::FirstBucket, sheet, heading),
                    (None, Some((_, before))) => {
                        Reader::quoting(Code::BucketOrder, sheet, heading).with("previous", before.shown())
                    }
                });
                is_order_reported = true;
            }
            (suspect, is_after_error) = (None, false);
            buckets.push((bucket, heading));
        }
        (buckets, total_column)
    }
}
