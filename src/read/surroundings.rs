//! What people put around a table's figures: units, titles, codes and row numbers. Every kind of table shares this.

use super::grid::{Cell, Row, Sheet, StatedUnit, Value};
use super::text::unit::{self, UnitText};
use crate::model::{Clue, Currency, Field, Labels, Scale, Term, folded};

/// A title or a remark is no more cells than this.
const MOST_CELLS_IN_A_LINE: usize = 4;

fn stated(scale: Option<Scale>, cell: &Cell) -> Option<StatedUnit> {
    Some(StatedUnit { scale: scale?, at: cell.at })
}

/// A unit in another currency than the sheet's says more than we can act on, so it is not taken for one.
pub(super) fn fits(unit: &UnitText, sheet: &Sheet) -> bool {
    unit.currency.is_none_or(|currency| {
        currency == Currency::SEK || sheet.name.to_uppercase().contains(currency.code())
    })
}

/// `Some` if the cell holds only a unit or a currency's name; within it, the unit if there is one.
pub(super) fn unit_alone(labels: &Labels, sheet: &Sheet, cell: &Cell) -> Option<Option<StatedUnit>> {
    let unit = unit::alone(cell.text()?, labels).filter(|unit| fits(unit, sheet))?;
    Some(stated(unit.scale, cell))
}

/// What `find` makes of a label that may end in its unit, as `Exponering (tkr)` does.
pub(super) fn with_unit<T>(
    labels: &Labels,
    sheet: &Sheet,
    cell: &Cell,
    text: &str,
    find: impl Fn(&str) -> Option<T>,
) -> Option<(T, Option<StatedUnit>)> {
    let with_unit = unit::endings(text).find_map(|(name, ending)| {
        let found = find(name)?;
        Some((found, stated(unit::alone(ending, labels).filter(|unit| fits(unit, sheet))?.scale, cell)))
    });
    with_unit.or_else(|| Some((find(text)?, stated(text.contains('%').then_some(Scale::Percent), cell))))
}

pub(super) fn term_with_unit<T: Term>(
    labels: &Labels,
    sheet: &Sheet,
    cell: &Cell,
) -> Option<(T, Option<StatedUnit>)> {
    with_unit(labels, sheet, cell, cell.text()?, |name| labels.find(name))
}

/// The cells with words, if the row is a title or a remark and no field.
fn line_of<'a>(labels: &Labels, sheet: &Sheet, row: Row<'a>) -> Vec<Cell<'a>> {
    let is_field = |cell: &Cell| {
        let label = cell.text().map(|text| text.split(':').next().unwrap_or(text));
        label.is_some_and(|label| {
            // A line such as "Källa: huvudboken, i tkr" is a title.
            with_unit(labels, sheet, cell, label, |name| {
                labels.find::<Field>(name).filter(|it| *it != Field::Source)
            })
            .is_some()
        })
    };
    if row.own_cells().count() > MOST_CELLS_IN_A_LINE {
        return Vec::new();
    }
    let before_fields = row.own_cells().take_while(|cell| !is_field(cell));
    before_fields.filter(|cell| cell.text().is_some() && !cell.is_figure()).collect()
}

/// The unit of amounts that a title gives.
pub(super) fn unit_in_title(labels: &Labels, sheet: &Sheet, row: Row) -> Option<StatedUnit> {
    line_of(labels, sheet, row).iter().find_map(|cell| stated(unit::in_title(cell.text()?, labels), cell))
}

/// Among the figures and below them a line may be about anything, so it must say nothing but the unit.
pub(super) fn unit_in_remark(labels: &Labels, sheet: &Sheet, row: Row) -> Option<StatedUnit> {
    let unit_in = |cell: &Cell| stated(unit::in_statement(cell.text()?, labels), cell);
    let may_be_one = !row.has_later_number()
        && !row.cells().skip(1).any(|cell| cell.is_figure())
        && row.texts().any(|cell| unit_in(&cell).is_some());
    may_be_one.then(|| line_of(labels, sheet, row).iter().find_map(unit_in))?
}

