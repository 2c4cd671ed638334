//! Sorts a ledger's days into the workbook's buckets and columns.

use super::{Ledger, MarketTerms};
use crate::methods::contracts::Calendar;
use crate::methods::numerics::sum;
use crate::model::{
    Bucket, Column, Filling, Findings, Item, MadeUpSwap, Message, Payment, Reconciled, Side, Term, message,
};

/// What is left where two legs cancel, but for the last binary digits.
const RESIDUE: f64 = 0.005;

fn without_residue(amount: f64) -> f64 {
    if amount.abs() < RESIDUE { 0.0 } else { amount }
}

/// Where a row's payments stand on the detailed sheet, if they do (dnr 14-14414 §8.3).
fn detailed_column(item: Item, payment: Payment) -> Option<Column> {
    match (item, item.side()) {
        (Item::CommercialMargins, _) => Some(Column::CommercialMargins),
        (Item::CreditDerivatives, _) => (payment == Payment::Coupon).then_some(Column::Assets),
        (_, Side::Assets) => item.has_contractual_term().then_some(Column::Assets),
        (_, Side::Liabilities) if item.has_contractual_term() => Some(Column::Liabilities),
        (_, Side::Liabilities) => Some(Column::ModelledLiabilities),
        (_, Side::Derivatives) => Some(Column::Derivatives),
    }
}

/// Adds up amounts by day in each of `buckets`, which run from zero and end open.
pub(super) fn in_buckets(
    days: impl Iterator<Item = f64>,
    buckets: &[Bucket],
    calendar: &Calendar,
) -> Vec<f64> {
    let (ends, mut sums) = (calendar.bucket_ends(buckets), vec![0.0; buckets.len()]);
    for (day, amount) in days.enumerate().filter(|(_, amount)| *amount != 0.0) {
        sums[ends.partition_point(|end| *end < day)] += amount;
    }
    sums.into_iter().map(without_residue).collect()
}

impl Ledger {
    /// In kronor. `None` if there is none. What lacks an exchange rate is left out of it, with a warning.
    pub fn non_performing(&self, terms: &MarketTerms, findings: &mut Findings) -> Option<f64> {
        let mut kronor = None;
        for (&(currency, _), listed) in self.listed.iter().filter(|(_, listed)| listed.non_performing > 0.0) {
            match terms.fx(currency) {
                Some(fx) => *kronor.get_or_insert(0.0) += fx * listed.non_performing,
                None => findings.push(message::NonPerformingWithoutRate { currency }.finding()),
            }
        }
        kronor
    }

    /// The cover is yet to be filled in.
    pub fn into_filling(self, terms: &MarketTerms) -> Filling {
        let (calendar, buckets) = (&terms.calendar, Bucket::template());
        let mut filling = Filling::default();
        for (&(currency, item), days) in &self.rows {
            for payment in Payment::all() {
                let amounts = || days.iter().map(move |amounts| amounts[payment as usize]);
                filling.buckets.insert((currency, payment, item), in_buckets(amounts(), &buckets, calendar));
                let detailed = filling.detailed.entry(currency).or_default();
                if let Some(column) = detailed_column(item, payment) {
                    for (day, amount) in amounts().enumerate().filter(|(_, amount)| *amount != 0.0) {
                        *detailed.entry((calendar.date(day), column)).or_default() += amount;
                    }
                }
            }
        }
        for flows in filling.detailed.values_mut() {
            flows.retain(|_, amount| without_residue(*amount) != 0.0);
        }
        for (&(currency, made_for), days) in &self.made_up_swaps {
            for (day, amounts) in days.iter().enumerate() {
                let [nominal, coupon] = amounts.map(without_residue);
                if nominal != 0.0 || coupon != 0.0 {
                    filling.made_up_swaps.push(MadeUpSwap {
                        made_for,
                        currency,
                        date: calendar.date(day),
                        nominal,
                        coupon,
                    });
                }
            }
        }
        for (key, row) in self.survey {
            filling.survey.insert(key, in_buckets(row.days.into_iter(), &Bucket::basis_survey(), calendar));
        }

        let reconciled = |((currency, item), listed)| {
            let row = filling.buckets.get(&(currency, Payment::Nominal, item));
            Reconciled { currency, item, listed, in_workbook: sum(row.into_iter().flatten().copied()) }
        };
        let mut reconciliation: Vec<Reconciled> = self.listed.into_iter().map(reconciled).collect();
        reconciliation.sort_by_key(|line| (line.currency.report_order(), line.item));
        Filling { reconciliation, ..filling }
    }
}
