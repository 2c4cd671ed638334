//! The market file: exchange rates and par swap rates by date and currency.

use anyhow::{Result, ensure};

use super::table::{CsvTable, SWAP_RATES};
use crate::language::phrase::fault;
use crate::language::shortened;
use crate::model::{CsvColumn, Currency, Labels, Market, MarketRow, Quote, Words};
use crate::read::text::{bucket, unit};

const KEY: [CsvColumn; 2] = [CsvColumn::Date, CsvColumn::Currency];

/// Whether it is meant as a market file, though its rows may have faults.
pub(crate) fn has_market_headings(bytes: &[u8], labels: &Labels) -> bool {
    CsvTable::parse(bytes, labels, &KEY).is_ok()
}

pub(crate) fn market(bytes: &[u8], labels: &Labels) -> Result<Market> {
    let table = CsvTable::parse(bytes, labels, &KEY)?;
    let dates = table.column(CsvColumn::Date)?;
    let currencies = table.column(CsvColumn::Currency)?;
    let exchange_rates = table.column(CsvColumn::Fx)?;
    let tenors = tenor_columns(&table)?;
    let sources = table.optional_column(CsvColumn::Source)?;
    let order = table.date_order(dates);
    let mut market = Market::default();
    for line in &table.lines {
        let date = table.field(line, dates).date(order)?;
        let code = table.field(line, currencies);
        let currency = Currency::parse(code.text).ok_or_else(|| code.fault(fault::NO_CURRENCY))?;
        let rate = table.field(line, exchange_rates);
        let is_kronor = currency == Currency::SEK;
        let fx = if is_kronor && rate.is_blank() {
            1.0
        } else {
            rate.within(1e-6..=100.0, fault::KRONOR_PER_UNIT)?
        };
        ensure!(!is_kronor || fx == 1.0, rate.fault(fault::NOT_ONE));
        let mut quotes = Vec::new();
        for &(years, index) in &tenors {
            let quote = table.field(line, index);
            if !quote.is_blank() {
                quotes.push(Quote { years, rate: quote.percent(SWAP_RATES)? / 100.0 });
            }
        }
        ensure!(
            quotes.len() >= 2,
            Words::saying(fault::FewRates { line: &line.number.to_string(), currency: currency.code() })
        );
        let is_derived = sources
            .is_some_and(|index| table.field(line, index).text.eq_ignore_ascii_case(MarketRow::DERIVED));
        let row = MarketRow { date, currency, fx, quotes, is_derived };
        let earlier = market.rows.insert((currency, date), row.clone());
        ensure!(
            earlier.is_none_or(|earlier| earlier == row),
            Words::saying(fault::SecondMarketRow {
                line: &line.number.to_string(),
                currency: currency.code(),
                date: &date.to_string()
            })
        );
    }
    Ok(market)
}

/// Years and column, by rising tenor.
fn tenor_columns(table: &CsvTable) -> Result<Vec<(u32, usize)>> {
    let mut tenors = Vec::new();
    for (index, heading) in table.headings.iter().enumerate() {
        let Some(years) = bucket::tenor(heading)
            .or_else(|| unit::splits(heading, table.labels).find_map(|(name, _)| bucket::tenor(name)))
        else {
            continue;
        };
        let whole = years.round();
        let heading = shortened(heading, 40);
        ensure!((years - whole).abs() < 1e-9, Words::saying(fault::NotWholeYears { heading: &heading }));
        ensure!(
            tenors.iter().all(|(known, _)| *known != whole as u32),
            Words::saying(fault::TwoColumns { name: &format!("\"{heading}\"") })
        );
        tenors.push((whole as u32, index));
    }
    ensure!(tenors.len() >= 2, Words::from(fault::FEW_TENORS));
    tenors.sort_unstable();
    Ok(tenors)
}
