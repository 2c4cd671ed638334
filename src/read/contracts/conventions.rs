//! What only a list as a whole shows about how its cells are to be read.

use chrono::{Datelike, NaiveDate};

use crate::model::layout::CONTRACTS;
use crate::model::{CellRef, Column, Finding, ListPlace, Message, Scale, message};
use crate::read::grid::StatedUnit;
use crate::read::text::date::Order;
use crate::read::text::industry::CodesSeen;
use crate::read::text::number::{DecimalMark, MarksSeen};

/// Each is set only if some cell needs it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Conventions {
    pub decimal_mark: Option<DecimalMark>,
    pub date_order: Option<Order>,
    /// On a sheet, a rate with no percent format is otherwise a fraction.
    pub plain_rates_are_percent: bool,
    /// The columns for credit risk have their own, so that they never change how the flows are read.
    pub credit_decimal_mark: Option<DecimalMark>,
    pub plain_coupons_are_percent: bool,
    pub plain_lgds_are_percent: bool,
    /// Under Bransch and under SNI, an industry code of four digits has otherwise lost its leading zero.
    pub has_whole_four: [bool; 2],
    /// In a note below the last row, or beside the headings.
    pub unit_below: Option<StatedUnit>,
}

/// What the cells have shown so far.
#[derive(Default)]
pub(super) struct Evidence {
    pub marks: MarksSeen,
    pub credit_marks: MarksSeen,
    has_plain_coupon_above_one: bool,
    has_plain_lgd_above_one: bool,
    /// Under Bransch and under SNI, with the first cell that has four digits.
    pub codes: [(CodesSeen, Option<CellRef>); 2],
    pub has_ambiguous_date: bool,
    /// The highest rate on a sheet that has no percent format or unit.
    pub highest_plain_rate: Option<(f64, CellRef)>,
    pub unit_below: Option<StatedUnit>,
    /// Each unit but whole ones that amounts have been read in, with the first such cell.
    units: Vec<(StatedUnit, CellRef)>,
    /// By column.
    dates: Vec<DateEvidence>,
}

#[derive(Clone, Copy, Default)]
struct DateEvidence {
    day_first: bool,
    month_first: bool,
    /// The first date cell that would be another date with its day and month swapped.
    swappable_cell: Option<CellRef>,
    has_cell_past_twelfth: bool,
}

impl Evidence {
    pub fn add_unit(&mut self, unit: StatedUnit, at: CellRef) {
        if unit.scale != Scale::Units && self.units.iter().all(|(known, _)| known.scale != unit.scale) {
            self.units.push((unit, at));
        }
    }

    pub fn add_plain_rate(&mut self, column: Column, typed: f64, at: CellRef) {
        self.has_plain_coupon_above_one |= column == Column::Coupon && typed > 1.0;
        self.has_plain_lgd_above_one |= column == Column::Lgd && typed > 1.0;
        if column == Column::Rate && self.highest_plain_rate.map_or(0.0, |(highest, _)| highest) < typed {
            self.highest_plain_rate = Some((typed, at));
        }
    }

    fn plain_rate_above_one(&self) -> Option<CellRef> {
        self.highest_plain_rate.filter(|(highest, _)| *highest > 1.0).map(|(_, at)| at)
    }

    fn dates_in(&mut self, column: Column) -> &mut DateEvidence {
        self.dates.resize(CONTRACTS.columns.len(), DateEvidence::default());
        &mut self.dates[CONTRACTS.columns.iter().position(|known| *known == column).unwrap_or(0)]
    }

    pub fn add_order(&mut self, column: Column, order: Order) {
        let dates = self.dates_in(column);
        dates.day_first |= order == Order::DayFirst;
        dates.month_first |= order == Order::MonthFirst;
    }

    pub fn add_date_cell(&mut self, column: Column, date: NaiveDate, at: CellRef) {
        let dates = self.dates_in(column);
        if date.day() > 12 {
            dates.has_cell_past_twelfth = true;
        } else if date.day() != date.month() {
            dates.swappable_cell.get_or_insert(at);
        }
    }

    pub fn conventions(&self) -> Conventions {
        let order =
            match (self.dates.iter().any(|it| it.day_first), self.dates.iter().any(|it| it.month_first)) {
                (true, false) => Some(Order::DayFirst),
                (false, true) => Some(Order::MonthFirst),
                _ => None,
            };
        Conventions {
            decimal_mark: self.marks.needed(),
            date_order: order.filter(|_| self.has_ambiguous_date),
            plain_rates_are_percent: self.plain_rate_above_one().is_some(),
            credit_decimal_mark: self.credit_marks.needed_beside(self.marks),
            plain_coupons_are_percent: self.has_plain_coupon_above_one,
            plain_lgds_are_percent: self.has_plain_lgd_above_one,
            has_whole_four: self.codes.map(|(seen, _)| seen.has_whole_four()),
            unit_below: self.unit_below,
        }
    }

    pub fn findings(&self, list: &ListPlace) -> Vec<Finding> {
        let at = |cell| list.whole().at(cell);
        let mut findings = Vec::new();
        for (unit, first) in &self.units {
            findings.push(
                message::OtherUnit { unit: unit.scale, usual: Scale::Units, first: first.to_string() }
                    .at(&at(unit.at)),
            );
        }
        findings.extend(self.plain_rate_above_one().map(|cell| message::RatesInPercent.at(&at(cell))));
        let mixed = self.codes.iter().filter(|(seen, _)| seen.is_mixed());
        findings.extend(mixed.filter_map(|(_, first)| Some(message::IndustryCodesMixed.at(&at((*first)?)))));
        // Excel leaves as text what it cannot read in its own order, and turns the rest into the wrong dates.
        let half_read =
            self.dates.iter().filter(|it| (it.day_first || it.month_first) && !it.has_cell_past_twelfth);
        findings
            .extend(half_read.filter_map(|dates| Some(message::DatesSwapped.at(&at(dates.swappable_cell?)))));
        findings
    }
}
