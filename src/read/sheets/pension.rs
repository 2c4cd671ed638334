//! The items and cash flows of pension foundations and of occupational pension firms.

use super::holdings::grade;
use crate::language::phrase;
use crate::model::layout::{self, ExpectedValue, INTEREST_RATES, Layout};
use crate::model::{
    Category, Column, Currency, Entry, Input, Message, PensionFlow, PensionItem, PensionRow, Term, message,
    named, normalised,
};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Sheet};
use crate::read::table::{Record, read_rows};

const WORST_CREDIT_QUALITY_STEP: usize = 6;

pub(super) fn rows(reader: &mut Reader, sheet: &Sheet, layout: &'static Layout) -> Vec<PensionRow> {
    let mut rows = Vec::new();
    let mut blanks = Vec::new();
    read_rows(reader, sheet, layout, |record| {
        let is_known = |cell: Cell| {
            !cell.look.is_merged_copy && record.reader.labels.find::<PensionItem>(&cell.shown()).is_some()
        };
        if record.holds_any(&[Column::Amount]) || record.cell(Column::Item).is_some_and(is_known) {
            rows.extend(read_row(record, layout, &mut blanks));
        }
    });
    // A list of items with no amounts at all is a sheet that was left empty.
    if !rows.is_empty() {
        for blank in &blanks {
            reader.findings.require(blank, Column::Amount);
        }
    }
    rows
}

fn read_row(record: &mut Record, layout: &Layout, blanks: &mut Vec<Input<f64>>) -> Option<PensionRow> {
    let labels = record.reader.labels;
    let item: PensionItem = record.required(Column::Item, |record, column| {
        record.read(column, |reader, sheet, cell| {
            let unknown = || {
                message::UnknownValue {
                    value: cell.shown(),
                    choices: named(PensionItem::all().filter(|item| item.belongs_on(layout.sheet))),
                }
                .at(&sheet.at(cell.at))
            };
            reader.parsed(sheet, cell, |text| labels.find(text), unknown)
        })
    })?;
    let amount = amount(record, item);
    let category = record.read(Column::Category, |reader, sheet, cell| category(reader, sheet, cell, item));
    let is_insured = category.get().is_some_and(Category::is_insured);
    if amount.is_blank() && !is_insured {
        blanks.push(amount.clone());
    }
    Some(PensionRow {
        foundation: record.text(Column::Foundation),
        item,
        category,
        duration: record.number(Column::Duration),
        spread: record.number(Column::CreditSpread),
        issuer: record.text(Column::Issuer).get(),
        place: record.place(Column::Item),
        amount: amount.get().or((is_insured && amount.is_blank()).then_some(0.0))?,
    })
}

pub(in crate::read) fn amount(record: &mut Record, item: PensionItem) -> Input<f64> {
    use PensionItem::*;
    match item {
        UltimateForwardRate => record.read(Column::Amount, |reader, sheet, cell| {
            reader.number(sheet, cell, &ExpectedValue::Rate(INTEREST_RATES))
        }),
        ShareOfObligations => record.read(Column::Amount, |reader, sheet, cell| {
            reader.number(sheet, cell, &ExpectedValue::Rate(1e-4..=1.0))
        }),
        CurrencyExposure | DeductedNetAsset | ActuarialAdjustment | CapitalBuffer | StressedPvfp => {
            record.number(Column::Amount)
        }
        _ => {
            let mut amount = record.number(Column::Amount);
            if let Some(cell) = record.cell(Column::Amount)
                && amount.get().is_some_and(|amount| amount < 0.0)
            {
                amount.entry =
                    record.reader.refuse(message::NegativeAmount { value: cell.shown() }.at(&amount.place));
            }
            amount
        }
    }
}

fn category(reader: &mut Reader, sheet: &Sheet, cell: Cell, item: PensionItem) -> Entry<Category> {
    let labels = reader.labels;
    match item {
        PensionItem::CreditExposure => grade(reader, sheet, cell).map(Category::Rating),
        PensionItem::CurrencyExposure => {
            let foreign = |text: &str| Currency::parse(text).filter(|currency| *currency != Currency::SEK);
            let unknown = || message::UnknownCurrency { value: cell.shown() }.at(&sheet.at(cell.at));
            reader.parsed(sheet, cell, foreign, unknown).map(Category::Currency)
        }
        _ => {
            let known =
                |text: &str| labels.find(text).map(Category::Named).or_else(|| credit_quality_step(text));
            let unknown = || {
                message::UnknownValue { value: cell.shown(), choices: phrase::pension::ALL_CATEGORIES }
                    .at(&sheet.at(cell.at))
            };
            reader.parsed(sheet, cell, known, unknown)
        }
    }
}

fn credit_quality_step(text: &str) -> Option<Category> {
    let letters = normalised(text);
    let digit = ["steg", "step"].iter().find_map(|word| letters.strip_prefix(word)).unwrap_or(text);
    digit.parse().ok().filter(|step| *step <= WORST_CREDIT_QUALITY_STEP).map(Category::CreditQualityStep)
}

pub(super) fn flows(reader: &mut Reader, sheet: &Sheet) -> Vec<PensionFlow> {
    const SIDES: [Column; 2] = [Column::Assets, Column::Obligations];
    let mut flows = Vec::new();
    read_rows(reader, sheet, &layout::PENSION_FLOWS, |record| {
        if !record.holds_any(&SIDES) {
            return;
        }
        let foundation = record.text(Column::Foundation);
        let years = record.required(Column::Years, Record::number);
        // An empty cell is no flow at that time, but both columns must be there.
        let [assets, obligations] = SIDES.map(|column| match record.number(column) {
            Input { entry: Entry::Empty, .. } => Some(0.0),
            side => record.reader.findings.require(&side, column),
        });
        if let (Some(years), Some(assets), Some(obligations)) = (years, assets, obligations) {
            flows.push(PensionFlow {
                foundation,
                years,
                assets,
                obligations,
                place: record.place(Column::Years),
            });
        }
    });
    flows
}
