//! Finds a list's headings, which may take two rows and end in their units.

use crate::model::layout::{ExpectedValue, Layout};
use crate::model::{CellRef, Column, Labels};
use crate::read::grid::{Cell, Row, Sheet, StatedUnit};
use crate::read::surroundings::{term_with_unit, with_unit};

pub(in crate::read) struct Heading {
    pub column: Column,
    /// Its place among the layout's columns of numbers.
    pub slot: usize,
    pub at: CellRef,
    pub kind: ExpectedValue,
    pub unit: Option<StatedUnit>,
}

pub(in crate::read) struct Headings<'a> {
    /// The same row, unless the headings take two.
    pub first_row: Row<'a>,
    pub last_row: Row<'a>,
    pub known: Vec<Heading>,
}

/// The first rows with at least two of the layout's headings.
pub(in crate::read) fn first_headings<'a>(
    labels: &Labels,
    sheet: &'a Sheet,
    layout: &Layout,
) -> Option<Headings<'a>> {
    sheet.rows().find_map(|row| headings_at(labels, sheet, layout, row))
}

pub(super) fn headings_at<'a>(
    labels: &Labels,
    sheet: &'a Sheet,
    layout: &Layout,
    row: Row<'a>,
) -> Option<Headings<'a>> {
    // The first cell may be a row number.
    let is_words =
        |row: Row| !row.has_later_number() && row.cells().filter(|cell| cell.is_figure()).count() <= 1;
    let has_letters = |cell: Cell| cell.text().is_some_and(|text| text.contains(char::is_alphabetic));
    if row.has_later_number() || !row.cells().any(has_letters) {
        return None;
    }
    let heading = |cell: &Cell, (column, unit): (Column, Option<StatedUnit>)| {
        let before = &layout.columns[..layout.columns.iter().position(|known| *known == column)?];
        let slot = before.iter().filter(|other| layout.kind(**other).is_number()).count();
        Some(Heading { column, slot, at: cell.at, kind: layout.kind(column), unit })
    };
    let alone = |cell: &Cell| heading(cell, term_with_unit(labels, sheet, cell)?);
    let in_first: Vec<Heading> = row.own_cells().filter_map(|cell| alone(&cell)).collect();

    let below = sheet.row(row.index() + 1).filter(|below| is_words(row) && is_words(*below));
    let mut in_second = Vec::new();
    let mut uses_first_row = false;
    for lower in below.into_iter().flat_map(Row::own_cells) {
        let upper = sheet.shown_at(CellRef { row: row.index(), ..lower.at });
        let joined = upper.and_then(|upper| Some(format!("{} {}", upper.text()?, lower.text()?)));
        let together = joined.and_then(|text| {
            heading(&lower, with_unit(labels, sheet, &lower, &text, |name| labels.find(name))?)
        });
        uses_first_row |= together.is_some();
        in_second.extend(together.or_else(|| alone(&lower)));
    }
    let only_in_first = in_first
        .iter()
        .filter(|upper| in_second.iter().all(|lower| lower.at.column != upper.at.column))
        .count();
    if let Some(below) = below
        && !in_second.is_empty()
        && (uses_first_row || !in_first.is_empty())
        && only_in_first + in_second.len() >= 2
    {
        let mut known = in_second;
        for upper in in_first {
            match known.iter_mut().find(|lower| lower.at.column == upper.at.column) {
                Some(lower) => lower.unit = lower.unit.or(upper.unit),
                None => known.push(upper),
            }
        }
        known.sort_by_key(|heading| heading.at.column);
        return Some(Headings { first_row: row, last_row: below, known });
    }
    (in_first.len() >= 2).then_some(Headings { first_row: row, last_row: row, known: in_first })
}
