//! The time that a database writes after a date. It matters only if it has a zone.

use chrono::{NaiveDate, NaiveTime, TimeDelta};
use chrono_tz::Europe::Stockholm;

/// The date and what follows it, in lower-case text such as `2014-12-31t00:00:00z`, SAS's `31dec2014:00:00:00` or
/// Oracle's `31-dec-14 12.00.00.000 am`.
pub(super) fn split(text: &str) -> (&str, &str) {
    const SHORTEST_DATE: usize = 6;
    let begins_time = |rest: &str| match rest.trim_start_matches(|c: char| c.is_ascii_digit()).as_bytes() {
        after if !(1..=2).contains(&(rest.len() - after.len())) => false,
        [b':', b'0'..=b'9', ..] | [b'.', b'0'..=b'9', b'0'..=b'9', b'.', b'0'..=b'9', ..] => true,
        _ => false,
    };
    let mut marks = text.match_indices([' ', 't', ':', '-']).map(|(at, _)| at);
    match marks.find(|at| *at >= SHORTEST_DATE && begins_time(&text[at + 1..])) {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, ""),
    }
}

/// A time with no zone is taken to be Swedish.
pub(super) fn date_in_sweden(date: NaiveDate, time: &str) -> Option<NaiveDate> {
    let Some(ahead_of_utc) = zone(time) else { return Some(date) };
    let mut numbers = time.split(|c: char| !c.is_ascii_digit()).map(|digits| digits.parse::<u32>().ok());
    let (hour, minute) = (numbers.next()??, numbers.next()??);
    let hour = match (time.contains("am"), time.contains("pm")) {
        (true, _) => hour % 12,
        (_, true) => hour % 12 + 12,
        _ => hour,
    };
    let utc = date.and_time(NaiveTime::from_hms_opt(hour, minute, 0)?) - ahead_of_utc;
    Some(utc.and_utc().with_timezone(&Stockholm).date_naive())
}

/// `z`, `utc`, `+01`, `+0100` or `-05:00`.
fn zone(time: &str) -> Option<TimeDelta> {
    let Some(at) = time.find(['+', '-']) else {
        let name = time.rsplit(|c: char| !c.is_alphabetic()).next()?;
        return ["z", "utc", "gmt"].contains(&name).then_some(TimeDelta::zero());
    };
    let digits = time[at + 1..].split([' ', '[']).next()?.replace(':', "");
    let number = i64::from(digits.parse::<u16>().ok()?);
    let minutes = if digits.len() <= 2 { 60 * number } else { 60 * (number / 100) + number % 100 };
    Some(TimeDelta::minutes(if time[at..].starts_with('-') { -minutes } else { minutes }))
}
