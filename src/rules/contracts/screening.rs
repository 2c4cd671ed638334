//! Decides what becomes of each row of the lists, so that one odd row stops nothing and every krona is accounted for.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use foldhash::HashSet;

use super::completing::{KeyDates, complete, refuse};
use super::credit::CreditBook;
use super::doubts::ListDoubts;
use super::terms::MarketTerms;
use crate::language::phrase;
use crate::model::{
    BadRows, Column, Contract, ContractRow, Credit, Currency, Item, Listed, Oddity, Remarks, RowBatch, Side,
};

/// Negative balances up to this share of their item are overdrawn accounts and overpaid loans, and not a wrong sign.
const MOST_NEGATIVE: f64 = 0.01;

pub(crate) struct Screening {
    days: KeyDates,
    listed: BTreeMap<(Currency, Item), Listed>,
    /// A hash of each row with an Id. Among five million, two are alike by chance once in a million lists.
    seen: HashSet<u64>,
    negatives: BTreeMap<(Currency, Item), Negatives>,
    doubts: ListDoubts,
    credit: CreditBook,
}

#[derive(Default)]
struct Negatives {
    sum: f64,
    /// What they become if they turn out to be too many.
    as_errors: BadRows,
}

impl Screening {
    pub fn new(reporting_date: NaiveDate) -> Self {
        let days = KeyDates::from(reporting_date);
        Self {
            days,
            listed: BTreeMap::new(),
            seen: HashSet::default(),
            negatives: BTreeMap::new(),
            doubts: ListDoubts::default(),
            credit: CreditBook::default(),
        }
    }

    /// Gives `enter` each contract that is to be entered, with its Id.
    pub fn screen_all(
        &mut self,
        mut batch: RowBatch,
        terms: &MarketTerms,
        remarks: &mut Remarks,
        mut enter: impl FnMut(&str, Contract),
    ) {
        // Each look-up in so large a set waits for memory, and in a loop of their own they wait side by side.
        let fingerprints: Vec<Option<u64>> = batch.fingerprints().collect();
        let repeats: Vec<bool> =
            fingerprints.into_iter().map(|hash| hash.is_some_and(|hash| !self.seen.insert(hash))).collect();
        for (row, is_repeat) in batch.take_rows().zip(repeats) {
            match &row.credit {
                Some(credit) => self.credit.add(&row.at, credit, is_repeat, terms),
                None => self.credit.add(
                    &row.at,
                    &Credit::of_balance(row.item, row.currency, row.nominal),
                    is_repeat,
                    terms,
                ),
            }
            if let Some(contract) = self.screen(&row, is_repeat, remarks) {
                enter(row.at.id, contract);
            }
        }
        for (at, fingerprint, credit) in batch.rows_without_flows() {
            let is_repeat = fingerprint.is_some_and(|hash| !self.seen.insert(hash));
            if is_repeat {
                remarks.odd_rows.add_line(Oddity::Duplicate, &at);
            }
            self.credit.add(&at, credit, is_repeat, terms);
        }
    }

    /// The contract to enter for the row, if any.
    fn screen(&mut self, row: &ContractRow, is_repeat: bool, remarks: &mut Remarks) -> Option<Contract> {
        let (today, side) = (self.days.today, row.item.side());
        let listed = self.listed.entry((row.currency, row.item)).or_default();
        listed.contracts += 1;
        listed.nominal += row.nominal;
        listed.gross += row.nominal.abs();
        let on_the_next_day =
            || Some(Contract::due_on(self.days.tomorrow, row.item, row.currency, row.nominal));

        if row.item.is_future() && row.start.is_some_and(|start| start <= today) {
            listed.left_out += row.nominal;
            remarks.odd_rows.add(Oddity::Settled, row);
            None
        } else if is_repeat {
            listed.left_out += row.nominal;
            remarks.odd_rows.add(Oddity::Duplicate, row);
            None
        } else if row.nominal < 0.0 && side != Side::Derivatives {
            let negatives = self.negatives.entry((row.currency, row.item)).or_default();
            negatives.sum += row.nominal;
            refuse(&mut negatives.as_errors, row, Column::Nominal, phrase::contract::NEGATIVE);
            remarks.odd_rows.add(Oddity::Negative, row);
            on_the_next_day()
        } else if row.is_non_performing && side != Side::Assets {
            refuse(&mut remarks.bad_rows, row, Column::NonPerforming, phrase::contract::NO_ASSET);
            None
        } else if row.is_non_performing {
            listed.non_performing += row.nominal;
            remarks.odd_rows.add(Oddity::NonPerforming, row);
            None
        } else if row.maturity.is_some_and(|day| day < self.days.earliest_due) {
            refuse(&mut remarks.bad_rows, row, Column::MaturityDate, phrase::contract::MATURED);
            None
        } else if row.maturity.is_some_and(|day| day <= today) {
            remarks.odd_rows.add(Oddity::Due, row);
            on_the_next_day()
        } else {
            let contract = complete(row, &self.days, remarks)?;
            if contract.start.is_some_and(|start| start > today) {
                listed.starting_later += row.nominal;
            }
            self.doubts.look_at(row, &contract, &self.days, remarks);
            Some(contract)
        }
    }

    /// Says what only all the lists show, and returns what they have on each row.
    pub fn finish(mut self, remarks: &mut Remarks) -> (BTreeMap<(Currency, Item), Listed>, CreditBook) {
        let listed = &self.listed;
        self.negatives.retain(|key, negatives| {
            let others =
                listed.get(key).map_or(0.0, |listed| listed.nominal - listed.left_out) - negatives.sum;
            -negatives.sum >= MOST_NEGATIVE * others
        });
        remarks.odd_rows.keep_if(Oddity::Negative, |scope, _| {
            !self.negatives.contains_key(&(scope.currency, scope.item))
        });
        self.negatives.into_values().for_each(|negatives| remarks.bad_rows.append(negatives.as_errors));
        self.doubts.finish(remarks);
        (self.listed, self.credit)
    }
}
