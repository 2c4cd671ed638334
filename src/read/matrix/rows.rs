//! A table whose headings have been checked, with each row's cells under their buckets.

use super::{Region, headings};
use crate::language::phrase;
use crate::model::layout::ExpectedValue;
use crate::model::{Bucket, CellRef, Item, Labels, Message, Side, message};
use crate::read::cells::{Reader, Sum};
use crate::read::grid::{Cell, Sheet};
use crate::read::surroundings::term_with_unit;
use crate::read::text::{total, unit};

/// A subtotal is looked for over at most this many of the rows directly above it.
const LONGEST_RUN: usize = 30;

pub(in crate::read) struct Matrix<'a> {
    pub buckets: Vec<(Bucket, Cell<'a>)>,
    pub rows: Vec<MatrixRow<'a>>,
}

pub(in crate::read) struct MatrixRow<'a> {
    pub label: Option<Cell<'a>>,
    /// The label's text without its unit.
    pub name: &'a str,
    /// A section that is named on the row.
    pub section: Option<Side>,
    /// The cells under a bucket heading.
    pub cells: Vec<(Bucket, Cell<'a>)>,
    pub total: Option<Cell<'a>>,
    /// For a row with no label or with a word for a total: how many of the rows directly above it add up to it.
    pub sums_rows_above: Option<usize>,
}

impl<'a> MatrixRow<'a> {
    pub fn first_amount(&self) -> Option<Cell<'a>> {
        self.cells.iter().map(|(_, cell)| *cell).find(Cell::looks_like_amount)
    }

    /// The amounts other than zero, in whole units and with the sign as typed.
    pub fn amounts(&self, reader: &mut Reader, sheet: &Sheet) -> Vec<(Bucket, CellRef, f64)> {
        let read = |&(bucket, cell): &(Bucket, Cell)| {
            Some((bucket, cell.at, reader.number(sheet, cell, &ExpectedValue::SignedAmount).given()?))
        };
        let mut amounts: Vec<_> = self.cells.iter().filter_map(read).collect();
        if let Some(total) = self.total.filter(|_| !reader.findings.has_errors_on(&sheet.place())) {
            reader.check_total(sheet, total, &[Sum::of(amounts.iter().map(|(_, _, amount)| *amount))]);
        }
        amounts.retain(|(_, _, amount)| *amount != 0.0);
        if let Some(label) = self.label.filter(|_| !amounts.is_empty()) {
            reader.notice_label(sheet, &label);
        }
        amounts
    }

    /// For a row with no label. If it adds up the rows above, it is left out with a warning.
    pub fn report_unlabelled(&self, reader: &mut Reader, sheet: &Sheet) {
        let Some(amount) = self.first_amount() else { return };
        reader.report(match self.sums_rows_above {
            Some(2..) => {
                message::UnlabelledTotal { value: amount.shown(), outcome: phrase::outcome::LEFT_OUT }
                    .at(&sheet.at(amount.at))
            }
            _ => message::NoRowLabel { value: amount.shown() }.at(&sheet.at(amount.at)),
        });
    }

    fn may_be_total(&self, labels: &Labels) -> bool {
        self.label.is_none() || total::is_total(self.name, labels)
    }

    /// The most rows, counted from the nearest, that add up to this one in every bucket.
    fn rows_that_add_up(
        &self,
        reader: &Reader,
        above: &[&Self],
        buckets: &[(Bucket, Cell)],
    ) -> Option<usize> {
        self.first_amount()?;
        let cell_in = |row: &Self, bucket: Bucket| {
            row.cells.iter().find(|(of, _)| *of == bucket).map(|(_, cell)| *cell)
        };
        let adds_up = |rows: &[&Self]| {
            buckets.iter().all(|&(bucket, _)| {
                let sum = Sum::of(rows.iter().filter_map(|row| reader.total(cell_in(row, bucket)?)));
                cell_in(self, bucket)
                    .map_or(sum.value == 0.0, |cell| reader.proves_total(cell, sum) == Some(true))
            })
        };
        (1..=above.len()).rev().find(|&count| adds_up(&above[..count]))
    }
}

impl<'a, K> Region<'a, K> {
    /// Checks the headings and sorts each row's cells under them. `None` if the table is not filled in.
    pub fn read(&self, reader: &mut Reader) -> Option<Matrix<'a>> {
        let labels = reader.labels;
        let sheet = self.sheet;
        if self.buckets().next().is_none()
            && let Some(figure) = self.headings.iter().find(|heading| heading.cell.is_figure())
        {
            reader.report(message::NotABucket { value: figure.cell.shown() }.at(&sheet.at(figure.cell.at)));
            return None;
        }
        if self.first_amount(labels).is_none() && !self.has_words_for_amounts(labels) {
            return None;
        }
        let (buckets, total_column) = headings::check(self, reader);

        let mut rows: Vec<MatrixRow> = Vec::new();
        let mut section_unit = None;
        for row in self.labelled_rows(labels) {
            let text = row.label.and_then(|label| label.text()).unwrap_or_default();
            let name = unit::splits(text, labels)
                .find(|(_, unit)| unit.scale.is_none_or(|scale| scale.of_amounts().is_some()))
                .map_or(text, |(name, _)| name);
            if labels.find::<Side>(name).is_some() {
                section_unit = row.unit;
            }
            let cells = row.cells.iter().map(|cell| cell.under(row.unit.or(section_unit)));
            let under_bucket = |cell: Cell<'a>| Some((self.heading_over(&cell)?.bucket?, cell));
            let total = cells.clone().find(|cell| Some(cell.at.column) == total_column);
            let mut row = MatrixRow {
                label: row.label,
                name,
                section: row.section,
                cells: cells.filter_map(under_bucket).collect(),
                total,
                sums_rows_above: None,
            };
            if row.may_be_total(labels) {
                let is_data = |row: &&MatrixRow| {
                    row.label.is_some()
                        && row.first_amount().is_some()
                        && !total::is_never_added(row.name, labels)
                };
                let above: Vec<&MatrixRow> =
                    rows.iter().rev().take(2 * LONGEST_RUN).filter(is_data).take(LONGEST_RUN).collect();
                row.sums_rows_above = row.rows_that_add_up(reader, &above, &buckets);
            }
            self.note_merges_across_buckets(reader, &row);
            rows.push(row);
        }
        Some(Matrix { buckets, rows })
    }

    fn has_words_for_amounts(&self, labels: &Labels) -> bool {
        let is_item = |cell: Cell| term_with_unit::<Item>(labels, self.sheet, &cell).is_some();
        let is_under_bucket =
            |cell: &Cell| self.heading_over(cell).is_some_and(|heading| heading.bucket.is_some());
        self.rows_with(labels, |cell| is_under_bucket(cell) && !cell.is_nothing())
            .any(|row| row.label.is_some_and(is_item))
    }

    fn note_merges_across_buckets(&self, reader: &mut Reader, row: &MatrixRow) {
        for &(bucket, cell) in row.cells.iter().filter(|(_, cell)| cell.is_figure()) {
            let further = cell.at.column + 1..=self.sheet.last_column_of(cell.at);
            if self.buckets().any(|(column, _)| further.contains(&column)) {
                reader.report(
                    message::MergedAcrossBuckets { value: cell.shown(), bucket }.at(&self.sheet.at(cell.at)),
                );
            }
        }
    }
}
