//! A cell among its neighbours, as a person sees them.

use super::CellRef;

pub(crate) struct Excerpt {
    pub at: CellRef,
    pub columns: Vec<u16>,
    /// Each row's index, and its text in those columns.
    pub rows: Vec<(u32, Vec<String>)>,
}
