//! How large a workbook may be. Every limit is well above real use; `docs/workbook.md` states them.

use crate::language::phrase;
use crate::model::{Finding, Message, message};

const MIB: u64 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    FileSize,
    /// A list of contracts as CSV, which is never held whole.
    ListSize,
    UnpackedSize,
    /// How many times a large part may grow when it is unpacked. A real sheet grows about tenfold.
    Growth,
    /// The text of all cells together, and the part of an xlsx that holds it.
    TextSize,
    Sheets,
    Rows,
    Columns,
    Cells,
    CellText,
    Merges,
    /// Formats on one sheet that change what a cell says, each in its own way.
    Looks,
}

/// calamine holds .xls and .ods sheets as whole rectangles, empty cells included.
pub(super) const MOST_SPANNED_CELLS: u64 = 2_000_000;

impl Limit {
    pub fn most(self) -> u64 {
        match self {
            Self::FileSize => 128 * MIB,
            Self::ListSize => 4096 * MIB,
            Self::UnpackedSize => 512 * MIB,
            Self::Growth => 200,
            Self::TextSize => 96 * MIB,
            Self::Sheets => 200,
            Self::Rows => 1_048_576,
            Self::Columns => 16_384,
            Self::Cells => 10_000_000,
            Self::CellText => 32_767,
            Self::Merges => 2_000_000,
            Self::Looks => 256,
        }
    }

    pub fn check(self, found: u64) -> Result<(), Finding> {
        if found <= self.most() { Ok(()) } else { Err(self.exceeded()) }
    }

    pub fn exceeded(self) -> Finding {
        let (per_unit, what) = match self {
            Self::FileSize | Self::ListSize => (MIB, phrase::limit::FILE_SIZE),
            Self::UnpackedSize => (MIB, phrase::limit::UNPACKED_SIZE),
            Self::Growth => (1, phrase::limit::GROWTH),
            Self::TextSize => (MIB, phrase::limit::TEXT_SIZE),
            Self::Sheets => (1, phrase::limit::SHEETS),
            Self::Rows => (1, phrase::limit::ROWS),
            Self::Columns => (1, phrase::limit::COLUMNS),
            Self::Cells => (1, phrase::limit::CELLS),
            Self::CellText => (1, phrase::limit::CELL_TEXT),
            Self::Merges => (1, phrase::limit::MERGES),
            Self::Looks => (1, phrase::limit::LOOKS),
        };
        message::OverLimit { limit: (self.most() / per_unit) as usize, what }.finding()
    }
}
