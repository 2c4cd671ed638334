//! Makes a contract of a row: fills in what its empty cells stand for, and refuses what cannot be.

use chrono::{Months, NaiveDate, TimeDelta};

use crate::language::{Language, Phrase, phrase};
use crate::model::{
    Amortisation, BadRows, Bucket, Column, Contract, ContractRow, DayCount, Item, Named, Oddity, RateType,
    Remarks, Repayment, Side, Tenor, message,
};

/// A rate that the bank sets itself is taken to follow the market within this time.
const VARIABLE_RATE: Tenor = Tenor::Months(3);
/// A contract that has been due for longer is non-performing, or should not be in the list.
const MOST_DAYS_OVERDUE: i64 = 90;

/// The days that every row is held against.
pub(super) struct KeyDates {
    pub today: NaiveDate,
    pub tomorrow: NaiveDate,
    pub earliest_due: NaiveDate,
    horizon: NaiveDate,
}

impl From<NaiveDate> for KeyDates {
    fn from(today: NaiveDate) -> Self {
        Self {
            today,
            tomorrow: today + TimeDelta::days(1),
            earliest_due: today - TimeDelta::days(MOST_DAYS_OVERDUE),
            horizon: today + Months::new(12 * Bucket::HORIZON_YEARS as u32),
        }
    }
}

pub(super) fn refuse(bad_rows: &mut BadRows, row: &ContractRow, column: Column, fault: Phrase) {
    bad_rows.add(
        &row.at,
        column,
        Language::English.text(fault),
        message::ContractFault { column: Named(column), fault },
    );
}

/// For a row that is not yet due. `None` if it has an error.
pub(super) fn complete(row: &ContractRow, days: &KeyDates, remarks: &mut Remarks) -> Option<Contract> {
    let mut completing = Completing { row, days, remarks, is_bad: false };
    let contract = if row.item.has_contractual_term() {
        completing.with_term()
    } else {
        Some(completing.without_term())
    };
    if row.commercial_margin.is_some_and(|margin| margin != 0.0) && row.item.side() != Side::Assets {
        completing.refuse(Column::CommercialMargin, phrase::contract::NO_ASSET);
    }
    if contract.as_ref().is_some_and(|contract| contract.maturity > days.horizon) {
        let column = if row.maturity.is_some() { Column::MaturityDate } else { Column::NextReset };
        completing.refuse(column, phrase::contract::TOO_FAR);
    }
    contract.filter(|_| !completing.is_bad)
}

struct Completing<'a> {
    row: &'a ContractRow<'a>,
    days: &'a KeyDates,
    remarks: &'a mut Remarks,
    is_bad: bool,
}

