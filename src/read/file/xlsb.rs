//! Streams the cells of an xlsb file, and reads how they look.
//!
//! Record numbers and layouts are those of Microsoft's [MS-XLSB].

use std::collections::HashMap;
use std::io::{BufRead, Read};
use std::ops::RangeInclusive;

use calamine::{Reader, Xlsb};

use super::archive::{Archive, Guarded};
use super::binary::{characters, font_changes, number_at};
use super::faults::damaged;
use super::package::Package;
use super::styles::Styles;
use super::values::{streamed_content, worksheets};
use crate::model::{Finding, Labels};
use crate::read::grid::{Appearance, RichText, Workbook};
use crate::read::limits::Limit;

const ROW: u64 = 0;
const BLANK_CELL: u64 = 1;
const FILLED_CELLS: RangeInclusive<u64> = 2..=11;
const SHARED_TEXT_CELL: u64 = 7;
const FORMULA_CELLS: RangeInclusive<u64> = 8..=11;
/// The cells 1 to 7 without their column, which is the next one.
const SHORT_CELLS: RangeInclusive<u64> = 12..=18;
const SHARED_TEXT: u64 = 19;
const FONT: u64 = 43;
const NUMBER_FORMAT: u64 = 44;
const STYLE: u64 = 47;
const COLUMNS: u64 = 60;
const SHEET: u64 = 156;
const CALCULATION: u64 = 157;
const MERGE: u64 = 176;
const CELL_STYLES_BEGIN: u64 = 617;
const CELL_STYLES_END: u64 = 618;

pub(super) fn open(mut archive: Archive, package: &Package, labels: &Labels) -> Result<Workbook, Finding> {
    let mut sheet_parts = HashMap::new();
    let mut is_stale = false;
    each_record(archive.part(&package.workbook)?, |kind, data| {
        if kind == SHEET {
            let (id, rest) = text_at(data, 8);
            let part = package.part_with_id(&String::from_utf16_lossy(&id));
            sheet_parts
                .extend(part.map(|part| (String::from_utf16_lossy(&text_at(rest, 0).0), part.to_owned())));
        }
        is_stale |= kind == CALCULATION && number_at(data, 4, 4) == 0;
        Limit::Sheets.check(sheet_parts.len() as u64)
    })?;
    let read_looks = |archive: &mut Archive| {
        let (styles, texts) = read_shared(archive, package, labels)?;
        let mut appearances = HashMap::new();
        for (name, part) in &sheet_parts {
            appearances.insert(name.clone(), read_sheet(archive.part(part)?, &styles, &texts, is_stale)?);
        }
        Ok(appearances)
    };
    let (workbook, appearances) =
        archive.verified(&package.parts_read(sheet_parts.values()), read_values, read_looks)?;
    workbook.finish(appearances)
}

fn read_values(bytes: Guarded) -> Result<Workbook, Finding> {
    let mut source = Xlsb::new(bytes).map_err(damaged)?;
    let mut workbook = Workbook::default();
    workbook.counts_from_1904 = source.has_1904_epoch();
    for sheet in worksheets(source.sheets_metadata()) {
        workbook.add_sheet(&sheet.name, sheet.is_hidden)?;
        let mut cells = source.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            if let Some(content) = streamed_content(cell.get_value()) {
                workbook.add_cell(cell.get_position(), content)?;
            }
        }
    }
    Ok(workbook)
}

/// Seven bits to a byte, with the eighth set if more follow.
fn variable_number(part: &mut impl BufRead) -> Result<u64, Finding> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let mut byte = [0];
        part.read_exact(&mut byte).map_err(damaged)?;
        number |= u64::from(byte[0] & 0x7f) << shift;
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(number)
}

