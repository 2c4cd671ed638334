//! A list that is a file of its own and small enough to hold, as CSV or as a workbook. It is read as any sheet is.

use anyhow::{Result, bail, ensure};

use super::cells::Reader;
use super::file;
use super::grid::{Content, Sheet, Value, Workbook};
use super::list::kind::quoted_all;
use super::list::line::is_blank;
use super::list::records::Records;
use super::list::separator::separator;
use super::list::{ListKind, Notation};
use super::table::{Record, first_headings, read_rows};
use super::text::{CodePage, decode, is_null, number};
use crate::language::phrase::fault;
use crate::language::{Phrase, shortened};
use crate::model::{
    CellRef, Finding, Findings, Labels, Localised, Message, Place, Scale, Severity, Words, message,
};

/// Enough to tell the separator by.
const START_BYTES: usize = 1 << 16;

pub(super) struct SmallList<'a, K> {
    kind: &'a K,
    labels: &'a Labels,
    /// With only the list's sheet left.
    workbook: Workbook,
    pub is_csv: bool,
    pub findings: Findings,
}

impl<'a, K: ListKind> SmallList<'a, K> {
    /// An error means that the file has no such list.
    pub fn open(bytes: &[u8], kind: &'a K, labels: &'a Labels) -> Result<Self> {
        let is_csv = !file::has_workbook_signature(bytes);
        let opened = if is_csv { as_sheet(bytes, kind, labels) } else { file::open(bytes, labels) };
        let mut workbook = opened.map_err(|finding| match finding.place().cell.filter(|_| is_csv) {
            Some(cell) => worded(on_line(cell), &finding),
            None => Words::of(|language| finding.one_line(language)),
        })?;
        workbook.sheets.retain(|sheet| first_headings(labels, sheet, kind).is_some());
        if workbook.sheets.len() != 1 {
            bail!(Words::of(|language| {
                let names = &quoted_all(kind.keys()).text(language);
                match is_csv {
                    true => language.fill(fault::NoHeadings { names }),
                    false => language.fill(fault::NotOneSheet { names }),
                }
            }));
        }
        Ok(Self { kind, labels, workbook, is_csv, findings: Findings::default() })
    }

    fn sheet(&self) -> &Sheet {
        &self.workbook.sheets[0]
    }

    /// The columns of the first headings, each with its heading's cell.
    pub fn columns(&self) -> Vec<(K::Column, Place)> {
        let Some(found) = first_headings(self.labels, self.sheet(), self.kind) else { return Vec::new() };
        found.headings.known().map(|(column, heading)| (column, self.sheet().at(heading.at))).collect()
    }

    /// What `read_row` makes of each row that is data. Amounts are in `unit` unless the list states another.
    pub fn rows<T>(&mut self, unit: Scale, read_row: impl Fn(&mut Record<K>) -> Option<T>) -> Vec<T> {
        let counts_from_1904 = self.workbook.counts_from_1904;
        let mut notation = Notation { counts_from_1904, rows_add_up: false, ..Notation::EXPORTED };
        loop {
            let (sheet, mut reader, mut rows) =
                (self.sheet(), Reader::new(self.labels, notation), Vec::new());
            reader.unit = unit;
            self.look_over(&mut reader);
            read_rows(&mut reader, sheet, self.kind, |record| {
                if !record.cells().all(|cell| is_blank(&cell)) {
                    rows.extend(read_row(record));
                }
            });
            // Whether "1,234" is settled shows only once every number has been seen.
            if notation.decimal_mark.is_some() || reader.marks_seen.needed().is_none() {
                self.findings.append(reader.findings, |finding| finding);
                return rows;
            }
            notation.decimal_mark = reader.marks_seen.needed();
        }
    }

    fn look_over(&self, reader: &mut Reader) {
        let sheet = self.sheet();
        reader.warn_of_covered_values(sheet);
        if sheet.hidden.sheet {
            reader.report(message::HiddenSheet.at(&sheet.place()));
        }
        if let Some(cell) = self.first_overrun().filter(|_| self.is_csv) {
            reader.report(message::ExtraFields.at(&sheet.at(cell)));
        }
    }