impl Completing<'_> {
    fn refuse(&mut self, column: Column, fault: Phrase) {
        refuse(&mut self.remarks.bad_rows, self.row, column, fault);
        self.is_bad = true;
    }

    fn note(&mut self, oddity: Oddity) {
        self.remarks.odd_rows.add(oddity, self.row);
    }

    /// It keeps the date that the bank has modelled, however late.
    fn without_term(&mut self) -> Contract {
        let row = self.row;
        let floats =
            row.rate_type == Some(RateType::Variable) || row.reference.is_some() || row.maturity.is_none();
        let day = self.typed_reset(floats).or(row.maturity).unwrap_or(self.days.tomorrow);
        Contract::due_on(day, row.item, row.currency, row.nominal)
    }

    fn with_term(&mut self) -> Option<Contract> {
        let row = self.row;
        // A future's reference rate only says where it belongs in the basis survey.
        let index =
            row.reference.as_ref().filter(|_| row.item != Item::InterestRateFutures).map(|index| index.tenor);
        if index.is_some() && row.rate_type == Some(RateType::Fixed) {
            self.refuse(Column::RateType, phrase::contract::FIXED_AND_INDEXED);
        }
        if row.item.is_future() && row.start.is_none() {
            self.refuse(Column::StartDate, phrase::contract::NO_START);
        }
        let next_reset = self.next_reset(index);
        let Some(maturity) = row.maturity.or(next_reset) else {
            self.refuse(Column::MaturityDate, phrase::contract::NO_MATURITY);
            return None;
        };
        if row.start.is_some_and(|start| start >= maturity) {
            self.refuse(Column::StartDate, phrase::contract::START_TOO_LATE);
        }
        let repayment = self.repayment();
        if index.is_some() && row.maturity.is_none() && repayment.instalment.is_none() {
            self.note(Oddity::NoBasisRisk);
        }
        Some(Contract {
            rate: row.rate.unwrap_or(0.0),
            is_open_ended: row.maturity.is_none(),
            next_reset,
            reference: row.reference.clone(),
            margin: row.margin.unwrap_or(0.0),
            months_between_payments: self.months_between_payments(index),
            repayment,
            start: row.start,
            day_count: row.day_count.unwrap_or(DayCount::Thirty360),
            commercial_margin: row.commercial_margin.unwrap_or(0.0),
            ..Contract::due_on(maturity, row.item, row.currency, row.nominal)
        })
    }

    /// The one in the row, unless it has passed or is after maturity.
    fn typed_reset(&mut self, floats: bool) -> Option<NaiveDate> {
        let typed = self.row.next_reset?;
        let has_passed = typed <= self.days.today;
        if has_passed && !floats {
            self.note(Oddity::RepricingPassed);
            Some(self.days.tomorrow)
        } else if has_passed || self.row.maturity.is_some_and(|maturity| typed > maturity) {
            self.note(Oddity::RepricingNotNeeded);
            None
        } else {
            Some(typed)
        }
    }

    /// An indexed contract with a maturity needs none, since its schedule gives one.
    fn next_reset(&mut self, index: Option<Tenor>) -> Option<NaiveDate> {
        let row = self.row;
        let Some(tenor) = index.or((row.rate_type == Some(RateType::Variable)).then_some(VARIABLE_RATE))
        else {
            return self.typed_reset(false);
        };
        let from = row.start.map_or(self.days.today, |start| start.max(self.days.today));
        match self.typed_reset(true) {
            Some(typed) if typed <= after(from, tenor) + Months::new(1) => return Some(typed),
            Some(_) => self.note(Oddity::RepricingTooLate),
            None => {}
        }
        match (row.maturity, index) {
            (None, _) => Some(after(from, tenor)),
            (Some(maturity), None) => Some(after(self.days.today, tenor).min(maturity)),
            (Some(_), Some(_)) => None,
        }
    }

    fn months_between_payments(&mut self, index: Option<Tenor>) -> Option<i32> {
        match (self.row.payments_per_year, index) {
            (Some(0), _) => {
                if self.row.start.is_none() && self.row.rate.is_some_and(|rate| rate != 0.0) {
                    self.refuse(Column::StartDate, phrase::contract::NO_START_OF_INTEREST);
                }
                None
            }
            (Some(payments), _) => Some(12 / payments),
            (None, Some(Tenor::Months(months))) => Some(months.clamp(1, 12)),
            (None, Some(Tenor::Overnight | Tenor::Days(_))) => Some(1),
            (None, None) => Some(12),
        }
    }

    fn repayment(&mut self) -> Repayment {
        let row = self.row;
        let instalment = self.unsigned(row.instalment, Column::Instalment);
        let mut residual = self.unsigned(row.residual, Column::ResidualValue).unwrap_or(0.0);
        if residual > row.nominal.abs() {
            self.note(Oddity::ResidualTooLarge);
            residual = row.nominal.abs();
        }
        let interest = || Some(row.nominal.abs() * row.rate? / f64::from(row.payments_per_year?));
        let amortisation = match (row.amortisation, instalment) {
            (_, Some(0.0)) | (None | Some(Amortisation::AtMaturity), None) => return Repayment::AT_MATURITY,
            (Some(Amortisation::AtMaturity), Some(_)) if row.interest_only_until.is_none() => {
                self.note(Oddity::InstalmentNotUsed);
                return Repayment::AT_MATURITY;
            }
            (Some(_), None) if row.maturity.is_none() => {
                self.note(Oddity::NothingToAmortiseBy);
                return Repayment::AT_MATURITY;
            }
            (Some(Amortisation::Annuity), Some(payment)) if interest().is_some_and(|it| payment <= it) => {
                return Repayment::AT_MATURITY;
            }
            (Some(Amortisation::Annuity), _) => Amortisation::Annuity,
            _ => Amortisation::Straight,
        };
        if instalment.is_some() && row.payments_per_year.is_none() {
            self.refuse(Column::PaymentsPerYear, phrase::contract::NO_PAYMENTS);
        }
        Repayment { amortisation, instalment, interest_only_until: row.interest_only_until, residual }
    }

    /// A leg that is paid may have its sign on these amounts too.
    fn unsigned(&mut self, amount: Option<f64>, column: Column) -> Option<f64> {
        if amount? < 0.0 && self.row.nominal > 0.0 {
            self.refuse(column, phrase::contract::NEGATIVE_PART);
        }
        amount.map(f64::abs)
    }
}

fn after(day: NaiveDate, tenor: Tenor) -> NaiveDate {
    match tenor {
        Tenor::Overnight => day + TimeDelta::days(1),
        Tenor::Days(days) => day + TimeDelta::days(days.into()),
        Tenor::Months(months) => day + Months::new(months.unsigned_abs()),
    }
}
