//! Labels with a value to the right: the cover, and what stands above a currency sheet's first table.

use super::cells::Reader;
use super::grid::{Cell, Look, Row, Sheet, StatedUnit, Value};
use super::surroundings::{term_with_unit, unit_alone, unit_in_title};
use super::text::total;
use crate::model::{CellRef, Currency, Entry, Field, Input, Item, Labels, Message, Named, Term, message};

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
    /// What stands after the value, which may be another.
    second: Option<Cell<'a>>,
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
        let mut title_unit = None;
        for row in sheet.rows().take_while(|row| row.index() < end).take(MOST_ROWS) {
            let before = found.len();
            title_unit = unit_in_title(reader.labels, sheet, row).or(title_unit);
            found.extend(fields_in(reader.labels, sheet, row, title_unit));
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
                    message::MisplacedField { field: Named(found.field) }.at(&found.sheet.at(found.label)),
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
            if let Entry::Given(value) = &entry {
                found.warn_of_second_value(reader, value, &mut read);
            }
            match (&result.entry, &entry) {
                (Entry::Given(first), Entry::Given(second)) if first != second => {
                    reader.report(
                        message::ConflictingValues { input: Named(field), other: &result.place }.at(&place),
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

impl Found<'_> {
    /// A remark beside the value cannot be read as one, and so gets no warning.
    fn warn_of_second_value<T: PartialEq>(
        &self,
        reader: &mut Reader,
        value: &T,
        mut read: impl FnMut(&mut Reader, &Sheet, Cell) -> Entry<T>,
    ) {
        let (Some(first), Some(second)) = (self.value, self.second) else { return };
        let is_free_text = matches!(self.field, Field::Institution | Field::InstitutionNumber);
        if second.is_nothing() || is_free_text && !(first.is_figure() && second.is_figure()) {
            return;
        }
        if let Entry::Given(other) = read(&mut reader.for_trial(), self.sheet, second)
            && other != *value
        {
            let finding = message::TwoValues {
                field: Named(self.field),
                value: first.shown(),
                second: second.shown(),
                other: second.at.to_string(),
            }
            .at(&self.sheet.at(first.at));
            reader.report(finding);
        }
    }
}

fn fields_in<'a>(
    labels: &Labels,
    sheet: &'a Sheet,
    row: Row<'a>,
    title_unit: Option<StatedUnit>,
) -> Vec<Found<'a>> {
    // In "Enhet: tkr" the unit is the value, and no part of the label.
    let holds_its_value = |cell: &Cell| {
        field_in_one_cell(labels, cell)
            .is_some_and(|(field, value)| !field.kind().is_amount() && value.text() != Some(""))
    };
    let field_of =
        |cell: &Cell| term_with_unit::<Field>(labels, sheet, cell).filter(|_| !holds_its_value(cell));
    let is_hint = |cell: &Cell| cell.text().is_some_and(|text| text.starts_with(HINT_MARK));
    let mut found = Vec::new();
    let mut cells = row.own_cells().take_while(|cell| !is_hint(cell)).peekable();
    while let Some(cell) = cells.next() {
        if let Some((field, label_unit)) = field_of(&cell) {
            let mut unit = label_unit.or(title_unit);
            let mut values = Vec::new();
            while let Some(next) =
                cells.next_if(|next| field_of(next).is_none() && field_in_one_cell(labels, next).is_none())
            {
                match unit_alone(labels, sheet, &next).filter(|_| field.kind().is_amount()) {
                    Some(beside) => unit = beside.or(unit),
                    None => values.push(next),
                }
            }
            // A value under a label that is struck through is struck through too.
            let dressed = |value: &Cell<'a>| Cell {
                look: Look { is_struck: value.look.is_struck || cell.look.is_struck, ..value.look },
                ..value.under(unit)
            };
            found.push(Found {
                field,
                sheet,
                label: cell.at,
                value: values.first().map(dressed),
                second: values.get(1).map(dressed),
            });
        } else if let Some((field, value)) = field_in_one_cell(labels, &cell) {
            found.push(Found {
                field,
                sheet,
                label: cell.at,
                value: Some(value.under(title_unit)),
                second: None,
            });
        }
    }
    found
}

/// As in "Enhet: tkr".
fn field_in_one_cell<'a>(labels: &Labels, cell: &Cell<'a>) -> Option<(Field, Cell<'a>)> {
    let (label, value) = cell.text()?.split_once(':')?;
    Some((labels.find(label)?, Cell { value: Value::Text(value.trim()), ..*cell }))
}

/// Tells of a value whose label is no field, since a mistyped label would otherwise go unseen.
fn report_unknown(reader: &mut Reader, sheet: &Sheet, row: Row) {
    let mut cells = row.own_cells();
    let (Some(label), Some(_)) = (cells.next(), cells.next()) else { return };
    let labels = reader.labels;
    let is_other = |text: &&str| total::is_never_added(text, labels) || labels.find::<Item>(text).is_some();
    let Some(text) = label.text().filter(|text| !is_other(text) && !label.looks_like_amount()) else {
        return;
    };
    reader.report(match labels.resembling::<Field>(text) {
        Some(field) => {
            message::MisspeltField { value: label.shown(), field: Named(field) }.at(&sheet.at(label.at))
        }
        None => message::UnknownField { value: label.shown() }.at(&sheet.at(label.at)),
    });
}
