//! Adds a ledger to a submission in memory: in its own buckets and periods, and at exact dates on its detailed sheets.

use super::Ledger;
use super::ledger::DailyAmounts;
use super::tables::in_buckets;
use crate::methods::contracts::Calendar;
use crate::model::{
    BasisRow, Bucket, CellRef, Currency, CurrencySheet, Input, Item, Payment, Place, Position, Positions,
    SheetForm, Side, Submission, Term, Timing, years_between,
};

impl Ledger {
    /// A new currency gets a sheet of each of `forms`. `None` if `fx` lacks the kronor per unit of a currency.
    pub(in crate::rules) fn add_to_sheets(
        &self,
        submission: &mut Submission,
        forms: &[SheetForm],
        calendar: &Calendar,
        mut fx: impl FnMut(Currency) -> Option<f64>,
    ) -> Option<()> {
        let sheets = &mut submission.currency_sheets;
        for (&(currency, item), days) in &self.rows {
            if sheets.iter().all(|sheet| sheet.currency != currency) {
                sheets.extend(forms.iter().map(|form| new_sheet(currency, *form)));
            }
            for sheet in sheets.iter_mut().filter(|sheet| sheet.currency == currency) {
                let sign = if item.side() == Side::Liabilities { -1.0 } else { 1.0 };
                add_row(
                    sheet,
                    item,
                    days,
                    sign * fx(currency.denomination())? / fx(sheet.amounts_in())?,
                    calendar,
                );
            }
        }
        sheets.iter_mut().for_each(|sheet| sheet.sums = sheet.positions.sums());
        Some(())
    }

    /// The contracts' nominal amounts, in kronor. A swap's two legs count as one.
    pub(in crate::rules) fn size(&self, mut fx: impl FnMut(Currency) -> Option<f64>) -> f64 {
        let mut kronor = 0.0;
        for ((currency, item), listed) in &self.listed {
            let legs = if item.side() == Side::Derivatives { 2.0 } else { 1.0 };
            kronor += fx(currency.denomination()).unwrap_or(0.0) * listed.gross / legs;
        }
        kronor
    }

    /// A survey that is not filled in stays so. A new currency gets the periods of its first table.
    pub(in crate::rules) fn add_to_survey(&self, submission: &mut Submission, calendar: &Calendar) {
        let rows = &mut submission.basis_rows;
        for ((currency, instrument, name), added) in &self.survey {
            let Some(model) = rows.iter().find(|row| row.currency == *currency).or(rows.first()) else {
                return;
            };
            let periods = Bucket::common(&model.periods);
            let amounts = in_buckets(added.days.iter().copied(), &periods, calendar);
            rows.push(BasisRow {
                currency: *currency,
                label: name.to_string(),
                instrument: Some(*instrument),
                rate: added.reference.rate,
                rate_currency: added.reference.currency,
                nominals: periods.iter().copied().zip(amounts).collect(),
                periods,
                place: Place::default(),
            });
        }
        rows.sort_by_key(|row| row.currency);
    }
}

fn new_sheet(currency: Currency, form: SheetForm) -> CurrencySheet {
    CurrencySheet {
        place: Place::default(),
        form,
        currency,
        reporting_currency: Input::default(),
        conversion_factor: Input::default(),
        core_deposits: Input::default(),
        buckets: if form == SheetForm::Buckets { Bucket::template() } else { Vec::new() },
        positions: Positions::default(),
        sums: Vec::new(),
    }
}

/// `factor` turns an amount as it would be typed into the sheet's own.
fn add_row(sheet: &mut CurrencySheet, item: Item, days: &DailyAmounts, factor: f64, calendar: &Calendar) {
    for payment in Payment::all() {
        let amounts = days.iter().map(|amounts| amounts[payment as usize]);
        let timed: Vec<(Timing, f64)> = match sheet.form {
            SheetForm::Buckets => {
                let buckets = Bucket::common(&sheet.buckets);
                buckets
                    .iter()
                    .copied()
                    .map(Timing::Bucket)
                    .zip(in_buckets(amounts, &buckets, calendar))
                    .collect()
            }
            SheetForm::Detailed => {
                let exact =
                    |day| Some(Timing::Exact(years_between(calendar.reporting_date, calendar.date(day))?));
                amounts.enumerate().filter_map(|(day, amount)| Some((exact(day)?, amount))).collect()
            }
        };
        for (timing, amount) in timed.into_iter().filter(|(_, amount)| *amount != 0.0) {
            let cell = CellRef { row: 0, column: 0 };
            sheet.positions.add(Position {
                item,
                payment: Some(payment),
                timing,
                amount: factor * amount,
                cell,
            });
        }
    }
}
