//! The history file: each currency's five-year swap rate by date.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::table::{CsvTable, SWAP_RATES};
use crate::language::shortened;
use crate::model::{CsvColumn, Currency, Labels, RateHistory};
use crate::read::text::number;

pub(crate) fn history(bytes: &[u8], labels: &Labels) -> Result<RateHistory> {
    let table = CsvTable::parse(bytes, labels, &[CsvColumn::Date])?;
    let dates = table.column(CsvColumn::Date)?;
    let order = table.date_order(dates);
    let mut history = RateHistory::new();
    for (index, heading) in
        table.headings.iter().enumerate().filter(|(index, heading)| *index != dates && !heading.is_empty())
    {
        // "SEK", but also "SEK 5Y" and "SEK (%)".
        let Some(currency) = heading.split(|c: char| !c.is_alphabetic()).next().and_then(Currency::parse)
        else {
            let has_rates =
                table.lines.iter().any(|line| number::parse(table.field(line, index).text).is_some());
            ensure!(
                !has_rates,
                "the column \"{}\" names no currency. Head it like SEK, or remove it",
                shortened(heading, 40)
            );
            continue;
        };
        ensure!(
            history.iter().all(|(known, _)| *known != currency),
            "there are two columns for {currency}. Keep one"
        );
        let mut rates = BTreeMap::new();
        for line in &table.lines {
            let date = table.field(line, dates).date(order)?;
            let field = table.field(line, index);
            if !field.is_blank() {
                let rate = field.percent(SWAP_RATES)?;
                let is_new = rates.insert(date, rate).is_none_or(|earlier| earlier == rate);
                ensure!(is_new, field.fault(format!("is a second rate for {date}. Keep one")));
            }
        }
        history.push((currency, rates));
    }
    ensure!(!history.is_empty(), "there is no column of rates. Head each with its currency, like SEK");
    Ok(history)
}
