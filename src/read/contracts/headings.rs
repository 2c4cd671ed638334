//! One set of a list's headings, with their units.

use super::line::{ListLine, is_blank};
use crate::language::Language;
use crate::model::layout::CONTRACTS;
use crate::model::{CellRef, Column, Currency, Labels, Scale, Term, normalised};
use crate::read::grid::{Cell, StatedUnit};
use crate::read::text::unit::{self, UnitText};

pub(super) const ALWAYS_NEEDED: [Column; 2] = [Column::Item, Column::Nominal];

#[derive(Clone, Debug)]
pub(super) struct ListHeading {
    pub text: String,
    pub at: CellRef,
    pub column: Option<Column>,
    pub unit: Option<StatedUnit>,
    pub currency: Option<Currency>,
    /// It heads balances, and liabilities are negative under it.
    pub has_ledgers_signs: bool,
}

impl ListHeading {
    /// It may end in its unit, as `Nominellt belopp (tkr)` does.
    fn new(text: String, at: CellRef, labels: &Labels) -> Self {
        let with_unit =
            unit::splits(&text, labels).find_map(|(name, unit)| Some((labels.list_column(name)?, unit)));
        let in_percent = UnitText { scale: text.contains('%').then_some(Scale::Percent), currency: None };
        let (column, unit) = with_unit.unzip();
        let UnitText { scale, currency } = unit.unwrap_or(in_percent);
        let column = column.or_else(|| labels.list_column(&text));
        let has_ledgers_signs = column == Some(Column::LedgerBalance);
        let column = if has_ledgers_signs { Some(Column::Nominal) } else { column };
        Self {
            text,
            at,
            column,
            unit: scale.map(|scale| StatedUnit { scale, at }),
            currency,
            has_ledgers_signs,
        }
    }

    fn has_our_label(&self) -> bool {
        let is_label = |column: Column| {
            Language::ALL.iter().any(|it| normalised(column.label(*it)) == normalised(&self.text))
        };
        self.column.is_some_and(is_label)
    }
}

/// A line's words as headings, whether or not any is known.
#[derive(Clone, Debug)]
pub(super) struct ListHeadings {
    pub row: u32,
    /// By their position in the line.
    by_position: Vec<Option<ListHeading>>,
    /// The line's number of fields, if it is CSV.
    pub width: Option<usize>,
}

impl ListHeadings {
    pub fn of(line: &ListLine, labels: &Labels) -> Self {
        let mut by_position = vec![None; line.cells.last().map_or(0, |cell| usize::from(cell.at.column) + 1)];
        for cell in line.filled() {
            by_position[usize::from(cell.at.column)] = Some(ListHeading::new(cell.shown(), cell.at, labels));
        }
        let mut headings = Self { row: line.row, by_position, width: line.width };
        headings.prefer_our_labels();
        headings
    }

    /// An export may have both Nästa ränteändring and Villkorsändringsdag, which is read only for want of the first.
    fn prefer_our_labels(&mut self) {
        let labelled: Vec<Option<Column>> =
            self.all().filter(|it| it.has_our_label()).map(|it| it.column).collect();
        for heading in self.by_position.iter_mut().flatten() {
            if labelled.contains(&heading.column)
                && !heading.has_our_label()
                && heading.column != Some(Column::Ignored)
            {
                heading.column = None;
            }
        }
    }

