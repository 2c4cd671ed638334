//! One pass over an xls file's records, which checks the limits and reads how each sheet looks.

use std::collections::HashMap;

use super::shared_texts::shared_texts;
use crate::language::phrase;
use crate::model::{Finding, Labels};
use crate::read::file::binary::{characters, number_at};
use crate::read::file::dense::Extent;
use crate::read::file::faults::{damaged, protected};
use crate::read::file::styles::Styles;
use crate::read::grid::{Appearance, RichText};
use crate::read::limits::Limit;

const FORMULA: u16 = 0x0006;
const END_OF_PART: u16 = 0x000a;
const CALCULATION_MODE: u16 = 0x000d;
const FILE_PASSWORD: u16 = 0x002f;
const FONT: u16 = 0x0031;
const CONTINUATION: u16 = 0x003c;
const CALCULATION_UNFINISHED: u16 = 0x005e;
const COLUMNS: u16 = 0x007d;
const SHEET_NAME: u16 = 0x0085;
const RUN_OF_NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const MERGES: u16 = 0x00e5;
const SHARED_TEXTS: u16 = 0x00fc;
const SHARED_TEXT_CELL: u16 = 0x00fd;
const ROW: u16 = 0x0208;
const NUMBER_FORMAT: u16 = 0x041e;
const START_OF_PART: u16 = 0x0809;
const OTHER_CELLS: [u16; 5] = [0x00d6, 0x0203, 0x0204, 0x0205, 0x027e];

/// The first version with Unicode text.
const EXCEL_97: u64 = 0x0600;

#[derive(Clone, Copy)]
struct BiffRecord<'a> {
    offset: usize,
    kind: u16,
    data: &'a [u8],
}

fn records(stream: &[u8]) -> impl Iterator<Item = BiffRecord<'_>> + Clone {
    let record_at = move |offset: usize| {
        let size = number_at(stream, offset + 2, 2) as usize;
        let data = stream.get(offset + 4..offset + 4 + size)?;
        Some(BiffRecord { offset, kind: number_at(stream, offset, 2) as u16, data })
    };
    std::iter::successors(record_at(0), move |record| record_at(record.offset + 4 + record.data.len()))
}

/// A flag byte that gives the characters' width, and then the characters.
fn flagged_text(data: &[u8], flag_at: usize) -> String {
    let width = 1 + (number_at(data, flag_at, 1) & 1) as usize;
    String::from_utf16_lossy(
        &characters(data.get(flag_at + 1..).unwrap_or_default(), width).collect::<Vec<_>>(),
    )
}

/// The file stores the result "" and no result alike.
fn is_formula_without_result(record: &BiffRecord) -> bool {
    number_at(record.data, 12, 2) == 0xffff && number_at(record.data, 6, 1) == 3
}

struct XlsSurvey<'a> {
    extent: Extent,
    styles: Styles<'a>,
    text_lengths: Vec<usize>,
    rich_texts: HashMap<u64, RichText>,
    /// A program that calculates has saved it, so a formula with no result gave "".
    was_calculated: bool,
    is_stale: bool,
}

