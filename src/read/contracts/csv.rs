//! A list of contracts as CSV. Its first lines settle how the rest is read.

use std::borrow::Cow;
use std::sync::Arc;

use chrono::NaiveDate;

use super::contract::RowReader;
use super::pieces::Piece;
use super::row::Row;
use crate::language::{Language, phrase, shortened};
use crate::model::layout::{CONTRACTS, ValueKind};
use crate::model::{
    CellRef, Column, Contract, Entry, Finding, Findings, FourDecimals, Labels, Message, Percent, Place,
    Scale, Term, Words, message, named,
};
use crate::read::csv::lines::{Line, unclosed_quote};
use crate::read::csv::table::{CsvTable, column_named, is_remark, is_total};
use crate::read::text::date::{self, Order, TextDate};
use crate::read::text::{is_only_dashes, number};

const ALWAYS_NEEDED: [Column; 3] = [Column::Item, Column::Currency, Column::Nominal];

/// The headings, the decimal mark and the order of dates are looked for in this many lines.
const FIRST_LINES: usize = 2000;

/// Takes each contract with its Id.
pub(crate) type Visit<'v> = dyn FnMut(&str, &Contract) + 'v;

pub(crate) struct Layout<'a> {
    file: Arc<str>,
    reporting_date: NaiveDate,
    /// Without its lines.
    table: CsvTable<'a>,
    /// Where each column stands, by its number among all columns.
    positions: Vec<Option<usize>>,
    date_order: Option<Order>,
}

impl<'a> Layout<'a> {
    pub(super) fn find(
        file: &str,
        first: &Piece,
        labels: &'a Labels,
        reporting_date: NaiveDate,
        findings: &mut Findings,
    ) -> Result<Self, Finding> {
        let refused = |error: anyhow::Error| {
            message::ListUnreadable { file, problem: Words::of(|_| format!("{error:#}")) }.finding()
        };
        let text = first.text();
        let length: usize = text.split_inclusive('\n').take(FIRST_LINES).map(str::len).sum();
        // A quoted text may run over several lines.
        let mut ends =
            [length].into_iter().chain(text[..length].rmatch_indices('\n').map(|(end, _)| end)).take(100);
        let length = ends.find(|end| text[..*end].matches('"').count().is_multiple_of(2)).unwrap_or(length);
        let mut table =
            CsvTable::parse(&text.as_bytes()[..length], labels, &ALWAYS_NEEDED).map_err(refused)?;
        let position = |column| {
            if CONTRACTS.columns.contains(&column) { table.optional_column(column) } else { Ok(None) }
        };
        let positions: Vec<Option<usize>> =
            Column::all().map(position).collect::<Result<_, _>>().map_err(refused)?;
        let dates = Column::all()
            .filter(|column| CONTRACTS.kind(*column) == ValueKind::Date)
            .filter_map(|column| positions[column as usize]);
        let date_order = date::order_of(dates.flat_map(|index| {
            table.lines.iter().filter_map(move |line| Some(line.fields.get(index)?.as_str()))
        }));
        table.lines = Vec::new();
        let layout = Self { file: file.into(), reporting_date, table, positions, date_order };
        layout.warn_of_headings(findings);
        Ok(layout)
    }

    fn place(&self, line: u64, index: usize) -> Place {
        Place::sheet(&self.file)
            .at(CellRef { row: line.saturating_sub(1) as u32, column: index.min(u16::MAX.into()) as u16 })
    }

    fn unit(&self, index: usize) -> Option<Scale> {
        self.table.units[index].map(|(scale, _)| scale)
    }

    fn warn_of_headings(&self, findings: &mut Findings) {
        let table = &self.table;
        let missing: Vec<Column> = CONTRACTS
            .columns
            .iter()
            .copied()
            .filter(|column| self.positions[*column as usize].is_none())
            .collect();
        for (index, heading) in table.headings.iter().enumerate() {
            if !heading.is_empty() && !missing.is_empty() && !self.positions.contains(&Some(index)) {
                let finding = message::ColumnNotRead {
                    value: heading.as_str(),
                    choices: named(missing.iter().copied()),
                }
                .at(&self.place(table.heading_line, index));
                findings.push(finding);
            }
        }
        if let Some(index) = self.positions[Column::Nominal as usize]
            && let Some((unit, line)) =
                table.units[index].filter(|(unit, _)| unit.of_amounts().is_some_and(|factor| factor != 1.0))
        {
            let first = self
                .place(table.heading_line + 1, index)
                .cell
                .map(|cell| cell.to_string())
                .unwrap_or_default();
            findings
                .push(message::OtherUnit { unit, usual: Scale::Units, first }.at(&self.place(line, index)));
        }
    }

    pub fn read(&self, piece: &Piece, visit: &mut Visit) -> Findings {
        let (text, mut findings) = (piece.text(), Findings::default());
        if let Some(line) = unclosed_quote(&text, self.table.separator) {
            findings.push(message::UnclosedQuote.at(&self.place(piece.first_line + line as u64 - 1, 0)));
            return findings;
        }
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.table.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let (mut record, mut rows) =
            (csv::StringRecord::new(), RowReader::new(self.table.labels, self.reporting_date));
        while let Ok(true) = reader.read_record(&mut record) {
            // The position is where the search for the record began, which may be an empty line.
            let (line, byte) =
                record.position().map_or((1, 0), |position| (position.line(), position.byte() as usize));
            let empty_lines =
                text.as_bytes()[byte..].iter().take_while(|byte| **byte == b'\n').count() as u64;
            let mut row = CsvRow {
                layout: self,
                record: &record,
                line: piece.first_line + line - 1 + empty_lines,
                findings: &mut findings,
            };
            if row.line > self.table.heading_line
                && row.is_contract(&mut rows)
                && let Some(contract) = rows.read(&mut row)
            {
                visit(row.field(Column::ContractId).unwrap_or_default(), &contract);
            }
        }
        findings
    }
}

