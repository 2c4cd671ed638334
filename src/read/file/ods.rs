//! Opens an OpenDocument spreadsheet once its extent is known to be safe.

use std::io::BufRead;

use calamine::{Ods, Reader};

use super::archive::{Archive, Guarded};
use super::dense::{self, Extent};
use super::faults::{damaged, not_a_workbook};
use super::xml::{self, Node};
use crate::language::phrase;
use crate::model::{Code, Finding};
use crate::read::grid::Workbook;
use crate::read::limits::Limit;

pub(super) fn open(archive: &mut Archive, bytes: Guarded) -> Result<Workbook, Finding> {
    let mut is_encrypted = false;
    let mut is_spreadsheet = false;
    xml::each_element(archive.part("META-INF/manifest.xml")?, |element| {
        is_encrypted |= element.is("encryption-data");
        is_spreadsheet |= element.attribute("media-type").is_some_and(|kind| kind.contains("spreadsheet"));
    })?;
    if is_encrypted {
        return Err(Code::FileProtected.finding());
    }
    let counts_from_1904 = measure(archive.part("content.xml")?)?;
    let opened = Ods::new(bytes);
    let source = opened.map_err(|error| {
        if is_spreadsheet { damaged(error) } else { not_a_workbook(phrase::format::DOCUMENT) }
    })?;
    let mut workbook = dense::read(source)?;
    workbook.counts_from_1904 = counts_from_1904;
    Ok(workbook)
}

#[derive(Default)]
struct OpenCell {
    repeats: u64,
    is_filled: bool,
    text_size: u64,
}

/// Checks the sheets against the limits, and tells whether days are counted from 1904.
fn measure(content: impl BufRead) -> Result<bool, Finding> {
    let mut extent = Extent::default();
    let mut next_row = 0_u64;
    let mut row_repeats = 1_u64;
    let mut next_column = 0_u64;
    let mut stored_rows = 0;
    let mut cell = OpenCell::default();
    let mut counts_from_1904 = false;
    xml::walk(content, |node| {
        match node {
            Node::Start(element) if element.is("table-cell") || element.is("covered-table-cell") => {
                let is_filled = ["value-type", "value", "formula", "string-value", "date-value"]
                    .iter()
                    .any(|name| element.size() > 0 && element.attribute(name).is_some());
                let text_size = ["formula", "string-value"].iter().filter_map(|name| element.attribute(name));
                let text_size = text_size.map(|text| text.len() as u64).sum();
                cell = OpenCell {
                    repeats: element.number("number-columns-repeated").unwrap_or(1),
                    is_filled,
                    text_size,
                };
            }
            Node::Start(element) if element.is("table-row") => {
                row_repeats = element.number("number-rows-repeated").unwrap_or(1);
                next_row = next_row.saturating_add(row_repeats);
                next_column = 0;
                stored_rows += 1;
                Limit::Rows.check(stored_rows)?;
            }
            Node::Start(element) if element.is("table") => {
                extent.begin_sheet(&element.attribute("name").unwrap_or_default())?;
                (next_row, stored_rows) = (0, 0);
            }
            Node::Start(element) if element.is("s") => {
                cell.text_size = cell.text_size.saturating_add(element.number("c").unwrap_or(1));
            }
            Node::Start(element) if element.is("null-date") => {
                counts_from_1904 =
                    element.attribute("date-value").is_some_and(|date| date.starts_with("1904"));
            }
            Node::Text(size) => cell.text_size = cell.text_size.saturating_add(size as u64),
            Node::End("table-cell" | "covered-table-cell") => {
                next_column = next_column.saturating_add(cell.repeats);
                if cell.is_filled {
                    extent.cover(next_row.saturating_sub(1), next_column.saturating_sub(1))?;
                    extent
                        .add_text(cell.text_size.saturating_mul(cell.repeats).saturating_mul(row_repeats))?;
                }
            }
            Node::Start(_) | Node::End(_) => {}
        }
        Ok(())
    })?;
    Ok(counts_from_1904)
}
