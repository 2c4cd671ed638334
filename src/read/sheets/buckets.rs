//! A bucket sheet: nominal amounts and coupons by section, row and bucket.

use std::collections::BTreeMap;

use chrono::Datelike;
use strum::VariantArray;

use super::bucket_totals::{Total, TotalScope, scopes_of};
use super::currency::TypedPositions;
use crate::model::{
    CellRef, Field, Item, Labels, Message, Named, Payment, Place, Position, Positions, Side, Term, Timing,
    Word, message, named,
};
use crate::read::cells::Reader;
use crate::read::fields::HINT_MARK;
use crate::read::grid::{Cell, Sheet};
use crate::read::matrix::{self, MatrixRow, Region};
use crate::read::stray::refuse_amounts_above;
use crate::read::surroundings::names_other_period;
use crate::read::text::bucket;
use crate::read::text::total::{self, Certainty, TotalLabel};

pub(in crate::read) fn tables<'a>(labels: &Labels, sheet: &'a Sheet) -> Vec<Region<'a, Payment>> {
    matrix::regions(labels, sheet, |text| labels.find(text))
}

pub(in crate::read) fn first_row(labels: &Labels, sheet: &Sheet) -> Option<u32> {
    matrix::first_row(labels, sheet, |text| labels.find::<Payment>(text))
}

/// Most banks leave most currency sheets as they came: labels, bucket headings, and totals of zero.
fn is_left_blank(sheet: &Sheet) -> bool {
    let is_heading = |cell: &Cell| cell.text().is_some_and(|text| bucket::parse(text).is_some());
    let is_label = |cell: &Cell| cell.at.column == 0 && cell.text().is_some() && !cell.looks_like_amount();
    sheet.rows().all(|row| {
        let has_headings = row.texts().filter(is_heading).nth(1).is_some();
        let is_heading_or_word =
            |cell: &Cell| is_heading(cell) || cell.text().is_some() && !cell.looks_like_amount();
        let is_hint = |cell: &Cell| cell.text().is_some_and(|text| text.starts_with(HINT_MARK));
        row.cells().all(|cell| {
            is_label(&cell)
                || is_hint(&cell)
                || cell.is_nothing()
                || has_headings && is_heading_or_word(&cell)
        })
    })
}

pub(in crate::read) fn read(reader: &mut Reader, sheet: &Sheet) -> TypedPositions {
    if is_left_blank(sheet) {
        return TypedPositions { buckets: Vec::new(), positions: Positions::default() };
    }
    let regions = tables(reader.labels, sheet);
    refuse_amounts_above(reader, sheet, regions.first().map(Region::row), Payment::VARIANTS);
    let (mut buckets, mut positions) = (Vec::new(), Vec::new());
    let mut seen: BTreeMap<Payment, Place> = BTreeMap::new();
    let mut totals: Vec<Total> = Vec::new();
    for region in &regions {
        let corner = sheet.at(region.corner.at);
        let Some(payment) = region.kind else {
            if region.first_amount(reader.labels).is_some() {
                reader.report(message::NoTable { headings: named(Payment::all()) }.at(&corner));
            }
            continue;
        };
        let Some(table) = region.read(reader) else { continue };
        if let Some(first) = seen.insert(payment, corner.clone()) {
            reader.report(message::DuplicateTable { other: &first }.at(&corner));
        }
        for &(bucket, heading) in &table.buckets {
            if !buckets.contains(&bucket) {
                buckets.push(bucket);
                if bucket.is_coarser_than_template() && !reader.findings.has_errors_on(&corner) {
                    reader.report(message::CoarseBucket { value: heading.shown() }.at(&sheet.at(heading.at)));
                }
            }
        }
        RowReader { reader, sheet, payment, positions: &mut positions, totals: &mut totals }.read(table.rows);
    }
    if !reader.findings.has_errors_on(&sheet.place()) {
        totals.iter().for_each(|total| total.check(reader, sheet, &positions));
    }
    TypedPositions { buckets, positions: Positions::in_buckets(positions) }
}

enum Label {
    Section(Side),
    Item(Item),
    Total(TotalLabel),
    OfWhich,
    Field(Field),
    Unknown,
}

fn classify(labels: &Labels, text: &str) -> Label {
    if let Some(known) = labels.find(text).map(Label::Item).or_else(|| labels.find(text).map(Label::Section))
    {
        return known;
    }
    // "Total assets" is also the name of a field, but in this table it adds up the assets.
    match (total::parse(text, labels), labels.find(text)) {
        _ if labels.begins_with(&[Word::OfWhich], text) => Label::OfWhich,
        (Some(total), None) => Label::Total(total),
        (Some(total), Some(Field::TotalAssets)) => Label::Total(total),
        (None, None | Some(Field::Source)) => Label::Unknown,
        (_, Some(field)) => Label::Field(field),
    }
}

struct RowReader<'r, 'l, 'a> {
    reader: &'r mut Reader<'l>,
    sheet: &'r Sheet,
    payment: Payment,
    positions: &'r mut Vec<Position>,
    totals: &'r mut Vec<Total<'a>>,
}

