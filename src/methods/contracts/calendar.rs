//! Dates as numbers, since a book of a million loans has hundreds of millions of them.

use chrono::{Datelike, Days, Months, NaiveDate};

use crate::model::{Bucket, DayCount};

/// A first period may have begun a year before the reporting date, and a fixing lie a year before its payment.
const MONTHS_BEFORE: i32 = 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Day {
    /// Counted from the reporting date.
    pub number: i32,
    /// Counted in months of 30 days, the European way.
    thirty: i32,
}

impl DayCount {
    pub(super) fn years(self, from: Day, to: Day) -> f64 {
        match self {
            Self::Thirty360 => f64::from(to.thirty - from.thirty) * (1.0 / 360.0),
            Self::Actual360 => f64::from(to.number - from.number) * (1.0 / 360.0),
            Self::Actual365 => f64::from(to.number - from.number) * (1.0 / 365.0),
        }
    }
}

/// The months from before the reporting date to the workbook's horizon.
pub(crate) struct Calendar {
    pub reporting_date: NaiveDate,
    /// The number of each month's first day, and its length.
    months: Vec<(i32, i32)>,
}

impl Calendar {
    pub fn new(reporting_date: NaiveDate) -> Self {
        let first_day =
            reporting_date - Days::new(reporting_date.day0().into()) - Months::new(MONTHS_BEFORE as u32);
        let month = |index: u32| {
            let start = first_day + Months::new(index);
            ((start - reporting_date).num_days() as i32, i32::from(start.num_days_in_month()))
        };
        Self {
            reporting_date,
            months: (0..=MONTHS_BEFORE as u32 + 12 * Bucket::HORIZON_YEARS as u32).map(month).collect(),
        }
    }

    /// Counted from the reporting date's.
    pub(super) fn month_of(&self, date: NaiveDate) -> i32 {
        12 * (date.year() - self.reporting_date.year()) + date.month() as i32
            - self.reporting_date.month() as i32
    }

    /// That day of the month, or its last if it is shorter. A month outside the calendar counts as its nearest.
    pub(super) fn day_in(&self, month: i32, day: i32) -> Day {
        let (first, length) =
            self.months[((month + MONTHS_BEFORE).max(0) as usize).min(self.months.len() - 1)];
        let day = day.min(length);
        Day { number: first + day - 1, thirty: 30 * month + day.min(30) }
    }

    pub(super) fn day(&self, date: NaiveDate) -> Day {
        self.day_in(self.month_of(date), date.day() as i32)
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
