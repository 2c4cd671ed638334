//! A CSV file as headings and lines, whose fields know where they stand.

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow, bail, ensure};
use chrono::NaiveDate;

use super::lines::{Line, separators, split};
use crate::language::phrase::fault;
use crate::language::{Language, Phrase, shortened};
use crate::model::{Currency, Labels, Localised, Scale, Term, Words};
use crate::read::file::has_workbook_signature;
use crate::read::text::date::{self, Order, TextDate};
use crate::read::text::is_only_dashes;
use crate::read::text::number::{self, DecimalMark, MarksSeen, TextNumber};
use crate::read::text::total::{self, Certainty};
use crate::read::text::unit::{self, UnitText};

/// In percent. Anything outside was typed in another unit.
pub(in crate::read) const SWAP_RATES: RangeInclusive<f64> = -10.0..=100.0;

pub(in crate::read) struct CsvTable<'a> {
    pub labels: &'a Labels,
    pub headings: Vec<String>,
    /// For each heading, the unit that is stated for it and the line that states it.
    pub units: Vec<Option<(Scale, u64)>>,
    pub lines: Vec<Line>,
    decimal_mark: Option<DecimalMark>,
}

impl<'a> CsvTable<'a> {
    /// The separator is the one that gives a heading line with the `key` columns.
    pub fn parse<T: Term>(bytes: &[u8], labels: &'a Labels, key: &[T]) -> Result<Self> {
        ensure!(!has_workbook_signature(bytes), Words::from(fault::IS_A_WORKBOOK));
        let text = crate::read::text::decode(bytes);
        let is_heading_line = |line: &Line| {
            let has =
                |column: &T| line.fields.iter().any(|field| column_named(labels, field) == Some(*column));
            line.fields.len() > 1 && key.iter().all(has)
        };
        let mut first_open_quote = None;
        for separator in separators(&text) {
            let (mut lines, open_quote) = split(&text, separator)?;
            first_open_quote = first_open_quote.or(open_quote);
            let Some(position) = lines.iter().position(is_heading_line) else { continue };
            refuse_open_quote(open_quote)?;
            let mut below = lines.split_off(position);
            let headings = below.remove(0);
            let title_unit = lines.iter().rev().find_map(|title| {
                Some((title.fields.iter().find_map(|text| unit::in_title(text, labels))?, title.number))
            });
            let unit_of = |heading: &String| {
                Some((unit::splits(heading, labels).find_map(|(_, unit)| unit.scale)?, headings.number))
            };
            let units = headings.fields.iter().map(|heading| unit_of(heading).or(title_unit)).collect();
            let mut table =
                Self { labels, headings: headings.fields, units, lines: Vec::new(), decimal_mark: None };
            for line in below {
                if is_heading_line(&line) {
                    ensure!(
                        line.fields == table.headings,
                        Words::saying(fault::OtherHeadings {
                            line: &line.number.to_string(),
                            first: &headings.number.to_string()
                        })
                    );
                } else if !table.take_unit_row(&line) && !is_remark(&line) && !is_total(labels, &line) {
                    table.lines.push(line);
                }
            }
            return table.checked();
        }
        refuse_open_quote(first_open_quote)?;
        bail!(Words::of(|language| {
            let names: Vec<String> = key.iter().map(|column| both_names(*column, language)).collect();
            language.fill(fault::NoHeadings { names: &names.join(language.text(fault::AND)) })
        }))
    }

    /// Takes in a line such as `;;mkr;%`. Returns whether it was one.
    fn take_unit_row(&mut self, line: &Line) -> bool {
        let units: Vec<Option<Scale>> = line
            .fields
            .iter()
            .map(|field| unit::alone(field, self.labels).and_then(|unit| unit.scale))
            .collect();
        let is_only_dashes = line.fields.iter().all(|field| field.is_empty() || is_only_dashes(field));
        if units.iter().all(Option::is_none) && !is_only_dashes
            || line.fields.iter().any(|field| is_data(field))
        {
            return false;
        }
        for (stated, scale) in self.units.iter_mut().zip(units) {
            *stated = scale.map(|scale| (scale, line.number)).or(*stated);
        }
        true
    }

    fn checked(mut self) -> Result<Self> {
        ensure!(!self.lines.is_empty(), Words::from(fault::NO_ROWS));
        let mut marks = MarksSeen::default();
        for line in &self.lines {
            let is_headed =
                |index: usize| self.headings.get(index).is_some_and(|heading| !heading.is_empty());
            let first_heading = self.headings.iter().position(|heading| !heading.is_empty()).unwrap_or(0);
            for (index, field) in line.fields.iter().enumerate() {
                let Some(number) = number::parse(field) else { continue };
                ensure!(
                    is_headed(index) || index < first_heading,
                    Words::saying(fault::UnderNoHeading {
                        line: &line.number.to_string(),
                        text: &shortened(field, 40)
                    })
                );
                marks.add(number);
            }
        }
        self.decimal_mark = marks.agreed();
        Ok(self)
    }

    pub fn column(&self, column: impl Term) -> Result<usize> {
        self.optional_column(column)?.ok_or_else(|| {
            anyhow!(Words::of(
                |language| language.fill(fault::NoColumn { name: &both_names(column, language) })
            ))
        })
    }

