//! Tells a list's data from its totals and remarks.

use super::columns::Table;
use super::totals::Totals;
use crate::language::phrase;
use crate::model::layout::ExpectedValue;
use crate::model::{Column, Labels, Message, PensionItem, Word, message};
use crate::read::cells::{Reader, Sum};
use crate::read::grid::{Cell, Row};
use crate::read::text::total::{self, Certainty, TotalLabel};

#[derive(PartialEq)]
pub(super) enum RowRole {
    Record,
    Total,
    OfWhich,
    Remark,
}

fn words_of<'a>(cell: &Cell<'a>) -> Option<&'a str> {
    cell.text().filter(|text| text.contains(char::is_alphabetic))
}

/// `is_first` if no data stands above it.
pub(super) fn role_of(
    reader: &mut Reader,
    table: &Table,
    totals: &Totals,
    row: Row,
    is_first: bool,
) -> RowRole {
    let labels = reader.labels;
    let key = table.cell(row, table.layout.key).or_else(|| table.cell(row, Column::Date));
    let key = key.filter(|key| {
        !key.look.is_merged_copy
            || row
                .own_cells()
                .all(|cell| total_label(labels, &cell).is_none_or(|label| label.certainty != Certainty::Sure))
    });
    for cell in row.texts() {
        // With the key filled in, other texts are names and comments.
        let speaks_for_the_row = key.is_none_or(|key| key.at == cell.at);
        if speaks_for_the_row
            && words_of(&cell).is_some_and(|text| labels.begins_with(&[Word::OfWhich], text))
        {
            return RowRole::OfWhich;
        }
        let Some(label) = total_label(labels, &cell) else { continue };
        if speaks_for_the_row
            || label.certainty == Certainty::Sure
            || is_total_by_arithmetic(reader, table, totals, row, cell, &label, is_first)
        {
            return RowRole::Total;
        }
    }
    if is_remark(table, row) {
        return RowRole::Remark;
    }
    let is_unlabelled = !row.has_text() || row.cells().all(|cell| words_of(&cell).is_none());
    let key_is_a_rate = matches!(table.layout.kind(table.layout.key), ExpectedValue::Rate(_));
    let (role, outcome) = match key {
        None if is_unlabelled && totals.is_sum_of_rows_above(reader, table, row, 2) => {
            (RowRole::Total, phrase::outcome::LEFT_OUT)
        }
        Some(_) if is_unlabelled && key_is_a_rate && totals.looks_like_sum_with_means(reader, table, row) => {
            (RowRole::Record, phrase::outcome::COUNTED)
        }
        _ => return RowRole::Record,
    };
    if let Some((_, cell)) = table.amounts(row).next() {
        reader.report(message::UnlabelledTotal { value: cell.shown(), outcome }.at(&table.sheet.at(cell.at)));
    }
    role
}

fn total_label(labels: &Labels, cell: &Cell) -> Option<TotalLabel> {
    let text = cell.text()?;
    total::parse(text, labels).filter(|_| labels.find::<PensionItem>(text).is_none())
}

/// For a row that is complete as data, and whose label may be a name. Warns where that leaves a doubt.
fn is_total_by_arithmetic(
    reader: &mut Reader,
    table: &Table,
    totals: &Totals,
    row: Row,
    cell: Cell,
    label: &TotalLabel,
    is_first: bool,
) -> bool {
    if is_repeated_beside(table, row, cell) {
        return false;
    }
    let is_likely = label.certainty == Certainty::Likely && !label.is_company;
    let adds_up = totals.is_sum_of_rows_above(reader, table, row, if is_likely { 1 } else { 2 })
        || label.certainty == Certainty::Likely && repeats_name_above(table, row, cell, label)
        || is_first && is_sum_of_rows_below(reader, table, row);
    let is_in_names = table.heading_over(&cell).is_some_and(|heading| heading.column.holds_names());
    let outcome = match adds_up {
        true if label.is_company && !repeats_name_above(table, row, cell, label) => {
            Some(phrase::outcome::ADDS_UP)
        }
        false if is_likely && is_in_names => Some(phrase::outcome::DOES_NOT_ADD_UP),
        _ => None,
    };
    if let Some(outcome) = outcome {
        reader.report(message::TotalOrName { value: cell.shown(), outcome }.at(&table.sheet.at(cell.at)));
    }
    adds_up
}

/// A name comes again on the rows that belong to it, which no total does.
fn is_repeated_beside(table: &Table, row: Row, cell: Cell) -> bool {
    let neighbours = [row.index().checked_sub(1), Some(row.index() + 1)];
    let mut texts =
        neighbours.into_iter().filter_map(|index| table.sheet.row(index?)?.cell(cell.at.column)?.text());
    texts.any(|text| Some(text) == cell.text())
}

/// As `Volvo AB Summa` does below `Volvo AB`.
fn repeats_name_above(table: &Table, row: Row, cell: Cell, label: &TotalLabel) -> bool {
    let above =
        row.index().checked_sub(1).and_then(|index| table.sheet.row(index)?.cell(cell.at.column)?.text());
    above.is_some_and(|name| crate::model::normalised(name) == crate::model::normalised(&label.of))
}

fn is_sum_of_rows_below(reader: &Reader, table: &Table, row: Row) -> bool {
    let mut amounts = table.amounts(row).filter(|(_, cell)| !cell.is_nothing()).peekable();
    amounts.peek().is_some()
        && amounts.all(|(heading, cell)| {
            let below = table
                .sheet
                .rows_from(row.index() + 1)
                .filter_map(|row| reader.total(table.cell(row, heading.column)?));
            let sum = Sum::of(below);
            sum.parts >= 2 && reader.proves_total(cell, sum) == Some(true)
        })
}

fn is_remark(table: &Table, row: Row) -> bool {
    let mut filled = row.own_cells().filter_map(|cell| Some((table.heading_over(&cell)?, cell)));
    match (filled.next(), filled.next()) {
        (None, _) => true,
        (Some((heading, cell)), None) => {
            let is_key_label = heading.column == table.layout.key && heading.kind == ExpectedValue::Text;
            let is_words = cell.text().is_some() && !cell.looks_like_amount();
            is_words && !is_key_label && row.cells().all(|cell| !cell.look.is_merged_copy)
        }
        _ => false,
    }
}
