//! How each kind of contract is entered.

use super::calendar::{Calendar, Day};
use super::schedule::Schedule;
use crate::model::{BasisInstrument, Contract, Item, Quote, Side};

/// What falls on one day, signed as it is typed on its row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DayFlow {
    /// Counted from the reporting date.
    pub day: usize,
    pub nominal: f64,
    pub coupon: f64,
}

/// Takes a contract's flows, row by row.
pub(crate) trait Entries {
    fn add(&mut self, item: Item, flows: impl Iterator<Item = DayFlow>);

    /// A leg of the swap that is made up for an indexed contract on the row `made_for`.
    fn add_made_up_swap(&mut self, _made_for: Item, flows: impl Iterator<Item = DayFlow>) {
        self.add(Item::InterestRateSwaps, flows);
    }
}

/// `par_rate` is needed for an indexed asset or liability only.
pub(crate) fn enter(contract: &Contract, par_rate: f64, calendar: &Calendar, entries: &mut impl Entries) {
    let Contract { item, nominal, rate, margin, .. } = *contract;
    let on = |day: Day, nominal| std::iter::once(DayFlow { day: day.number as usize, nominal, coupon: 0.0 });
    if !item.has_contractual_term() {
        return entries.add(item, on(calendar.day(contract.maturity), nominal));
    }
    let later_start =
        contract.start.filter(|start| *start > calendar.reporting_date).map(|start| calendar.day(start));
    if let Some(start) = later_start {
        entries.add(item, on(start, -nominal));
    }
    let whole = Schedule::new(contract, calendar);
    let until_reset = whole.clone().until(next_reset(contract, &whole, calendar));
    let own = match (contract.index(), item.side()) {
        (None, _) => {
            entries.add(item, flows(until_reset.clone(), 1.0, rate));
            until_reset
        }
        (Some(_), Side::Derivatives) => {
            entries.add(item, flows(until_reset.clone(), 1.0, rate - margin));
            if margin != 0.0 {
                entries.add(item, flows(whole.clone(), 0.0, margin));
            }
            whole
        }
        // A bond at the par rate plus the spread, and a swap from the par rate to what is known (§8.2.1.3).
        (Some(_), side) => {
            let sign = if side == Side::Assets { 1.0 } else { -1.0 };
            entries.add(item, flows(whole.clone(), 1.0, par_rate + margin));
            entries.add_made_up_swap(item, flows(whole.clone(), -sign, -sign * par_rate));
            entries.add_made_up_swap(item, flows(until_reset.clone(), sign, sign * (rate - margin)));
            whole
        }
    };
    if contract.commercial_margin != 0.0 {
        entries.add(Item::CommercialMargins, flows(own, 0.0, contract.commercial_margin));
    }
}

/// The share `repaid` of each instalment, and interest at `rate`.
fn flows(schedule: Schedule, repaid: f64, rate: f64) -> impl Iterator<Item = DayFlow> {
    schedule.map(move |period| DayFlow {
        day: period.end.number as usize,
        nominal: repaid * period.instalment,
        coupon: period.balance * rate * period.years,
    })
}

/// Never before the contract starts. An indexed one that gives none is next fixed when it starts or pays, and
/// within its tenor.
fn next_reset(contract: &Contract, schedule: &Schedule, calendar: &Calendar) -> Option<Day> {
    let later_start = contract.start.filter(|start| *start > calendar.reporting_date);
    match (contract.next_reset, contract.index()) {
        (Some(reset), _) => Some(calendar.day(reset.max(later_start.unwrap_or(reset)))),
        (None, Some(index)) => Some(match later_start {
            Some(start) => calendar.day(start),
            None => {
                schedule.first_payment().min(calendar.first_day_in_step_with(contract.maturity, index.tenor))
            }
        }),
        (None, None) => None,
    }
}

/// The par quote for that term: linear between tenors, and flat outside them.
pub(crate) fn par_rate(quotes: &[Quote], years: f64) -> f64 {
    let after = quotes.partition_point(|quote| f64::from(quote.years) < years);
    match (after.checked_sub(1).map(|index| quotes[index]), quotes.get(after)) {
        (Some(before), Some(after)) => {
            before.rate
                + (after.rate - before.rate) * (years - f64::from(before.years))
                    / f64::from(after.years - before.years)
        }
        (before, after) => before.or(after.copied()).map_or(0.0, |quote| quote.rate),
    }
}

/// Calls `add` with the day and the amount of each entry in the basis survey (§8.5).
pub(crate) fn survey_entries(
    contract: &Contract,
    calendar: &Calendar,
    mut add: impl FnMut(BasisInstrument, usize, f64),
) {
    let mut add_if_later = |instrument, day: i32, amount: f64| {
        if day > 0 && amount != 0.0 {
            add(instrument, day as usize, amount);
        }
    };
    if let (Item::InterestRateFutures, Some(start)) = (contract.item, contract.start) {
        return add_if_later(BasisInstrument::Future, calendar.day(start).number, -contract.nominal);
    }
    let Some(index) = contract.index() else { return };
    let (instrument, sign) = match contract.item.side() {
        Side::Assets => (BasisInstrument::FloatingRateNote, 1.0),
        Side::Liabilities => (BasisInstrument::FloatingRateNote, -1.0),
        Side::Derivatives => (BasisInstrument::Derivative, 1.0),
    };
    // An entry bears basis risk from today until its last fixing, so this takes away the time before the start.
    if let Some(start) = contract.start.filter(|start| *start > calendar.reporting_date) {
        let fixing = calendar.tenor_before(calendar.day(start), index.tenor);
        add_if_later(instrument, fixing, -sign * contract.nominal);
    }
    let schedule = Schedule::new(contract, calendar);
    let schedule = if contract.is_open_ended { schedule.until_repaid() } else { schedule };
    for period in schedule.filter(|period| period.instalment != 0.0) {
        add_if_later(instrument, calendar.tenor_before(period.end, index.tenor), sign * period.instalment);
    }
}
