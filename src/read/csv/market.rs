//! The market file: exchange rates and par swap rates by date and currency.

use anyhow::{Result, ensure};

use crate::language::Language;
use crate::language::phrase::fault;
use crate::model::layout::{ExpectedValue, SWAP_RATES};
use crate::model::{
    CsvColumn, Currency, Labels, Market, MarketRow, Message, Place, Quote, Scale, Words, message,
};
use crate::read::file::has_workbook_signature;
use crate::read::list::{ListColumn, ListKind};
use crate::read::small_list::SmallList;
use crate::read::table::Record;
use crate::read::text::bucket;

#[derive(Clone, Copy, PartialEq)]
enum MarketColumn {
    Named(CsvColumn),
    /// In years.
    Tenor(f64),
}

const DATE: MarketColumn = MarketColumn::Named(CsvColumn::Date);
const CURRENCY: MarketColumn = MarketColumn::Named(CsvColumn::Currency);
const FX: MarketColumn = MarketColumn::Named(CsvColumn::Fx);
const SOURCE: MarketColumn = MarketColumn::Named(CsvColumn::Source);

impl ListColumn for MarketColumn {
    fn named(heading: &str, labels: &Labels) -> Option<Self> {
        // 12 months and one year are the same column.
        let tenor = || Some(Self::Tenor((bucket::tenor(heading)? * 1e6).round() / 1e6));
        labels.find(heading).map(Self::Named).or_else(tenor)
    }

    fn quoted(self, language: Language) -> String {
        match self {
            Self::Named(column) => column.quoted(language),
            Self::Tenor(years) => format!("{}{}", language.brief(years), language.pick("Y", " år")),
        }
    }
}

struct MarketList;

impl ListKind for MarketList {
    type Column = MarketColumn;

    fn columns(&self) -> &[MarketColumn] {
        &[DATE, CURRENCY, FX]
    }

    fn keys(&self) -> &[MarketColumn] {
        &[DATE, CURRENCY]
    }

    fn holds(&self, column: MarketColumn) -> ExpectedValue {
        match column {
            MarketColumn::Tenor(_) => ExpectedValue::Rate(SWAP_RATES),
            MarketColumn::Named(CsvColumn::Date) => ExpectedValue::Date,
            MarketColumn::Named(CsvColumn::Fx) => ExpectedValue::Measure(0.0..=f64::MAX),
            MarketColumn::Named(_) => ExpectedValue::Text,
        }
    }

    fn column(&self, heading: &str, labels: &Labels) -> Option<MarketColumn> {
        MarketColumn::named(heading, labels)
            .filter(|it| matches!(it, MarketColumn::Tenor(_)) || *it == SOURCE || self.columns().contains(it))
    }
}

/// Whether it is meant as a market file, though its rows may have faults.
pub(crate) fn has_market_headings(bytes: &[u8], labels: &Labels) -> bool {
    SmallList::open(bytes, &MarketList, labels).is_ok()
}

/// For a file that is to be written again, as CSV.
pub(crate) fn market_in_csv(bytes: &[u8], labels: &Labels) -> Result<Market> {
    ensure!(!has_workbook_signature(bytes), Words::from(fault::IS_A_WORKBOOK));
    market(bytes, labels)
}

pub(crate) fn market(bytes: &[u8], labels: &Labels) -> Result<Market> {
    let mut list = SmallList::open(bytes, &MarketList, labels)?;
    let mut tenors = 0;
    for (column, heading) in list.columns() {
        let MarketColumn::Tenor(years) = column else { continue };
        tenors += 1;
        if years.fract() != 0.0 {
            let problem = Words::of(|language| {
                language.fill(fault::NotWholeYears { heading: &column.quoted(language) })
            });
            list.findings.push(message::RowFault { problem }.at(&heading));
        }
    }
    ensure!(tenors >= 2, Words::from(fault::FEW_TENORS));
    let mut market = Market::default();
    for (row, place) in list.rows(Scale::Units, read_row) {
        if market.rows.insert((row.currency, row.date), row.clone()).is_some_and(|earlier| earlier != row) {
            let (currency, date) = (row.currency.code(), &row.date.to_string());
            let problem = Words::saying(fault::SecondMarketRow { currency, date });
            list.findings.push(message::RowFault { problem }.at(&place));
        }
    }
    market.warnings = list.warnings_about(fault::MARKET_FILE, !market.rows.is_empty())?;
    Ok(market)
}

fn read_row(record: &mut Record<MarketList>) -> Option<(MarketRow, Place)> {
    let date = record.required(DATE, Record::date);
    let currency = record.required(CURRENCY, Record::currency)?;
    let fx = exchange_rate(record, currency);
    let mut quotes = Vec::new();
    for column in record.columns() {
        if let MarketColumn::Tenor(years) = column
            && years.fract() == 0.0
        {
            quotes.extend(record.number(column).get().map(|rate| Quote { years: years as u32, rate }));
        }
    }
    quotes.sort_by_key(|quote| quote.years);
    if quotes.len() < 2 {
        let problem = Words::saying(fault::FewRates { currency: currency.code() });
        record.reader.report(message::RowFault { problem }.at(&record.place(CURRENCY)));
    }
    let is_derived =
        record.cell(SOURCE).is_some_and(|cell| cell.shown().eq_ignore_ascii_case(MarketRow::DERIVED));
    Some((MarketRow { date: date?, currency, fx: fx?, quotes, is_derived }, record.place(DATE)))
}

fn exchange_rate(record: &mut Record<MarketList>, currency: Currency) -> Option<f64> {
    const MOST_KRONOR: f64 = 100.0;
    if currency == Currency::SEK && record.has_column(FX) && record.number(FX).is_blank() {
        return Some(1.0);
    }
    match record.required(FX, Record::number)? {
        fx if currency == Currency::SEK && fx != 1.0 => record.refuse(FX, fault::NOT_ONE),
        fx if !(1e-6..=MOST_KRONOR).contains(&fx) => record.refuse(FX, fault::KRONOR_PER_UNIT),
        fx => Some(fx),
    }
}