    /// With the line above, for headings that take two. `None` if this line adds nothing to that one.
    pub fn under(&self, upper: &Self, labels: &Labels) -> Option<Self> {
        let mut adds_heading = false;
        let mut stacked = |position| match (upper.at(position), self.at(position)) {
            (Some(upper), Some(lower)) => {
                let joined = ListHeading::new(format!("{} {}", upper.text, lower.text), lower.at, labels);
                adds_heading |=
                    joined.column.or(lower.column).is_some_and(|column| Some(column) != upper.column);
                let unit_above = unit::alone(&upper.text, labels).and_then(|unit| unit.scale);
                let unit =
                    lower.unit.or(upper.unit).or(unit_above.map(|scale| StatedUnit { scale, at: upper.at }));
                let known = [joined, ListHeading { unit, ..lower.clone() }, upper.clone()];
                known.into_iter().find(|heading| heading.column.is_some()).or(Some(lower.clone()))
            }
            (None, Some(lower)) => {
                adds_heading |= lower.column.is_some();
                Some(lower.clone())
            }
            (upper, None) => upper.filter(|upper| upper.column.is_some()).cloned(),
        };
        let by_position =
            (0..self.by_position.len().max(upper.by_position.len())).map(&mut stacked).collect();
        let width = self.width.max(upper.width);
        adds_heading.then_some(Self { row: self.row, by_position, width })
    }

    pub fn at(&self, position: usize) -> Option<&ListHeading> {
        self.by_position.get(position)?.as_ref()
    }

    pub fn all(&self) -> impl Iterator<Item = &ListHeading> {
        self.by_position.iter().flatten()
    }

    pub fn known(&self) -> impl Iterator<Item = (Column, &ListHeading)> {
        self.all().filter_map(|heading| Some((heading.column.filter(|it| *it != Column::Ignored)?, heading)))
    }

    pub fn get(&self, column: Column) -> Option<&ListHeading> {
        self.all().find(|heading| heading.column == Some(column))
    }

    pub fn are_enough(&self) -> bool {
        ALWAYS_NEEDED.iter().all(|column| self.get(*column).is_some())
    }

    pub fn have_same_words(&self, other: &Self) -> bool {
        let words = |heading: &ListHeading| (heading.at.column, heading.text.clone());
        self.all().map(words).eq(other.all().map(words))
    }

    /// These headings with the units of a line such as `;;tkr;%`. `None` if it is no such line.
    pub fn with_units_of(&self, line: &ListLine, labels: &Labels) -> Option<Self> {
        let (mut headings, mut has_unit) = (self.clone(), false);
        for cell in line.filled() {
            let heading = headings.by_position.get_mut(usize::from(cell.at.column)).and_then(Option::as_mut);
            let Some(heading) = heading.filter(|heading| heading.column.is_some_and(holds_numbers)) else {
                continue;
            };
            let unit = unit::alone(cell.text()?, labels)?;
            heading.unit = unit.scale.map(|scale| StatedUnit { scale, at: cell.at }).or(heading.unit);
            heading.currency = unit.currency.or(heading.currency);
            has_unit = true;
        }
        has_unit.then_some(headings)
    }

    /// Sorts a line's cells by the columns that they stand in.
    pub fn sort<'a>(&self, line: &ListLine<'a>) -> CellsByColumn<'a> {
        let mut cells = CellsByColumn { by_column: [None; COLUMNS], unheaded: None };
        for cell in line.cells {
            match self.at(cell.at.column.into()) {
                Some(ListHeading { column: Some(column), .. }) => {
                    cells.by_column[*column as usize] = Some(cell)
                }
                None if !is_blank(cell) => cells.unheaded = Some(cell),
                _ => {}
            }
        }
        cells
    }
}

fn holds_numbers(column: Column) -> bool {
    column != Column::PaymentsPerYear && CONTRACTS.kind(column).is_number()
}

const COLUMNS: usize = <Column as strum::VariantArray>::VARIANTS.len();

pub(super) struct CellsByColumn<'a> {
    by_column: [Option<&'a Cell<'a>>; COLUMNS],
    /// The last that stands under no heading.
    pub unheaded: Option<&'a Cell<'a>>,
}

impl<'a> CellsByColumn<'a> {
    /// `None` if it is empty, a dash or a database's NULL.
    pub fn get(&self, column: Column) -> Option<&'a Cell<'a>> {
        self.as_typed(column).filter(|cell| !is_blank(cell))
    }

    pub fn as_typed(&self, column: Column) -> Option<&'a Cell<'a>> {
        self.by_column[column as usize]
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
