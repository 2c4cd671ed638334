//! What is particular to the headings of a list of contracts.

use crate::language::Language;
use crate::model::layout::{CONTRACTS, ExpectedValue};
use crate::model::{Column, Labels, ListShape, Term, normalised};
use crate::read::grid::{Cell, StatedUnit};
use crate::read::list::ListKind;
use crate::read::list::headings::{Currencies, Heading, HeadingReader, Headings};
use crate::read::list::line::{ListLine, is_blank};
use crate::read::text::unit;

pub(super) const ALWAYS_NEEDED: [Column; 2] = [Column::Item, Column::Nominal];

pub(super) type ListHeading = Heading<Column>;
pub(super) type ListHeadings = Headings<Column>;

pub(super) struct Contracts;

impl ListKind for Contracts {
    type Column = Column;

    fn columns(&self) -> &[Column] {
        CONTRACTS.columns
    }

    fn keys(&self) -> &[Column] {
        &[Column::Item]
    }

    fn holds(&self, column: Column) -> ExpectedValue {
        CONTRACTS.kind(column)
    }

    /// A signed balance stands in place of the nominal amount.
    fn column(&self, heading: &str, labels: &Labels) -> Option<Column> {
        let column = labels.list_column(heading)?;
        Some(if column == Column::LedgerBalance { Column::Nominal } else { column })
    }
}

pub(super) fn heading_reader(labels: &Labels) -> HeadingReader<'_, Contracts> {
    HeadingReader { kind: &Contracts, labels, currencies: Currencies::Any }
}

/// A line's words as headings, whether or not any is known.
pub(super) fn headings_of(line: &ListLine, labels: &Labels) -> ListHeadings {
    let mut headings = heading_reader(labels).row(line.row, line.filled().copied());
    // An export may have both Nästa ränteändring and Villkorsändringsdag, which is read only for want of the first.
    let labelled: Vec<Option<Column>> =
        headings.all().filter(|heading| has_our_label(heading)).map(|heading| heading.column).collect();
    for heading in headings.all_mut() {
        if labelled.contains(&heading.column)
            && !has_our_label(heading)
            && heading.column != Some(Column::Ignored)
        {
            heading.column = None;
        }
    }
    // Trouble in the columns for credit risk never stops a list, so the second of two is only not read.
    let mut met = Vec::new();
    for heading in headings.all_mut().filter(|heading| heading.column.is_some_and(Column::is_of_credit)) {
        heading.column = heading.column.filter(|column| !met.contains(column));
        met.extend(heading.column);
    }
    headings
}

/// `None` unless the headings are enough for some kind of list.
pub(super) fn shape_of(headings: &ListHeadings) -> Option<ListShape> {
    let has = |column| headings.get(column).is_some();
    // One word alone is a title.
    let is_without_flows = !has(Column::Item) && read_columns(headings).count() > 1;
    let shape = ListShape {
        is_of_exposures: is_without_flows && has(Column::Exposure),
        is_of_holdings: is_without_flows && has(Column::IssuerCategory),
        has_categories: has(Column::IssuerCategory),
        has_names: has(Column::Counterparty) || has(Column::CounterpartyGroup),
        has_sectors: has(Column::Sector) || has(Column::IndustryCode),
        has_countries: has(Column::Country),
        has_coupons: has(Column::Rate) || has(Column::Coupon),
    };
    (!shape.gives_flows() || headings.has_all(&ALWAYS_NEEDED)).then_some(shape)
}

/// Words such as Koncern and Land are also common in titles, and on sheets that hold no list.
pub(super) fn count_of_flows(headings: &ListHeadings) -> usize {
    read_columns(headings).filter(|(column, _)| !column.is_of_credit()).count()
}

fn has_our_label(heading: &ListHeading) -> bool {
    let Some(column) = heading.column else { return false };
    Language::ALL.iter().any(|language| normalised(column.label(*language)) == normalised(&heading.text))
}

/// The known headings but the ignored ones.
pub(super) fn read_columns(headings: &ListHeadings) -> impl Iterator<Item = (Column, &ListHeading)> {
    headings.known().filter(|(column, _)| *column != Column::Ignored)
}

/// The headings with the units of a line such as `;;tkr;%`. `None` if it is no such line.
pub(super) fn with_units_of(
    line: &ListLine,
    headings: &ListHeadings,
    labels: &Labels,
) -> Option<ListHeadings> {
    let (mut headings, mut has_unit) = (headings.clone(), false);
    for heading in headings.all_mut().filter(|heading| heading.column.is_some_and(holds_numbers)) {
        let Some(cell) = line.filled().find(|cell| cell.at.column == heading.at.column) else { continue };
        let unit = match cell.text().and_then(|text| unit::alone(text, labels)) {
            None if heading.column.is_some_and(Column::is_of_credit) => continue,
            unit => unit?,
        };
        heading.unit = unit.scale.map(|scale| StatedUnit { scale, at: cell.at }).or(heading.unit);
        heading.currency = unit.currency.or(heading.currency);
        has_unit = true;
    }
    has_unit.then_some(headings)
}

fn holds_numbers(column: Column) -> bool {
    column != Column::PaymentsPerYear && CONTRACTS.kind(column).is_number()
}

const COLUMNS: usize = <Column as strum::VariantArray>::VARIANTS.len();

/// A line's cells, sorted by the columns that they stand in.
pub(super) struct CellsByColumn<'a> {
    cells: &'a [Cell<'a>],
    /// One more than each column's place among the cells, or zero if it has none.
    places: [u16; COLUMNS],
    /// A bit for each column whose cell is neither empty nor blank.
    filled: u128,
    /// The last that stands under no heading.
    pub unheaded: Option<&'a Cell<'a>>,
}

impl<'a> CellsByColumn<'a> {
    pub fn of(line: &ListLine<'a>, headings: &ListHeadings) -> Self {
        const { assert!(COLUMNS <= u128::BITS as usize) };
        let mut sorted = Self { cells: line.cells, places: [0; COLUMNS], filled: 0, unheaded: None };
        for (place, cell) in (1..=u16::MAX).zip(line.cells) {
            match headings.at(cell.at.column.into()) {
                Some(Heading { column: Some(column), .. }) => {
                    sorted.places[*column as usize] = place;
                    sorted.filled |= u128::from(!is_blank(cell)) << *column as usize;
                }
                None if !is_blank(cell) => sorted.unheaded = Some(cell),
                _ => {}
            }
        }
        sorted
    }

    /// `None` if it is empty, a dash or a database's NULL.
    #[inline]
    pub fn get(&self, column: Column) -> Option<&'a Cell<'a>> {
        if self.filled >> column as usize & 1 == 1 { self.as_typed(column) } else { None }
    }

    #[inline]
    pub fn as_typed(&self, column: Column) -> Option<&'a Cell<'a>> {
        self.cells.get(usize::from(self.places[column as usize].checked_sub(1)?))
    }

    pub fn text(&self, column: Column) -> Option<&'a str> {
        self.get(column)?.text()
    }

    /// A total has an amount, and no dates or rates.
    pub fn has_terms(&self) -> bool {
        [Column::Rate, Column::MaturityDate, Column::NextReset, Column::StartDate]
            .iter()
            .any(|column| self.get(*column).is_some())
    }
}
