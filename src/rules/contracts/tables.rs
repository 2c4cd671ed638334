//! Sorts a ledger's days into the workbook's buckets and columns.

use super::{Ledger, Terms};
use crate::methods::numerics::sum;
use crate::model::{Bucket, Column, Filling, Item, Payment, Reconciled, Side};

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

impl Ledger {
    /// The cover is yet to be filled in.
    pub fn into_filling(self, terms: &Terms) -> Filling {
        let ends = terms.calendar.bucket_ends(&Bucket::template());
        let mut filling = Filling::default();
        for (&(currency, item), days) in &self.rows {
            for (index, payment) in [Payment::Nominal, Payment::Coupon].into_iter().enumerate() {
                let (mut buckets, column) = (vec![0.0; ends.len() + 1], detailed_column(item, payment));
                let detailed = filling.detailed.entry(currency).or_default();
                for (day, amount) in
                    days.iter().map(|amounts| amounts[index]).enumerate().filter(|(_, amount)| *amount != 0.0)
                {
                    buckets[ends.partition_point(|end| *end < day)] += amount;
                    if let Some(column) = column {
                        *detailed.entry((terms.calendar.date(day), column)).or_default() += amount;
                    }
                }
                filling
                    .buckets
                    .insert((currency, payment, item), buckets.into_iter().map(without_residue).collect());
            }
        }
        filling
            .detailed
            .values_mut()
            .for_each(|flows| flows.retain(|_, amount| without_residue(*amount) != 0.0));
        filling.survey = self.survey;
        filling.survey.values_mut().flatten().for_each(|amount| *amount = without_residue(*amount));

        let reconciled = |((currency, item), listed)| {
            let row = filling.buckets.get(&(currency, Payment::Nominal, item));
            Reconciled { currency, item, listed, in_workbook: sum(row.into_iter().flatten().copied()) }
        };
        let mut reconciliation: Vec<Reconciled> = self.listed.into_iter().map(reconciled).collect();
        reconciliation.sort_by_key(|line| (line.currency.report_order(), line.item));
        Filling { reconciliation, ..filling }
    }
}
