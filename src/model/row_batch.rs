//! Rows of a list of contracts that borrow nothing from its file, so that another thread can take them.

use std::ops::Range;

use super::contract_row::{ContractRow, ListPlace, RowAt, RowPlace};
use super::credit::Credit;

/// All stand under the same headings.
pub(crate) struct RowBatch {
    list: ListPlace,
    /// Every row's Id, one after the other.
    ids: String,
    /// Each at its row, with its part of `ids`.
    rows: Vec<RowAt<(u32, Range<usize>)>>,
    /// Those that give no flows, each with what its duplicates are known by.
    without_flows: Vec<(u32, Range<usize>, Option<u64>, Credit)>,
}

impl RowBatch {
    /// Few enough to stay in the processor's cache.
    const MOST_ROWS: usize = 1 << 10;

    pub fn new(list: &ListPlace) -> Self {
        Self {
            list: list.clone(),
            ids: String::new(),
            rows: Vec::with_capacity(Self::MOST_ROWS),
            without_flows: Vec::new(),
        }
    }

    pub fn has_room_for(&self, list: &ListPlace) -> bool {
        self.rows.len() + self.without_flows.len() < Self::MOST_ROWS
            && self.list.number == list.number
            && self.list.positions == list.positions
    }

    pub fn push(&mut self, row: ContractRow) {
        let (line, start) = (row.at.row, self.ids.len());
        self.ids.push_str(row.at.id);
        self.rows.push(row.moved_to((line, start..self.ids.len())));
    }

    pub fn push_without_flows(&mut self, at: RowPlace, fingerprint: Option<u64>, credit: Credit) {
        let start = self.ids.len();
        self.ids.push_str(at.id);
        self.without_flows.push((at.row, start..self.ids.len(), fingerprint, credit));
    }

    pub fn rows_without_flows(&self) -> impl Iterator<Item = (RowPlace<'_>, Option<u64>, &Credit)> {
        self.without_flows.iter().map(|(row, id, fingerprint, credit)| {
            (RowPlace { list: &self.list, row: *row, id: &self.ids[id.clone()] }, *fingerprint, credit)
        })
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
