//! Streams the cells of an xlsx or xlsm file.

use std::collections::{HashMap, HashSet};

use calamine::{DataRef, Reader, Xlsx};

use super::archive::{Archive, Guarded};
use super::faults::damaged;
use super::values::streamed_value;
use super::xml;
use crate::model::Finding;
use crate::read::grid::{Hidden, Value, Workbook};
use crate::read::limits::Limit;

type Source<'a> = Xlsx<Guarded<'a>>;

pub(super) fn open(mut archive: Archive, workbook_part: &str) -> Result<Workbook, Finding> {
    let ((mut workbook, parts), hiding) =
        archive.verified(|archive, bytes| read_sheets(bytes, Contents::read(archive, workbook_part)?))?;
    for (sheet, part) in workbook.sheets.iter_mut().zip(parts) {
        if let Some(part) = part.filter(|part| hiding.contains(part)) {
            find_hidden(&mut archive, &part, &mut sheet.hidden)?;
        }
    }
    Ok(workbook)
}

/// Also returns each sheet's part in the archive.
fn read_sheets(bytes: Guarded, mut contents: Contents) -> Result<(Workbook, Vec<Option<String>>), Finding> {
    let mut source = Xlsx::new(bytes).map_err(damaged)?;
    let mut workbook = Workbook::default();
    let mut parts = Vec::new();
    workbook.counts_from_1904 = source.has_1904_epoch();
    for sheet in super::values::worksheets(source.sheets_metadata()) {
        workbook.add_sheet(&sheet.name, sheet.is_hidden)?;
        parts.push(contents.sheet_parts.remove(&sheet.name));
        read_cells(&mut source, &sheet.name, contents.awaits_calculation, &mut workbook)?;
    }
    Ok((workbook, parts))
}

fn read_cells(
    source: &mut Source,
    sheet: &str,
    awaits_calculation: bool,
    workbook: &mut Workbook,
) -> Result<(), Finding> {
    let money = money_taken_for_dates(source, sheet)?;
    let mut cells = source.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let mut value = match &cell.value {
            DataRef::DateTime(raw) if money.contains(&cell.pos) => Some(Value::Number(raw.as_f64())),
            data => streamed_value(data),
        };
        let may_be_placeholder = matches!(value, Some(Value::Number(0.0) | Value::Text("")));
        if cell.formula.is_some() && (value.is_none() || awaits_calculation && may_be_placeholder) {
            value = Some(Value::Uncalculated);
        }
        if let Some(value) = value {
            workbook.add_cell(cell.pos, value)?;
        }
    }
    Ok(())
}

/// What `workbook.xml` says beyond what calamine passes on.
struct Contents {
    /// A script wrote the file and left the formulas for Excel to work out.
    awaits_calculation: bool,
    sheet_parts: HashMap<String, String>,
}

impl Contents {
    fn read(archive: &mut Archive, workbook_part: &str) -> Result<Self, Finding> {
        let mut awaits_calculation = false;
        let mut sheets = HashMap::new();
        xml::each_element(archive.part(workbook_part)?, |element| {
            awaits_calculation |= element.is("calcPr") && element.is_set("fullCalcOnLoad");
            if element.is("sheet") && sheets.len() as u64 <= Limit::Sheets.most() {
                sheets.extend(element.attribute("id").zip(element.attribute("name")));
            }
        })?;
        Limit::Sheets.check(sheets.len() as u64)?;
        let relations =
            archive.part_ending_in("workbook.xml.rels").ok_or_else(|| damaged("workbook.xml.rels"))?;
        let mut targets = Vec::new();
        xml::each_element(archive.part(&relations)?, |element| {
            let sheet = element.attribute("Id").and_then(|id| sheets.remove(&id));
            targets.extend(sheet.zip(element.attribute("Target")));
        })?;
        let parts =
            targets.into_iter().filter_map(|(sheet, target)| Some((sheet, archive.part_ending_in(&target)?)));
        Ok(Self { awaits_calculation, sheet_parts: parts.collect() })
    }
}

fn find_hidden(archive: &mut Archive, part: &str, hidden: &mut Hidden) -> Result<(), Finding> {
    let mut row = 0_u64;
    xml::each_element(archive.part(part)?, |element| {
        if element.is("row") {
            row = element.number("r").unwrap_or(row.saturating_add(1));
            if element.is_set("hidden") && (1..=Limit::Rows.most()).contains(&row) {
                hidden.rows.push(row as u32 - 1);
            }
        } else if element.is("col") && element.is_set("hidden") {
            let index = |name| element.number(name).unwrap_or(1).clamp(1, Limit::Columns.most()) as u16 - 1;
            hidden.columns.push(index("min")..=index("max"));
        }
    })?;
    hidden.rows.sort_unstable();
    Ok(())
}

/// The cells whose format, such as `#,##0 SEK`, makes calamine take an amount for a date.
fn money_taken_for_dates(source: &mut Source, sheet: &str) -> Result<HashSet<(u32, u32)>, Finding> {
    let mut cells = source.worksheet_cells_reader(sheet).map_err(damaged)?;
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let is_money: Vec<bool> =
        formats.map(|format| format.is_some_and(|f| has_bare_unit(&f.format_code))).collect();
    let mut money = HashSet::new();
    if is_money.contains(&true) {
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            if matches!(cell.get_value(), DataRef::DateTime(_)) && is_money.get(style) == Some(&true) {
                money.insert(cell.get_position());
            }
        }
    }
    Ok(money)
}

/// Whether a number format has digit places and also letters that are neither quoted nor escaped.
fn has_bare_unit(format: &str) -> bool {
    let mut bare = String::new();
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => _ = characters.find(|&c| c == '"'),
            '[' => _ = characters.find(|&c| c == ']'),
            '\\' | '_' | '*' => _ = characters.next(),
            _ => bare.push(character),
        }
    }
    bare.contains(['#', '0']) && bare.contains(char::is_alphabetic) && !bare.contains(':')
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_number_formats_with_bare_letters_are_money() {
        let formats =
            ["#,##0 SEK", "0.0 mkr", "#,##0\\ \"kr\"", "yyyy-mm-dd", "mm:ss.0", "[$-409]d mmm", "General"];
        assert_eq!(formats.map(super::has_bare_unit), [true, true, false, false, false, false, false]);
    }
}
