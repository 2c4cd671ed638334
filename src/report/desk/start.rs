//! The first page: market data, blank files and samples.

use anyhow::Result;
use chrono::NaiveDate;

use super::frame::{Frame, address};
use crate::language::phrase::desk;
use crate::report::document::{Control, Form, Section};

/// One of each kind that the desk takes.
const SAMPLES: [&str; 4] =
    ["91001-exempelbanken-2025.xlsx", "91009-skissbanken-avtal-2025.csv", "market.csv", "quarterly.csv"];
const MOST_DATES: usize = 6;

/// `market` is the market file's name and its dates, in order.
pub(crate) fn page(frame: &Frame, market: Option<(&str, &[NaiveDate])>, is_empty: bool) -> Result<String> {
    let language = frame.language;
    let mut opening = Section::new("", "");
    opening.say(language.text(desk::INTRO));

    let mut rates = frame.section(desk::MARKET);
    if let Some((file, dates)) = market {
        let latest: Vec<String> = dates.iter().rev().take(MOST_DATES).map(NaiveDate::to_string).collect();
        rates.say(language.fill(desk::MarketDates { file, dates: &latest.join(", ") }));
    }
    let form = Form::new("market", language.text(desk::ADD_MARKET))
        .with(Control::Files, "files", language.text(desk::MARKET_FILES))
        .required();
    rates.ask(if market.is_some() {
        form.with(Control::Checkbox, "replace", language.text(desk::REPLACE_ROWS))
    } else {
        form
    });

    let mut blanks = frame.section(desk::BLANKS);
    blanks.link([
        (language.text(desk::BLANK_WORKBOOK), "blank-workbook".to_owned()),
        (language.text(desk::BLANK_LIST), "blank-list".to_owned()),
    ]);

    let mut samples = frame.section(desk::SAMPLES);
    samples.say(language.text(desk::SAMPLES_HELP));
    samples.link(SAMPLES.map(|name| (name, address("sample", "name", name))));
    if is_empty {
        samples.ask(Form::new("samples", language.text(desk::FILE_SAMPLES)));
    }
    frame.render(language.text(desk::START), vec![opening, rates, blanks, samples])
}