/// The appearances are in the order that the sheets are listed in.
pub(super) fn survey(stream: &[u8], has_summary: bool, labels: &Labels) -> Result<Vec<Appearance>, Finding> {
    let is_stale = |record: BiffRecord| {
        record.kind == CALCULATION_UNFINISHED
            || record.kind == CALCULATION_MODE && number_at(record.data, 0, 2) == 0
    };
    let mut survey = XlsSurvey {
        extent: Extent::default(),
        styles: Styles::new(labels),
        text_lengths: Vec::new(),
        rich_texts: HashMap::new(),
        was_calculated: has_summary
            || records(stream).any(|record| record.kind == FORMULA && !is_formula_without_result(&record)),
        is_stale: records(stream).any(is_stale),
    };
    let has_unicode = number_at(stream, 4, 2) >= EXCEL_97;
    let mut appearances = Vec::new();
    let mut sheet_starts: HashMap<usize, (usize, String)> = HashMap::new();
    let mut sheet = None;
    // A chart is a part within its sheet's part.
    let mut depth = 0_u32;
    let mut records = records(stream);
    while let Some(record) = records.next() {
        let data = record.data;
        let field = |at| number_at(data, at, 2);
        if let Some((index, name)) = sheet_starts.remove(&record.offset) {
            survey.extent.begin_sheet(&name)?;
            sheet = Some(index);
            depth = 0;
        }
        match (record.kind, sheet) {
            (FILE_PASSWORD, _) => return Err(protected(phrase::protection::PASSWORD)),
            (START_OF_PART, _) => depth += 1,
            (END_OF_PART, _) => {
                depth = depth.saturating_sub(1);
                sheet = sheet.filter(|_| depth > 0);
            }
            (SHEET_NAME, _) => {
                if sheet_starts
                    .insert(number_at(data, 0, 4) as usize, (appearances.len(), flagged_text(data, 7)))
                    .is_some()
                {
                    return Err(damaged("BIFF"));
                }
                appearances.push(Appearance::default());
                Limit::Sheets.check(appearances.len() as u64)?;
            }
            (NUMBER_FORMAT, None) if has_unicode => {
                survey.styles.add_format(field(0), &flagged_text(data, 4))
            }
            (NUMBER_FORMAT, None) => survey
                .styles
                .add_format(field(0), &String::from_utf8_lossy(data.get(3..).unwrap_or_default())),
            (FONT, None) => {
                // No font has the number 4.
                if survey.styles.fonts.len() == 4 {
                    survey.styles.add_font(false, false);
                }
                survey.styles.add_font(field(2) & 0x08 != 0, field(8) == 1);
            }
            (STYLE, None) => {
                survey.styles.add_cell_style(field(2), field(0));
                // Older versions have no indents.
                survey.styles.indent(if has_unicode { field(8) & 0x0f } else { 0 });
            }
            (SHARED_TEXTS, _) => {
                let later = records
                    .clone()
                    .take_while(|record| record.kind == CONTINUATION)
                    .map(|record| record.data);
                for text in shared_texts(data.get(8..).unwrap_or_default(), later) {
                    let number = survey.text_lengths.len() as u64;
                    survey.rich_texts.extend(
                        survey
                            .styles
                            .rich_text(&text.characters, &text.font_changes)
                            .map(|rich| (number, rich)),
                    );
                    survey.text_lengths.push(text.length);
                }
            }
            (_, Some(index)) if depth == 1 => survey.read_record(record, &mut appearances[index])?,
            // A chart's copies of its values are no cells, but count towards the limits.
            _ => survey.read_record(record, &mut Appearance::default())?,
        }
    }
    if sheet.is_some() || !sheet_starts.is_empty() { Err(damaged("BIFF")) } else { Ok(appearances) }
}

impl XlsSurvey<'_> {
    fn read_record(&mut self, record: BiffRecord, appearance: &mut Appearance) -> Result<(), Finding> {
        let data = record.data;
        let field = |at| number_at(data, at, 2);
        let (row, column) = (field(0), field(2));
        let mut look = self.styles.cell(field(4));
        let mut text = None;
        match record.kind {
            ROW if field(12) & 0x20 != 0 => {
                appearance.hide_rows(row..=row);
                return Ok(());
            }
            COLUMNS if field(4) == 0 || field(8) & 1 == 1 => {
                appearance.hide_columns(field(0)..=field(2));
                return Ok(());
            }
            MERGES => {
                for range in data.get(2..).unwrap_or_default().chunks_exact(8) {
                    let [top, bottom, left, right] = [0, 2, 4, 6].map(|at| number_at(range, at, 2));
                    appearance.merge((top, left), (bottom, right))?;
                }
                return Ok(());
            }
            RUN_OF_NUMBERS => {
                for (number, column) in data.get(4..).unwrap_or_default().chunks_exact(6).zip(column..) {
                    appearance.add_cell(row, column, self.styles.cell(number_at(number, 0, 2)), None)?;
                }
                return self.extent.cover(row, field(data.len().saturating_sub(2)));
            }
            SHARED_TEXT_CELL => {
                let number = number_at(data, 6, 4);
                // calamine would leave the cell empty.
                let length = self.text_lengths.get(number as usize).ok_or_else(|| damaged("BIFF"))?;
                self.extent.add_text(*length as u64)?;
                text = self.rich_texts.get(&number);
            }
            FORMULA => {
                look.is_stale = self.is_stale;
                if !self.gave_text(&record) {
                    appearance.doubt_formula(row, column);
                }
            }
            kind if OTHER_CELLS.contains(&kind) => {}
            _ => return Ok(()),
        }
        self.extent.cover(row, column)?;
        appearance.add_cell(row, column, look, text)
    }

    /// Whether the result is "", or a text that follows in a record of its own and may be "".
    fn gave_text(&self, formula: &BiffRecord) -> bool {
        let text_follows = number_at(formula.data, 12, 2) == 0xffff && number_at(formula.data, 6, 1) == 0;
        self.was_calculated && (text_follows || is_formula_without_result(formula))
    }
}
