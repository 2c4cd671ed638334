//! One row of a list of contracts as it was typed, and where it stands.

use std::sync::Arc;

use chrono::NaiveDate;

use super::{Amortisation, CellRef, Column, Currency, DayCount, Item, Place, RateType, Reference, Words};
use crate::language::{phrase, shortened};

/// `None` is an empty cell. Amounts are whole units, and rates are fractions.
pub(crate) struct ContractRow<'a> {
    pub at: RowPlace<'a>,
    pub item: Item,
    pub currency: Currency,
    /// Never zero.
    pub nominal: f64,
    pub rate: Option<f64>,
    pub maturity: Option<NaiveDate>,
    pub next_reset: Option<NaiveDate>,
    pub rate_type: Option<RateType>,
    pub reference: Option<Reference>,
    pub margin: Option<f64>,
    /// Zero if all interest is paid at maturity.
    pub payments_per_year: Option<i32>,
    pub amortisation: Option<Amortisation>,
    pub instalment: Option<f64>,
    pub interest_only_until: Option<NaiveDate>,
    pub residual: Option<f64>,
    pub start: Option<NaiveDate>,
    pub day_count: Option<DayCount>,
    pub commercial_margin: Option<f64>,
    pub is_non_performing: bool,
}

/// A CSV file, or one sheet of a workbook.
#[derive(Clone, Debug)]
pub(crate) struct ListPlace {
    /// Counted over all the files that are read together.
    pub number: usize,
    pub file: Arc<str>,
    pub sheet: Option<Arc<str>>,
    /// Where each column stands under the latest headings.
    pub positions: Vec<(Column, u16)>,
}

impl ListPlace {
    /// A CSV file is named as Excel shows it, as a sheet.
    pub fn whole(&self) -> Place {
        Place::sheet(self.sheet.as_ref().unwrap_or(&self.file))
    }

    /// What a message begins with, if its place does not name the file.
    pub fn subject(&self) -> Option<Words> {
        self.sheet.as_ref().map(|_| Words::of(|_| format!("{}:", self.file)))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct RowPlace<'a> {
    pub list: &'a ListPlace,
    /// Counted from zero.
    pub row: u32,
    /// Empty if it has none.
    pub id: &'a str,
}

impl RowPlace<'_> {
    /// The row's first cell stands in for a column that the list lacks.
    pub fn cell(&self, column: Column) -> Place {
        let position = self.list.positions.iter().find(|(known, _)| *known == column);
        self.list.whole().at(CellRef { row: self.row, column: position.map_or(0, |(_, position)| *position) })
    }

    pub fn line(&self) -> u64 {
        u64::from(self.row) + 1
    }

    pub fn short_id(&self) -> String {
        shortened(self.id, 60)
    }

    /// As one of several examples.
    pub fn name(&self) -> Words {
        let (id, line) = (&self.short_id(), &self.line().to_string());
        Words::of(|language| match self.id {
            "" => language.fill(phrase::contract::Line { line }),
            _ => language.fill(phrase::contract::IdOnLine { id, line }),
        })
    }

    /// What a message about this row alone begins with.
    pub fn subject(&self) -> Words {
        let (file, id, line) = (&self.list.file, &self.short_id(), &self.line().to_string());
        Words::of(|language| match (&self.list.sheet, self.id) {
            (None, "") => language.fill(phrase::contract::OnLineWithoutId { line }),
            (None, _) => language.fill(phrase::contract::OnLine { line, id }),
            (Some(_), "") => format!("{file}:"),
            (Some(_), _) => language.fill(phrase::contract::InFile { file, id }),
        })
    }
}
