//! Rows that differ from an earlier row only in their numbers. They are kept at eight bytes a cell.

use std::ops::Range;

/// Rows, one after the other, whose cells have the columns and the looks of the row `model`.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub rows: Range<u32>,
    pub model: u32,
    /// How many cells each row has.
    pub width: usize,
    first_payload: usize,
}

impl Run {
    pub fn payloads_of(&self, rows: Range<u32>) -> Range<usize> {
        let start_of = |row: u32| self.first_payload + (row - self.rows.start) as usize * self.width;
        start_of(rows.start)..start_of(rows.end)
    }
}

#[derive(Debug, Default)]
pub(in crate::read) struct Repeats {
    /// From the top.
    pub(super) runs: Vec<Run>,
    pub(super) payloads: Vec<u64>,
}

impl Repeats {
    /// `row` must be below those that have been added.
    pub fn add(&mut self, row: u32, model: u32, numbers: &[f64]) {
        match self.runs.last_mut() {
            Some(run) if run.model == model && run.rows.end == row => run.rows.end += 1,
            _ => self.runs.push(Run {
                rows: row..row + 1,
                model,
                width: numbers.len(),
                first_payload: self.payloads.len(),
            }),
        }
        self.payloads.extend(numbers.iter().map(|number| number.to_bits()));
    }

    pub fn cell_count(&self) -> u64 {
        self.payloads.len() as u64
    }

    /// The runs that reach the row or lie below it.
    pub(super) fn runs_from(&self, row: u32) -> &[Run] {
        &self.runs[self.runs.partition_point(|run| run.rows.end <= row)..]
    }

    pub(super) fn has_any_of(&self, first: u32, last: u32) -> bool {
        self.runs_from(first).first().is_some_and(|run| run.rows.start <= last)
    }
}
