//! Labels with a value to the right: the cover, and what stands above a currency sheet's first table.

use super::cells::Reader;
use super::grid::{Cell, Row, Sheet, Value};
use crate::model::{CellRef, Code, Currency, Entry, Field, Input, Item, Labels, Term};

/// The blank workbook's hints begin with this, so that one is never taken for an empty field's value.
pub(crate) const HINT_MARK: &str = "←";

/// Fields are looked for in this many filled rows, so that a long list without headings costs little.
const MOST_ROWS: usize = 1000;

#[derive(Clone, Copy)]
struct Found<'a> {
    field: Field,
    sheet: &'a Sheet,
    label: CellRef,
    value: Option<Cell<'a>>,
}

#[derive(Clone, Default)]
pub(super) struct Fields<'a> {
    found: Vec<Found<'a>>,
    /// Where a field that is nowhere would go.
    home: Option<&'a Sheet>,
}

impl<'a> Fields<'a> {
    /// The fields above the row `end`.
    pub fn find(reader: &mut Reader, sheet: &'a Sheet, end: u32) -> Self {
        let mut found = Vec::new();
        for row in sheet.rows().take_while(|row| row.index() < end).take(MOST_ROWS) {
            let before = found.len();
            found.extend(fields_in(reader.labels, sheet, row));
            if found.len() == before {
                report_unknown(reader, sheet, row);
            }
        }
        Self { found, home: Some(sheet) }
    }

    /// Adds the cover's fields from another sheet.
    pub fn merge(&mut self, other: &Self) {
        self.found.extend(other.found.iter().filter(|found| found.field.is_on_cover()));
    }

    /// Reports each filled field that `is_misplaced`.
    pub fn refuse(&self, reader: &mut Reader, is_misplaced: impl Fn(Field) -> bool) {
        for found in &self.found {
            if is_misplaced(found.field) && found.value.is_some_and(|value| !value.is_nothing()) {
                reader.report(
                    Code::MisplacedField.at(&found.sheet.at(found.label)).naming("field", found.field),
                );
            }
        }
    }

    /// The field's value. Where it is filled in more than once, the values must agree.
    pub fn read<T: PartialEq>(
        &self,
        reader: &mut Reader,
        field: Field,
        mut read: impl FnMut(&mut Reader, &Sheet, Cell) -> Entry<T>,
    ) -> Input<T> {
        let mut result = Input::absent(self.home.map(Sheet::place).unwrap_or_default());
        for found in self.found.iter().filter(|found| found.field == field) {
            let beside = CellRef { row: found.label.row, column: found.label.column + 1 };
            let place = found.sheet.at(found.value.map_or(beside, |cell| cell.at));
            let entry = found.value.map_or(Entry::Empty, |cell| read(reader, found.sheet, cell));
            match (&result.entry, &entry) {
                (Entry::Given(first), Entry::Given(second)) if first != second => {
                    reader.report(
                        Code::ConflictingValues
                            .at(&place)
                            .naming("input", field)
                            .with("other", &result.place),
                    );
                }
                (Entry::Empty, _) if result.place.cell.is_none() || !entry.is_blank() => {
                    result = Input { entry, place }
                }
                _ => {}
            }
        }
        result
    }

    /// A dash means that the field does not apply, which is not the same as zero.
    pub fn number(&self, reader: &mut Reader, field: Field) -> Input<f64> {
        self.read(reader, field, |reader, sheet, cell| match cell.text() {
            Some(text) if super::text::is_only_dashes(text) => Entry::Empty,
            _ => reader.number(sheet, cell, &field.kind()),
        })
    }

    pub fn term<T: Term>(&self, reader: &mut Reader, field: Field) -> Input<T> {
        self.read(reader, field, |reader, sheet, cell| reader.term(sheet, cell))
    }

    pub fn currency(&self, reader: &mut Reader, field: Field) -> Input<Currency> {
        self.read(reader, field, |reader, sheet, cell| reader.currency(sheet, cell))
    }
}

fn fields_in<'a>(labels: &Labels, sheet: &'a Sheet, row: Row<'a>) -> Vec<Found<'a>> {
    let field_of = |cell: &Cell| labels.find::<Field>(cell.text()?);
    let is_hint = |cell: &Cell| cell.text().is_some_and(|text| text.starts_with(HINT_MARK));
    let mut found = Vec::new();
    let mut cells = row.cells().take_while(|cell| !is_hint(cell)).peekable();
    while let Some(cell) = cells.next() {
        if let Some(field) = field_of(&cell) {
            let value = cells.next_if(|next| field_of(next).is_none());
            found.push(Found { field, sheet, label: cell.at, value });
        } else if let Some((label, value)) = cell.text().and_then(|text| text.split_once(':'))
            && let Some(field) = labels.find(label)
        {
            let value = Some(Cell { at: cell.at, value: Value::Text(value.trim()) });
            found.push(Found { field, sheet, label: cell.at, value });
        }
    }
    found
}

/// Tells of a value whose label is no field, since a mistyped label would otherwise go unseen.
fn report_unknown(reader: &mut Reader, sheet: &Sheet, row: Row) {
    let mut cells = row.cells();
    let (Some(label), Some(_)) = (cells.next(), cells.next()) else { return };
    let labels = reader.labels;
    let is_other = |text: &&str| labels.is_never_added(text) || labels.find::<Item>(text).is_some();
    let Some(text) = label.text().filter(|text| !is_other(text) && !label.looks_like_amount()) else {
        return;
    };
    reader.report(match labels.resembling::<Field>(text) {
        Some(field) => Reader::quoting(Code::MisspeltField, sheet, label).naming("field", field),
        None => Reader::quoting(Code::UnknownField, sheet, label),
    });
}
