//! A table as it lies on the sheet, before anything in it is judged.

use std::ops::Range;

use crate::model::{Bucket, CellRef, Item, Labels, Side};
use crate::read::grid::{Cell, Sheet, StatedUnit};
use crate::read::surroundings::{term_with_unit, unit_alone, with_unit};
use crate::read::text::{bucket, number, total};

#[derive(Clone, Copy)]
pub(super) struct BucketHeading<'a> {
    pub cell: Cell<'a>,
    pub bucket: Option<Bucket>,
    pub unit: Option<StatedUnit>,
}

impl<'a> BucketHeading<'a> {
    /// A heading such as `1-3` may have its unit of time in the row above or below.
    pub fn of(labels: &Labels, sheet: &Sheet, cell: Cell<'a>) -> Self {
        let found = cell.text().filter(|text| text.contains(|c: char| c.is_ascii_digit())).and_then(|text| {
            let with_neighbour = |row: Option<u32>| {
                let neighbour = sheet
                    .shown_at(CellRef { row: row?, ..cell.at })?
                    .text()
                    .filter(|word| !word.contains(|c: char| c.is_ascii_digit()))?;
                Some((bucket::parse(&format!("{text} {neighbour}"))?, None))
            };
            let alone = with_unit(labels, sheet, &cell, text, bucket::parse);
            alone
                .or_else(|| with_neighbour(Some(cell.at.row + 1)))
                .or_else(|| with_neighbour(cell.at.row.checked_sub(1)))
        });
        Self { cell, bucket: found.map(|(bucket, _)| bucket), unit: found.and_then(|(_, unit)| unit) }
    }
}

pub(in crate::read) struct Region<'a, K> {
    /// What the corner says the table is. `None` for bucket headings beside a corner that is not known.
    pub kind: Option<K>,
    pub corner: Cell<'a>,
    pub(super) sheet: &'a Sheet,
    pub(super) columns: Range<u16>,
    pub(super) headings: Vec<BucketHeading<'a>>,
    /// That of the corner, or of a title or a remark above the next row.
    pub(super) unit: Option<StatedUnit>,
    pub(super) rows: Vec<Vec<Cell<'a>>>,
}

/// A row parted into what names it and what it holds.
pub(super) struct LabelledRow<'r, 'a> {
    pub label: Option<Cell<'a>>,
    /// A section's name beside the label, as when it is merged down the section's rows.
    pub section: Option<Side>,
    /// In the label or in a cell beside it.
    pub unit: Option<StatedUnit>,
    pub cells: &'r [Cell<'a>],
}

impl<'a, K> Region<'a, K> {
    pub fn row(&self) -> u32 {
        self.corner.at.row
    }

    pub(super) fn buckets(&self) -> impl Iterator<Item = (u16, Bucket)> {
        self.headings.iter().filter_map(|heading| Some((heading.cell.at.column, heading.bucket?)))
    }

