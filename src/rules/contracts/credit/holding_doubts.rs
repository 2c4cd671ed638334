//! What in a holding can be entered, but is more likely a slip. The limits are ours.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use chrono::NaiveDate;
use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::troubles::DoubtfulRows;
use crate::model::{Column, Credit, Findings, Holding, RowPlace, Security, Sensitivity, message};
use crate::rules::contracts::completing::KeyDates;
use crate::rules::contracts::terms::MarketTerms;

/// Even a bond in default is seldom worth less of its nominal amount.
const LEAST_VALUE: f64 = 0.02;
/// What a coupon of 10 % becomes if it is typed as a fraction. Real ones of 0.125 % are common.
const TINY_COUPON: f64 = 0.001;

#[derive(Default)]
pub(super) struct HoldingDoubts {
    tiny_values: DoubtfulRows,
    matured: DoubtfulRows,
    lists: BTreeMap<usize, OfList>,
    /// The first list that has each holding, by a hash of what stays the same from month to month.
    first_lists: HashMap<u64, usize>,
}

#[derive(Default)]
struct OfList {
    rows: usize,
    in_earlier_list: DoubtfulRows,
    tiny_coupons: DoubtfulRows,
    has_usual_coupon: bool,
}

impl HoldingDoubts {
    /// Also for a row that is left out for being worth nothing.
    pub fn look_at_value(&mut self, at: &RowPlace, credit: &Credit, terms: &MarketTerms) {
        if let Some((value, nominal)) = credit.market_value.zip(credit.balance)
            && nominal.amount > 0.0
            && value.amount < LEAST_VALUE * nominal.amount
        {
            let kronor = nominal.amount * terms.fx(nominal.currency).unwrap_or(0.0);
            self.tiny_values.add(at, Column::MarketValue, kronor);
        }
    }

    /// For a row in a list of holdings. Contracts are doubted with their flows.
    pub fn look_at_terms(
        &mut self,
        at: &RowPlace,
        holding: &Holding,
        security: &Security,
        kronor: f64,
        today: NaiveDate,
    ) {
        let list = self.lists.entry(at.list.number).or_default();
        list.rows += 1;
        let first = self.first_lists.entry(identity(holding, security)).or_insert(at.list.number);
        if *first != at.list.number {
            list.in_earlier_list.add(at, Column::ContractId, kronor);
        }
        let Sensitivity::Bond { coupon, .. } = holding.sensitivity else { return };
        if security.maturity.is_some_and(|day| day < KeyDates::from(today).earliest_due) {
            self.matured.add(at, Column::MaturityDate, kronor);
        }
        if coupon >= TINY_COUPON {
            list.has_usual_coupon = true;
        } else if coupon > 0.0 {
            let has_own = at.list.positions.iter().any(|(column, _)| *column == Column::Coupon);
            list.tiny_coupons.add(at, if has_own { Column::Coupon } else { Column::Rate }, kronor);
        }
    }

    pub fn report(&self, findings: &mut Findings) {
        self.tiny_values.report(message::TinyMarketValue::of, findings);
        self.matured.report(message::HoldingMatured::of, findings);
        for list in self.lists.values() {
            // Two portfolios may well have a few bonds in common.
            if 2 * list.in_earlier_list.rows.rows > list.rows {
                list.in_earlier_list.report(message::HoldingsOverlap::of, findings);
            }
            if !list.has_usual_coupon {
                list.tiny_coupons.report(message::TinyCoupons::of, findings);
            }
        }
    }
}

/// One with neither an Id nor an ISIN is known by its value.
fn identity(holding: &Holding, security: &Security) -> u64 {
    let value = security.name.is_empty().then_some(holding.market_value.to_bits());
    FixedState::default().hash_one((
        &security.name,
        holding.category,
        holding.currency,
        security.maturity,
        value,
    ))
}
