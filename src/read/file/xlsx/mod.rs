//! Streams the cells of an xlsx or xlsm file.

mod appearance;
#[cfg(any(test, feature = "fuzzing"))]
pub(in crate::read) mod seen;
#[cfg(test)]
mod tests;
mod thinning;

use std::collections::{BTreeMap, HashMap};

use calamine::{Reader, Xlsx};

use thinning::Thinned;

use super::archive::{Archive, Guarded};
use super::faults::damaged;
use super::package::Package;
use super::values::{streamed_content, worksheets};
use super::xml;
use crate::model::{Code, Finding, Labels};
use crate::read::grid::{Appearance, Content, Value, Workbook};
use crate::read::limits::Limit;

/// Repacking a workbook costs more than thinning a smaller sheet saves.
const THINNED_ABOVE: u64 = 1 << 20;

pub(super) fn open(archive: Archive, package: &Package, labels: &Labels) -> Result<Workbook, Finding> {
    open_thinning_above(THINNED_ABOVE, archive, package, labels)
}

fn open_thinning_above(
    size: u64,
    mut archive: Archive,
    package: &Package,
    labels: &Labels,
) -> Result<Workbook, Finding> {
    let contents = WorkbookPart::read(&mut archive, package)?;
    archive.check_sizes(&package.parts_read(contents.sheet_parts.values()))?;
    let thinned = thin_sheets(&mut archive, &contents.sheet_parts, size)?;
    if !thinned.is_empty() {
        let rests =
            thinned.iter().map(|(name, sheet)| (contents.sheet_parts[*name].as_str(), sheet.rest.as_slice()));
        let repacked = archive.with_replaced(&rests.collect::<Vec<_>>())?;
        let (workbook, mut appearances) = read(Archive::open(&repacked)?, package, &contents, labels)?;
        for (name, sheet) in thinned {
            appearances.entry(name.clone()).or_default().repeats = sheet.repeats;
        }
        match workbook.finish(appearances) {
            // Another row may have put a cell into a model. Only the whole sheet shows whether that is damage.
            Err(finding) if finding.is(Code::FileDamaged) => {}
            finished => return finished,
        }
    }
    let (workbook, appearances) = read(archive, package, &contents, labels)?;
    workbook.finish(appearances)
}

fn read(
    mut archive: Archive,
    package: &Package,
    contents: &WorkbookPart,
    labels: &Labels,
) -> Result<(Workbook, HashMap<String, Appearance>), Finding> {
    archive.verified(
        &package.parts_read(contents.sheet_parts.values()),
        |bytes| read_values(bytes, contents.awaits_calculation),
        |archive| appearance::read(archive, package, &contents.sheet_parts, contents.is_stale, labels),
    )
}

/// Those that can be thinned, by their names.
fn thin_sheets<'a>(
    archive: &mut Archive,
    sheet_parts: &'a BTreeMap<String, String>,
    above: u64,
) -> Result<Vec<(&'a String, Thinned)>, Finding> {
    let mut thinned = Vec::new();
    let mut cell_count = 0;
    for (name, part) in sheet_parts {
        let is_its_own = sheet_parts.values().filter(|other| other.eq_ignore_ascii_case(part)).count() == 1;
        if is_its_own
            && archive.size_of(part) > above
            && let Some(sheet) = thinning::thin(archive.whole_part(part)?, &mut cell_count)?
        {
            thinned.push((name, sheet));
        }
    }
    Ok(thinned)
}

fn read_values(bytes: Guarded, awaits_calculation: bool) -> Result<Workbook, Finding> {
    let mut source = Xlsx::new(bytes).map_err(damaged)?;
    let mut workbook = Workbook::default();
    workbook.counts_from_1904 = source.has_1904_epoch();
    for sheet in worksheets(source.sheets_metadata()) {
        workbook.add_sheet(&sheet.name, sheet.is_hidden)?;
        let mut cells = source.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let mut content = streamed_content(&cell.value);
            let is_placeholder = awaits_calculation
                && matches!(content, Some(Content::Value(Value::Number(0.0)) | Content::Serial(0.0)));
            if cell.formula.is_some() && (content.is_none() || is_placeholder) {
                content = Some(Content::Value(Value::Uncalculated));
            }
            if let Some(content) = content {
                workbook.add_cell(cell.pos, content)?;
            }
        }
    }
    Ok(workbook)
}

/// What the workbook's own part says beyond what calamine passes on.
#[derive(Default)]
struct WorkbookPart {
    /// A script wrote the file and left the formulas for Excel to work out.
    awaits_calculation: bool,
    /// It was saved with calculation off or unfinished.
    is_stale: bool,
    /// By the sheet's name.
    sheet_parts: BTreeMap<String, String>,
}

impl WorkbookPart {
    fn read(archive: &mut Archive, package: &Package) -> Result<Self, Finding> {
        let mut contents = Self::default();
        let mut sheets = 0;
        let mut lost_sheet = None;
        archive.verify_parts(&[&package.workbook])?;
        xml::each_element(archive.part(&package.workbook)?, |element| {
            if element.is("calcPr") {
                contents.awaits_calculation = element.is_set("fullCalcOnLoad");
                contents.is_stale = element.has("calcMode", "manual") || element.is_cleared("calcCompleted");
            } else if element.is("sheet") && sheets <= Limit::Sheets.most() {
                sheets += 1;
                let name = element.attribute("name").unwrap_or_default().into_owned();
                // An old macro module is listed with no part.
                let Some(id) = element.attribute("id").filter(|id| !id.is_empty()) else { return };
                match package.part_with_id(&id) {
                    Some(part) if !contents.sheet_parts.contains_key(&name) => {
                        _ = contents.sheet_parts.insert(name, part.to_owned())
                    }
                    _ => lost_sheet = Some(name),
                }
            }
        })?;
        Limit::Sheets.check(sheets)?;
        lost_sheet.map_or(Ok(contents), |name| Err(damaged(name)))
    }
}
