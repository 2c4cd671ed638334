//! Dates typed as text or as a bare number.

use std::ops::RangeInclusive;

use chrono::{Datelike, Days, NaiveDate};

use crate::model::folded;

/// Excel's serial number for the last day of 9999.
const LAST_SERIAL: f64 = 2_958_465.0;

/// Outside these years, a number is more likely something else than a date.
const YEARS: RangeInclusive<i32> = 1970..=2200;

const MONTHS: [[&str; 2]; 12] = [
    ["januari", "january"],
    ["februari", "february"],
    ["mars", "march"],
    ["april", "april"],
    ["maj", "may"],
    ["juni", "june"],
    ["juli", "july"],
    ["augusti", "august"],
    ["september", "september"],
    ["oktober", "october"],
    ["november", "november"],
    ["december", "december"],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TextDate {
    /// With the order that it shows, if the year comes last.
    Clear(NaiveDate, Option<Order>),
    Ambiguous {
        day_first: NaiveDate,
        month_first: NaiveDate,
    },
}

impl TextDate {
    pub fn settled(self, order: Option<Order>) -> Option<NaiveDate> {
        match (self, order) {
            (Self::Clear(date, _), _) => Some(date),
            (Self::Ambiguous { day_first, .. }, Some(Order::DayFirst)) => Some(day_first),
            (Self::Ambiguous { month_first, .. }, Some(Order::MonthFirst)) => Some(month_first),
            (Self::Ambiguous { .. }, None) => None,
        }
    }
}

/// The order that a column's dates show, if they agree.
pub(crate) fn order_of<'a>(column: impl Iterator<Item = &'a str>) -> Option<Order> {
    let mut shown = column.filter_map(|text| match parse(text)? {
        TextDate::Clear(_, order) => order,
        TextDate::Ambiguous { .. } => None,
    });
    let first = shown.next()?;
    shown.all(|order| order == first).then_some(first)
}

pub(crate) fn plausible(date: NaiveDate) -> Option<NaiveDate> {
    YEARS.contains(&date.year()).then_some(date)
}

fn ymd(year: u32, month: u32, day: u32) -> Option<NaiveDate> {
    plausible(NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)?)
}

fn compact(digits: u32) -> Option<NaiveDate> {
    ymd(digits / 10_000, digits / 100 % 100, digits % 100)
}

/// Reads `20141231`, or a serial number that has lost its date format.
pub(crate) fn from_number(number: f64, counts_from_1904: bool) -> Option<NaiveDate> {
    if number > LAST_SERIAL {
        return compact(number as u32).filter(|_| number.fract() == 0.0);
    }
    plausible(from_serial(number, counts_from_1904)?)
}

/// The day that a spreadsheet's serial number stands for. A time of day alone has none.
pub(crate) fn from_serial(number: f64, counts_from_1904: bool) -> Option<NaiveDate> {
    if !(1.0..=LAST_SERIAL).contains(&number) {
        return None;
    }
    let day_zero = if counts_from_1904 {
        NaiveDate::from_ymd_opt(1904, 1, 1)
    } else {
        NaiveDate::from_ymd_opt(1899, 12, 30)
    };
    day_zero?.checked_add_days(Days::new(number as u64))
}

pub(crate) fn parse(text: &str) -> Option<TextDate> {
    // A quick way for what programs write.
    if let [_, _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes()
        && let [Some(year), Some(month), Some(day)] =
            [0..4, 5..7, 8..10].map(|part| text.get(part)?.parse().ok())
    {
        return Some(TextDate::Clear(ymd(year, month, day)?, None));
    }
    let text = folded(text);
    let clear = |date: Option<NaiveDate>| Some(TextDate::Clear(date?, None));
    let number = |word: &str| word.parse::<u32>().ok();
    match *words(without_time(&text)).as_slice() {
        [digits] if digits.len() == 8 => clear(compact(number(digits)?)),
        [year, month, day] if year.len() == 4 && number(year).is_some() => {
            clear(ymd(number(year)?, number(month).or(month_named(month))?, number(day)?))
        }
        [day, month, year] | [month, day, year] if month_named(month).is_some() => {
            // Excel's own short format is 31-Dec-14.
            let year = match (year.len(), number(year)?) {
                (2, short) => short + if short < 70 { 2000 } else { 1900 },
                (_, year) => year,
            };
            clear(ymd(year, month_named(month)?, number(day)?))
        }
        [first, second, year] => {
            let first = number(first)?;
            let second = number(second)?;
            let year = number(year)?;
            match (ymd(year, second, first), ymd(year, first, second)) {
                (date, _) if first == second => clear(date),
                (Some(day_first), Some(month_first)) => Some(TextDate::Ambiguous { day_first, month_first }),
                (Some(date), None) => Some(TextDate::Clear(date, Some(Order::DayFirst))),
                (None, date) => Some(TextDate::Clear(date?, Some(Order::MonthFirst))),
            }
        }
        _ => None,
    }
}

/// Drops a time of day, as in `2014-12-31 00:00` and `2014-12-31T00:00:00Z`.
fn without_time(text: &str) -> &str {
    let Some((before, _)) = text.split_once(':') else { return text };
    let has_minutes = text[before.len() + 1..].starts_with(|c: char| c.is_ascii_digit());
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix([' ', 't']);
    date.filter(|_| has_minutes).unwrap_or(text)
}

/// Runs of digits and runs of letters, without fillers such as the end of "31st".
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for mut run in text.split(|c: char| !c.is_alphanumeric()) {
        while let Some(first) = run.chars().next() {
            let end = run.find(|c: char| c.is_ascii_digit() != first.is_ascii_digit()).unwrap_or(run.len());
            words.push(&run[..end]);
            run = &run[end..];
        }
    }
    words.retain(|word| !["den", "the", "of", "st", "nd", "rd", "th", "a", "e"].contains(word));
    words
}

