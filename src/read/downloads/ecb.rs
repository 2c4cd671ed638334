//! The ECB's euro reference rates: a line for each day, and a column for each currency.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, ensure};

use crate::language::shortened;
use crate::model::{Currency, Downloads, folded};
use crate::read::text::{date, number};

/// Returns whether the text was such a file.
pub(super) fn read(text: &str, into: &mut Downloads) -> Result<bool> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| line.contains(char::is_alphanumeric) && !line.starts_with("sep="));
    let Some((_, first)) = lines.next() else { return Ok(false) };
    let separator = [';', '\t', '|'].into_iter().find(|mark| first.contains(*mark)).unwrap_or(',');
    let fields = |line: &str| {
        line.split(separator).map(|field| field.trim().trim_matches('"').to_owned()).collect::<Vec<_>>()
    };
    let headings = fields(first);
    let currencies: Vec<Option<Currency>> = headings.iter().map(|heading| Currency::parse(heading)).collect();
    // A file of swap rates by currency has a column for the euro too.
    if folded(&headings[0]) != "date"
        || !currencies.contains(&Some(Currency::SEK))
        || currencies.contains(&Some(Currency::EUR))
    {
        return Ok(false);
    }
    for (number, line) in lines {
        let fields = fields(line);
        let fault = |problem: &str| {
            anyhow!("line {number}: {problem}. Download the file again, and do not save it from Excel")
        };
        ensure!(
            fields.len() == headings.len(),
            fault("it is cut short, or has more columns than the headings")
        );
        let day = date::parse(&fields[0])
            .and_then(|date| date.settled(None))
            .ok_or_else(|| fault("it has no clear date"))?;
        let mut rates = BTreeMap::from([(Currency::EUR, 1.0)]);
        for (currency, field) in
            currencies.iter().zip(&fields).filter(|(_, field)| !["", "N/A"].contains(&field.as_str()))
        {
            let Some(currency) = currency else { continue };
            let rate = number::parse(field).map(|rate| rate.value).filter(|rate| *rate > 0.0);
            rates.insert(
                *currency,
                rate.ok_or_else(|| {
                    fault(&format!("\"{}\" is no rate for {currency}", shortened(field, 40)))
                })?,
            );
        }
        let earlier = into.euro_rates.insert(day, rates.clone());
        ensure!(
            earlier.is_none_or(|earlier| earlier == rates),
            fault(&format!("{day} has other rates elsewhere"))
        );
    }
    Ok(true)
}
