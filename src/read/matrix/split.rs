//! Splits a sheet into its tables.

use std::collections::HashSet;

use super::region::{BucketHeading, Region};
use crate::model::{Clue, Labels, Side, normalised};
use crate::read::grid::{Cell, Row, Sheet, StatedUnit};
use crate::read::surroundings::{
    column_codes, term_with_unit, unit_alone, unit_in_remark, unit_in_title, unit_of_table, with_unit,
};
use crate::read::text::unit;

/// A table begins at each corner label that `kind_of` knows. Tables may lie below or beside each other.
pub(in crate::read) fn regions<'a, K: Copy + PartialEq>(
    labels: &Labels,
    sheet: &'a Sheet,
    kind_of: impl Fn(&str) -> Option<K>,
) -> Vec<Region<'a, K>> {
    let mut regions: Vec<Region<K>> = Vec::new();
    // The regions from this one on take the rows that come.
    let mut open = 0;
    // That of the sheet's title or the latest remark.
    let mut sheet_unit = None;
    // The rows of words since the latest amounts, which may be the next table's title.
    let mut lines: Vec<Row> = Vec::new();
    for row in sheet.rows() {
        let headings: Vec<BucketHeading> =
            row.own_cells().map(|cell| BucketHeading::of(labels, sheet, cell)).collect();
        let mut started = starting_in(labels, sheet, &headings, &kind_of);
        if started.is_empty() && has_buckets(&headings) {
            if regions[open..].iter().any(Region::awaits_headings) {
                // The title, or a row of group headings, stood above them.
                regions[open..].iter_mut().for_each(|region| region.take_headings(labels, &headings));
                continue;
            }
            let mut region = Region {
                kind: None,
                corner: headings[0].cell,
                sheet,
                columns: 0..u16::MAX,
                headings: Vec::new(),
                unit: None,
                rows: Vec::new(),
            };
            region.take_headings(labels, &headings);
            started.push(region);
        }
        if !started.is_empty() {
            if regions.is_empty() {
                sheet_unit = unit_of_table(labels, sheet, row.index());
            }
            let title_unit = lines.drain(..).rev().find_map(|line| unit_in_title(labels, sheet, line));
            for region in &mut started {
                region.unit = region.unit.or(title_unit).or(sheet_unit);
            }
            open = regions.len();
            regions.extend(started);
        } else if let Some(unit) = unit_in_remark(labels, sheet, row).filter(|_| row.own_cells().count() == 1)
        {
            sheet_unit = Some(unit);
            regions[open..].iter_mut().for_each(|region| region.unit = Some(unit));
        } else if !regions.is_empty() {
            let is_line = !row
                .cells()
                .any(|cell| cell.is_figure() || term_with_unit::<Side>(labels, sheet, &cell).is_some());
            if is_line {
                lines.push(row)
            } else {
                lines.clear()
            }
            regions[open..].iter_mut().for_each(|region| region.add_row(labels, row));
        }
    }
    join_continued(labels, regions)
}

/// The row where the first of the sheet's [`regions`] begins.
pub(in crate::read) fn first_row<K: Copy>(
    labels: &Labels,
    sheet: &Sheet,
    kind_of: impl Fn(&str) -> Option<K>,
) -> Option<u32> {
    let begins_table = |row: &Row| {
        let headings: Vec<BucketHeading> =
            row.own_cells().map(|cell| BucketHeading::of(labels, sheet, cell)).collect();
        has_buckets(&headings) || !starting_in(labels, sheet, &headings, &kind_of).is_empty()
    };
    sheet.rows().find(begins_table).map(Row::index)
}

fn has_buckets(headings: &[BucketHeading]) -> bool {
    headings.iter().filter(|heading| heading.bucket.is_some()).count() >= 2
}

fn starting_in<'a, K: Copy>(
    labels: &Labels,
    sheet: &'a Sheet,
    cells: &[BucketHeading<'a>],
    kind_of: impl Fn(&str) -> Option<K>,
) -> Vec<Region<'a, K>> {
    let has_bucket = |headings: &[BucketHeading]| headings.iter().any(|heading| heading.bucket.is_some());
    // A row of amounts stays one, even if it has a currency code or a table's name to the side.
    let has_amounts = cells.iter().any(|heading| heading.cell.is_figure()) && !has_bucket(cells);
    let candidates = cells.iter().take(if has_amounts { 1 } else { usize::MAX }).map(|heading| heading.cell);
    let corners: Vec<(Cell, (K, Option<StatedUnit>))> = candidates
        .filter_map(|cell| Some((cell, with_unit(labels, sheet, &cell, cell.text()?, &kind_of)?)))
        .collect();
    let region = |(index, &(corner, (kind, unit))): (usize, &(Cell<'a>, (K, Option<StatedUnit>)))| {
        let start = if index == 0 { 0 } else { corner.at.column };
        let end = corners.get(index + 1).map_or(u16::MAX, |(next, _)| next.at.column);
        let mut headings: Vec<BucketHeading> = cells
            .iter()
            .copied()
            .filter(|heading| (corner.at.column + 1..end).contains(&heading.cell.at.column))
            .collect();
        let unit_beside = headings.iter().find_map(|heading| {
            unit_alone(labels, sheet, &heading.cell)
                .flatten()
                .filter(|unit| unit.scale.of_amounts().is_some())
        });
        // A title may have a word or a date beside it, and its headings below.
        if !has_amounts && !has_bucket(&headings) && headings.len() < 3 {
            headings.clear();
        }
        Region {
            kind: Some(kind),
            corner,
            sheet,
            columns: start..end,
            headings,
            unit: unit.or(unit_beside),
            rows: Vec::new(),
        }
    };
    corners.iter().enumerate().map(region).collect()
}

