//! What the bank reported, with each figure's source cell: the position table and the two surveys.

use std::collections::BTreeMap;

use super::subject::{Subject, WORKBOOK_ROWS};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{CellRef, CurrencySheet, Position, SheetForm, Term};
use crate::report::document::{Section, Shown, Table, amount, decimal, empty, text, time};

/// A bucket sheet with more than this is summed, as every detailed sheet is.
const MOST_POSITIONS: usize = 1000;

pub(super) fn section(subject: Subject) -> Section {
    let language = subject.language;
    let sheets = &subject.assessment.submission.currency_sheets;
    let (long, short): (Vec<&CurrencySheet>, Vec<&CurrencySheet>) = sheets
        .iter()
        .partition(|sheet| sheet.form == SheetForm::Detailed || sheet.position_count() > MOST_POSITIONS);
    let mut section = Section::titled(subject.language, phrase::section::POSITIONS, phrase::sheet::POSITIONS)
        .shown(Shown::InWorkbook);
    if !short.is_empty() {
        section.say(language.text(phrase::positions::ABOUT));
    }
    if !long.is_empty() {
        section.say(language.text(phrase::positions::SUMMED));
        section.add(summed(language, &long));
    }
    if !short.is_empty() {
        section.add(listed(language, &short));
    }
    section
}

fn listed(language: Language, sheets: &[&CurrencySheet]) -> Table {
    let mut table = Table::headed(
        language,
        &[
            column::CURRENCY,
            column::SIDE,
            column::ITEM,
            column::PAYMENT,
            column::TIME,
            column::AMOUNT,
            column::AMOUNTS_IN,
            column::SOURCE,
        ],
    );
    let mut times = BTreeMap::new();
    for sheet in sheets {
        for Position { item, payment, timing, amount: signed, cell } in sheet.positions.iter() {
            table.row([
                text(sheet.currency),
                text(item.side().label(language)),
                text(item.label(language)),
                payment.map_or(empty(), |payment| text(payment.label(language))),
                times.entry(timing.sort_key()).or_insert_with(|| time(timing, language)).clone(),
                amount(signed),
                text(sheet.amounts_in()),
                text(sheet.place.at(cell)),
            ]);
        }
    }
    table
}

fn summed(language: Language, sheets: &[&CurrencySheet]) -> Table {
    let mut table = Table::headed(
        language,
        &[
            column::CURRENCY,
            column::SIDE,
            column::ITEM,
            column::CELLS,
            column::AMOUNT,
            column::AMOUNTS_IN,
            column::SOURCE,
        ],
    );
    for sheet in sheets {
        for (item, cells, total) in sheet.item_totals() {
            let names = [text(sheet.currency), text(item.side().label(language)), text(item.label(language))];
            let own_column =
                sheet.sums.iter().find(|sum| sum.item == item && sheet.form == SheetForm::Detailed);
            let source = match own_column.map(|sum| CellRef::column_letters(sum.largest.cell.column)) {
                Some(letters) => format!("{}!{letters}:{letters}", sheet.place),
                None => sheet.place.to_string(),
            };
            table.row(names.into_iter().chain([
                decimal(cells as f64, 0),
                amount(total),
                text(sheet.amounts_in()),
                text(source),
            ]));
        }
    }
    table
}

pub(super) fn surveys(subject: Subject) -> Section {
    let language = subject.language;
    let submission = &subject.assessment.submission;
    let mut options = Table::titled(
        language,
        phrase::positions::OPTIONS,
        &[column::OPTION_TYPE, column::HAS_EXPOSURE, column::GROSS, column::NET],
    )
    .in_kronor();
    for answer in &submission.options {
        let has_exposure = answer.has_exposure.map_or(empty(), |answer| text(answer.label(language)));
        options.row([
            text(answer.option_type.label(language)),
            has_exposure,
            amount(answer.gross),
            amount(answer.net),
        ]);
    }
    let columns =
        [column::REFERENCE_RATE, column::PERIOD, column::NET_NOMINAL, column::CURRENCY, column::SOURCE];
    let mut basis =
        Table::titled(language, phrase::positions::BASIS_SURVEY, &columns).shown(Shown::InWorkbook);
    let cells = submission.basis_rows.iter().flat_map(|row| row.nominals.iter().map(move |cell| (row, cell)));
    basis.note = super::subject::note_if_cut(cells.clone().count(), language);
    for (row, (period, nominal)) in cells.take(WORKBOOK_ROWS) {
        basis.row([
            text(&row.label),
            text(period.heading(language)),
            amount(*nominal),
            text(row.currency),
            text(&row.place),
        ]);
    }
    let mut section = Section::titled(subject.language, phrase::section::SURVEYS, phrase::sheet::SURVEYS);
    section.add(options.noting(language.text(phrase::positions::OPTIONS_NOTE)));
    section.add(basis);
    section
}
