//! A contract's interest periods, each with its balance and its instalment.

use chrono::Datelike;

use super::calendar::{Calendar, Day};
use crate::methods::numerics::{exp_minus_one, ln_one_plus};
use crate::model::{Amortisation, Contract, Item};

#[derive(Clone, Copy)]
pub(super) struct Period {
    pub start: Day,
    pub end: Day,
    /// The end's, counted from the reporting date's.
    month: i32,
    pub balance: f64,
    pub instalment: f64,
}

/// Payment dates are the maturity less whole periods. Those after the reporting date and the start count.
#[derive(Clone)]
pub(super) struct Schedule<'a> {
    calendar: &'a Calendar,
    day_of_month: i32,
    step: i32,
    /// The schedule ends on this day at the latest, with the whole balance.
    last_day: Day,
    /// What each instalment is of the one before.
    growth: f64,
    next: Option<Period>,
}

impl<'a> Schedule<'a> {
    pub fn new(contract: &Contract, calendar: &'a Calendar) -> Self {
        let (step, day_of_month) = (contract.months_between_payments, contract.maturity.day() as i32);
        let last_month = calendar.month_of(contract.maturity);
        let today = calendar.day(calendar.reporting_date);
        let start = contract.start.map(|start| calendar.day(start));
        let from_month = contract.start.map_or(0, |start| calendar.month_of(start).max(0));
        let mut month = from_month + (last_month - from_month) % step;
        if calendar.day_in(month, day_of_month) <= start.map_or(today, |start| start.max(today)) {
            month += step;
        }
        let before = calendar.day_in(month - step, day_of_month);
        // The buyer of a bond gets its next coupon in full.
        let start =
            start.filter(|_| contract.item != Item::BondFutures).map_or(before, |start| start.max(before));

        let payments = (last_month - month) / step + 1;
        let interest = contract.rate * f64::from(step) / 12.0;
        let (instalment, growth) = match contract.amortisation {
            Amortisation::AtMaturity => (0.0, 1.0),
            // `balance · i / ((1 + i)^n − 1)`, which grows by `1 + i` from one payment to the next.
            Amortisation::Annuity if interest != 0.0 => (
                contract.nominal * interest / exp_minus_one(f64::from(payments) * ln_one_plus(interest)),
                1.0 + interest,
            ),
            Amortisation::Straight | Amortisation::Annuity => (contract.nominal / f64::from(payments), 1.0),
        };
        let first = Period {
            start,
            end: calendar.day_in(month, day_of_month),
            month,
            balance: contract.nominal,
            instalment,
        };
        Self {
            calendar,
            day_of_month,
            step,
            last_day: calendar.day_in(last_month, day_of_month),
            growth,
            next: Some(first),
        }
    }

    pub fn until(self, day: Option<Day>) -> Self {
        Self { last_day: day.map_or(self.last_day, |day| day.min(self.last_day)), ..self }
    }

    pub fn first_payment(&self) -> Day {
        self.next.map_or(self.last_day, |period| period.end)
    }
}

impl Iterator for Schedule<'_> {
    type Item = Period;

    #[inline]
    fn next(&mut self) -> Option<Period> {
        let period = self.next.take()?;
        if period.end.number >= self.last_day.number {
            return Some(Period { end: self.last_day, instalment: period.balance, ..period });
        }
        let month = period.month + self.step;
        self.next = Some(Period {
            start: period.end,
            end: self.calendar.day_in(month, self.day_of_month),
            month,
            balance: period.balance - period.instalment,
            instalment: period.instalment * self.growth,
        });
        Some(period)
    }
}