fn month_named(word: &str) -> Option<u32> {
    let is_named = |names: &[&str; 2]| word.len() >= 3 && names.iter().any(|name| name.starts_with(word));
    MONTHS.iter().position(is_named).map(|index| index as u32 + 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn alone(text: &str) -> Option<String> {
        Some(parse(text)?.settled(None)?.to_string())
    }

    #[test]
    fn dates_are_read_as_people_type_them() {
        let spellings = [
            "2014-10-31",
            "2014/10/31",
            "2014.10.31",
            "20141031",
            "31/10/2014",
            "31.10.2014",
            "10/31/2014",
            "31 oktober 2014",
            "den 31 okt. 2014",
            "October 31st, 2014",
            "31-Oct-14",
            "31OCT2014",
            "2014-okt-31",
            "2014-10-31 00:00:00",
            "2014-10-31T12:00:00Z",
        ];
        for text in spellings {
            assert_eq!(alone(text).as_deref(), Some("2014-10-31"), "{text}");
        }
    }

    #[test]
    fn doubtful_dates_are_refused() {
        for text in ["03/04/2014", "14-12-31", "31/12/14", "2014-02-30", "2014-12", "december 2014", "2014"] {
            assert_eq!(alone(text), None, "{text}");
        }
    }

    #[test]
    fn another_date_in_the_column_settles_the_order() {
        assert_eq!(order_of(["03/04/2014", "13/04/2014"].into_iter()), Some(Order::DayFirst));
        assert_eq!(order_of(["03/04/2014", "04/13/2014"].into_iter()), Some(Order::MonthFirst));
        assert_eq!(order_of(["13/04/2014", "04/13/2014"].into_iter()), None);
    }

    #[test]
    fn serial_numbers_follow_the_workbooks_date_system() {
        let expected = NaiveDate::from_ymd_opt(2014, 12, 31);
        assert_eq!(from_number(42_004.0, false), expected);
        assert_eq!(from_number(40_542.0, true), expected);
        assert_eq!(from_number(20_141_231.0, true), expected);
        assert_eq!([2014.0, 141_231.0, -1.0].map(|number| from_number(number, false)), [None; 3]);
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn a_formatted_date_is_never_read_as_another(days in 0_u64..60_000, format in 0_usize..7) {
            let date = NaiveDate::from_ymd_opt(1990, 1, 1).unwrap() + Days::new(days);
            let formats = ["%F", "%Y%m%d", "%-d %B %Y", "%b %-d, %Y", "%d/%m/%Y", "%-d.%-m.%Y", "%m/%d/%Y"];
            let parsed = parse(&date.format(formats[format]).to_string()).unwrap();
            let order = if format == 6 { Order::MonthFirst } else { Order::DayFirst };
            prop_assert_eq!(parsed.settled(Some(order)), Some(date));
            prop_assert!(parsed.settled(None).is_none_or(|read| read == date));
        }

        #[test]
        fn any_text_gives_a_plausible_date_or_nothing(text in "[-0-9/.: tdecå]{0,16}|\\PC*") {
            let date = parse(&text).and_then(|date| date.settled(Some(Order::DayFirst)));
            prop_assert!(date.is_none_or(|date| YEARS.contains(&date.year())));
        }
    }
}
