//! One cell: what it holds, and how it looks.

use chrono::NaiveDate;

use crate::model::{CellRef, Scale};
use crate::read::text::{is_only_dashes, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::read) enum Value<'a> {
    Number(f64),
    /// Trimmed, and never empty.
    Text(&'a str),
    /// A date, or `None` for a time of day, a duration or a day past the calendar.
    Date(Option<NaiveDate>),
    Truth(bool),
    Error(&'a str),
    /// A formula with no stored result, or with a script's placeholder.
    Uncalculated,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Cell<'a> {
    pub at: CellRef,
    pub value: Value<'a>,
    pub look: Look,
    /// The unit that stands nearest to it. The reader of its table sets this.
    pub unit: Option<StatedUnit>,
}

/// A unit in a title, a heading or the like, and the cell that says so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::read) struct StatedUnit {
    pub scale: Scale,
    pub at: CellRef,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::read) struct Look {
    pub format: NumberFormat,
    pub is_struck: bool,
    pub is_superscript: bool,
    /// In steps of about three spaces.
    pub indent: u8,
    /// It repeats the cell that is merged over it from a row above.
    pub is_merged_copy: bool,
    /// A formula whose result was saved with calculation off or unfinished.
    pub is_stale: bool,
}

/// The ways in which a number format changes what a number seems to say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::read) struct NumberFormat {
    /// How many times the shown number is divided by 1,000.
    pub thousands: u8,
    pub percent: Option<PercentSign>,
    /// A unit in its text, as in `0 "tkr"`.
    pub scale: Option<Scale>,
    pub shows_nothing: bool,
    pub hides_minus: bool,
    pub adds_minus: bool,
    /// With leading zeros, as a code has.
    pub is_padded: bool,
    /// It has letters without quotes, as in `#,##0 SEK`, which calamine takes for a date's.
    pub has_bare_letters: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::read) enum PercentSign {
    /// The stored fraction is shown times 100.
    True,
    /// The sign is only text after the stored number.
    Literal,
}

impl Look {
    /// Deeper steps count as one, since a sheet can keep only so many looks.
    pub fn indented(self, steps: u64) -> Self {
        Self { indent: steps.min(7) as u8, ..self }
    }
}

impl NumberFormat {
    /// The number that a person reads in the cell.
    pub fn shown(self, stored: f64) -> f64 {
        let mut shown = stored / 1000_f64.powi(self.thousands.into());
        if self.percent == Some(PercentSign::True) {
            shown *= 100.0;
        }
        if self.hides_minus && stored < 0.0 || self.adds_minus && stored > 0.0 { -shown } else { shown }
    }
}

impl<'a> Cell<'a> {
    pub fn text(&self) -> Option<&'a str> {
        match self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The cell with `unit` in place of one that stands further off.
    pub fn under(self, unit: Option<StatedUnit>) -> Self {
        Self { unit: unit.or(self.unit), ..self }
    }

    /// The content, to quote in a message or to match against labels.
    pub fn shown(&self) -> String {
        match self.value {
            Value::Number(number) if number.abs() >= 1e21 => format!("{number:e}"),
            Value::Number(number) => number.to_string(),
            Value::Text(text) | Value::Error(text) => text.to_owned(),
            Value::Date(date) => date.map_or_else(|| "…".to_owned(), |date| date.to_string()),
            Value::Truth(truth) => truth.to_string().to_uppercase(),
            Value::Uncalculated => "=…".to_owned(),
        }
    }
}

impl Cell<'_> {
    /// Whether the cell holds, or tries to hold, a figure other than zero. A remark does not.
    pub fn looks_like_amount(&self) -> bool {
        match self.value {
            _ if self.look.is_merged_copy => false,
            Value::Number(number) => number != 0.0,
            Value::Text(text) => {
                text.contains(|c| matches!(c, '1'..='9'))
                    && text.chars().filter(|c| c.is_alphabetic()).count() <= 5
            }
            Value::Error(_) | Value::Uncalculated => true,
            Value::Date(_) | Value::Truth(_) => false,
        }
    }

    /// As [`Self::looks_like_amount`], but a text must be a number and nothing else.
    pub fn is_figure(&self) -> bool {
        self.looks_like_amount() && self.text().is_none_or(|text| number::parse(text).is_some())
    }

    /// A zero, a dash, or what is merged into the row from above.
    pub fn is_nothing(&self) -> bool {
        match self.value {
            _ if self.look.is_merged_copy => true,
            Value::Text(text) => is_only_dashes(text) || number::parse(text).is_some_and(|n| n.value == 0.0),
            value => value == Value::Number(0.0),
        }
    }
}