/// The unit of the table that begins at the row `start`: that of the nearest title above, or else of a note at the sheet's end.
pub(super) fn unit_of_table(labels: &Labels, sheet: &Sheet, start: u32) -> Option<StatedUnit> {
    const MOST_LINES: usize = 50;
    let above = sheet.rows().take_while(|row| row.index() < start).take(MOST_LINES);
    let mut at_the_end = sheet
        .rows_upwards()
        .take(MOST_LINES)
        .take_while(|row| row.index() >= start && !row.has_later_number());
    above
        .filter_map(|row| unit_in_title(labels, sheet, row))
        .last()
        .or_else(|| at_the_end.find_map(|row| unit_in_remark(labels, sheet, row)))
}

/// Whether the line says that what follows belongs to another period. `year` is the reporting date's.
pub(super) fn names_other_period(labels: &Labels, text: &str, year: Option<i32>) -> bool {
    let has_year =
        |year: i32| text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.parse() == Ok(year));
    labels.has_clue(text, Clue::Comparison) || year.is_some_and(|year| has_year(year - 1) && !has_year(year))
}

/// Whether a printout has added the line, as a page number or as a copy of a line above the row `start`.
pub(super) fn is_from_printout(labels: &Labels, sheet: &Sheet, text: &str, start: u32) -> bool {
    const MOST_LINES: usize = 50;
    let mut above = sheet.rows().take_while(|row| row.index() < start).take(MOST_LINES).flat_map(Row::cells);
    labels.has_clue(text, Clue::Page)
        || above.any(|cell| cell.text().is_some_and(|title| folded(title) == folded(text)))
}

/// A small whole number that may be a code, and whether its form shows that it is one.
fn code_in(cell: &Cell) -> Option<(u32, bool)> {
    match cell.value {
        Value::Number(number) if number.fract() == 0.0 && (0.0..2e6).contains(&number) => {
            Some((number as u32, cell.look.format.is_padded))
        }
        Value::Text(text) => {
            let digits =
                text.trim_start_matches(['c', 'C', 'r', 'R', '(', '[']).trim_end_matches([')', ']', '.']);
            let number = digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
            Some((number, digits.len() < text.len() || digits.len() >= 3 && digits.starts_with('0')))
        }
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codes {
    /// Like `0010` or `(1)`.
    Marked,
    /// Like 10, 20, 30, which could also be figures.
    Plain,
}

/// Whether the cells count the columns.
pub(super) fn column_codes<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Option<Codes> {
    let codes: Vec<(u32, bool)> = cells.map(|cell| code_in(&cell)).collect::<Option<_>>()?;
    let (first, is_marked) = *codes.first()?;
    let rises_by = |step| codes.windows(2).all(|pair| pair[1].0 == pair[0].0 + step);
    if is_marked && codes.len() >= 2 && codes.is_sorted_by(|a, b| a.0 < b.0) {
        return Some(Codes::Marked);
    }
    let is_plain =
        first == 10 && codes.len() >= 3 && rises_by(10) || first <= 2 && codes.len() >= 4 && rises_by(1);
    is_plain.then_some(Codes::Plain)
}

/// Whether a column only numbers the rows: by its heading, or if it has none by `cells` that keep rising.
pub(super) fn is_index_column<'a>(
    labels: &Labels,
    heading: Option<&str>,
    cells: impl Iterator<Item = Cell<'a>>,
) -> bool {
    if let Some(heading) = heading {
        return heading == "#" || labels.find(heading) == Some(Clue::Index);
    }
    let mut previous = None;
    for cell in cells.filter(|cell| cell.text().is_none() || cell.looks_like_amount()) {
        let Some((number, is_marked)) = code_in(&cell) else { return false };
        if previous.map_or(number > 10 && !is_marked, |previous| number <= previous) {
            return false;
        }
        previous = Some(number);
    }
    true
}
