//! One pass over an ods file's content, which checks the limits and reads how each sheet looks.

use std::collections::HashMap;
use std::io::BufRead;

use super::styles::OdsStyles;
use crate::model::Finding;
use crate::read::file::dense::Extent;
use crate::read::file::xml::{self, Element, Node};
use crate::read::grid::{Appearance, Look, PercentSign, RichText};
use crate::read::limits::Limit;

#[derive(Default)]
pub(super) struct OdsSurvey {
    /// By the sheets' names.
    pub appearances: HashMap<String, Appearance>,
    pub counts_from_1904: bool,
}

#[derive(Default)]
struct OpenSheet {
    name: String,
    appearance: Appearance,
    /// Each run of columns by where it ends, with the look of its cells that have no style of their own.
    column_looks: Vec<(u64, Look)>,
    stored_rows: u64,
    row: u64,
    row_repeats: u64,
    row_look: Option<Look>,
    column: u64,
}

#[derive(Default)]
struct OpenOdsCell {
    repeats: u64,
    look: Option<Look>,
    is_filled: bool,
    is_formula: bool,
    is_percentage: bool,
    /// It has a type or a paragraph, which even the result "" has.
    has_result: bool,
    shows_text: bool,
    text_size: u64,
    text: RichText,
    /// The fonts of the paragraph and the spans that are open.
    fonts: Vec<Look>,
    is_in_comment: bool,
}

fn is_hidden(element: &Element) -> bool {
    element.attribute("visibility").is_some_and(|visibility| visibility != "visible")
}

pub(super) fn survey(
    content: impl BufRead,
    mut styles: OdsStyles,
    is_stale: bool,
) -> Result<OdsSurvey, Finding> {
    let mut survey = OdsSurvey::default();
    let mut extent = Extent::default();
    let mut sheet = OpenSheet::default();
    let mut cell = OpenOdsCell::default();
    let mut is_in_body = false;
    xml::walk(content, |node| {
        if !is_in_body {
            styles.read_node(&node);
        }
        let look_named =
            |element: &Element, attribute| element.attribute(attribute).map(|name| styles.look(&name));
        match node {
            Node::Start(element) => match element.name() {
                "body" => is_in_body = true,
                "null-date" => {
                    survey.counts_from_1904 =
                        element.attribute("date-value").is_some_and(|date| date.starts_with("1904"))
                }
                "table" => {
                    sheet = OpenSheet {
                        name: element.attribute("name").unwrap_or_default().into_owned(),
                        ..OpenSheet::default()
                    };
                    extent.begin_sheet(&sheet.name)?;
                }
                "table-column" => {
                    sheet.add_columns(&element, look_named(&element, "default-cell-style-name"))
                }
                "table-row" => sheet.begin_row(&element, look_named(&element, "default-cell-style-name"))?,
                "table-cell" | "covered-table-cell" => {
                    cell = sheet.begin_cell(&element, look_named(&element, "style-name"))?
                }
                "annotation" => cell.is_in_comment = true,
                "p" | "span" => {
                    cell.has_result = true;
                    cell.fonts.push(look_named(&element, "style-name").unwrap_or_default());
                }
                "s" => {
                    cell.add_text(" ");
                    cell.text_size = cell.text_size.saturating_add(element.number("c").unwrap_or(1));
                }
                _ => {}
            },
            Node::Text(text) => cell.add_text(text),
            Node::End("p" | "span") => _ = cell.fonts.pop(),
            Node::End("annotation") => cell.is_in_comment = false,
            Node::End("table-cell" | "covered-table-cell") => sheet.end_cell(&cell, &mut extent, is_stale)?,
            Node::End("table-row") => sheet.row = sheet.row.saturating_add(sheet.row_repeats),
            Node::End("table") => {
                _ = survey
                    .appearances
                    .entry(std::mem::take(&mut sheet.name))
                    .or_insert(std::mem::take(&mut sheet.appearance))
            }
            Node::End(_) => {}
        }
        Ok(())
    })?;
    Ok(survey)
}

