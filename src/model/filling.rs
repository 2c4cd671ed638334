//! What `fill` puts into the blank workbook. Amounts are whole units, signed as a bank would type them.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;

use super::{
    BasisInstrument, BasisRow, Bucket, Column, Currency, Field, Finding, Item, Payment, SheetKind, Words,
};

#[derive(Clone, Debug)]
pub(crate) enum FieldValue {
    Text(String),
    Number(f64),
    /// A fraction, where the column otherwise holds amounts.
    Rate(f64),
    Date(NaiveDate),
}

/// The filled cells of one row of a sheet that is a list.
pub(crate) type ListRow = Vec<(Column, FieldValue)>;

/// The default one leaves the workbook blank.
#[derive(Debug, Default)]
pub(crate) struct Filling {
    pub cover: BTreeMap<Field, FieldValue>,
    /// In place of the blank workbook's.
    pub own_buckets: Option<Vec<Bucket>>,
    pub sheet_fields: BTreeMap<(Currency, Field), FieldValue>,
    /// What each row of nominal amounts was made from, if that is to be shown beside it.
    pub origins: BTreeMap<(Currency, Item), Words>,
    /// An amount for each bucket.
    pub buckets: BTreeMap<(Currency, Payment, Item), Vec<f64>>,
    pub detailed: BTreeMap<Currency, BTreeMap<(NaiveDate, Column), f64>>,
    /// An amount for each of the survey's periods, by the reference rate's name.
    pub survey: BTreeMap<(Currency, BasisInstrument, Arc<str>), Vec<f64>>,
    /// A survey that is carried over, with its own labels and periods.
    pub carried_survey: Vec<BasisRow>,
    pub lists: BTreeMap<SheetKind, Vec<ListRow>>,
    pub reconciliation: Vec<Reconciled>,
    /// For every later assessment to repeat.
    pub warnings: Vec<Finding>,
}

impl Filling {
    /// Those that the blank workbook has sheets for, and any others that are used.
    pub fn currencies(&self) -> Vec<Currency> {
        let mut currencies = Vec::from(Currency::PREPARED);
        let reconciled = self.reconciliation.iter().map(|line| line.currency);
        for currency in reconciled.chain(self.buckets.keys().map(|(currency, ..)| *currency)) {
            if !currencies.contains(&currency) {
                currencies.insert(currencies.len() - 1, currency);
            }
        }
        currencies
    }
}

/// What the list has on one row of one currency.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Listed {
    pub contracts: usize,
    pub nominal: f64,
    /// The same sum without signs.
    pub gross: f64,
    /// The parts of `nominal` which the workbook's row does not add up to: they are left out, or are both paid and repaid.
    pub non_performing: f64,
    pub starting_later: f64,
    /// Duplicates and settled futures.
    pub left_out: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reconciled {
    pub currency: Currency,
    pub item: Item,
    pub listed: Listed,
    pub in_workbook: f64,
}

impl Reconciled {
    /// In the order of the reconciliation's columns.
    pub fn figures(&self) -> [f64; 7] {
        let Listed { contracts, nominal, non_performing, starting_later, left_out, .. } = self.listed;
        [
            contracts as f64,
            nominal,
            non_performing,
            starting_later,
            left_out,
            self.in_workbook,
            self.difference(),
        ]
    }

    pub fn difference(&self) -> f64 {
        let Listed { nominal, non_performing, starting_later, left_out, .. } = self.listed;
        self.in_workbook - (nominal - non_performing - starting_later - left_out)
    }
}