impl<'a> RowReader<'_, '_, 'a> {
    fn read(&mut self, rows: Vec<MatrixRow<'a>>) {
        let labels = self.reader.labels;
        self.warn_of_second_table(&rows);
        let mut section = None;
        let mut sections_with_amounts = Vec::new();
        let mut totals_or_names = Vec::new();
        for row in rows {
            let Some(label) = row.label else {
                row.report_unlabelled(self.reader, self.sheet);
                continue;
            };
            let has_amounts = row.first_amount().is_some();
            section = row.section.or(section);
            match classify(labels, row.name) {
                Label::Section(side) => {
                    section = Some(side);
                    sections_with_amounts.extend(has_amounts.then_some((side, label, row)));
                }
                Label::Item(Item::CommercialMargins)
                    if self.payment == Payment::Nominal || section != Some(Side::Assets) => {}
                Label::Item(item) => self.known_row(label, item, section, &row),
                Label::Total(word) => {
                    let total =
                        Total { payment: self.payment, scopes: scopes_of(labels, &word, section), row };
                    // "Bolån totalt" with no other row of Bolån is that row, and "Total return swaps" is no total at all.
                    let may_be_data =
                        word.certainty == Certainty::Possible || labels.find::<Item>(&word.of).is_some();
                    if may_be_data && has_amounts {
                        totals_or_names.push((label, section, total));
                    } else {
                        self.totals.push(total);
                    }
                }
                Label::Field(field) if has_amounts => {
                    self.reader
                        .report(message::MisplacedField { field: Named(field) }.at(&self.sheet.at(label.at)));
                }
                Label::Unknown if has_amounts => self.unknown_row(label, section, &row),
                Label::OfWhich | Label::Field(_) | Label::Unknown => {}
            }
        }
        for (label, section, total) in totals_or_names {
            if total.adds_up(self.reader, self.positions) {
                self.totals.push(total);
            } else {
                self.unknown_row(label, section, &total.row);
            }
        }
        // Amounts beside a section's heading are its total, unless they are all that it has.
        for (side, label, row) in sections_with_amounts {
            if self.positions.iter().any(|p| p.payment == Some(self.payment) && p.item.side() == side) {
                self.totals.push(Total {
                    payment: self.payment,
                    scopes: vec![TotalScope::Section(side)],
                    row,
                });
            } else {
                self.unknown_row(label, Some(side), &row);
            }
        }
    }

    /// A row that comes again is a second table if its section was begun anew, or a line names another period.
    fn warn_of_second_table(&mut self, rows: &[MatrixRow]) {
        let labels = self.reader.labels;
        let year = self.reader.reporting_date.map(|date| date.year());
        let mut first_rows: BTreeMap<Item, CellRef> = BTreeMap::new();
        let mut latest_title: Option<Cell> = None;
        for row in rows {
            let Some(label) = row.label else { continue };
            match labels.find::<Item>(row.name) {
                Some(item) if row.first_amount().is_some() => {
                    let first = *first_rows.entry(item).or_insert(label.at);
                    if let Some(title) = latest_title.filter(|title| title.at.row > first.row) {
                        return self.reader.report(
                            message::SecondTable { value: title.shown(), other: first.to_string() }
                                .at(&self.sheet.at(title.at)),
                        );
                    }
                }
                None if labels.find::<Side>(row.name).is_some()
                    || names_other_period(labels, row.name, year) =>
                {
                    latest_title = Some(label)
                }
                _ => {}
            }
        }
    }

    fn known_row(&mut self, label: Cell, item: Item, section: Option<Side>, row: &MatrixRow) {
        if !self.add(item, row) {
            return;
        }
        match section {
            None => self.refuse_without_section(label),
            Some(side) if side != item.side() => {
                let finding = message::WrongSection {
                    value: label.shown(),
                    expected: Named(item.side()),
                    found: Named(side),
                }
                .at(&self.sheet.at(label.at));
                self.reader.report(finding);
            }
            Some(_) => {}
        }
    }

    fn unknown_row(&mut self, label: Cell, section: Option<Side>, row: &MatrixRow) {
        let Some(side) = section else { return self.refuse_without_section(label) };
        self.add(Item::unspecified(side), row);
        let has_term = row.cells.iter().any(|(bucket, cell)| !bucket.is_first() && cell.looks_like_amount());
        self.reader.report(if side == Side::Liabilities && has_term {
            let quoted = toml::Value::from(crate::language::printable(&label.shown())).to_string();
            message::UnknownLiability { value: label.shown(), quoted }.at(&self.sheet.at(label.at))
        } else {
            message::UnknownRow { value: label.shown(), section: Named(side) }.at(&self.sheet.at(label.at))
        });
    }

    fn refuse_without_section(&mut self, label: Cell) {
        self.reader.report(
            message::NoSection { value: label.shown(), choices: named(Side::all()) }
                .at(&self.sheet.at(label.at)),
        );
    }

    /// Returns whether the row had any amount.
    fn add(&mut self, item: Item, row: &MatrixRow) -> bool {
        let amounts = row.amounts(self.reader, self.sheet);
        self.positions.extend(amounts.iter().map(|&(bucket, cell, amount)| Position {
            item,
            payment: Some(self.payment),
            timing: Timing::Bucket(bucket),
            amount,
            cell,
        }));
        !amounts.is_empty()
    }
}
