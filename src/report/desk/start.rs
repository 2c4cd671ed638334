//! The first page: market data, blank files and samples.

use anyhow::Result;
use chrono::NaiveDate;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{desk, start};
use crate::report::document::{Control, Form, Section, Table, link, text};

/// One of each kind that the desk takes.
const SAMPLES: [&str; 5] = [
    "91001-exempelbanken-2025.xlsx",
    "91009-skissbanken-avtal-2025.csv",
    "91007-ovningsbanken-irrbb-2025.zip",
    "market.csv",
    "quarterly.csv",
];
const MOST_DATES: usize = 6;

const EIOPA: &str = "https://www.eiopa.europa.eu/tools-and-data/risk-free-interest-rate-term-structures_en";
const ECB: &str = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip";

/// A drop that waits for the other source's file.
pub(crate) struct Held {
    pub upload: String,
    pub files: Vec<String>,
}

/// `dates` are the market data's, in order.
pub(crate) fn page(frame: &Frame, dates: &[NaiveDate], held: &[Held]) -> Result<String> {
    let mut opening = Section::new("", "");
    opening.say(frame.text(start::INTRO));

    let mut blanks = frame.section(start::BLANKS);
    blanks.link([
        (frame.text(start::BLANK_WORKBOOK), "blank-workbook".to_owned()),
        (frame.text(start::BLANK_LIST), "blank-list".to_owned()),
    ]);

    let mut samples = frame.section(start::SAMPLES);
    samples.say(frame.text(start::SAMPLES_HELP));
    samples.link(SAMPLES.map(|name| (name, address::of("sample", &[("name", name)]))));
    if frame.out_of_samples.is_none() {
        samples.ask(Form::new("samples", frame.text(start::TRY_SAMPLES)));
    }
    frame.render(frame.text(desk::START), vec![opening, market(frame, dates, held), blanks, samples])
}

fn market(frame: &Frame, dates: &[NaiveDate], held: &[Held]) -> Section {
    let mut section = frame.section(start::MARKET);
    let latest: Vec<String> = dates.iter().rev().take(MOST_DATES).map(NaiveDate::to_string).collect();
    if latest.is_empty() {
        section.warn(frame.text(start::NO_MARKET));
    } else {
        section.say(frame.language.fill(start::MarketDates { dates: &latest.join(", ") }));
    }
    section.say(frame.text(start::MARKET_HELP));
    section.link([
        (frame.text(start::GET_EIOPA), EIOPA.to_owned()),
        (frame.text(start::GET_ECB), ECB.to_owned()),
    ]);
    let mut waiting = Table::headed(frame.language, &[start::HELD, start::IF_NOT_WANTED]);
    for drop in held {
        let others = ids(held.iter().filter(|other| other.upload != drop.upload));
        let without = address::of("start", &[("held", &others)]);
        waiting.row([text(drop.files.join(", ")), link(frame.text(start::REMOVE), without)]);
    }
    section.add(waiting);
    let drops = [
        ("eiopa", start::EIOPA, start::EIOPA_HINT),
        ("ecb", start::ECB, start::ECB_HINT),
        ("own", start::OWN, start::OWN_HINT),
    ];
    let form = Form::new("market", frame.text(start::ADD_MARKET)).hidden("held", &ids(held.iter()));
    let form = drops.into_iter().fold(form, |form, (name, label, hint)| {
        form.with(Control::Files, name, frame.text(label)).hinting(frame.text(hint))
    });
    section.ask(if dates.is_empty() {
        form
    } else {
        form.with(Control::Checkbox, "replace", frame.text(start::REPLACE_ROWS))
    });
    section
}

/// As the page's address has them.
fn ids<'a>(held: impl Iterator<Item = &'a Held>) -> String {
    held.map(|drop| drop.upload.as_str()).collect::<Vec<_>>().join(".")
}
