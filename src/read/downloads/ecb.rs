//! The ECB's euro reference rates: a line for each day, and a column for each currency.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, ensure};

use crate::language::phrase::fault;
use crate::language::shortened;
use crate::model::{Currency, Downloads, Localised, Words, folded};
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
        let fault = |problem: Words| {
            anyhow!(Words::of(|language| language
                .fill(fault::InEcbLine { line: &number.to_string(), problem: &problem.text(language) })))
        };
        ensure!(fields.len() == headings.len(), fault(fault::CUT_SHORT.into()));
        let day = date::parse(&fields[0])
            .and_then(|date| date.settled(None))
            .ok_or_else(|| fault(fault::NO_CLEAR_DATE.into()))?;
        let mut rates = BTreeMap::from([(Currency::EUR, 1.0)]);
        for (currency, field) in
            currencies.iter().zip(&fields).filter(|(_, field)| !["", "N/A"].contains(&field.as_str()))
        {
            let Some(currency) = currency else { continue };
            let rate = number::parse(field).map(|rate| rate.value).filter(|rate| *rate > 0.0);
            rates.insert(
                *currency,
                rate.ok_or_else(|| {
                    fault(Words::saying(fault::NoRate {
                        text: &shortened(field, 40),
                        currency: currency.code(),
                    }))
                })?,
            );
        }
        let earlier = into.euro_rates.insert(day, rates.clone());
        ensure!(
            earlier.is_none_or(|earlier| earlier == rates),
            fault(Words::saying(fault::OtherRatesElsewhere { date: &day.to_string() }))
        );
    }
    Ok(true)
}