    /// A number to the right of the first heading and under none, as when decimal commas have split a line's numbers.
    fn first_overrun(&self) -> Option<CellRef> {
        let found = first_headings(self.labels, self.sheet(), self.kind)?;
        let first = found.headings.all().next()?.at.column;
        let is_headed = |column: u16| found.headings.at(column.into()).is_some();
        let mut cells = self.sheet().rows_from(found.last_row.index() + 1).flat_map(|row| row.cells());
        let overrun = cells.find(|cell| {
            cell.at.column > first
                && !is_headed(cell.at.column)
                && cell.text().and_then(number::parse).is_some()
        });
        overrun.map(|cell| cell.at)
    }

    /// The warnings, or the first error with its line or cell.
    pub fn warnings(&self, has_rows: bool) -> Result<Vec<Finding>> {
        let findings = self.findings.sorted();
        if let Some(error) = findings.first().filter(|finding| finding.severity() == Severity::Error) {
            bail!(worded(self.location(error), error));
        }
        ensure!(has_rows, Words::from(fault::NO_ROWS));
        Ok(findings)
    }

    /// As [`Self::warnings`], to be shown among those of another file.
    pub fn warnings_about(&self, file: Phrase, has_rows: bool) -> Result<Vec<Finding>> {
        Ok(self.warnings(has_rows)?.into_iter().map(|warning| self.told_of(file, warning)).collect())
    }

    /// A finding that says in its message which file, and which line or cell, it is about.
    pub fn told_of(&self, file: Phrase, finding: Finding) -> Finding {
        let location = self.location(&finding);
        let subject = Words::of(|language| format!("{}, {}:", file.text(language), location.text(language)));
        finding.about(subject).moved_to(&Place::default())
    }

    fn location(&self, finding: &Finding) -> Words {
        let sheet = &shortened(&self.sheet().name, 40);
        let Some(cell) = finding.place().cell else { return Words::saying(fault::OnSheet { sheet }) };
        if !self.is_csv {
            return Words::saying(fault::InCell { sheet, cell: &cell.to_string() });
        }
        let found = first_headings(self.labels, self.sheet(), self.kind);
        let above = found.filter(|found| found.last_row.index() < cell.row);
        match above.as_ref().and_then(|found| found.headings.at(cell.column.into())) {
            Some(heading) => {
                let (line, heading) = (&line_of(cell), &shortened(&heading.text, 40));
                Words::saying(fault::InColumn { line, heading })
            }
            None => on_line(cell),
        }
    }
}

fn line_of(cell: CellRef) -> String {
    (u64::from(cell.row) + 1).to_string()
}

fn on_line(cell: CellRef) -> Words {
    Words::saying(fault::OnLine { line: &line_of(cell) })
}

/// As a part of a sentence, like the other faults of a file.
fn worded(location: Words, finding: &Finding) -> Words {
    Words::of(|language| {
        format!("{}: {}", location.text(language), finding.message(language).trim_end_matches('.'))
    })
}

/// CSV as a sheet whose cells are all text, with a row for each line.
fn as_sheet(bytes: &[u8], kind: &impl ListKind, labels: &Labels) -> Result<Workbook, Finding> {
    let separator = separator(&bytes[..bytes.len().min(START_BYTES)], kind, labels);
    let text = decode(bytes);
    let mut records = Records::new(text.as_bytes(), separator, CodePage::Windows);
    let (mut workbook, mut width) = (Workbook::default(), 0);
    workbook.add_sheet("", false)?;
    while let Ok(Some(record)) = records.next() {
        let row = u32::try_from(record.number - 1).unwrap_or(u32::MAX);
        width = record.width().max(width);
        if record.has_open_quote(width) {
            return Err(message::UnclosedQuote.at(&Place::default().at(CellRef { row, column: 0 })));
        }
        for (column, field) in (0..).zip(record.fields()).filter(|(_, field)| !is_null(field)) {
            workbook.add_cell((row, column), Content::Value(Value::Text(field)))?;
        }
    }
    Ok(workbook)
}
