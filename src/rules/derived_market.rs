//! Pairs each of EIOPA's curves with the ECB's rates for its date.

use chrono::{Days, NaiveDate};

use crate::methods::derived_market::{kronor_per_unit, par_rates};
use crate::model::{Currency, Downloads, MarketRow};
use crate::parameters::DatedParameters;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Lacking {
    #[error(
        "none of the files is EIOPA's. Also give its monthly risk-free rates, with the workbook Term_Structures"
    )]
    Curves,
    #[error(
        "the ECB's rates for {0} are missing. Also give its history of euro reference rates, eurofxref-hist"
    )]
    ExchangeRates(NaiveDate),
    #[error(transparent)]
    Parameters(#[from] anyhow::Error),
}

#[derive(Default)]
pub(crate) struct Derived {
    /// A row for each date and currency that both sources cover.
    pub rows: Vec<MarketRow>,
    /// Each date that the ECB has no rates for, with the earlier day whose rates stand in.
    pub earlier_rates: Vec<(NaiveDate, NaiveDate)>,
}

pub(crate) fn derive(downloads: &Downloads, parameters: &DatedParameters) -> Result<Derived, Lacking> {
    let Derived { mut rows, mut earlier_rates } = Derived::default();
    let all: Vec<_> = downloads.curves.iter().collect();
    for curves in all.chunk_by(|a, b| a.0.0 == b.0.0) {
        let date = curves[0].0.0;
        let parameters = parameters.on(date)?;
        let days = downloads.euro_rates.range(date - Days::new(parameters.checks.market_days_back)..=date);
        let mut days_with_rates = days.filter(|(_, rates)| rates.contains_key(&Currency::SEK));
        let (&day, per_euro) = days_with_rates.next_back().ok_or(Lacking::ExchangeRates(date))?;
        if day < date {
            earlier_rates.push((date, day));
        }
        for &(&(_, currency), curve) in curves {
            let quotes = par_rates(curve, &parameters.market_risk.tenors_years);
            let fx = kronor_per_unit(currency, per_euro).filter(|_| quotes.len() >= 2);
            rows.extend(fx.map(|fx| MarketRow { date, currency, fx, quotes, is_derived: true }));
        }
    }
    if rows.is_empty() { Err(Lacking::Curves) } else { Ok(Derived { rows, earlier_rates }) }
}
