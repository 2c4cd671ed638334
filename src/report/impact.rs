//! What a change of rules would do to all the banks: a page, a workbook and JSON.

use std::collections::BTreeMap;

use anyhow::Result;
use chrono::NaiveDate;
use serde_json::{Value, json};

use super::document::{
    Block, Cell, Chart, Document, Figure, PageLayout, Section, Table, amount, empty, percent, text,
};
use super::index::{category_name, name_at_level};
use super::sections::findings;
use crate::journal::Review;
use crate::language::Language;
use crate::language::phrase::{self, column, impact as words};
use crate::model::{Field, Findings, Level, Method, Term};

pub(crate) const PAGE: &str = "impact.html";
pub(crate) const WORKBOOK: &str = "impact.xlsx";

pub(crate) struct Impact {
    pub date: NaiveDate,
    /// What is changed: a file's name, a method, a file's name.
    pub rules: Option<String>,
    pub method: Option<Method>,
    pub market: Option<String>,
    pub banks: Vec<BankImpact>,
    pub findings: Findings,
}

pub(crate) struct BankImpact {
    number: Option<String>,
    name: String,
    level: Level,
    category: Option<u8>,
    is_within_a_group: bool,
    risk_exposure_amount: Option<f64>,
    /// `None` if it could not be assessed twice.
    change: Option<Change>,
}

/// The add-on in kronor.
#[derive(Clone, Copy, Default)]
pub(crate) struct Change {
    pub before: f64,
    pub after: f64,
}

impl Change {
    fn difference(self) -> f64 {
        self.after - self.before
    }

    fn plus(self, other: Self) -> Self {
        Self { before: self.before + other.before, after: self.after + other.after }
    }
}

impl BankImpact {
    pub fn of(case: &Review, change: Option<Change>) -> Self {
        Self {
            number: case.number.map(str::to_owned),
            name: case.name.to_owned(),
            level: case.level,
            category: case.category(),
            is_within_a_group: case.within().is_some(),
            risk_exposure_amount: case.counted().and_then(|it| it.record.figures.risk_exposure_amount),
            change,
        }
    }

    fn share_of_rea(&self) -> Option<f64> {
        Some(self.change?.difference() / self.risk_exposure_amount?)
    }
}

impl Impact {
    /// A bank within a group is in that group's figures already.
    fn by_category(&self) -> BTreeMap<Option<u8>, Change> {
        let mut sums: BTreeMap<Option<u8>, Change> = BTreeMap::new();
        for bank in self.banks.iter().filter(|bank| !bank.is_within_a_group) {
            let sum = sums.entry(bank.category).or_default();
            *sum = sum.plus(bank.change.unwrap_or_default());
        }
        sums
    }

    fn total(&self) -> Change {
        self.by_category().into_values().fold(Change::default(), Change::plus)
    }
}

pub(crate) fn json(impact: &Impact) -> Value {
    let figures = |change: Option<Change>| json!({"before": change.map(|it| it.before), "after": change.map(|it| it.after), "difference": change.map(Change::difference)});
    let bank = |bank: &BankImpact| {
        let identity =
            json!({"id": bank.number, "name": bank.name, "level": bank.level, "category": bank.category});
        super::json::joined([identity, figures(bank.change)])
    };
    let categories = impact
        .by_category()
        .into_iter()
        .filter_map(|(category, sum)| Some((category?.to_string(), figures(Some(sum)))));
    json!({
        "date": impact.date,
        "institutions": impact.banks.iter().map(bank).collect::<Vec<_>>(),
        "total": figures(Some(impact.total())),
        "categories": categories.collect::<serde_json::Map<_, _>>(),
    })
}

pub(crate) fn page(impact: &Impact, language: Language) -> Result<String> {
    super::page::render(&document(impact, language))
}

pub(crate) fn workbook(impact: &Impact, language: Language) -> Result<Vec<u8>> {
    super::workbook::render(&document(impact, language))
}

