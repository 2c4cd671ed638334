//! Market data and rate histories, which come from CSV files and not from a bank, and the calendar's quarters.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use chrono::{Datelike, Days, Months, NaiveDate};

use super::{Currency, Finding, normalised};

/// An annual par swap rate, as a fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quote {
    pub years: u32,
    pub rate: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MarketRow {
    pub date: NaiveDate,
    pub currency: Currency,
    /// Kronor per unit.
    pub fx: f64,
    /// Two or more, by rising tenor.
    pub quotes: Vec<Quote>,
    /// It was worked out from EIOPA's and the ECB's files, and is no quotes.
    pub is_derived: bool,
}

impl MarketRow {
    /// What the market file's column of sources has on a derived row.
    pub const DERIVED: &str = "EIOPA/ECB";

    pub fn rate(&self, years: u32) -> Option<f64> {
        self.quotes.iter().find(|quote| quote.years == years).map(|quote| quote.rate)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Market {
    pub rows: BTreeMap<(Currency, NaiveDate), MarketRow>,
    /// About the file that it was read from.
    pub warnings: Vec<Finding>,
}

impl Market {
    /// The latest row on `date` or on the `days_back` days before it.
    pub fn row(&self, currency: Currency, date: NaiveDate, days_back: u64) -> Option<&MarketRow> {
        let earliest = date.checked_sub_days(Days::new(days_back)).unwrap_or(NaiveDate::MIN);
        self.rows.range((currency, earliest)..=(currency, date)).next_back().map(|(_, row)| row)
    }
}

/// Each currency's five-year swap rate by date, in percent.
pub(crate) type RateHistory = Vec<(Currency, BTreeMap<NaiveDate, f64>)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Quarter {
    first_day: NaiveDate,
}

impl Quarter {
    pub fn year(self) -> i32 {
        self.first_day.year()
    }

    /// From 1 to 4.
    pub fn number(self) -> u32 {
        self.first_day.quarter()
    }

    pub fn last_day(self) -> NaiveDate {
        self.first_day + Months::new(3) - Days::new(1)
    }

    pub fn of(date: NaiveDate) -> Self {
        Self { first_day: date - Days::new(date.day0().into()) - Months::new(date.month0() % 3) }
    }

    pub fn previous(self) -> Self {
        Self { first_day: self.first_day - Months::new(3) }
    }
}

impl FromStr for Quarter {
    type Err = String;

    /// Takes `2015Q4`, `2015 K4`, `Q4 2015` and `kv 4 2015`.
    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            let text = normalised(text);
            let (before, after) =
                ["kvartal", "kv", "k", "q"].iter().find_map(|mark| text.split_once(mark))?;
            let (quarter, year) =
                if before.is_empty() { after.split_at_checked(1)? } else { (after, before) };
            let quarter = quarter.parse::<u32>().ok().filter(|quarter| (1..=4).contains(quarter))?;
            let year = year.parse().ok().filter(|year| (1900..=2200).contains(year))?;
            NaiveDate::from_ymd_opt(year, quarter * 3 - 2, 1)
        };
        parse().map(|first_day| Self { first_day }).ok_or_else(|| "write the quarter like 2015Q4".to_owned())
    }
}

impl serde::Serialize for Quarter {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'a> serde::Deserialize<'a> for Quarter {
    fn deserialize<D: serde::Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

impl fmt::Display for Quarter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first_day.format("%YQ%q").fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::Quarter;

    #[test]
    fn quarters_are_read_in_both_languages() {
        for text in ["2015Q4", "2015-q4", "2015 K4", "Q4 2015", "kv. 4 2015"] {
            assert_eq!(text.parse::<Quarter>().unwrap().last_day().to_string(), "2015-12-31", "{text}");
        }
        assert_eq!("2016Q1".parse::<Quarter>().unwrap().previous().to_string(), "2015Q4");
        assert!("2015Q5".parse::<Quarter>().is_err());
    }
}
