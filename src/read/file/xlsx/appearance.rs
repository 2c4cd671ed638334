//! Reads the merges, formats, fonts and hidden rows of an xlsx file.

use std::collections::{BTreeMap, HashMap};
use std::io::BufRead;

use crate::model::{Finding, Labels};
use crate::read::file::archive::Archive;
use crate::read::file::package::Package;
use crate::read::file::styles::Styles;
use crate::read::file::xml::{self, Element, Node};
use crate::read::grid::{Appearance, Look, RichText};

/// By the sheets' names, which `sheet_parts` gives with their parts.
pub(super) fn read(
    archive: &mut Archive,
    package: &Package,
    sheet_parts: &BTreeMap<String, String>,
    is_stale: bool,
    labels: &Labels,
) -> Result<HashMap<String, Appearance>, Finding> {
    let mut shared = SharedLooks { styles: Styles::new(labels), texts: HashMap::new(), is_stale };
    let styles_part = package.usual_part("styles");
    if archive.has(&styles_part) {
        read_styles(archive.part(&styles_part)?, &mut shared.styles)?;
    }
    let texts_part = package.usual_part("sharedStrings");
    if archive.has(&texts_part) {
        shared.texts = read_shared_texts(archive.part(&texts_part)?)?;
    }
    let mut appearances = HashMap::new();
    for (name, part) in sheet_parts {
        appearances.insert(name.clone(), read_sheet(archive.part(part)?, &shared)?);
    }
    Ok(appearances)
}

struct SharedLooks<'a> {
    styles: Styles<'a>,
    /// The shared texts whose fonts matter, by number.
    texts: HashMap<u64, RichText>,
    is_stale: bool,
}

fn apply_to_font(element: &Element, font: &mut Look) {
    match element.name() {
        "strike" => font.is_struck = !element.is_cleared("val"),
        "vertAlign" => font.is_superscript = element.has("val", "superscript"),
        _ => {}
    }
}

fn read_styles(part: impl BufRead, styles: &mut Styles) -> Result<(), Finding> {
    const LISTS: [&str; 3] = ["numFmts", "fonts", "cellXfs"];
    // Conditional formats and named styles have elements of the same names, outside these lists.
    let mut list = None;
    xml::walk(part, |node| {
        match (node, list) {
            (Node::End(name), _) if Some(name) == list => list = None,
            (Node::Start(element), None) => list = LISTS.into_iter().find(|name| element.is(name)),
            (Node::Start(element), Some(_)) => match element.name() {
                "numFmt" => styles.add_format(
                    element.number("numFmtId").unwrap_or(0),
                    &element.attribute("formatCode").unwrap_or_default(),
                ),
                "font" => styles.add_font(false, false),
                "alignment" => styles.indent(element.number("indent").unwrap_or(0)),
                "xf" => styles.add_cell_style(
                    element.number("numFmtId").unwrap_or(0),
                    element.number("fontId").unwrap_or(0),
                ),
                _ => {
                    if let Some(font) = styles.fonts.last_mut() {
                        apply_to_font(&element, font);
                    }
                }
            },
            _ => {}
        }
        Ok(())
    })
}

/// Follows the runs of one shared or inline text.
#[derive(Default)]
struct Runs {
    text: RichText,
    font: Look,
    is_in_run: bool,
    is_in_text: bool,
}

impl Runs {
    fn read_node(&mut self, node: &Node) {
        match node {
            Node::Start(element) if element.is("r") => {
                self.font = Look::default();
                self.is_in_run = true;
            }
            Node::Start(element) if element.is("t") => self.is_in_text = self.is_in_run,
            Node::Start(element) => apply_to_font(element, &mut self.font),
            Node::End("r") => self.is_in_run = false,
            Node::End(_) => self.is_in_text = false,
            Node::Text(text) if self.is_in_text => self.text.push(text, self.font),
            Node::Text(_) => {}
        }
    }
}

