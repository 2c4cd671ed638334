//! What the bank reported, with each figure's source cell: the position table and the two surveys.

use super::{Subject, WORKBOOK_ROWS};
use crate::language::Language;
use crate::model::{CurrencySheet, Item, Position, Term};
use crate::report::document::{Section, Shown, Table, amount, decimal, empty, text, time};

/// Beyond this the sheet is slow to write and no longer something to read.
const MOST_POSITIONS: usize = 5000;

pub(super) fn section(subject: Subject) -> Section {
    let (language, sheets) = (subject.language, &subject.assessment.submission.currency_sheets);
    let count: usize = sheets.iter().map(|sheet| sheet.positions.len()).sum();
    let mut section = subject.section("positions", "positions").shown(Shown::InWorkbook);
    if count > MOST_POSITIONS {
        section.say(language.fill("positions.summed", &[("count", &language.brief(count as f64))]));
        section.add(summed(language, sheets));
    } else if count > 0 {
        section.say(language.text("positions.about"));
        section.add(listed(language, sheets));
    }
    section
}

fn listed(language: Language, sheets: &[CurrencySheet]) -> Table {
    let mut table = Table::titled(
        language,
        "",
        &["currency", "side", "item", "payment", "time", "amount", "amounts_in", "source"],
    );
    for sheet in sheets {
        for &Position { item, payment, timing, amount: signed, cell } in &sheet.positions {
            table.row([
                text(sheet.currency),
                text(item.side().label(language)),
                text(item.label(language)),
                payment.map_or(empty(), |payment| text(payment.label(language))),
                time(timing, language),
                amount(signed),
                text(sheet.amounts_in()),
                text(sheet.place.at(cell)),
            ]);
        }
    }
    table
}

fn summed(language: Language, sheets: &[CurrencySheet]) -> Table {
    let mut table =
        Table::titled(language, "", &["currency", "side", "item", "cells", "amount", "amounts_in", "source"]);
    for sheet in sheets {
        let mut sums = vec![(0.0, 0.0); Item::all().count()];
        for position in &sheet.positions {
            let (count, sum) = &mut sums[position.item as usize];
            (*count, *sum) = (*count + 1.0, *sum + position.amount);
        }
        for (item, (count, sum)) in Item::all().zip(sums).filter(|(_, (count, _))| *count > 0.0) {
            let names = [text(sheet.currency), text(item.side().label(language)), text(item.label(language))];
            table.row(names.into_iter().chain([
                decimal(count, 0),
                amount(sum),
                text(sheet.amounts_in()),
                text(&sheet.place),
            ]));
        }
    }
    table
}

pub(super) fn surveys(subject: Subject) -> Section {
    let (language, submission) = (subject.language, &subject.assessment.submission);
    let mut options =
        Table::titled(language, "positions.options", &["option_type", "has_exposure", "gross", "net"])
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
    let columns = ["reference_rate", "period", "net_nominal", "currency", "source"];
    let mut basis = Table::titled(language, "positions.basis_survey", &columns).shown(Shown::InWorkbook);
    let cells = submission.basis_rows.iter().flat_map(|row| row.nominals.iter().map(move |cell| (row, cell)));
    basis.note = super::note_if_cut(cells.clone().count(), language);
    for (row, (period, nominal)) in cells.take(WORKBOOK_ROWS) {
        basis.row([
            text(&row.label),
            text(period.heading(language)),
            amount(*nominal),
            text(row.currency),
            text(&row.place),
        ]);
    }
    let mut section = subject.section("surveys", "surveys");
    section.add(options.noting(language.text("positions.options_note")));
    section.add(basis);
    section
}
