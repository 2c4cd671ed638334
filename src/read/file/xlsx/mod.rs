//! Streams the cells of an xlsx or xlsm file.

mod appearance;

use std::collections::HashMap;

use calamine::{Reader, Xlsx};

use super::archive::{Archive, Guarded};
use super::faults::damaged;
use super::package::Package;
use super::values::{streamed_content, worksheets};
use super::xml;
use crate::model::{Finding, Labels};
use crate::read::grid::{Content, Value, Workbook};
use crate::read::limits::Limit;

pub(super) fn open(mut archive: Archive, package: &Package, labels: &Labels) -> Result<Workbook, Finding> {
    let contents = Contents::read(&mut archive, package)?;
    let ((workbook, names), mut appearances) = archive.verified(
        &package.parts_read(contents.sheet_parts.values()),
        |bytes| read_values(bytes, contents.awaits_calculation),
        |archive| appearance::read(archive, package, &contents.sheet_parts, contents.is_stale, labels),
    )?;
    workbook.finish(names.iter().map(|name| appearances.remove(name).unwrap_or_default()).collect())
}

/// Also returns the sheets' whole names.
fn read_values(bytes: Guarded, awaits_calculation: bool) -> Result<(Workbook, Vec<String>), Finding> {
    let mut source = Xlsx::new(bytes).map_err(damaged)?;
    let mut workbook = Workbook::default();
    workbook.counts_from_1904 = source.has_1904_epoch();
    let mut names = Vec::new();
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
        names.push(sheet.name);
    }
    Ok((workbook, names))
}

/// What the workbook's own part says beyond what calamine passes on.
#[derive(Default)]
struct Contents {
    /// A script wrote the file and left the formulas for Excel to work out.
    awaits_calculation: bool,
    /// It was saved with calculation off or unfinished.
    is_stale: bool,
    /// By the sheet's name.
    sheet_parts: HashMap<String, String>,
}

impl Contents {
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
