//! What every table of the publication has: a row for each group, and figures in one of two forms.

use super::names::name_of;
use crate::language::phrase::{column, publication};
use crate::language::{Language, Phrase};
use crate::methods::capital_stack::Portion;
use crate::report::document::{Cell, Emphasis, Table, decimal, percent, text};
use crate::rules::publication::{Group, Publication};

pub(super) const MILLION: f64 = 1e6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ShownAs {
    Percent,
    Kronor,
}

impl ShownAs {
    pub fn cell(self, portion: impl Into<Option<Portion>>) -> Cell {
        let portion = portion.into();
        match self {
            Self::Percent => percent(portion.map(|portion| portion.share), 2),
            Self::Kronor => decimal(portion.and_then(|portion| Some(portion.kronor? / MILLION)), 0),
        }
    }
}

/// A share in percentage points.
pub(super) fn points(share: Option<f64>) -> Cell {
    decimal(share.map(|share| share * 100.0), 2)
}

/// The major banks stand apart from the others. The last row has all groups together, if it has any figure.
pub(super) fn table_of_groups(
    publication: &Publication,
    language: Language,
    columns: &[Phrase],
    cells: impl Fn(&Group) -> Option<Vec<Cell>>,
) -> Table {
    let mut table = Table::headed(language, &[&[column::GROUP], columns].concat());
    for (is_major_bank, heading) in [(true, publication::MAJOR_BANKS), (false, publication::OTHER_GROUPS)] {
        let mut groups =
            publication.groups.iter().filter(|group| group.is_major_bank == is_major_bank).peekable();
        if groups.peek().is_some() {
            table.row([text(language.text(heading))]).emphasis = Emphasis::Heading;
        }
        for group in groups {
            table.row([text(name_of(group, language))].into_iter().chain(cells(group).unwrap_or_default()));
        }
    }
    let together = publication.together().and_then(|all| cells(&all));
    if let Some(together) = together.filter(|cells| cells.iter().any(|cell| cell.number().is_some())) {
        table.total([text(language.text(publication::ALL_GROUPS))].into_iter().chain(together));
    }
    table
}