fn each_record(
    mut part: impl BufRead,
    mut visit: impl FnMut(u64, &[u8]) -> Result<(), Finding>,
) -> Result<(), Finding> {
    let mut data = Vec::new();
    while !part.fill_buf().map_err(damaged)?.is_empty() {
        let kind = variable_number(&mut part)?;
        let size = variable_number(&mut part)?;
        data.clear();
        part.by_ref().take(size).read_to_end(&mut data).map_err(damaged)?;
        visit(kind, &data)?;
    }
    Ok(())
}

/// The text at that place, and what follows it.
fn text_at(data: &[u8], at: usize) -> (Vec<u16>, &[u8]) {
    let size = (number_at(data, at, 4) as usize).saturating_mul(2);
    let (text, rest) = data.get(at + 4..).and_then(|rest| rest.split_at_checked(size)).unwrap_or_default();
    (characters(text, 2).collect(), rest)
}

/// The styles, and the shared texts whose fonts matter.
fn read_shared<'a>(
    archive: &mut Archive,
    package: &Package,
    labels: &'a Labels,
) -> Result<(Styles<'a>, HashMap<u64, RichText>), Finding> {
    let mut styles = Styles::new(labels);
    let mut is_in_cell_styles = false;
    if archive.has(&package.usual_part("styles")) {
        each_record(archive.part(&package.usual_part("styles"))?, |kind, data| {
            let field = |at| number_at(data, at, 2);
            match kind {
                NUMBER_FORMAT => styles.add_format(field(0), &String::from_utf16_lossy(&text_at(data, 2).0)),
                FONT => styles.add_font(field(2) & 0x08 != 0, field(6) == 1),
                CELL_STYLES_BEGIN | CELL_STYLES_END => is_in_cell_styles = kind == CELL_STYLES_BEGIN,
                STYLE if is_in_cell_styles => {
                    styles.add_cell_style(field(2), field(4));
                    styles.indent(number_at(data, 11, 1));
                }
                _ => {}
            }
            Ok(())
        })?;
    }
    let mut texts = HashMap::new();
    let mut number = 0;
    if archive.has(&package.usual_part("sharedStrings")) {
        each_record(archive.part(&package.usual_part("sharedStrings"))?, |kind, data| {
            if kind == SHARED_TEXT && number_at(data, 0, 1) & 1 == 1 {
                let (text, rest) = text_at(data, 1);
                let mut changes = font_changes(rest.get(4..).unwrap_or_default());
                changes.truncate(number_at(rest, 0, 4) as usize);
                texts.extend(styles.rich_text(&text, &changes).map(|text| (number, text)));
            }
            number += u64::from(kind == SHARED_TEXT);
            Ok(())
        })?;
    }
    Ok((styles, texts))
}

fn read_sheet(
    part: impl BufRead,
    styles: &Styles,
    texts: &HashMap<u64, RichText>,
    is_stale: bool,
) -> Result<Appearance, Finding> {
    let mut appearance = Appearance::default();
    let mut row = 0;
    let mut next_column = 0;
    each_record(part, |kind, data| {
        let field = |at| number_at(data, at, 4);
        let (kind, column, style_at) =
            if SHORT_CELLS.contains(&kind) { (kind - 11, next_column, 0) } else { (kind, field(0), 4) };
        match kind {
            ROW => {
                row = field(0);
                next_column = 0;
                if number_at(data, 11, 1) & 0x10 != 0 {
                    appearance.hide_rows(row..=row);
                }
            }
            COLUMNS if field(8) == 0 || number_at(data, 16, 1) & 1 == 1 => {
                appearance.hide_columns(field(0)..=field(4))
            }
            MERGE => appearance.merge((field(0), field(8)), (field(4), field(12)))?,
            BLANK_CELL => next_column = column + 1,
            _ if FILLED_CELLS.contains(&kind) => {
                next_column = column + 1;
                let mut look = styles.cell(number_at(data, style_at, 3));
                look.is_stale = is_stale && FORMULA_CELLS.contains(&kind);
                let text = texts.get(&field(style_at + 4)).filter(|_| kind == SHARED_TEXT_CELL);
                appearance.add_cell(row, column, look, text)?;
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(appearance)
}
