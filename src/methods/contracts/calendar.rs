//! Dates as numbers, since a book of a million loans has hundreds of millions of them.

use chrono::{Datelike, Days, Months, NaiveDate};

use crate::model::{Bucket, Tenor};

/// A first period may have begun a year before the reporting date, and a fixing lie a year before its payment.
const MONTHS_BEFORE: i32 = 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Day {
    /// Counted from the reporting date.
    pub number: i32,
    /// Counted in months of 30 days, the European way.
    thirty: i32,
}

impl Day {
    pub fn days_since(self, earlier: Self) -> f64 {
        f64::from(self.number - earlier.number)
    }

    pub fn days_of_thirty_since(self, earlier: Self) -> f64 {
        f64::from(self.thirty - earlier.thirty)
    }
}

/// The months from before the reporting date to the workbook's horizon.
pub(crate) struct Calendar {
    pub reporting_date: NaiveDate,
    /// The number of each month's first day, and its length.
    months: Vec<(i32, i32)>,
}

impl Calendar {
    pub(super) const LAST_MONTH: i32 = 12 * Bucket::HORIZON_YEARS as i32;

    pub fn new(reporting_date: NaiveDate) -> Self {
        let first_day =
            reporting_date - Days::new(reporting_date.day0().into()) - Months::new(MONTHS_BEFORE as u32);
        let month = |index: u32| {
            let start = first_day + Months::new(index);
            ((start - reporting_date).num_days() as i32, i32::from(start.num_days_in_month()))
        };
        Self { reporting_date, months: (0..=(MONTHS_BEFORE + Self::LAST_MONTH) as u32).map(month).collect() }
    }

    /// Counted from the reporting date's.
    #[inline]
    pub(super) fn month_of(&self, date: NaiveDate) -> i32 {
        12 * (date.year() - self.reporting_date.year()) + date.month() as i32
            - self.reporting_date.month() as i32
    }

    /// That day of the month, or its last if it is shorter. A month outside the calendar counts as its nearest.
    #[inline]
    pub(super) fn day_in(&self, month: i32, day: i32) -> Day {
        let (first, length) = match self.months.get((month + MONTHS_BEFORE) as usize) {
            Some(inside) => *inside,
            None => self.nearest_month(month),
        };
        let day = day.min(length);
        Day { number: first + day - 1, thirty: 30 * month + day.min(30) }
    }

    #[cold]
    fn nearest_month(&self, month: i32) -> (i32, i32) {
        self.months[if month < 0 { 0 } else { self.months.len() - 1 }]
    }

    #[inline]
    pub(super) fn day(&self, date: NaiveDate) -> Day {
        let (month, day) = (self.month_of(date), date.day() as i32);
        let number = match self.months.get((month + MONTHS_BEFORE) as usize) {
            Some((first, _)) => first + day - 1,
            None => date.num_days_from_ce() - self.reporting_date.num_days_from_ce(),
        };
        Day { number, thirty: 30 * month + day.min(30) }
    }

    pub(super) fn last_day(&self) -> Day {
        self.day_in(Self::LAST_MONTH, 31)
    }

    /// The number of the day that lies one tenor before a day after the reporting date.
    pub(super) fn tenor_before(&self, day: Day, tenor: Tenor) -> i32 {
        match tenor {
            Tenor::Overnight => day.number,
            Tenor::Days(days) => day.number - days,
            Tenor::Months(months) => {
                let date = self.date(day.number as usize);
                self.day_in(self.month_of(date) - months, date.day() as i32).number
            }
        }
    }

    /// The first day after the reporting date that lies whole tenors before `end`.
    pub(super) fn first_day_in_step_with(&self, end: NaiveDate, tenor: Tenor) -> Day {
        match tenor {
            Tenor::Overnight => self.day(self.date(1)),
            Tenor::Days(days) => self.day(self.date(((self.day(end).number - 1) % days.max(1) + 1) as usize)),
            Tenor::Months(months) => {
                let (month, day) = (self.month_of(end) % months.max(1), end.day() as i32);
                let first = self.day_in(month, day);
                if first.number > 0 { first } else { self.day_in(month + months, day) }
            }
        }
    }

    pub fn date(&self, day: usize) -> NaiveDate {
        self.reporting_date + Days::new(day as u64)
    }

    /// The last day of each bucket but the open one. From a month's last day, they end on months' last days.
    pub fn bucket_ends(&self, buckets: &[Bucket]) -> Vec<usize> {
        let date = self.reporting_date;
        let day = if date.day() == u32::from(date.num_days_in_month()) { 31 } else { date.day() as i32 };
        let end = |bucket: &Bucket| {
            let (years, months) = (bucket.upper()?, 12.0 * bucket.upper()?);
            let is_whole_months = (months - months.round()).abs() < 1e-6;
            Some(if is_whole_months {
                self.day_in(months.round() as i32, day).number as usize
            } else {
                (365.0 * years).round() as usize
            })
        };
        buckets.iter().filter_map(end).collect()
    }
}
