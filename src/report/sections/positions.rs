//! What the bank reported, with each figure's source cell: the position table and the two surveys.

use std::collections::BTreeMap;

use super::subject::{Subject, WORKBOOK_ROWS};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{CurrencySheet, Position, Term};
use crate::report::document::{Section, Shown, Table, amount, decimal, empty, text, time};

/// Beyond this the sheet is slow to write and no longer something to read.
const MOST_POSITIONS: usize = 5000;

pub(super) fn section(subject: Subject) -> Section {
    let language = subject.language;
    let sheets = &subject.assessment.submission.currency_sheets;
    let count: usize = sheets.iter().map(CurrencySheet::position_count).sum();
    let mut section = Section::titled(subject.language, phrase::section::POSITIONS, phrase::sheet::POSITIONS)
        .shown(Shown::InWorkbook);
    if count > MOST_POSITIONS {
        section.say(language.fill(phrase::positions::Summed { count: &language.brief(count as f64) }));
        section.add(summed(language, sheets));
    } else if count > 0 {
        section.say(language.text(phrase::positions::ABOUT));
        section.add(listed(language, sheets));
    }
    section
}

fn listed(language: Language, sheets: &[CurrencySheet]) -> Table {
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

fn summed(language: Language, sheets: &[CurrencySheet]) -> Table {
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
        for sums in sheet.sums.chunk_by(|a, b| a.item == b.item) {
            let item = sums[0].item;
            let names = [text(sheet.currency), text(item.side().label(language)), text(item.label(language))];
            table.row(names.into_iter().chain([
                decimal(sums.iter().map(|sum| sum.cells as f64).sum::<f64>(), 0),
                amount(sums.iter().map(|sum| sum.amount).sum::<f64>()),
                text(sheet.amounts_in()),
                text(&sheet.place),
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
