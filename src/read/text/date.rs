//! Dates typed as text or as a bare number.

use std::ops::RangeInclusive;

use chrono::{Datelike, Days, Months, NaiveDate};

use super::time_of_day;
use crate::model::folded;

/// Excel's serial number for the last day of 9999.
const LAST_SERIAL: f64 = 2_958_465.0;

pub(crate) const FIRST_YEAR: i32 = 1970;

/// Outside these years, a number is more likely something else than a date.
const YEARS: RangeInclusive<i32> = FIRST_YEAR..=2200;

/// What databases and spreadsheets write where there is no date, as year, month and day.
const NO_DATES: [[u32; 3]; 10] = [
    [0, 0, 0],
    [1, 1, 1],
    [1753, 1, 1],
    [1899, 12, 30],
    [1899, 12, 31],
    [1900, 1, 0],
    [1900, 1, 1],
    [2999, 12, 31],
    [4712, 12, 31],
    [9999, 12, 31],
];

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

/// With `first_year` among them.
pub(crate) fn plausible_years(first_year: i32) -> RangeInclusive<i32> {
    first_year.min(*YEARS.start())..=*YEARS.end()
}

fn compact(digits: u32) -> [u32; 3] {
    [digits / 10_000, digits / 100 % 100, digits % 100]
}

fn ymd([year, month, day]: [u32; 3]) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)
}