    pub(super) fn heading_over(&self, cell: &Cell) -> Option<&BucketHeading<'a>> {
        self.headings.iter().find(|heading| heading.cell.at.column == cell.at.column)
    }

    /// The first column that is no label's.
    pub(super) fn labels_end(&self) -> u16 {
        self.buckets().next().map_or(self.corner.at.column + 1, |(column, _)| column)
    }

    pub(super) fn labelled_rows(&self, labels: &Labels) -> impl Iterator<Item = LabelledRow<'_, 'a>> {
        self.rows.iter().map(move |cells| self.labelled(labels, cells))
    }

    /// Those where a cell after the label `is_wanted`. The many empty rows are spared the search for a label.
    pub(super) fn rows_with(
        &self,
        labels: &Labels,
        is_wanted: impl Fn(&Cell) -> bool + Copy,
    ) -> impl Iterator<Item = LabelledRow<'_, 'a>> {
        let rows = self.rows.iter().filter(move |cells| cells.iter().any(is_wanted));
        rows.map(move |cells| self.labelled(labels, cells)).filter(move |row| row.cells.iter().any(is_wanted))
    }

    fn labelled<'r>(&self, labels: &Labels, cells: &'r [Cell<'a>]) -> LabelledRow<'r, 'a> {
        let labels_end = self.labels_end();
        let sheet = self.sheet;
        let unit_in = |cell: &Cell| unit_alone(labels, sheet, cell);
        let is_words = |cell: &Cell| {
            cell.text()
                .is_some_and(|text| text.contains(char::is_alphabetic) && number::parse(text).is_none())
                && unit_in(cell).is_none()
        };
        let words: Vec<(usize, &Cell)> = cells
            .iter()
            .enumerate()
            .take_while(|(_, cell)| cell.at.column < labels_end)
            .filter(|(_, cell)| is_words(cell))
            .collect();
        let item_of = |cell: &Cell| term_with_unit::<Item>(labels, sheet, cell);
        let side_of = |cell: &Cell| term_with_unit::<Side>(labels, sheet, cell);
        let section = words.iter().find_map(|(_, cell)| side_of(cell));
        // A row may have a code, a remark or its section's name beside its label.
        let has_figures = cells.iter().any(|cell| cell.at.column >= labels_end && cell.looks_like_amount());
        let rank = |cell: &Cell| {
            let text = cell.text().unwrap_or_default();
            let is_section = side_of(cell).is_some();
            (
                item_of(cell).is_some(),
                total::parse(text, labels).is_some_and(|label| label.certainty == total::Certainty::Sure),
                is_section != has_figures,
                text.len(),
            )
        };
        let Some((index, label)) = words.into_iter().max_by(|a, b| rank(a.1).cmp(&rank(b.1))) else {
            let start = cells.partition_point(|cell| cell.at.column <= self.corner.at.column);
            return LabelledRow { label: None, section: None, unit: None, cells: &cells[start..] };
        };
        let in_label = with_unit(labels, sheet, label, label.text().unwrap_or_default(), |_| Some(()))
            .and_then(|((), unit)| unit);
        let is_beside = |cell: &&Cell| self.heading_over(cell).is_none_or(|heading| heading.bucket.is_none());
        let beside = cells.iter().filter(is_beside).find_map(|cell| unit_in(cell).flatten());
        let unit = in_label
            .or(beside)
            .or(section.and_then(|(_, unit)| unit))
            .filter(|unit| unit.scale.of_amounts().is_some());
        LabelledRow {
            label: Some(*label),
            section: section.map(|(side, _)| side),
            unit,
            cells: &cells[index + 1..],
        }
    }

    /// The amounts that would be positions: those outside total rows, of-which rows and remarks.
    pub(super) fn amounts(&self, labels: &Labels) -> impl Iterator<Item = &Cell<'a>> {
        let is_never_added = move |text: &str| {
            let may_be_a_name =
                total::parse(text, labels).is_some_and(|label| label.certainty == total::Certainty::Possible);
            labels.find::<Item>(text).is_none() && total::is_never_added(text, labels) && !may_be_a_name
        };
        let rows = self
            .rows_with(labels, |cell| cell.looks_like_amount())
            .filter(move |row| !row.label.and_then(|cell| cell.text()).is_some_and(is_never_added));
        rows.flat_map(|row| row.cells).filter(|cell| cell.looks_like_amount())
    }

    pub fn first_amount(&self, labels: &Labels) -> Option<Cell<'a>> {
        let is_in_total_column = |cell: &Cell| {
            self.heading_over(cell)
                .and_then(|heading| heading.cell.text())
                .is_some_and(|text| total::is_total(text, labels))
        };
        self.amounts(labels).copied().find(|cell| !is_in_total_column(cell))
    }

    /// The labels of the rows with amounts.
    pub fn filled_labels(&self, labels: &Labels) -> impl Iterator<Item = &'a str> {
        let filled = self.rows_with(labels, |cell| cell.looks_like_amount());
        filled.filter_map(|row| row.label?.text()).filter(|text| !total::is_never_added(text, labels))
    }
}