fn read_shared_texts(part: impl BufRead) -> Result<HashMap<u64, RichText>, Finding> {
    let mut texts = HashMap::new();
    let mut runs = Runs::default();
    let mut number = 0;
    xml::walk(part, |node| {
        if let Node::End("si") = node {
            let text = std::mem::take(&mut runs).text;
            if text.matters() {
                texts.insert(number, text);
            }
            number += 1;
        } else {
            runs.read_node(&node);
        }
        Ok(())
    })?;
    Ok(texts)
}

/// `B3` as row 2 and column 1.
fn position(address: &str) -> Option<(u64, u64)> {
    let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
    let add_letter = |column: u64, letter: u8| {
        column.saturating_mul(26).saturating_add(u64::from(letter.to_ascii_uppercase() - b'A') + 1)
    };
    let column = letters.bytes().filter(u8::is_ascii_alphabetic).fold(0, add_letter);
    Some((digits.parse::<u64>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

/// Whether an attribute of a row or a column hides it.
fn hides(name: &str, value: &str) -> bool {
    match name {
        "hidden" => matches!(value, "1" | "true"),
        "ht" | "width" => value.parse() == Ok(0.0),
        _ => false,
    }
}

#[derive(Default)]
struct OpenCell {
    position: (u64, u64),
    look: Look,
    is_filled: bool,
    holds_shared_text: bool,
    shared_text: Option<u64>,
    inline: Option<Runs>,
}

fn read_sheet(part: impl BufRead, shared: &SharedLooks) -> Result<Appearance, Finding> {
    let mut appearance = Appearance::default();
    let mut next = (0_u64, 0_u64);
    let mut cell = OpenCell::default();
    xml::walk(part, |node| {
        if let Some(runs) = &mut cell.inline {
            runs.read_node(&node);
        }
        match node {
            Node::Start(element) => match element.name() {
                "c" => {
                    cell = OpenCell { position: next, look: shared.styles.cell(0), ..OpenCell::default() };
                    for (name, value) in element.plain_attributes() {
                        match name {
                            "r" => cell.position = position(&value).unwrap_or(next),
                            "s" => cell.look = shared.styles.cell(value.trim().parse().unwrap_or(0)),
                            "t" => cell.holds_shared_text = value == "s" && !shared.texts.is_empty(),
                            _ => {}
                        }
                    }
                    next.1 = cell.position.1.saturating_add(1);
                }
                "v" => cell.is_filled = true,
                "f" => cell.look.is_stale = shared.is_stale,
                "is" => {
                    cell.is_filled = true;
                    cell.inline = Some(Runs::default());
                }
                "row" => {
                    next.1 = 0;
                    let mut is_hidden = false;
                    for (name, value) in element.plain_attributes() {
                        match name {
                            "r" => {
                                next.0 = value.trim().parse().map_or(next.0, |row: u64| row.saturating_sub(1))
                            }
                            _ => is_hidden |= hides(name, &value),
                        }
                    }
                    if is_hidden {
                        appearance.hide_rows(next.0..=next.0);
                    }
                }
                "col" if element.plain_attributes().any(|(name, value)| hides(name, &value)) => {
                    let column = |name| element.number(name).unwrap_or(1).saturating_sub(1);
                    appearance.hide_columns(column("min")..=column("max"));
                }
                "mergeCell" => {
                    let range = element.attribute("ref").unwrap_or_default();
                    if let Some((Some(first), Some(last))) =
                        range.split_once(':').map(|(first, last)| (position(first), position(last)))
                    {
                        appearance.merge(first, last)?;
                    }
                }
                _ => {}
            },
            Node::Text(text) if cell.holds_shared_text => {
                cell.shared_text = text.trim().parse().ok().or(cell.shared_text)
            }
            Node::End("c") => {
                let cell = std::mem::take(&mut cell);
                let text = cell
                    .inline
                    .as_ref()
                    .map(|runs| &runs.text)
                    .or_else(|| shared.texts.get(&cell.shared_text?));
                if cell.is_filled {
                    appearance.add_cell(cell.position.0, cell.position.1, cell.look, text)?;
                }
            }
            Node::End("row") => next = (next.0.saturating_add(1), 0),
            Node::Text(_) | Node::End(_) => {}
        }
        Ok(())
    })?;
    Ok(appearance)
}
