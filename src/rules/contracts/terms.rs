//! What every contract of one list is entered on: the calendar and the market's par rates.

use chrono::NaiveDate;

use crate::methods::contracts::{Calendar, Entries, enter, par_rate};
use crate::model::{Contract, Currency, Market, Side, years_between};

pub(crate) struct MarketTerms<'a> {
    pub calendar: Calendar,
    market: Option<&'a Market>,
    pub(super) market_days_back: u64,
}

impl<'a> MarketTerms<'a> {
    pub fn new(date: NaiveDate, market: Option<&'a Market>, market_days_back: u64) -> Self {
        Self { calendar: Calendar::new(date), market, market_days_back }
    }

    /// Kronor for one unit, if the market data has it.
    pub(super) fn fx(&self, currency: Currency) -> Option<f64> {
        if currency.denomination() == Currency::SEK {
            return Some(1.0);
        }
        Some(self.market?.row(currency, self.calendar.reporting_date, self.market_days_back)?.fx)
    }

    /// `None` if it needs a par rate that the market data lacks.
    pub fn enter(&self, contract: &Contract, entries: &mut impl Entries) -> Option<()> {
        let date = self.calendar.reporting_date;
        let mut par = 0.0;
        if contract.index().is_some() && contract.item.side() != Side::Derivatives {
            let row = self.market?.row(contract.currency.denomination(), date, self.market_days_back)?;
            par = par_rate(&row.quotes, years_between(date, contract.maturity)?);
        }
        enter(contract, par, &self.calendar, entries);
        Some(())
    }
}
