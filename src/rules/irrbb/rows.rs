//! The return's rows, and where each goes in the workbook.

use crate::model::{Currency, IrrbbReturn, Item, ReturnTable, Side};

pub(super) const BUCKETS: usize = 19;
/// The first bucket's column for fixed rates. Each later one is ten higher.
const FIRST_FIXED: u16 = 70;
/// Floating rates have the first eight buckets again.
const FIRST_FLOATING: u16 = 320;
const FLOATING_BUCKETS: usize = 8;

pub(super) const DERIVATIVES_AS_ASSETS: u16 = 140;
/// The return has what is paid as positive here (annex XXIX, part IV, 1.4).
pub(super) const DERIVATIVES_AS_LIABILITIES: u16 = 470;
/// That what is received is positive here is inferred from the EBA's Q&A 2024_7077. Its validation rule v22159_m on
/// J 02.00 supports that, with row 0540 = 0140 − 0470 + 0530.
pub(super) const OTHER_DERIVATIVES: u16 = 530;

/// Every other row is a total or an "of which".
pub(super) const ROWS: [(Item, &[u16]); 11] = [
    (Item::LoansToCreditInstitutions, &[30, 40]),
    (Item::OtherLoans, &[50]),
    (Item::DebtSecuritiesHeld, &[120]),
    (Item::OtherAssets, &[180, 190]),
    (Item::DueToCreditInstitutions, &[220, 230]),
    (Item::DebtSecuritiesIssued, &[240]),
    (Item::TermDeposits, &[420]),
    (Item::OtherLiabilities, &[510, 520]),
    (Item::NonMaturityDeposits, &[270, 310, 350]),
    (Item::FinancialNonMaturityDeposits, &[390]),
    (Item::InterestRateSwaps, &[DERIVATIVES_AS_ASSETS, DERIVATIVES_AS_LIABILITIES, OTHER_DERIVATIVES]),
];

/// Each total with its parts. Rows 0190, 0520 and 0530 are off the balance sheet, and in neither.
pub(super) const TOTALS: [(u16, &[u16]); 2] =
    [(10, &[30, 40, 50, 120, 140, 180]), (200, &[220, 230, 240, 270, 310, 350, 390, 420, 470, 510])];

const CORE_DEPOSIT_ROWS: [u16; 3] = [290, 330, 370];
/// For fixed and for floating rates.
const NOTIONAL_COLUMNS: [u16; 2] = [10, 260];

pub(super) type ByBucket = [f64; BUCKETS];

/// One currency's sheet of the return.
#[derive(Clone, Copy)]
pub(super) struct ReturnSheet<'a> {
    pub filed: &'a IrrbbReturn,
    pub currency: Currency,
}

impl<'a> ReturnSheet<'a> {
    pub fn all(filed: &'a IrrbbReturn) -> impl Iterator<Item = Self> {
        filed.currencies(ReturnTable::Contractual).into_iter().map(move |currency| Self { filed, currency })
    }

    /// A fact that is missing is zero.
    pub fn fact(self, table: ReturnTable, row: u16, column: u16) -> f64 {
        self.filed.fact(Some(self.currency), table, row, column).unwrap_or(0.0)
    }

    /// Fixed and floating rates together, signed as filed.
    pub fn row(self, table: ReturnTable, row: u16) -> ByBucket {
        std::array::from_fn(|bucket| {
            let in_columns_from = |first: u16| self.fact(table, row, first + 10 * bucket as u16);
            in_columns_from(FIRST_FIXED)
                + if bucket < FLOATING_BUCKETS { in_columns_from(FIRST_FLOATING) } else { 0.0 }
        })
    }

    /// FI's method takes contractual flows. Only deposits may be modelled.
    pub fn table_for(self, item: Item, row: u16) -> ReturnTable {
        let is_modelled =
            item == Item::NonMaturityDeposits && self.row(ReturnTable::Behavioural, row) != [0.0; BUCKETS];
        if is_modelled { ReturnTable::Behavioural } else { ReturnTable::Contractual }
    }

    /// Signed as on the workbook's row.
    pub fn item(self, item: Item, rows: &[u16]) -> ByBucket {
        let mut sums = [0.0; BUCKETS];
        for &row in rows {
            let sign = if row == DERIVATIVES_AS_LIABILITIES { -1.0 } else { 1.0 };
            sums.iter_mut()
                .zip(self.row(self.table_for(item, row), row))
                .for_each(|(sum, amount)| *sum += sign * amount);
        }
        sums
    }

    pub fn sum_of(self, is_wanted: impl Fn(Item) -> bool) -> f64 {
        ROWS.into_iter()
            .filter(|(item, _)| is_wanted(*item))
            .flat_map(|(item, rows)| self.item(item, rows))
            .sum()
    }

    pub fn side(self, side: Side) -> f64 {
        self.sum_of(|item| item.side() == side)
    }

    pub fn core_deposits(self) -> f64 {
        let cells =
            CORE_DEPOSIT_ROWS.into_iter().flat_map(|row| NOTIONAL_COLUMNS.map(|column| (row, column)));
        cells.map(|(row, column)| self.fact(ReturnTable::Behavioural, row, column)).sum()
    }
}

/// As the regulation writes it.
pub(super) fn code(row: u16) -> String {
    format!("{row:04}")
}
