//! From dates to years.

use chrono::{Datelike, Months, NaiveDate};

/// By the clock of the user's own machine.
pub(crate) fn today() -> NaiveDate {
    chrono::Local::now().date_naive()
}

/// ACT/ACT, so that each anniversary is a whole number (dnr 14-14414 §8.3.1). `None` for an earlier date.
pub(crate) fn years_between(start: NaiveDate, end: NaiveDate) -> Option<f64> {
    let anniversary = |years: u32| start.checked_add_months(Months::new(12 * years));
    let mut whole = u32::try_from(end.year() - start.year()).ok()?;
    if anniversary(whole)? > end {
        whole = whole.checked_sub(1)?;
    }
    let last = anniversary(whole)?;
    let next = anniversary(whole + 1)?;
    Some(f64::from(whole) + (end - last).num_days() as f64 / (next - last).num_days() as f64)
}

#[cfg(test)]
mod tests {
    #[test]
    fn years_run_from_anniversary_to_anniversary() {
        let years =
            |start: &str, end: &str| super::years_between(start.parse().unwrap(), end.parse().unwrap());
        assert_eq!(years("2014-12-31", "2014-12-31"), Some(0.0));
        assert_eq!(years("2014-12-31", "2024-12-31"), Some(10.0));
        assert_eq!(years("2014-12-31", "2016-03-01"), Some(1.0 + 61.0 / 366.0));
        assert_eq!(years("2016-02-29", "2017-02-28"), Some(1.0));
        assert_eq!(years("2014-12-31", "2014-12-30"), None);
    }
}
