//! Exposures by name, by sector and by region.

use crate::language::{Phrase, phrase};
use crate::model::layout::{self, Layout};
use crate::model::{
    Clue, Column, Exposure, ExposureClass, Labels, Localised, Message, NameExposure, Named, Place, Region,
    Sector, Term, Words, message, named,
};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};
use crate::read::text::country;
use crate::read::text::industry::{self, CodesSeen};

/// The share by which rounded rows may miss their sum.
const ROUNDING: f64 = 0.002;

pub(super) fn names(reader: &mut Reader, sheet: &Sheet) -> Vec<NameExposure> {
    let (mut names, mut indents) = (Vec::new(), Vec::new());
    read_rows(reader, sheet, &layout::NAMES, |record| {
        if let Some(name) = read_name(record) {
            names.push(name);
            indents.push(record.indent(Column::Counterparty));
        }
    });
    for (name, parts) in names.iter().zip(sums_of_indented_rows(&names, &indents)) {
        let at_name = || Place { cell: name.name_cell, ..sheet.place() };
        let value = name.counterparty.as_str();
        let counts = name.exposure > 0.0 && name.class != ExposureClass::Sovereigns;
        if counts && gathers_many(value, reader.labels) {
            reader.report(message::NamelessRow { value }.at(&at_name()));
        }
        if parts > 0.0 && (name.exposure - parts).abs() <= ROUNDING * parts {
            reader.report(message::SumOfIndentedRows { value }.at(&at_name()));
        }
    }
    names
}

/// As `(tom)`, `Okänd` and `Övriga (1 234 st)` do. `Diverse Bygg AB` is a company.
fn gathers_many(name: &str, labels: &Labels) -> bool {
    let words = name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let first = words
        .map(|word| labels.find::<Clue>(word))
        .find(|clue| !matches!(clue, Some(Clue::Summed | Clue::Filler)));
    match (labels.find(name), first.flatten()) {
        (Some(Clue::NoName), _) => name.starts_with('('),
        (Some(Clue::Nobody), _) => true,
        (_, Some(Clue::Remainder | Clue::Nobody)) => !labels.has_clue(name, Clue::Company),
        _ => false,
    }
}

/// For each row, the sum of the rows that stand directly under it in a pivot table's outline.
fn sums_of_indented_rows(names: &[NameExposure], indents: &[usize]) -> Vec<f64> {
    let mut sums = vec![0.0; names.len()];
    let mut rows_above: Vec<usize> = Vec::new();
    for (row, name) in names.iter().enumerate() {
        while rows_above.pop_if(|above| indents[*above] >= indents[row]).is_some() {}
        if let Some(&parent) = rows_above.last() {
            sums[parent] += name.exposure;
        }
        rows_above.push(row);
    }
    sums
}

fn read_name(record: &mut Record) -> Option<NameExposure> {
    if record.cell(Column::Counterparty).is_none_or(|name| name.look.is_merged_copy)
        && !record.holds_any(&layout::NAMES.columns[2..])
    {
        return None;
    }
    let counterparty = record.required(Column::Counterparty, Record::text);
    let class = record.required(Column::ExposureClass, Record::term);
    let exposure = record.required(Column::Exposure, Record::number);
    let lgd = record.number(Column::Lgd);
    let [expected_loss, unexpected_loss] = [Column::ExpectedLoss, Column::UnexpectedLoss].map(|column| {
        let loss = record.number(column);
        if let Some((amount, limit)) = loss.get().zip(exposure).filter(|(amount, limit)| amount > limit) {
            let finding =
                message::ExceedsWhole { part: Named(column), amount, whole: Named(Column::Exposure), limit }
                    .at(&loss.place);
            record.reader.report(finding);
        }
        loss
    });
    Some(NameExposure {
        counterparty: counterparty?,
        class: class?,
        exposure: exposure?,
        cell: record.place(Column::Exposure).cell,
        name_cell: record.cell_ref(Column::Counterparty),
        lgd,
        expected_loss,
        unexpected_loss,
    })
}

pub(super) fn sectors(reader: &mut Reader, sheet: &Sheet) -> Vec<Exposure<Sector>> {
    let labels = reader.labels;
    let mut codes = CodesSeen::default();
    read_rows(&mut reader.for_trial(), sheet, &layout::SECTORS, |record| {
        let text = record.cell(Column::Sector).map(|cell| cell.shown());
        let text = text.filter(|text| labels.find::<Sector>(text).is_none());
        text.and_then(|text| industry::parse(&text)).inspect(|code| codes.add(*code));
    });
    if codes.is_mixed() {
        reader.report(message::IndustryCodesMixed.at(&sheet.place()));
    }
    exposures(reader, sheet, (&layout::SECTORS, phrase::credit::OR_A_CODE), |text| {
        let by_code = || Some((industry::parse(text)?.industry(!codes.has_whole_four())?.sector, true));
        labels.find(text).map(|sector| (sector, false)).or_else(by_code)
    })
}

pub(super) fn regions(reader: &mut Reader, sheet: &Sheet) -> Vec<Exposure<Region>> {
    let labels = reader.labels;
    exposures(reader, sheet, (&layout::REGIONS, phrase::credit::OR_A_COUNTRY), |text| {
        Some((country::region(text, labels)?, false))
    })
}

/// A listed sector or region with an empty cell has no exposure. `meaning` also says whether an industry code gave it.
fn exposures<T: Term>(
    reader: &mut Reader,
    sheet: &Sheet,
    (layout, other_choice): (&'static Layout, Phrase),
    meaning: impl Fn(&str) -> Option<(T, bool)>,
) -> Vec<Exposure<T>> {
    let choices = || {
        Words::of(|language| format!("{}, {}", named(T::all()).text(language), language.text(other_choice)))
    };
    let read_key = |record: &mut Record, column| {
        record.read(column, |reader, sheet, cell| {
            let unknown =
                || message::UnknownValue { value: cell.shown(), choices: choices() }.at(&sheet.at(cell.at));
            reader.parsed(sheet, cell, &meaning, unknown)
        })
    };
    let mut exposures = Vec::new();
    read_rows(reader, sheet, layout, |record| {
        if record.holds_any(&[Column::Exposure]) {
            let key = record.required(layout.key, read_key);
            let amount = record.number(Column::Exposure).get();
            exposures.extend(key.zip(amount).map(|((to, is_by_code), amount)| Exposure {
                to,
                is_by_code,
                amount,
                place: record.place(Column::Exposure),
            }));
        }
    });
    exposures
}