struct CsvRow<'r> {
    layout: &'r Layout<'r>,
    record: &'r csv::StringRecord,
    line: u64,
    findings: &'r mut Findings,
}

impl<'r> CsvRow<'r> {
    /// `None` if it is empty.
    fn field(&self, column: Column) -> Option<&'r str> {
        let text =
            self.record.get(self.layout.positions[column as usize]?).filter(|text| !text.is_empty())?;
        let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
        if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
            return Some(text);
        }
        Some(text.trim().trim_matches('"').trim()).filter(|text| !is_only_dashes(text))
    }

    fn entry<T>(&mut self, column: Column, read: impl FnOnce(&'r str) -> Result<T, Finding>) -> Entry<T> {
        let Some(text) = self.field(column) else { return Entry::Empty };
        read(text).map(Entry::Given).unwrap_or_else(|finding| {
            self.report(column, finding);
            Entry::Unreadable
        })
    }

    /// Tells a contract from headings, units, remarks and totals. Nothing with an amount is passed over without a word.
    fn is_contract(&mut self, rows: &mut RowReader) -> bool {
        let table = &self.layout.table;
        if self.record.iter().skip(table.headings.len()).any(|field| !field.trim().is_empty()) {
            self.report(Column::Item, message::ExtraFields.finding());
            return false;
        }
        let has_item = self.field(Column::Item).is_some_and(|text| rows.is_item(text));
        let has_plain_id = self
            .field(Column::ContractId)
            .is_none_or(|id| !id.contains(' ') && id.ends_with(|c: char| c.is_ascii_digit()));
        if has_item && has_plain_id {
            return true;
        }
        let fields = self.record.iter().map(|field| field.trim().to_owned());
        let line = Line { number: self.line, fields: fields.collect() };
        let labels = [Column::ContractId, Column::Item]
            .into_iter()
            .filter_map(|column| self.field(column))
            .map(str::to_owned);
        let labelled = Line { number: self.line, fields: labels.collect() };
        if is_total(table.labels, if has_item { &labelled } else { &line }) {
            self.report(Column::Item, message::TotalLeftOut.finding());
            return false;
        }
        let is_heading =
            self.field(Column::Item).and_then(|text| column_named(table.labels, text)) == Some(Column::Item);
        has_item || !(is_heading || is_remark(&line) || table.clone().take_unit_row(&line))
    }
}

impl<'r> Row<'r> for CsvRow<'r> {
    fn text(&mut self, column: Column) -> Entry<Cow<'r, str>> {
        self.field(column).map_or(Entry::Empty, |text| Entry::Given(text.into()))
    }

    fn number(&mut self, column: Column) -> Entry<f64> {
        let layout = self.layout;
        self.entry(column, |text| {
            let unit = layout.positions[column as usize].and_then(|index| layout.unit(index));
            let number = number::parse(text).ok_or_else(|| message::NotANumber { value: text }.finding())?;
            let (value, range) = match CONTRACTS.kind(column) {
                ValueKind::Rate(range) => {
                    let rate = number.value
                        / unit.and_then(Scale::of_rates).filter(|_| !number.is_percent).unwrap_or(100.0);
                    let fault = || {
                        message::PercentOutOfRange {
                            value: text,
                            low: Percent(*range.start()),
                            high: Percent(*range.end()),
                        }
                        .finding()
                    };
                    return if range.contains(&rate) { Ok(rate) } else { Err(fault()) };
                }
                _ if number.is_percent => return Err(message::NotANumber { value: text }.finding()),
                ValueKind::Measure(range) => (number.value, range),
                _ => {
                    let ambiguous = || {
                        message::AmbiguousNumber {
                            value: text,
                            small: FourDecimals(number.value),
                            large: number.if_grouped().to_string(),
                        }
                        .finding()
                    };
                    let typed = number.settled(layout.table.decimal_mark).ok_or_else(ambiguous)?;
                    (typed * unit.and_then(Scale::of_amounts).unwrap_or(1.0), -1e15..=1e15)
                }
            };
            if range.contains(&value) {
                Ok(value)
            } else {
                Err(message::OutOfRange { value: text, low: *range.start(), high: *range.end() }.finding())
            }
        })
    }

    fn date(&mut self, column: Column) -> Entry<NaiveDate> {
        let order = self.layout.date_order;
        self.entry(column, |text| match date::parse(text) {
            Some(TextDate::Ambiguous { day_first, month_first }) if order.is_none() => {
                Err(message::AmbiguousDate { value: text, day_first, month_first }.finding())
            }
            parsed => {
                let from_serial = || date::from_number(number::parse(text)?.value, false);
                parsed
                    .and_then(|date| date.settled(order))
                    .or_else(from_serial)
                    .ok_or_else(|| message::NotADate { value: text }.finding())
            }
        })
    }

    fn report(&mut self, column: Column, finding: Finding) {
        let (id, line) = (self.field(Column::ContractId), &self.line.to_string());
        let subject = Words::of(|language: Language| match id {
            Some(id) => language.fill(phrase::contract::OnLine { line, id: &shortened(id, 60) }),
            None => language.fill(phrase::contract::OnLineWithoutId { line }),
        });
        let place = self.layout.place(self.line, self.layout.positions[column as usize].unwrap_or(0));
        self.findings.push(finding.moved_to(&place).about(subject));
    }
}
