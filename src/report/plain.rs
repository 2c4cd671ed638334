//! The plain-text files: positions, the market rows that were used, and the parameters.

use std::fmt::Write as _;
use std::io::{self, Write};

use rayon::prelude::*;

use crate::language::Language;
use crate::model::{CellRef, CurrencySheet, Item, MarketRow, Payment, Position, Term, Timing};
use crate::parameters::InForce;

/// CSV as Excel opens it in that language, with a mark that says that it is UTF-8.
#[derive(Clone, Copy)]
pub(super) struct Csv(pub Language);

impl Csv {
    pub const UTF8_MARK: &str = "\u{feff}";

    pub fn separator(self) -> u8 {
        self.0.pick(b',', b';')
    }

    /// An apostrophe keeps a spreadsheet from running the text as a formula.
    pub fn text(text: &str) -> String {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        format!("{}{}", if is_formula { "'" } else { "" }, crate::language::printable(text))
    }

    /// Digits with a decimal point, in this language's style.
    pub fn number(self, digits: &str) -> String {
        digits.replace('.', self.0.pick(".", ","))
    }

    pub fn line<T: AsRef<[u8]>>(self, fields: impl IntoIterator<Item = T>) -> io::Result<Vec<u8>> {
        let mut builder = csv::WriterBuilder::new();
        let mut writer = builder.delimiter(self.separator()).buffer_capacity(256).from_writer(Vec::new());
        writer.write_record(fields)?;
        writer.into_inner().map_err(|error| error.into_error())
    }

    fn push_number(self, buffer: &mut Vec<u8>, number: f64) {
        let start = buffer.len();
        let mut digits = zmij::Buffer::new();
        let digits = digits.format(number);
        buffer.extend_from_slice(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
        if self.0 == Language::Swedish {
            buffer[start..].iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = b',');
        }
    }
}

pub(super) fn write_positions(
    sheets: &[CurrencySheet],
    language: Language,
    mut file: impl Write + Send,
) -> io::Result<()> {
    const LINES_PER_TASK: usize = 1 << 11;
    const TASKS_PER_WRITE: usize = 16;
    let csv = Csv(language);
    let headings = [
        "currency",
        "amounts_in",
        "side",
        "item",
        "payment",
        "from_years",
        "to_years",
        "years",
        "amount",
        "sheet",
        "cell",
    ];
    file.write_all(&[Csv::UTF8_MARK.as_bytes(), &csv.line(headings)?].concat())?;
    let mut pending: Vec<Vec<u8>> = Vec::new();
    let mut write = |parts: &[Vec<u8>]| parts.iter().try_for_each(|part| file.write_all(part));
    for sheet in sheets {
        let lines = PositionLines::new(csv, sheet)?;
        let mut positions = sheet.positions.iter().peekable();
        while positions.peek().is_some() {
            // One part is written while the next is formatted.
            let format = || {
                let part: Vec<Position> = positions.by_ref().take(LINES_PER_TASK * TASKS_PER_WRITE).collect();
                part.par_chunks(LINES_PER_TASK).map(|positions| lines.of(positions)).collect()
            };
            let (written, formatted) = rayon::join(|| write(&pending), format);
            written?;
            pending = formatted;
        }
    }
    write(&pending)
}

/// A sheet may have millions of positions, so what its lines have in common is worked out once.
struct PositionLines {
    csv: Csv,
    /// The fields up to the payment, by item.
    starts: Vec<Vec<u8>>,
    sheet: Vec<u8>,
    column_letters: Vec<String>,
}

impl PositionLines {
    fn new(csv: Csv, sheet: &CurrencySheet) -> io::Result<Self> {
        let fields = |fields: &[&str]| {
            let mut line = csv.line(fields.iter().chain([&""]))?;
            line.pop();
            io::Result::Ok(line)
        };
        let start = |item: Item| {
            fields(&[sheet.currency.code(), sheet.amounts_in().code(), item.side().key(), item.key()])
        };
        let last_column = sheet.positions.iter().map(|position| position.cell.column).max().unwrap_or(0);
        Ok(Self {
            csv,
            starts: Item::all().map(start).collect::<io::Result<_>>()?,
            sheet: fields(&["", &Csv::text(&sheet.place.to_string())])?,
            column_letters: (0..=last_column).map(CellRef::column_letters).collect(),
        })
    }

