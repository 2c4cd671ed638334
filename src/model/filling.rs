//! What `fill` puts into the blank workbook. Amounts are whole units, signed as a bank would type them.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;

use super::{
    BasisInstrument, BasisRow, Bucket, Column, Currency, Field, Finding, Item, MadeUpSwap, Payment,
    SheetKind, Words,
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
    pub own_buckets: BTreeMap<(Currency, Payment), Vec<Bucket>>,
    pub sheet_fields: BTreeMap<(Currency, Field), FieldValue>,
    /// What each row of nominal amounts was made from, if that is to be shown beside it.
    pub origins: BTreeMap<(Currency, Item), Words>,
    /// An amount for each bucket.
    pub buckets: BTreeMap<(Currency, Payment, Item), Vec<f64>>,
    pub detailed: BTreeMap<Currency, BTreeMap<(NaiveDate, Column), f64>>,
    /// Detailed sheets that are carried over, each with the currency of its amounts if it names one.
    pub carried_detailed: BTreeMap<Currency, (Option<Currency>, Vec<ListRow>)>,
    pub made_up_swaps: Vec<MadeUpSwap>,
    /// An amount for each of the survey's periods, by the reference rate's name.
    pub survey: BTreeMap<(Currency, BasisInstrument, Arc<str>), Vec<f64>>,
    /// A survey that is carried over, with its own labels and periods.
    pub carried_survey: Vec<BasisRow>,
    pub lists: BTreeMap<SheetKind, Vec<ListRow>>,
    pub reconciliation: Vec<Reconciled>,
    pub accounts: Vec<Accounted>,
    /// For every later assessment to repeat.
    pub warnings: Vec<Finding>,
}

impl Filling {
    /// Those that are used, or else those that the blank workbook has sheets for.
    pub fn currencies(&self) -> Vec<Currency> {
        let mut currencies: Vec<Currency> = self.reconciliation.iter().map(|line| line.currency).collect();
        currencies
            .extend(self.buckets.keys().map(|(currency, ..)| currency).chain(self.carried_detailed.keys()));
        if currencies.is_empty() {
            return Currency::PREPARED.into();
        }
        let is_prepared = |currency: &Currency| Currency::PREPARED.iter().position(|it| it == currency);
        currencies.sort_by_key(|it| (*it == Currency::POOLED, is_prepared(it).unwrap_or(usize::MAX), *it));
        currencies.dedup();
        currencies
    }
}

/// How a workbook that is filled in has come by a sheet.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Provided {
    Made,
    CarriedOver,
    /// The lists have the column for it, and a warning says what stood in the way.
    NotMade,
    Missing,
}

/// What has become of the exposures or the market values that one sheet is made from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accounted {
    pub sheet: SheetKind,
    pub currency: Currency,
    pub rows: usize,
    pub listed: f64,
    pub duplicates: f64,
    pub negative: f64,
    /// Holdings that are exempt, and other assets that are claims on no one.
    pub exempt: f64,
    /// Governments, and the names that the sheet has no need of.
    pub other_names: f64,
    pub in_workbook: f64,
}

impl Accounted {
    pub fn new(sheet: SheetKind, currency: Currency) -> Self {
        let [listed, duplicates, negative, exempt, other_names, in_workbook] = [0.0; 6];
        Self { sheet, currency, rows: 0, listed, duplicates, negative, exempt, other_names, in_workbook }
    }

    /// In the order of the reconciliation's columns.
    pub fn figures(&self) -> [f64; 8] {
        let Self { rows, listed, duplicates, negative, exempt, other_names, in_workbook, .. } = *self;
        let difference = in_workbook - (listed - duplicates - negative - exempt - other_names);
        [
            rows as f64,
            listed,
            duplicates,
            negative,
            exempt,
            other_names,
            in_workbook,
            difference.round() + 0.0,
        ]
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
