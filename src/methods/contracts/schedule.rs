//! A contract's interest periods, each with its balance and its instalment.

use chrono::{Datelike, NaiveDate};

use super::calendar::{Calendar, Day};
use crate::methods::numerics::{exp_minus_one, ln_one_plus};
use crate::model::{Amortisation, Contract, DayCount, Item, Repayment, years_between};

#[derive(Clone, Copy)]
pub(super) struct CouponPeriod {
    pub end: Day,
    /// By the contract's day count.
    pub years: f64,
    /// Both have the contract's sign.
    pub balance: f64,
    pub instalment: f64,
}

/// The period that comes next, as it would be if nothing cut it short.
#[derive(Clone, Copy)]
struct Whole {
    start: Day,
    end: Day,
    /// The end's, counted from the reporting date's.
    month: i32,
}

/// Payment dates are the maturity less whole periods. Those after the reporting date and the start count.
///
/// Its own amounts are positive.
#[derive(Clone)]
pub(super) struct Schedule<'a> {
    calendar: &'a Calendar,
    day_count: DayCount,
    day_of_month: i32,
    step: i32,
    years_of_whole: f64,
    /// The next period's interest runs from this day.
    interest_from: Day,
    /// The schedule ends on this day at the latest, with the whole balance.
    last_day: Day,
    interest_only_until: Day,
    sign: f64,
    residual: f64,
    /// What each instalment is of the one before.
    growth: f64,
    /// The yearly rate, if `instalment` is a whole payment that each period's interest is taken from.
    rate_in_payment: Option<f64>,
    next: Whole,
    balance: f64,
    instalment: f64,
}

impl<'a> Schedule<'a> {
    pub fn new(contract: &Contract, calendar: &'a Calendar) -> Self {
        let day_of_month = contract.maturity.day() as i32;
        let (last_day, last_month) = (calendar.day(contract.maturity), calendar.month_of(contract.maturity));
        let today = calendar.day(calendar.reporting_date);
        let start = contract.start.unwrap_or(calendar.reporting_date);
        let single_payment = Self {
            calendar,
            day_count: contract.day_count,
            day_of_month,
            step: 0,
            years_of_whole: 0.0,
            interest_from: calendar.day(start),
            last_day,
            interest_only_until: today,
            sign: contract.nominal.signum(),
            residual: contract.repayment.residual,
            growth: 1.0,
            rate_in_payment: None,
            next: Whole { start: calendar.day(start), end: last_day, month: last_month },
            balance: contract.nominal.abs(),
            instalment: 0.0,
        };
        let Some(step) = contract.months_between_payments else {
            let years_of_whole = years_between(start, contract.maturity).unwrap_or(0.0);
            return Self { years_of_whole, ..single_payment };
        };

        let month_of_payment_after = |date: NaiveDate| {
            let date = date.max(calendar.reporting_date);
            let month = calendar.month_of(date) + (last_month - calendar.month_of(date)).rem_euclid(step);
            if calendar.day_in(month, day_of_month) <= calendar.day(date) { month + step } else { month }
        };
        let month = month_of_payment_after(start);
        let next = Whole {
            start: calendar.day_in(month - step, day_of_month),
            end: calendar.day_in(month, day_of_month),
            month,
        };
        let interest_only_until = contract.repayment.interest_only_until.unwrap_or(start).max(start);
        let repayments = (last_month - month_of_payment_after(interest_only_until)).max(0) / step + 1;
        let (instalment, growth) = first_instalment(contract, repayments, f64::from(step) / 12.0);
        let Repayment { amortisation, instalment: set_amount, .. } = contract.repayment;
        let is_set_annuity = amortisation == Amortisation::Annuity && set_amount.is_some();
        // The buyer of a bond gets its next coupon in full.
        let is_part = contract.start.is_some() && contract.item != Item::BondFutures;
        Self {
            step,
            years_of_whole: f64::from(step) / 12.0,
            interest_from: if is_part { calendar.day(start).max(next.start) } else { next.start },
            interest_only_until: calendar.day(interest_only_until),
            growth,
            rate_in_payment: is_set_annuity.then_some(contract.rate),
            next,
            instalment,
            ..single_payment
        }
    }

    pub fn until(self, day: Option<Day>) -> Self {
        Self { last_day: day.map_or(self.last_day, |day| day.min(self.last_day)), ..self }
    }

    /// Past the repricing that stands in for its maturity, if there are instalments to end it.
    pub fn until_repaid(self) -> Self {
        if self.instalment > 0.0 { Self { last_day: self.calendar.last_day(), ..self } } else { self }
    }

    pub fn first_payment(&self) -> Day {
        self.next.end
    }

    #[inline]
    fn years_until(&self, end: Day) -> f64 {
        let start = self.interest_from;
        match self.day_count {
            DayCount::Thirty360 => end.days_of_thirty_since(start) * (1.0 / 360.0),
            DayCount::Actual360 => end.days_since(start) * (1.0 / 360.0),
            DayCount::Actual365 => end.days_since(start) * (1.0 / 365.0),
            DayCount::ActualActual => {
                self.years_of_whole * end.days_since(start) / self.next.end.days_since(self.next.start)
            }
        }
    }
}

/// The first instalment, and what each is of the one before.
fn first_instalment(contract: &Contract, repayments: i32, years_between_payments: f64) -> (f64, f64) {
    let (balance, interest) = (contract.nominal.abs(), contract.rate * years_between_payments);
    let (to_spread, repayments) = (balance - contract.repayment.residual, f64::from(repayments));
    match (contract.repayment.amortisation, contract.repayment.instalment) {
        (Amortisation::AtMaturity, _) => (0.0, 1.0),
        (Amortisation::Straight | Amortisation::Annuity, Some(amount)) => (amount, 1.0),
        // `balance · i / ((1 + i)^n − 1)`
        (Amortisation::Annuity, None) if interest != 0.0 => {
            (to_spread * interest / exp_minus_one(repayments * ln_one_plus(interest)), 1.0 + interest)
        }
        (Amortisation::Straight | Amortisation::Annuity, None) => (to_spread / repayments, 1.0),
    }
}

impl Iterator for Schedule<'_> {
    type Item = CouponPeriod;

    // A million loans have a hundred million periods, and a call for each doubles their time.
    #[inline(always)]
    fn next(&mut self) -> Option<CouponPeriod> {
        if self.balance <= 0.0 {
            return None;
        }
        let mut end = self.next.end;
        let mut instalment = 0.0;
        if end.number >= self.last_day.number || self.next.month >= Calendar::LAST_MONTH {
            (end, instalment) = (end.min(self.last_day), self.balance);
        } else if end.number > self.interest_only_until.number {
            instalment = match self.rate_in_payment {
                Some(rate) => (self.instalment - self.balance * rate * self.years_until(end)).max(0.0),
                None => self.instalment,
            };
            // As `min`, which spends time on NaN.
            if instalment > self.balance - self.residual {
                instalment = self.balance - self.residual;
            }
            self.instalment *= self.growth;
        }
        let period = CouponPeriod {
            end,
            years: self.years_until(end),
            balance: self.sign * self.balance,
            instalment: self.sign * instalment,
        };
        let month = self.next.month + self.step;
        self.next = Whole { start: end, end: self.calendar.day_in(month, self.day_of_month), month };
        self.interest_from = end;
        self.balance -= instalment;
        Some(period)
    }
}