/// The banks and then the sums, as text with the headings first.
pub(crate) fn rows(impact: &Impact, language: Language) -> [Vec<Vec<String>>; 2] {
    [banks(impact, language), categories(impact, language)].map(|table| table.as_text(language))
}

fn document(impact: &Impact, language: Language) -> Document {
    Document {
        language,
        kind: language.text(phrase::index::KIND).to_owned(),
        title: language.text(words::TITLE).to_owned(),
        facts: facts(impact, language),
        sections: sections(impact, language),
        layout: PageLayout::Tables,
        footer: crate::PROGRAM.to_owned(),
    }
}

pub(super) fn facts(impact: &Impact, language: Language) -> Vec<(&'static str, String)> {
    let changed = [
        (words::RULES, impact.rules.clone()),
        (column::METHOD, impact.method.map(|method| method.year().to_owned())),
        (words::MARKET, impact.market.clone()),
    ];
    let changed = changed.into_iter().filter_map(|(name, value)| Some((language.text(name), value?)));
    [(Field::ReportingDate.label(language), impact.date.to_string())].into_iter().chain(changed).collect()
}

pub(super) fn sections(impact: &Impact, language: Language) -> Vec<Section> {
    let total = impact.total();
    let sign = if total.difference() > 0.0 { "+" } else { "" };
    let mut sums = Section::untitled(language, words::CATEGORIES);
    sums.blocks.push(Block::Figures(vec![Figure {
        label: language.text(words::ALL_ADD_ONS).to_owned(),
        value: format!("{sign}{}", language.kronor(total.difference())),
        notes: vec![language.fill(words::Headline {
            before: &language.kronor(total.before),
            after: &language.kronor(total.after),
        })],
        tone: None,
    }]));
    sums.add(findings::table(impact.findings.sorted(), language));
    sums.add(categories(impact, language));
    let mut each = Section::titled(language, words::BANKS, words::BANKS);
    each.add(banks(impact, language));
    vec![sums, each]
}

fn amounts(change: Option<Change>) -> [Cell; 3] {
    [change.map(|it| it.before), change.map(|it| it.after), change.map(Change::difference)].map(amount)
}

fn categories(impact: &Impact, language: Language) -> Table {
    let columns = [column::CATEGORY, words::BEFORE, words::AFTER, words::DIFFERENCE];
    let mut table = Table::headed(language, &columns).in_kronor().noting(language.text(words::SUMS_NOTE));
    let sums = impact.by_category();
    if sums.keys().any(Option::is_some) {
        for (category, sum) in sums {
            table.row([text(category_name(category, language))].into_iter().chain(amounts(Some(sum))));
        }
    }
    table.total([text(language.text(phrase::word::TOTAL))].into_iter().chain(amounts(Some(impact.total()))));
    table
}

/// Those that it would hit hardest come first.
fn banks(impact: &Impact, language: Language) -> Table {
    let columns = [
        column::INSTITUTION,
        column::NUMBER,
        column::CATEGORY,
        words::BEFORE,
        words::AFTER,
        words::DIFFERENCE,
        words::DIFFERENCE_SHARE,
    ];
    let mut table = Table::headed(language, &columns).in_kronor();
    let mut banks: Vec<&BankImpact> = impact.banks.iter().collect();
    let share = |bank: &BankImpact| bank.share_of_rea().unwrap_or(f64::MIN);
    banks.sort_by(|one, other| share(other).total_cmp(&share(one)));
    for bank in &banks {
        let identity = [
            text(name_at_level(&bank.name, bank.level, language)),
            bank.number.as_ref().map_or(empty(), text),
            bank.category.map_or(empty(), text),
        ];
        table.row(identity.into_iter().chain(amounts(bank.change)).chain([percent(bank.share_of_rea(), 2)]));
    }
    table.title = language.text(words::DIFFERENCE).to_owned();
    let has_shares = banks.iter().any(|bank| bank.share_of_rea().is_some());
    table.chart = Chart::bars(0..banks.len(), columns.len() - if has_shares { 1 } else { 2 });
    table
}