    pub fn optional_column(&self, column: impl Term) -> Result<Option<usize>> {
        let mut found = (0..self.headings.len())
            .filter(|&i| column_named(self.labels, &self.headings[i]) == Some(column));
        let first = found.next();
        ensure!(
            found.next().is_none(),
            Words::of(|language| language.fill(fault::TwoColumns { name: &both_names(column, language) }))
        );
        Ok(first)
    }

    pub fn field<'t>(&'t self, line: &'t Line, index: usize) -> Field<'t> {
        let text = line.fields.get(index).map_or("", String::as_str);
        Field {
            text,
            labels: self.labels,
            unit: self.units[index].map(|(scale, _)| scale),
            line: line.number,
            heading: &self.headings[index],
            decimal_mark: self.decimal_mark,
        }
    }

    pub fn date_order(&self, index: usize) -> Option<Order> {
        date::order_of(self.lines.iter().map(|line| self.field(line, index).text))
    }
}

fn refuse_open_quote(line: Option<u64>) -> Result<()> {
    match line {
        Some(line) => {
            bail!(Words::saying(fault::OpenQuote { line: &line.to_string() }))
        }
        None => Ok(()),
    }
}

/// An empty line, or words alone such as a source note.
fn is_remark(line: &Line) -> bool {
    let filled = line.fields.iter().filter(|field| !field.is_empty()).count();
    filled <= 2 && !line.fields.iter().any(|field| is_data(field))
}

fn is_data(field: &str) -> bool {
    number::parse(field).is_some() || date::parse(field).is_some()
}

/// A name in a column that is not read may be like a total's, so only a sure word counts.
fn is_total(labels: &Labels, line: &Line) -> bool {
    let is_total_word = |field: &String| {
        total::parse(field, labels)
            .is_some_and(|label| label.certainty != Certainty::Possible && !label.is_company)
    };
    line.fields.iter().any(is_total_word)
}

/// A heading may end in its unit, as in "rea (mkr)".
fn column_named<T: Term>(labels: &Labels, heading: &str) -> Option<T> {
    let in_kronor = unit::splits(heading, labels)
        .filter(|(_, unit)| unit.currency.is_none_or(|currency| currency == Currency::SEK));
    labels.find(heading).or_else(|| in_kronor.filter_map(|(name, _)| labels.find(name)).next())
}

fn both_names(column: impl Term, language: Language) -> String {
    language.fill(fault::BothNames { name: column.label(language), other: column.label(language.other()) })
}

/// One value, which knows where it stands.
pub(in crate::read) struct Field<'a> {
    pub text: &'a str,
    labels: &'a Labels,
    unit: Option<Scale>,
    line: u64,
    heading: &'a str,
    decimal_mark: Option<DecimalMark>,
}

impl Field<'_> {
    pub fn fault(&self, problem: impl Localised) -> anyhow::Error {
        let (line, heading, text) =
            (&self.line.to_string(), &shortened(self.heading, 40), &shortened(self.text, 40));
        anyhow!(Words::of(|language| language.fill(fault::InField {
            line,
            heading,
            text,
            problem: &problem.text(language)
        })))
    }

    pub fn is_blank(&self) -> bool {
        is_only_dashes(self.text)
    }

    pub fn number(&self) -> Result<TextNumber> {
        number::parse(self.text).ok_or_else(|| self.fault(fault::NO_NUMBER))
    }

    /// A rate or an exchange rate, which never has thousands.
    pub fn within(&self, range: RangeInclusive<f64>, remedy: Phrase) -> Result<f64> {
        let value = self.number()?.value;
        ensure!(
            range.contains(&value),
            self.fault(Words::of(|language| language.fill(fault::OutOfRange {
                low: &range.start().to_string(),
                high: &range.end().to_string(),
                remedy: language.text(remedy)
            })))
        );
        Ok(value)
    }

    pub fn percent(&self, range: RangeInclusive<f64>) -> Result<f64> {
        if self.unit == Some(Scale::BasisPoints) && !self.text.contains('%') {
            return Ok(
                self.within(100.0 * range.start()..=100.0 * range.end(), fault::IN_BASIS_POINTS)? / 100.0
            );
        }
        self.within(range, fault::IN_PERCENT)
    }

    /// In kronor. It is typed in millions unless another unit is stated.
    pub fn amount(&self) -> Result<f64> {
        let in_kronor =
            |(_, unit): &(&str, UnitText)| unit.currency.is_none_or(|currency| currency == Currency::SEK);
        let (number, unit) = match unit::around_number(self.text, self.labels).filter(in_kronor) {
            Some((text, unit)) => (Field { text, ..*self }.number()?, unit.scale.or(Some(Scale::Units))),
            None => (self.number()?, self.unit),
        };
        let factor = unit.and_then(Scale::of_amounts).unwrap_or(1e6);
        ensure!(
            !number.is_percent && (0.0..1e18).contains(&(number.value * factor)),
            self.fault(fault::NO_AMOUNT)
        );
        let ambiguous = || self.fault(fault::AMBIGUOUS_NUMBER);
        number.settled(self.decimal_mark).map(|typed| typed * factor).ok_or_else(ambiguous)
    }

    pub fn date(&self, order: Option<Order>) -> Result<NaiveDate> {
        if let Some(serial) =
            number::parse(self.text).and_then(|number| date::from_number(number.value, false))
        {
            return Ok(serial);
        }
        let date: TextDate = date::parse(self.text).ok_or_else(|| self.fault(fault::NO_DATE))?;
        date.settled(order).ok_or_else(|| self.fault(fault::AMBIGUOUS_DATE))
    }
}
