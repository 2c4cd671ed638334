//! The EBA's IRRBB return (Regulation (EU) 2024/3117, templates J 01.00 to J 07.00), as far as it is read.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::{Currency, Level};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ReturnTable {
    /// J 01.00: the bank's own result in each scenario.
    Results,
    /// J 02.00 or J 03.00: each row's change in value.
    ChangesInValue,
    /// The cash flows of J 05.00, J 06.00 or J 07.00, whose table `.a` is contractual and `.b` behavioural.
    Contractual,
    Behavioural,
}

/// Rows and columns have the regulation's numbers, so row 0470 is 470.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Datapoint {
    pub table: ReturnTable,
    pub row: u16,
    pub column: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct IrrbbReturn {
    pub date: NaiveDate,
    /// FI's institution number, or an LEI.
    pub identifier: String,
    pub level: Level,
    /// Every amount is in whole units of this, whichever currency's sheet it is on.
    pub base_currency: Currency,
    /// The one that has the cash flows, such as `J 06.00`.
    pub template: String,
    /// By the sheet's currency. `None` is the total of all currencies.
    pub facts: BTreeMap<(Option<Currency>, Datapoint), f64>,
}

impl IrrbbReturn {
    pub fn number(&self) -> Option<&str> {
        self.identifier.bytes().all(|byte| byte.is_ascii_digit()).then_some(&self.identifier)
    }

    pub fn fact(&self, currency: Option<Currency>, table: ReturnTable, row: u16, column: u16) -> Option<f64> {
        self.facts.get(&(currency, Datapoint { table, row, column })).copied()
    }

    /// Those that have something in that table, with kronor first.
    pub fn currencies(&self, table: ReturnTable) -> Vec<Currency> {
        let filled = self.facts.iter().filter(|((_, point), amount)| point.table == table && **amount != 0.0);
        let all: BTreeSet<_> =
            filled.filter_map(|((currency, _), _)| Some(currency.as_ref()?.report_order())).collect();
        all.into_iter().map(|(.., currency)| currency).collect()
    }
}
