//! A CSV file as headings and lines, whose fields know where they stand.

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow, bail, ensure};
use chrono::NaiveDate;

use crate::language::{Language, shortened};
use crate::model::{CsvColumn, Labels, Term};
use crate::read::text::date::{self, Order, TextDate};
use crate::read::text::is_only_dashes;
use crate::read::text::number::{self, DecimalMark, MarksSeen, TextNumber};

/// In percent. Anything outside was typed in another unit.
pub(super) const SWAP_RATES: RangeInclusive<f64> = -10.0..=100.0;

pub(super) struct Line {
    pub number: u64,
    fields: Vec<String>,
}

pub(super) struct CsvTable<'a> {
    pub labels: &'a Labels,
    pub headings: Vec<String>,
    pub lines: Vec<Line>,
    decimal_mark: Option<DecimalMark>,
}

impl<'a> CsvTable<'a> {
    /// The separator is the one that gives a heading line with the `key` columns.
    pub fn parse(bytes: &[u8], labels: &'a Labels, key: &[CsvColumn]) -> Result<Self> {
        let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
        ensure!(!is_workbook, "this is a workbook. Save its sheet as CSV");
        let text = crate::read::text::decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
        let is_heading_line = |line: &Line| {
            let has = |column: &CsvColumn| {
                line.fields.iter().any(|field| column_named(labels, field) == Some(*column))
            };
            line.fields.len() > 1 && key.iter().all(has)
        };
        for separator in *b",;\t" {
            let mut lines = split(&text, separator)?.into_iter();
            let Some(headings) = lines.find(is_heading_line) else { continue };
            let mut table = Self { labels, headings: headings.fields, lines: Vec::new(), decimal_mark: None };
            table.lines =
                lines.filter(|line| !is_heading_line(line) || line.fields != table.headings).collect();
            table.lines.retain(|line| !is_remark(line));
            return table.checked();
        }
        let names: Vec<String> = key.iter().map(|column| both_names(*column)).collect();
        bail!("no line has the headings {}, separated by commas, semicolons or tabs", names.join(" and "))
    }

    fn checked(mut self) -> Result<Self> {
        ensure!(!self.lines.is_empty(), "there is no row below the headings");
        let mut marks = MarksSeen::default();
        for line in &self.lines {
            let is_headed =
                |index: usize| self.headings.get(index).is_some_and(|heading| !heading.is_empty());
            let first_heading = self.headings.iter().position(|heading| !heading.is_empty()).unwrap_or(0);
            for (index, field) in line.fields.iter().enumerate() {
                let Some(number) = number::parse(field) else { continue };
                ensure!(
                    is_headed(index) || index < first_heading,
                    "line {}: \"{}\" stands under no heading. If the file has both decimal commas and commas \
                     between values, save it with semicolons",
                    line.number,
                    shortened(field, 40)
                );
                marks.add(number);
            }
        }
        self.decimal_mark = marks.agreed();
        Ok(self)
    }

    pub fn column(&self, column: CsvColumn) -> Result<usize> {
        let mut found = (0..self.headings.len())
            .filter(|&i| column_named(self.labels, &self.headings[i]) == Some(column));
        let first =
            found.next().ok_or_else(|| anyhow!("there is no column {}. Add it", both_names(column)))?;
        ensure!(found.next().is_none(), "there are two columns {}. Keep one", both_names(column));
        Ok(first)
    }

    pub fn field<'t>(&'t self, line: &'t Line, index: usize) -> Field<'t> {
        let text = line.fields.get(index).map_or("", String::as_str);
        Field { text, line: line.number, heading: &self.headings[index], decimal_mark: self.decimal_mark }
    }

    pub fn date_order(&self, index: usize) -> Option<Order> {
        date::order_of(self.lines.iter().map(|line| self.field(line, index).text))
    }
}

fn split(text: &str, separator: u8) -> Result<Vec<Line>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let line = |record: csv::StringRecord| {
        // The position is where the search for the record began, which may be an empty line.
        let (line, byte) =
            record.position().map_or((0, 0), |position| (position.line(), position.byte() as usize));
        let empty_lines = text.bytes().skip(byte).take_while(|byte| *byte == b'\n').count();
        let fields = record.iter().map(|field| field.trim().trim_matches('"').trim().to_owned());
        Line { number: line + empty_lines as u64, fields: fields.collect() }
    };
    Ok(reader.records().map(|record| record.map(line)).collect::<Result<_, _>>()?)
}

/// An empty line, or words alone such as a source note.
fn is_remark(line: &Line) -> bool {
    let is_data = |field: &String| number::parse(field).is_some() || date::parse(field).is_some();
    let filled = line.fields.iter().filter(|field| !field.is_empty()).count();
    filled <= 2 && !line.fields.iter().any(is_data)
}

/// A heading may end in its unit, as in "rea (mkr)"; the unit itself is fixed.
fn column_named(labels: &Labels, heading: &str) -> Option<CsvColumn> {
    let unit_is_ours =
        |unit: &&str| unit.trim() == "%" || labels.find(unit) == Some(crate::model::Unit::Millions);
    let without_unit = || {
        let (name, unit) = heading.strip_suffix(')')?.rsplit_once('(')?;
        Some(unit).filter(unit_is_ours).and_then(|_| labels.find(name))
    };
    labels.find(heading).or_else(without_unit)
}

fn both_names(column: CsvColumn) -> String {
    format!("\"{}\" (\"{}\")", column.label(Language::English), column.label(Language::Swedish))
}

/// One value, which knows where it stands.
pub(super) struct Field<'a> {
    pub text: &'a str,
    line: u64,
    heading: &'a str,
    decimal_mark: Option<DecimalMark>,
}

impl Field<'_> {
    pub fn fault(&self, problem: &str) -> anyhow::Error {
        let heading = shortened(self.heading, 40);
        let text = shortened(self.text, 40);
        anyhow!("line {}, column \"{heading}\": \"{text}\" {problem}", self.line)
    }

    pub fn is_blank(&self) -> bool {
        is_only_dashes(self.text)
    }

    pub fn number(&self) -> Result<TextNumber> {
        number::parse(self.text).ok_or_else(|| self.fault("is no number. Type only the number"))
    }

    /// A rate or an exchange rate, which never has thousands.
    pub fn within(&self, range: RangeInclusive<f64>, remedy: &str) -> Result<f64> {
        let value = self.number()?.value;
        ensure!(
            range.contains(&value),
            self.fault(&format!("is not between {} and {}. {remedy}", range.start(), range.end()))
        );
        Ok(value)
    }

    pub fn percent(&self, range: RangeInclusive<f64>) -> Result<f64> {
        self.within(range, "Give it in percent, like 2.5")
    }

    pub fn amount(&self) -> Result<f64> {
        let number = self.number()?;
        ensure!(
            !number.is_percent && (0.0..1e12).contains(&number.value),
            self.fault("is no amount. Give it in millions of kronor")
        );
        let ambiguous =
            || self.fault("may have a decimal mark or a thousands separator. Write it without separators");
        number.settled(self.decimal_mark).ok_or_else(ambiguous)
    }

    pub fn date(&self, order: Option<Order>) -> Result<NaiveDate> {
        let date: TextDate =
            date::parse(self.text).ok_or_else(|| self.fault("is no date. Write it like 2025-12-31"))?;
        date.settled(order)
            .ok_or_else(|| self.fault("may have the day or the month first. Write it like 2025-12-31"))
    }
}