/// Reads `20141231`, or a serial number that has lost its date format.
pub(crate) fn from_number(number: f64, counts_from_1904: bool) -> Option<NaiveDate> {
    if number > LAST_SERIAL {
        return ymd(compact(number as u32)).and_then(plausible).filter(|_| number.fract() == 0.0);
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
    parse_from(text, *YEARS.start())
}

/// A year of two digits is the first such year from `first_year` on.
pub(crate) fn parse_from(text: &str, first_year: i32) -> Option<TextDate> {
    let years = plausible_years(first_year);
    let plausible = |parts| ymd(parts).filter(|date| years.contains(&date.year()));
    // A quick way for what programs write.
    if let bytes @ [_, _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes()
        && let (Some(year), Some(month), Some(day)) =
            (digits(&bytes[..4]), digits(&bytes[5..7]), digits(&bytes[8..]))
    {
        return Some(TextDate::Clear(plausible([year, month, day])?, None));
    }
    let text = folded(text);
    let (day, time) = time_of_day::split(&text);
    let date = |parts| time_of_day::date_in_sweden(plausible(parts)?, time);
    match parts(day, first_year)? {
        Parts::InOrder(parts) => Some(TextDate::Clear(date(parts)?, None)),
        Parts::YearLast([first, second, year]) => {
            match (date([year, second, first]), date([year, first, second])) {
                (date, _) if first == second => Some(TextDate::Clear(date?, None)),
                (Some(day_first), Some(month_first)) => Some(TextDate::Ambiguous { day_first, month_first }),
                (Some(date), None) => Some(TextDate::Clear(date, Some(Order::DayFirst))),
                (None, date) => Some(TextDate::Clear(date?, Some(Order::MonthFirst))),
            }
        }
    }
}

/// The latest date in a title. A month or a quarter stands for its last day.
pub(crate) fn latest_in_title(text: &str) -> Option<NaiveDate> {
    let in_digits = text.split([' ', ',', ';', '(', ')']).filter(|word| word.contains(['-', '/', '.']));
    let in_digits = in_digits.filter_map(|word| match parse(word)? {
        TextDate::Clear(date, _) => Some(date),
        TextDate::Ambiguous { day_first, month_first } => Some(day_first.max(month_first)),
    });
    let text = folded(text);
    let words = words(&text);
    let in_words = (0..words.len()).filter_map(|place| {
        let year = words[place].parse::<i32>().ok().filter(|year| YEARS.contains(year))?;
        date_around_year(&words[..place], year, &words[place + 1..])
    });
    in_digits.chain(in_words).max()
}

/// As in `30 september 2025`, `september 2025`, `Q3 2025` and `2025 kv 3`.
fn date_around_year(before: &[&str], year: i32, after: &[&str]) -> Option<NaiveDate> {
    const ORDINALS: [[&str; 2]; 4] =
        [["första", "first"], ["andra", "second"], ["tredje", "third"], ["fjärde", "fourth"]];
    let last_day =
        |month| NaiveDate::from_ymd_opt(year, month, 1)?.checked_add_months(Months::new(1))?.pred_opt();
    let day_of =
        |day: &str, month: &str| NaiveDate::from_ymd_opt(year, month_named(month)?, day.parse().ok()?);
    let end_of_quarter = |word: &str, count: &str| {
        let ordinal = || Some(ORDINALS.iter().position(|names| names.contains(&count))? as u32 + 1);
        let quarter =
            count.parse::<u32>().ok().or_else(ordinal).filter(|quarter| (1..=4).contains(quarter))?;
        last_day(3 * quarter).filter(|_| ["q", "kv", "kvartal", "kvartalet", "quarter"].contains(&word))
    };
    // "Lån sedan mars 2020" says when something began, and not when the list was made.
    if before
        .iter()
        .rev()
        .take(3)
        .any(|word| ["sedan", "since", "från", "from", "efter", "after"].contains(word))
    {
        return None;
    }
    let of_two_before = before.last_chunk().and_then(|&[one, other]| {
        day_of(one, other)
            .or(day_of(other, one))
            .or(end_of_quarter(one, other))
            .or(end_of_quarter(other, one))
    });
    of_two_before
        .or_else(|| last_day(month_named(before.last()?)?))
        .or_else(|| after.first_chunk().and_then(|&[word, count]| end_of_quarter(word, count)))
}

/// For so few that they cannot overflow.
fn digits(bytes: &[u8]) -> Option<u32> {
    bytes
        .iter()
        .try_fold(0, |number, byte| byte.is_ascii_digit().then(|| 10 * number + u32::from(byte - b'0')))
}

/// Whether the text is a database's or a spreadsheet's way to say that there is no date.
pub(crate) fn stands_for_none(text: &str) -> bool {
    // Excel writes its day zero with a date format, and its last day without one.
    if ["0", "2958465", "99999999"].contains(&text) {
        return true;
    }
    match parts(time_of_day::split(&folded(text)).0, *YEARS.start()) {
        Some(Parts::InOrder(parts)) => NO_DATES.contains(&parts),
        Some(Parts::YearLast([first, second, year])) => {
            NO_DATES.contains(&[year, first, second]) || NO_DATES.contains(&[year, second, first])
        }
        None => false,
    }
}

enum Parts {
    /// Year, month and day.
    InOrder([u32; 3]),
    /// As typed. The day or the month may come first.
    YearLast([u32; 3]),
}

fn parts(text: &str, first_year: i32) -> Option<Parts> {
    let number = |word: &str| word.parse::<u32>().ok();
    match *words(text).as_slice() {
        [digits] if digits.len() == 8 => Some(Parts::InOrder(compact(number(digits)?))),
        [year, month, day] if year.len() == 4 && number(year).is_some() => {
            Some(Parts::InOrder([number(year)?, number(month).or(month_named(month))?, number(day)?]))
        }
        [day, month, year] | [month, day, year] if month_named(month).is_some() => {
            // Excel's and Oracle's short format is 31-Dec-14.
            let year = match (year.len(), number(year)?) {
                (2, short) => (first_year + (short as i32 - first_year).rem_euclid(100)) as u32,
                (_, year) => year,
            };
            Some(Parts::InOrder([year, month_named(month)?, number(day)?]))
        }
        [first, second, year] if year.len() == 4 => {
            Some(Parts::YearLast([number(first)?, number(second)?, number(year)?]))
        }
        _ => None,
    }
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
            "31OCT2014:00:00:00.000",
            "31-OCT-14 11.59.59.000000 PM",
            "2014-10-31-00.00.00.000000",
            "10/31/2014 12:00:00 AM",
            "2014-10-30T23:00:00Z",
            "2014-10-31T22:59:59.999Z",
            "2014-10-31 00:00:00+01",
            "30-OCT-14 06.00.00,000 PM -05:00",
            "2014-10-30 23:30:00 UTC",
            "31-OCT-14 00.00.00,000 EUROPE/STOCKHOLM",
        ];
        for text in spellings {
            assert_eq!(alone(text).as_deref(), Some("2014-10-31"), "{text}");
        }
    }

    #[test]
    fn summer_time_moves_midnight() {
        assert_eq!(alone("2026-06-30T22:00:00Z").unwrap(), "2026-07-01");
        assert_eq!(alone("2026-12-30T22:00:00Z").unwrap(), "2026-12-30");
    }

    #[test]
    fn a_short_year_is_the_first_that_fits() {
        let year = |text| parse_from(text, 2020).unwrap().settled(None).unwrap().year();
        assert_eq!(["28-DEC-75", "28-DEC-20", "28-DEC-19"].map(year), [2075, 2020, 2119]);
    }

    #[test]
    fn stand_ins_are_told_from_mistakes() {
        let stand_ins =
            "00000000|0|1753-01-01 00:00:00.000|1899-12-30|1900-01-00|01JAN1900:00:00:00|12/31/9999|99991231";
        assert!(stand_ins.split('|').all(stands_for_none));
        assert!(!"5|1900-02-01|2099-12-31|2025-13-01|nej".split('|').any(stands_for_none));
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
