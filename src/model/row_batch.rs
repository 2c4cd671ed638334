//! Rows of a list of contracts that borrow nothing from its file, so that another thread can take them.

use std::ops::Range;

use super::contract_row::{ContractRow, ListPlace, RowAt, RowPlace};

/// All stand under the same headings.
pub(crate) struct RowBatch {
    list: ListPlace,
    /// Every row's Id, one after the other.
    ids: String,
    /// Each at its row, with its part of `ids`.
    rows: Vec<RowAt<(u32, Range<usize>)>>,
}

impl RowBatch {
    /// Few enough to stay in the processor's cache.
    const MOST_ROWS: usize = 1 << 10;

    pub fn new(list: &ListPlace) -> Self {
        Self { list: list.clone(), ids: String::new(), rows: Vec::with_capacity(Self::MOST_ROWS) }
    }

    pub fn has_room_for(&self, row: &ContractRow) -> bool {
        let list = row.at.list;
        self.rows.len() < Self::MOST_ROWS
            && self.list.number == list.number
            && self.list.positions == list.positions
    }

    pub fn push(&mut self, row: ContractRow) {
        let (line, start) = (row.at.row, self.ids.len());
        self.ids.push_str(row.at.id);
        self.rows.push(row.moved_to((line, start..self.ids.len())));
    }

    /// `None` for a row with no Id.
    pub fn fingerprints(&self) -> impl Iterator<Item = Option<u64>> {
        self.rows
            .iter()
            .map(|row| (!row.at.1.is_empty()).then(|| row.fingerprint(&self.ids[row.at.1.clone()])))
    }

    /// Leaves it empty.
    pub fn take_rows(&mut self) -> impl Iterator<Item = ContractRow<'_>> {
        self.rows.drain(..).map(|row| {
            let at = RowPlace { list: &self.list, row: row.at.0, id: &self.ids[row.at.1.clone()] };
            row.moved_to(at)
        })
    }
}
