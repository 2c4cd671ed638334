//! From a contract to its entries in the workbook (dnr 14-14414 annex 1, §8.2, §8.3 and §8.5).
//!
//! The annex has no rules for schedules or instalments, so those are ours. `docs/contracts.md` states them.

mod calendar;
mod entries;
mod schedule;
#[cfg(test)]
mod tests;

pub(crate) use calendar::Calendar;
pub(crate) use entries::{DayFlow, Entries, enter, par_rate, survey_entries};
