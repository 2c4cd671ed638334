//! A bucket sheet: nominal amounts and coupons by section, row and bucket.

use std::collections::BTreeMap;

use strum::VariantArray;

use super::currency::{Typed, are_liabilities_signed};
use crate::model::{Code, Field, Item, Labels, Payment, Place, Position, Side, Term, Timing, Word};
use crate::read::cells::{Reader, Sum};
use crate::read::grid::{Cell, Sheet};
use crate::read::matrix::{self, MatrixRow, Region};
use crate::read::table::refuse_amounts_above;

pub(in crate::read) fn tables<'a>(labels: &Labels, sheet: &'a Sheet) -> Vec<Region<'a, Payment>> {
    matrix::regions(labels, sheet, |text| labels.find(text))
}

pub(in crate::read) fn read(reader: &mut Reader, sheet: &Sheet) -> Typed {
    let regions = tables(reader.labels, sheet);
    refuse_amounts_above(reader, sheet, regions.first().map(Region::row), Payment::VARIANTS);
    let mut typed = Typed::default();
    let mut seen: BTreeMap<Payment, Place> = BTreeMap::new();
    let mut totals: Vec<Total> = Vec::new();
    for region in &regions {
        let corner = sheet.at(region.corner.at);
        let Some(payment) = region.kind else {
            if region.first_amount(reader.labels).is_some() {
                reader.report(Code::NoTable.at(&corner).listing("headings", Payment::all()));
            }
            continue;
        };
        let Some(table) = region.read(reader, sheet) else { continue };
        if let Some(first) = seen.insert(payment, corner.clone()) {
            reader.report(Code::DuplicateTable.at(&corner).with("other", &first));
        }
        for &(bucket, heading) in &table.buckets {
            if !typed.buckets.contains(&bucket) {
                typed.buckets.push(bucket);
                if bucket.is_coarser_than_template() && !reader.findings.has_errors_on(&corner) {
                    reader.report(Reader::quoting(Code::CoarseBucket, sheet, heading));
                }
            }
        }
        Rows { reader, sheet, payment, positions: &mut typed.positions, totals: &mut totals }
            .read(table.rows);
    }
    if !reader.findings.has_errors_on(&sheet.place()) {
        totals.iter().for_each(|total| total.check(reader, sheet, &typed.positions));
    }
    typed
}

/// What a total row adds up.
#[derive(Clone, Copy)]
enum Scope {
    Section(Side),
    /// Assets less liabilities plus derivatives.
    Net,
}

struct Total<'a> {
    payment: Payment,
    /// A label that names no section may mean the one that it stands in, or everything.
    scopes: Vec<Scope>,
    row: MatrixRow<'a>,
}

impl Total<'_> {
    fn check(&self, reader: &mut Reader, sheet: &Sheet, positions: &[Position]) {
        let liability_sign = if are_liabilities_signed(positions) { 1.0 } else { -1.0 };
        let cells = self.row.cells.iter().map(|&(bucket, cell)| (Some(Timing::Bucket(bucket)), cell));
        for (timing, cell) in cells.chain(self.row.total.map(|cell| (None, cell))) {
            let parts = positions.iter().filter(|p| {
                p.payment == Some(self.payment)
                    && p.item != Item::CommercialMargins
                    && timing.is_none_or(|t| t == p.timing)
            });
            let sum = |scope: &Scope| {
                Sum::of(parts.clone().filter_map(|part| match (*scope, part.item.side()) {
                    (Scope::Section(section), side) => (section == side).then_some(part.amount),
                    (Scope::Net, Side::Liabilities) => Some(liability_sign * part.amount),
                    (Scope::Net, _) => Some(part.amount),
                }))
            };
            reader.check_total(sheet, cell, &self.scopes.iter().map(sum).collect::<Vec<_>>());
        }
    }
}

enum Label {
    Section(Side),
    Item(Item),
    Total(Vec<Scope>),
    OfWhich,
    Field(Field),
    Unknown,
}

fn classify(labels: &Labels, text: &str, section: Option<Side>) -> Label {
    if let Some(known) = labels.find(text).map(Label::Item).or_else(|| labels.find(text).map(Label::Section))
    {
        return known;
    }
    match labels.opening(text) {
        Some((Word::Total, rest)) => Label::Total(match labels.find(&rest) {
            Some(side) => vec![Scope::Section(side)],
            None if labels.begins_with(&[Word::Net], &rest) => vec![Scope::Net],
            None => section.map(Scope::Section).into_iter().chain([Scope::Net]).collect(),
        }),
        Some((Word::Net, rest)) => {
            Label::Total(labels.find(&rest).map(Scope::Section).into_iter().chain([Scope::Net]).collect())
        }
        Some((Word::OfWhich, _)) => Label::OfWhich,
        _ => labels.find(text).map_or(Label::Unknown, Label::Field),
    }
}

struct Rows<'r, 'l, 'a> {
    reader: &'r mut Reader<'l>,
    sheet: &'r Sheet,
    payment: Payment,
    positions: &'r mut Vec<Position>,
    totals: &'r mut Vec<Total<'a>>,
}

impl<'a> Rows<'_, '_, 'a> {
    fn read(&mut self, rows: Vec<MatrixRow<'a>>) {
        let mut section = None;
        let mut sections_with_amounts = Vec::new();
        for row in rows {
            let Some(label) = row.label else {
                if let Some(amount) = row.first_amount() {
                    self.reader.report(Reader::quoting(Code::NoRowLabel, self.sheet, amount));
                }
                continue;
            };
            let has_amounts = row.first_amount().is_some();
            match classify(self.reader.labels, label.text().unwrap_or_default(), section) {
                Label::Section(side) => {
                    section = Some(side);
                    sections_with_amounts.extend(has_amounts.then_some((side, label, row)));
                }
                Label::Item(Item::CommercialMargins)
                    if self.payment == Payment::Nominal || section != Some(Side::Assets) => {}
                Label::Item(item) => self.known_row(label, item, section, &row),
                Label::Total(scopes) => self.totals.push(Total { payment: self.payment, scopes, row }),
                Label::Field(field) if has_amounts => {
                    self.reader
                        .report(Code::MisplacedField.at(&self.sheet.at(label.at)).naming("field", field));
                }
                Label::Unknown if has_amounts => self.unknown_row(label, section, &row),
                Label::OfWhich | Label::Field(_) | Label::Unknown => {}
            }
        }
        // Amounts beside a section's heading are its total, unless they are all that it has.
        for (side, label, row) in sections_with_amounts {
            if self.positions.iter().any(|p| p.payment == Some(self.payment) && p.item.side() == side) {
                self.totals.push(Total { payment: self.payment, scopes: vec![Scope::Section(side)], row });
            } else {
                self.unknown_row(label, Some(side), &row);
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
                let finding = Reader::quoting(Code::WrongSection, self.sheet, label);
                self.reader.report(finding.naming("expected", item.side()).naming("found", side));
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
            Reader::quoting(Code::UnknownLiability, self.sheet, label).with("quoted", quoted)
        } else {
            Reader::quoting(Code::UnknownRow, self.sheet, label).naming("section", side)
        });
    }

    fn refuse_without_section(&mut self, label: Cell) {
        self.reader
            .report(Reader::quoting(Code::NoSection, self.sheet, label).listing("choices", Side::all()));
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
