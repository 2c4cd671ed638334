//! An earlier submission under another date's market data.

use std::borrow::Cow;

use chrono::NaiveDate;

use crate::model::{Currency, CurrencySheet, Market, MarketRow, Submission};

/// The rows that each source has for its date, all dated `date`. Of two for one currency, the earlier source's counts.
pub(super) fn market_on(date: NaiveDate, sources: &[(Option<&Market>, NaiveDate)], days_back: u64) -> Market {
    let mut merged = Market::default();
    for &(market, its_date) in sources {
        let Some(market) = market else { continue };
        let mut currencies: Vec<Currency> = market.rows.keys().map(|(currency, _)| *currency).collect();
        currencies.dedup();
        for row in currencies.into_iter().filter_map(|currency| market.row(currency, its_date, days_back)) {
            merged.rows.entry((row.currency, date)).or_insert_with(|| MarketRow { date, ..row.clone() });
        }
    }
    merged
}

/// Amounts that were reported in another currency than their own follow their own from the `old` market to the `new`.
pub(super) fn at_new_rates<'a>(
    submission: &'a Submission,
    date: NaiveDate,
    old: &Market,
    new: &Market,
) -> Cow<'a, Submission> {
    let rise = |currency: Currency| match currency {
        Currency::SEK => Some(1.0),
        _ => Some(new.row(currency, date, 0)?.fx / old.row(currency, date, 0)?.fx),
    };
    let factor = |sheet: &CurrencySheet| Some(rise(sheet.curve_currency())? / rise(sheet.amounts_in())?);
    let mut converted = Cow::Borrowed(submission);
    for (index, sheet) in submission.currency_sheets.iter().enumerate() {
        if let Some(factor) = factor(sheet).filter(|factor| *factor != 1.0) {
            converted.to_mut().currency_sheets[index].scale(factor);
        }
    }
    converted
}