    fn of(&self, positions: &[Position]) -> Vec<u8> {
        let mut lines = Vec::with_capacity(128 * positions.len());
        let mut timing = Vec::new();
        for same_time in positions.chunk_by(|a, b| a.timing == b.timing) {
            let years = match same_time[0].timing {
                Timing::Bucket(bucket) => [Some(bucket.lower()), bucket.upper(), None],
                Timing::Exact(years) => [None, None, Some(years)],
            };
            timing.clear();
            for field in years {
                timing.push(self.csv.separator());
                if let Some(years) = field {
                    self.csv.push_number(&mut timing, years);
                }
            }
            timing.push(self.csv.separator());
            for position in same_time {
                lines.extend_from_slice(&self.starts[position.item as usize]);
                lines.extend_from_slice(position.payment.map_or("", Payment::key).as_bytes());
                lines.extend_from_slice(&timing);
                self.csv.push_number(&mut lines, position.amount);
                lines.extend_from_slice(&self.sheet);
                lines.extend_from_slice(self.column_letters[usize::from(position.cell.column)].as_bytes());
                lines.extend_from_slice(itoa::Buffer::new().format(position.cell.row + 1).as_bytes());
                lines.push(b'\n');
            }
        }
        lines
    }
}

/// Every tenor that any of the rows has, in order.
pub(super) fn tenors_of(rows: &[MarketRow]) -> std::collections::BTreeSet<u32> {
    rows.iter().flat_map(|row| &row.quotes).map(|quote| quote.years).collect()
}

/// A market file with just these rows.
pub(crate) fn market_file(rows: &[MarketRow]) -> String {
    let tenors = tenors_of(rows);
    let mut file =
        tenors.iter().fold("date,currency,fx".to_owned(), |line, years| format!("{line},{years}Y"));
    let has_sources = rows.iter().any(|row| row.is_derived);
    file += if has_sources { ",source" } else { "" };
    for row in rows {
        _ = write!(file, "\n{},{},{}", row.date, row.currency, row.fx);
        for years in &tenors {
            let percent = row.rate(*years).map(|rate| format!("{:.12}", rate * 100.0)).unwrap_or_default();
            _ = write!(file, ",{}", percent.trim_end_matches('0').trim_end_matches('.'));
        }
        if has_sources {
            _ = write!(file, ",{}", if row.is_derived { MarketRow::DERIVED } else { "" });
        }
    }
    file + "\n"
}

const ADDED: &str = "ADDED";
const OVERRIDDEN: &str = "OVERRIDDEN";

/// The assignments that a [`rules_file`] marks as overrides, each with its table, in a fixed order.
pub(crate) fn overrides_in(file: &str) -> String {
    let mut table = "";
    let mut overrides = Vec::new();
    for line in file.lines() {
        match line.split_once(" # ") {
            None => table = line,
            Some((assignment, notes)) if notes.starts_with(ADDED) || notes.starts_with(OVERRIDDEN) => {
                overrides.push(format!("{table}{}", assignment.trim_end()));
            }
            Some(_) => {}
        }
    }
    overrides.sort();
    overrides.join("\n")
}

/// The parameters as a rules file, with each one's source beside it.
pub(crate) fn rules_file(parameters: &[InForce]) -> String {
    fn split(key: &str) -> (&str, &str) {
        key.rsplit_once('.').unwrap_or(("", key))
    }
    let mut tables: Vec<&str> = Vec::new();
    for (table, _) in parameters.iter().map(|parameter| split(&parameter.key)) {
        if !tables.contains(&table) {
            tables.push(table);
        }
    }
    let mut file = String::new();
    for table in tables {
        _ = writeln!(file, "\n[{table}]");
        for parameter in parameters.iter().filter(|parameter| split(&parameter.key).0 == table) {
            let mut notes = Vec::new();
            if parameter.is_overridden {
                notes.push(
                    parameter
                        .built_in
                        .map_or(ADDED.to_owned(), |entry| format!("{OVERRIDDEN}; built in: {}", entry.value)),
                );
            }
            if let Some(entry) = parameter.built_in {
                notes.push(
                    entry.source.clone()
                        + &entry.mark.map(|mark| format!(" [{}]", <&str>::from(mark))).unwrap_or_default(),
                );
                notes.extend(entry.from.map(|from| format!("from {from}")));
            }
            let assignment = format!("{} = {}", split(&parameter.key).1, parameter.value);
            _ = writeln!(file, "{assignment:<48} # {}", notes.join("; "));
        }
    }
    file
}
