//! Tells headings, units, totals and remarks from contracts.
//!
//! What is none of these is read as a contract, and so gets an error. No amount is passed over without a word.

use super::headings::{
    ALWAYS_NEEDED, CellsByColumn, Contracts, ListHeadings, heading_reader, headings_of, shape_of,
    with_units_of,
};
use super::totals::{Claim, ListTotals};
use crate::model::{Clue, Column, Labels, Oddity};
use crate::read::list::line::{ListLine, is_date, is_number};
use crate::read::list::roles::{Called, RowLabels};
use crate::read::surroundings::column_codes;
use crate::read::text::total;

pub(super) enum LineRole {
    Headings(ListHeadings),
    /// The headings with their units.
    Units(ListHeadings),
    /// A title, a footer, a page's head or a row of column codes.
    Remark,
    Total,
    /// A part of the row above it.
    OfWhich,
    Contract,
    /// A row or a total in a list of exposures or of holdings.
    WithoutFlows,
}

/// What stands above a line.
pub(super) struct Above<'a> {
    pub headings: &'a ListHeadings,
    /// The words of the line just above, if it has nothing else.
    pub words: Option<&'a ListHeadings>,
    /// No contract has come since the headings.
    pub is_just_headings: bool,
    pub gives_flows: bool,
}

/// The headings that the line gives, alone or with the words just above it.
pub(super) fn headings_in(
    line: &ListLine,
    words_above: Option<&ListHeadings>,
    labels: &Labels,
) -> Option<ListHeadings> {
    let alone = line.is_only_words().then(|| headings_of(line, labels))?;
    let stacked = words_above.and_then(|upper| {
        let stacked = heading_reader(labels).stacked(upper, &alone);
        // A title such as `Valuta | SEK` is no part of headings that are whole without it.
        let is_needed =
            shape_of(&alone).is_none() || stacked.has_all(&ALWAYS_NEEDED) && !alone.has_all(&ALWAYS_NEEDED);
        ((is_needed || upper.all().count() > 2) && stacked.names_more_than(upper)).then_some(stacked)
    });
    stacked.into_iter().chain([alone]).find(|headings| shape_of(headings).is_some())
}

/// For a line that names no item.
pub(super) fn role_of(line: &ListLine, cells: &CellsByColumn, above: &Above, labels: &Labels) -> LineRole {
    if let Some(headings) = headings_in(line, above.words, labels) {
        return LineRole::Headings(headings);
    }
    if let Some(headings) =
        line.is_only_words().then(|| with_units_of(line, above.headings, labels)).flatten()
    {
        return LineRole::Units(headings);
    }
    if above.is_just_headings && column_codes(line.filled().copied()).is_some() {
        return LineRole::Remark;
    }
    let has_amount =
        |column| cells.get(column).is_some_and(|cell| is_number(cell) || cell.looks_like_amount());
    let has_credit_amount = || has_amount(Column::Exposure) || has_amount(Column::MarketValue);
    if !(has_amount(Column::Nominal) || !above.gives_flows && has_credit_amount()) && is_remark(line, labels)
    {
        return LineRole::Remark;
    } else if !above.gives_flows {
        return LineRole::WithoutFlows;
    }
    // With a date or something under Post, a customer's name or an Id cannot make the line a total.
    let has_keys =
        cells.get(Column::Item).is_some() || line.filled().any(|cell| is_date(cell) && !is_number(cell));
    let row_labels = RowLabels { kind: &Contracts, headings: above.headings, labels, has_keys };
    for called in line.filled().filter_map(|cell| row_labels.called(*cell)) {
        match called {
            Called::Total => return LineRole::Total,
            Called::OfWhich => return LineRole::OfWhich,
            Called::PerhapsTotal(..) | Called::TotalInRemark => {}
        }
    }
    LineRole::Contract
}

/// Whether a line that could be a contract is a total, or may be one. Its label and its arithmetic decide together.
pub(super) fn role_by_arithmetic(
    line: &ListLine,
    cells: &CellsByColumn,
    headings: &ListHeadings,
    claim: &Claim,
    totals: &ListTotals,
    labels: &Labels,
) -> Option<Oddity> {
    let adds_up = totals.is_sum_above(claim, 1);
    if !adds_up && cells.has_terms() {
        return None;
    }
    let is_labelled = match cells.get(Column::ContractId) {
        None => line.filled().any(|cell| {
            cell.text().is_some_and(|text| is_total_label(text, labels)) && !headings.is_aside(cell, labels)
        }),
        Some(id) => id
            .text()
            .is_some_and(|id| if adds_up { total::is_total(id, labels) } else { is_total_label(id, labels) }),
    };
    let lacks_a_name = || {
        let lacks_id = headings.get(Column::ContractId).is_some() && cells.get(Column::ContractId).is_none();
        (lacks_id || cells.get(Column::Item).is_none()) && !cells.has_terms()
    };
    match (is_labelled, adds_up) {
        (true, true) => Some(Oddity::Total),
        (true, false) => Some(Oddity::MayBeTotal),
        (false, true) if lacks_a_name() && totals.is_sum_above(claim, 2) => Some(Oddity::UnlabelledTotal),
        (false, _) => None,
    }
}

fn is_total_label(text: &str, labels: &Labels) -> bool {
    total::parse(text, labels).is_some_and(|label| label.is_clear())
}

fn is_remark(line: &ListLine, labels: &Labels) -> bool {
    const MOST_CELLS: usize = 2;
    const MOST_CELLS_IN_A_PAGES_HEAD: usize = 4;
    // A line that is pasted in with another separator has all its fields in one.
    let holds_fields = |text: &str| {
        let commas = text.split(',').skip(1).filter(|rest| !rest.starts_with(' ')).count();
        (text.matches([';', '\t', '|']).count() >= 2 || commas >= 2)
            && text.contains(|c: char| c.is_ascii_digit())
    };
    let is_pages_head = line.texts().any(|text| labels.has_clue(text, Clue::Page));
    line.filled().count() <= if is_pages_head { MOST_CELLS_IN_A_PAGES_HEAD } else { MOST_CELLS }
        && !line.texts().any(holds_fields)
}