impl OpenOdsCell {
    fn add_text(&mut self, text: &str) {
        self.text_size = self.text_size.saturating_add(text.len() as u64);
        if let Some(font) = self.fonts.last()
            && !self.is_in_comment
        {
            self.shows_text |= !text.trim().is_empty();
            self.text.push(text, *font);
        }
    }
}

impl OpenSheet {
    fn add_columns(&mut self, element: &Element, look: Option<Look>) {
        let start = self.column_looks.last().map_or(0, |(end, _)| *end);
        let end = start.saturating_add(element.number("number-columns-repeated").unwrap_or(1).max(1));
        if start < Limit::Columns.most() {
            self.column_looks.push((end, look.unwrap_or_default()));
        }
        if is_hidden(element) {
            self.appearance.hide_columns(start..=end - 1);
        }
    }

    fn begin_row(&mut self, element: &Element, look: Option<Look>) -> Result<(), Finding> {
        self.row_repeats = element.number("number-rows-repeated").unwrap_or(1).max(1);
        self.row_look = look;
        self.column = 0;
        self.stored_rows += 1;
        if is_hidden(element) {
            self.appearance.hide_rows(self.row..=self.row.saturating_add(self.row_repeats - 1));
        }
        Limit::Rows.check(self.stored_rows)
    }

    fn begin_cell(&mut self, element: &Element, look: Option<Look>) -> Result<OpenOdsCell, Finding> {
        if element.size() == 0 {
            return Ok(OpenOdsCell { repeats: 1, ..OpenOdsCell::default() });
        }
        let beyond = |name| element.number(name).unwrap_or(1).saturating_sub(1);
        let last = (
            self.row.saturating_add(beyond("number-rows-spanned")),
            self.column.saturating_add(beyond("number-columns-spanned")),
        );
        if last != (self.row, self.column) {
            self.appearance.merge((self.row, self.column), last)?;
        }
        let has = |name| element.attribute(name).is_some();
        let texts = ["formula", "string-value"].iter().filter_map(|name| element.attribute(name));
        Ok(OpenOdsCell {
            repeats: element.number("number-columns-repeated").unwrap_or(1).max(1),
            look,
            is_filled: ["value-type", "value", "formula", "string-value", "date-value"].into_iter().any(has),
            is_formula: has("formula"),
            is_percentage: element.has("value-type", "percentage"),
            has_result: element.has("value-type", "string"),
            text_size: texts.map(|text| text.len() as u64).sum(),
            ..OpenOdsCell::default()
        })
    }

    fn end_cell(&mut self, cell: &OpenOdsCell, extent: &mut Extent, is_stale: bool) -> Result<(), Finding> {
        let columns = self.column..self.column.saturating_add(cell.repeats);
        let rows = self.row..self.row.saturating_add(self.row_repeats);
        self.column = columns.end;
        if !cell.is_filled {
            return Ok(());
        }
        extent.cover(rows.end.saturating_sub(1), columns.end.saturating_sub(1))?;
        extent.add_text(cell.text_size.saturating_mul(cell.repeats).saturating_mul(self.row_repeats))?;
        let gave_empty_text = cell.has_result && !cell.shows_text;
        for column in columns {
            let column_look =
                self.column_looks.get(self.column_looks.partition_point(|(end, _)| *end <= column));
            let mut look =
                cell.look.or(self.row_look).or(column_look.map(|(_, look)| *look)).unwrap_or_default();
            look.is_stale = is_stale && cell.is_formula;
            if cell.is_percentage {
                look.format.percent = Some(PercentSign::True);
            }
            for row in rows.clone() {
                self.appearance.add_cell(row, column, look, Some(&cell.text))?;
                if cell.is_formula && !gave_empty_text {
                    self.appearance.doubt_formula(row, column);
                }
            }
        }
        Ok(())
    }
}
