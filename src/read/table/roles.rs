//! Tells a list's data from its totals and remarks.

use super::columns::Table;
use super::totals::Totals;
use crate::language::phrase;
use crate::model::layout::ExpectedValue;
use crate::model::{Message, message};
use crate::read::cells::{Reader, Sum};
use crate::read::grid::{Cell, Row};
use crate::read::list::ListKind;
use crate::read::list::kind::Origin;
use crate::read::list::line::{is_date, is_number};
use crate::read::list::roles::{Called, RowLabels, total_label};
use crate::read::text::total::{Certainty, TotalLabel};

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
pub(super) fn role_of<K: ListKind>(
    reader: &mut Reader,
    table: &Table<K>,
    totals: &Totals,
    row: Row,
    is_first: bool,
) -> RowRole {
    let has_keys = has_keys(reader, table, row);
    let row_labels =
        RowLabels { kind: table.kind, headings: &table.all_headings, labels: reader.labels, has_keys };
    for called in row.texts().filter_map(|cell| row_labels.called(cell)) {
        match called {
            Called::Total => return RowRole::Total,
            Called::TotalInRemark if totals.is_sum_of_rows_above(reader, table, row, 2) => {
                return RowRole::Total;
            }
            Called::TotalInRemark => {}
            Called::OfWhich => return RowRole::OfWhich,
            Called::PerhapsTotal(cell, label) => {
                if is_total_by_arithmetic(reader, table, totals, row, cell, &label, is_first) {
                    return RowRole::Total;
                }
            }
        }
    }
    if is_remark(table, row) {
        return RowRole::Remark;
    }
    let is_label =
        |cell: Cell| words_of(&cell).is_some() && !table.all_headings.is_aside(&cell, row_labels.labels);
    let is_unlabelled = !row.has_text() || !row.cells().any(is_label);
    let key_is_a_rate =
        table.kind.keys().iter().any(|key| matches!(table.kind.holds(*key), ExpectedValue::Rate(_)));
    let (role, outcome) = match has_keys {
        false if is_unlabelled && totals.is_sum_of_rows_above(reader, table, row, 2) => {
            (RowRole::Total, phrase::outcome::LEFT_OUT)
        }
        true if is_unlabelled && key_is_a_rate && totals.looks_like_sum_with_means(reader, table, row) => {
            (RowRole::Record, phrase::outcome::COUNTED)
        }
        _ => return RowRole::Record,
    };
    if let Some((_, cell)) = table.amounts(row).next() {
        reader.report(message::UnlabelledTotal { value: cell.shown(), outcome }.at(&table.sheet.at(cell.at)));
    }
    role
}

/// A key that is merged into a total from above is not the total's own.
fn has_keys<K: ListKind>(reader: &Reader, table: &Table<K>, row: Row) -> bool {
    let is_sure_total = |cell: Cell| {
        let label = cell.text().and_then(|text| total_label(text, reader.labels));
        label.is_some_and(|label| label.certainty == Certainty::Sure)
            && !table.all_headings.is_aside(&cell, reader.labels)
    };
    let is_filled = |key: &K::Column| {
        table.cell(row, *key).is_some_and(|key| !key.look.is_merged_copy || !row.texts().any(is_sure_total))
    };
    match K::ORIGIN {
        Origin::Template => table.kind.keys().iter().any(is_filled),
        Origin::Export => table.kind.keys().iter().all(is_filled),
    }
}

/// For a row that is complete as data, and whose label may be a name. Warns where that leaves a doubt.
fn is_total_by_arithmetic<K: ListKind>(
    reader: &mut Reader,
    table: &Table<K>,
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
    let is_in_names = table.heading_over(&cell).is_some_and(|heading| table.kind.holds_names(heading.column));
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
fn is_repeated_beside<K: ListKind>(table: &Table<K>, row: Row, cell: Cell) -> bool {
    let neighbours = [row.index().checked_sub(1), Some(row.index() + 1)];
    let mut texts =
        neighbours.into_iter().filter_map(|index| table.sheet.row(index?)?.cell(cell.at.column)?.text());
    texts.any(|text| Some(text) == cell.text())
}

/// As `Volvo AB Summa` does below `Volvo AB`.
fn repeats_name_above<K: ListKind>(table: &Table<K>, row: Row, cell: Cell, label: &TotalLabel) -> bool {
    let above =
        row.index().checked_sub(1).and_then(|index| table.sheet.row(index)?.cell(cell.at.column)?.text());
    above.is_some_and(|name| crate::model::normalised(name) == crate::model::normalised(&label.of))
}

fn is_sum_of_rows_below<K: ListKind>(reader: &Reader, table: &Table<K>, row: Row) -> bool {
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

fn is_remark<K: ListKind>(table: &Table<K>, row: Row) -> bool {
    const MOST_CELLS_IN_A_FOOTER: usize = 2;
    if K::ORIGIN == Origin::Export
        && row.cells().count() <= MOST_CELLS_IN_A_FOOTER
        && !row.cells().any(|cell| is_number(&cell) || is_date(&cell))
    {
        return true;
    }
    let mut filled = row.own_cells().filter_map(|cell| Some((table.heading_over(&cell)?, cell)));
    match (filled.next(), filled.next()) {
        (None, _) => true,
        (Some((heading, cell)), None) => {
            let is_key_label =
                K::ORIGIN == Origin::Template && table.is_key(&cell) && heading.kind == ExpectedValue::Text;
            let is_words = cell.text().is_some() && !cell.looks_like_amount();
            is_words && !is_key_label && row.cells().all(|cell| !cell.look.is_merged_copy)
        }
        _ => false,
    }
}