impl<'a, K> Region<'a, K> {
    fn has_amounts(&self) -> bool {
        self.rows.iter().flatten().any(Cell::is_figure)
    }

    fn awaits_headings(&self) -> bool {
        self.headings.is_empty() || self.buckets().next().is_none() && !self.has_amounts()
    }

    /// A section's name may share the row with the headings.
    fn take_headings(&mut self, labels: &Labels, row: &[BucketHeading<'a>]) {
        let inside = row.iter().copied().filter(|heading| self.columns.contains(&heading.cell.at.column));
        let (sections, headings): (Vec<BucketHeading>, Vec<BucketHeading>) =
            inside.partition(|heading| term_with_unit::<Side>(labels, self.sheet, &heading.cell).is_some());
        let in_corner = headings.first().and_then(|heading| {
            unit::in_title(heading.cell.text()?, labels)
                .filter(|_| heading.bucket.is_none())
                .map(|scale| StatedUnit { scale, at: heading.cell.at })
        });
        self.unit = in_corner.or(self.unit);
        self.headings = headings;
        if !sections.is_empty() {
            self.rows.push(sections.iter().map(|section| section.cell).collect());
        }
    }

    fn add_row(&mut self, labels: &Labels, row: Row<'a>) {
        let cells: Vec<Cell> = row.cells().filter(|cell| self.columns.contains(&cell.at.column)).collect();
        let labels_end = self.labels_end();
        let under_headings =
            || cells.iter().copied().filter(|cell| cell.at.column >= labels_end && !cell.look.is_merged_copy);
        let is_labelled = || {
            cells.iter().any(|cell| {
                cell.at.column < labels_end
                    && cell.at.column >= self.corner.at.column
                    && cell.text().is_some_and(|text| {
                        text.contains(char::is_alphabetic) && labels.find(text) != Some(Clue::Index)
                    })
                    && !cell.look.is_merged_copy
            })
        };
        if self.rows.len() <= 2
            && !self.has_amounts()
            && !is_labelled()
            && column_codes(under_headings()).is_some()
        {
            return;
        }
        if let Some(units) =
            under_headings().map(|cell| unit_alone(labels, self.sheet, &cell)).collect::<Option<Vec<_>>>()
            && units.len() >= 2
        {
            for (cell, unit) in under_headings().zip(units) {
                if let Some(heading) =
                    self.headings.iter_mut().find(|heading| heading.cell.at.column == cell.at.column)
                {
                    heading.unit = unit.filter(|unit| unit.scale.of_amounts().is_some()).or(heading.unit);
                }
            }
            return;
        }
        if !cells.is_empty() {
            let dressed = cells.iter().map(|cell| {
                cell.under(self.heading_over(cell).and_then(|heading| heading.unit).or(self.unit))
            });
            self.rows.push(dressed.collect());
        }
    }
}

/// A printout repeats the headings on each page. What follows is the same table if no row comes a second time.
fn join_continued<'a, K: Copy + PartialEq>(
    labels: &Labels,
    regions: Vec<Region<'a, K>>,
) -> Vec<Region<'a, K>> {
    let mut joined: Vec<Region<K>> = Vec::new();
    let mut seen: HashSet<String> = HashSet::new();
    for mut region in regions {
        let names: HashSet<String> = region.filled_labels(labels).map(normalised).collect();
        let corner_names_nothing = region
            .headings
            .first()
            .is_some_and(|first| first.bucket.is_some() || first.cell.at != region.corner.at);
        let continued = joined.last_mut().filter(|earlier| {
            let is_same_kind =
                if region.kind.is_some() { region.kind == earlier.kind } else { corner_names_nothing };
            is_same_kind
                && region.buckets().next().is_some()
                && region.buckets().eq(earlier.buckets())
                && names.is_disjoint(&seen)
        });
        if let Some(earlier) = continued {
            for cell in region.rows.iter_mut().flatten() {
                cell.unit = cell
                    .unit
                    .or(earlier.heading_over(cell).and_then(|heading| heading.unit))
                    .or(earlier.unit);
            }
            earlier.rows.append(&mut region.rows);
            seen.extend(names);
        } else {
            joined.push(region);
            seen = names;
        }
    }
    joined
}
