//! The history file: each currency's five-year swap rate by date.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::language::Language;
use crate::language::phrase::fault;
use crate::model::layout::{ExpectedValue, SWAP_RATES};
use crate::model::{CsvColumn, Currency, Finding, Labels, Message, RateHistory, Scale, Words, message};
use crate::parameters::PERCENT;
use crate::read::list::unread::is_passed_over;
use crate::read::list::{ListColumn, ListKind};
use crate::read::small_list::SmallList;
use crate::read::table::Record;

#[derive(Clone, Copy, PartialEq)]
enum HistoryColumn {
    Date,
    Rates(Currency),
}

impl ListColumn for HistoryColumn {
    fn named(heading: &str, labels: &Labels) -> Option<Self> {
        if labels.find(heading) == Some(CsvColumn::Date) {
            return Some(Self::Date);
        }
        // "SEK", but also "SEK 5Y".
        let code = heading.split(|c: char| !c.is_alphabetic()).next()?;
        Currency::parse(code).filter(|_| !is_passed_over(heading, labels)).map(Self::Rates)
    }

    fn quoted(self, language: Language) -> String {
        match self {
            Self::Date => CsvColumn::Date.quoted(language),
            Self::Rates(currency) => currency.to_string(),
        }
    }
}

struct History;

impl ListKind for History {
    type Column = HistoryColumn;

    /// Kronor stand for any currency in a message.
    fn columns(&self) -> &[HistoryColumn] {
        &[HistoryColumn::Date, HistoryColumn::Rates(Currency::SEK)]
    }

    fn keys(&self) -> &[HistoryColumn] {
        &[HistoryColumn::Date]
    }

    fn holds(&self, column: HistoryColumn) -> ExpectedValue {
        match column {
            HistoryColumn::Date => ExpectedValue::Date,
            HistoryColumn::Rates(_) => ExpectedValue::Rate(SWAP_RATES),
        }
    }

    fn column(&self, heading: &str, labels: &Labels) -> Option<HistoryColumn> {
        HistoryColumn::named(heading, labels)
    }

    fn needs_every_figure(&self) -> bool {
        true
    }
}

/// With the warnings about the file.
pub(crate) fn history(bytes: &[u8], labels: &Labels) -> Result<(RateHistory, Vec<Finding>)> {
    let mut list = SmallList::open(bytes, &History, labels)?;
    let rows = list.rows(Scale::Units, |record| {
        let date = record.required(HistoryColumn::Date, Record::date)?;
        let mut rates = Vec::new();
        for column in record.columns() {
            if let HistoryColumn::Rates(currency) = column {
                rates.push((currency, record.number(column)));
            }
        }
        Some((date, rates))
    });
    let mut history = RateHistory::new();
    for (date, rates) in &rows {
        for (currency, rate) in rates {
            if history.iter().all(|(known, _)| known != currency) {
                history.push((*currency, BTreeMap::new()));
            }
            let by_date = history.iter_mut().find(|(known, _)| known == currency);
            let Some((percent, (_, by_date))) = rate.get().map(in_percent).zip(by_date) else { continue };
            if by_date.insert(*date, percent).is_some_and(|earlier| earlier != percent) {
                let problem = Words::saying(fault::SecondRate { date: &date.to_string() });
                list.findings.push(message::RowFault { problem }.at(&rate.place));
            }
        }
    }
    let warnings = list.warnings_about(fault::HISTORY_FILE, !rows.is_empty())?;
    ensure!(!history.is_empty(), Words::from(fault::NO_RATE_COLUMN));
    Ok((history, warnings))
}

/// Without the last binary digits that the way over a fraction may have changed.
fn in_percent(fraction: f64) -> f64 {
    (fraction / PERCENT * 1e12).round() / 1e12
}
