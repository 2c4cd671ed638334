//! The styles of an OpenDocument spreadsheet, which are named and inherit from each other.

use std::collections::HashMap;

use crate::model::Labels;
use crate::read::file::number_format;
use crate::read::file::xml::{Element, Node};
use crate::read::grid::{Look, NumberFormat};

const NUMBER_STYLES: [&str; 3] = ["number-style", "percentage-style", "currency-style"];

/// What a style does not set is its parent's.
#[derive(Default)]
struct OdsStyle {
    parent: Option<String>,
    format: Option<String>,
    is_struck: Option<bool>,
    is_superscript: Option<bool>,
    indent: Option<u64>,
}

/// A number style, put together as the code that Excel would have for it.
#[derive(Default)]
struct OpenFormat {
    name: String,
    code: String,
    is_percentage: bool,
    is_in_text: bool,
    /// The style that positive numbers have in its place.
    for_positives: Option<String>,
}

pub(super) struct OdsStyles<'a> {
    labels: &'a Labels,
    styles: HashMap<String, OdsStyle>,
    formats: HashMap<String, NumberFormat>,
    open_style: Option<(String, OdsStyle)>,
    open_format: Option<OpenFormat>,
}

fn owned(element: &Element, attribute: &str) -> Option<String> {
    element.attribute(attribute).map(|value| value.into_owned())
}

/// From a length such as `0.353cm`. LibreOffice's step is ten points.
fn steps_of_indent(length: &str) -> Option<u64> {
    let units = [("cm", 28.35), ("mm", 2.835), ("in", 72.0), ("pt", 1.0)];
    let (number, points) =
        units.into_iter().find_map(|(unit, points)| Some((length.strip_suffix(unit)?, points)))?;
    Some((number.parse::<f64>().ok()? * points / 10.0).round() as u64)
}

impl<'a> OdsStyles<'a> {
    pub fn new(labels: &'a Labels) -> Self {
        Self { labels, styles: HashMap::new(), formats: HashMap::new(), open_style: None, open_format: None }
    }

    pub fn read_node(&mut self, node: &Node) {
        match node {
            Node::Start(element) if element.is("style") => {
                let style = OdsStyle {
                    parent: owned(element, "parent-style-name"),
                    format: owned(element, "data-style-name"),
                    ..OdsStyle::default()
                };
                self.open_style = owned(element, "name").map(|name| (name, style));
            }
            Node::Start(element) if element.is("text-properties") => {
                let Some((_, style)) = &mut self.open_style else { return };
                style.is_struck = element.attribute("text-line-through-style").map(|line| line != "none");
                style.is_superscript = element.attribute("text-position").map(|position| {
                    position.starts_with("super") || position.starts_with(|c| matches!(c, '1'..='9'))
                });
            }
            Node::Start(element) if element.is("paragraph-properties") => {
                let Some((_, style)) = &mut self.open_style else { return };
                style.indent = element.attribute("margin-left").and_then(|length| steps_of_indent(&length));
            }
            Node::End("style") => self.styles.extend(self.open_style.take()),
            Node::Start(element) if NUMBER_STYLES.contains(&element.name()) => {
                self.open_format = owned(element, "name").map(|name| OpenFormat {
                    name,
                    is_percentage: element.is("percentage-style"),
                    ..OpenFormat::default()
                });
            }
            Node::End(name) if NUMBER_STYLES.contains(name) => {
                let Some(open) = self.open_format.take() else { return };
                let for_positives = open.for_positives.and_then(|name| self.formats.get(&name).copied());
                let code = if open.code.contains('0') { open.code } else { ";".to_owned() };
                self.formats.insert(
                    open.name,
                    for_positives.unwrap_or_else(|| number_format::parse(&code, self.labels)),
                );
            }
            _ => {
                if let Some(open) = &mut self.open_format {
                    open.read_node(node);
                }
            }
        }
    }

    pub fn look(&self, name: &str) -> Look {
        const MOST_ANCESTORS: usize = 20;
        let line =
            std::iter::successors(self.styles.get(name), |style| self.styles.get(style.parent.as_ref()?))
                .take(MOST_ANCESTORS);
        let format =
            line.clone().find_map(|style| style.format.as_ref()).and_then(|name| self.formats.get(name));
        Look {
            format: format.copied().unwrap_or_default(),
            is_struck: line.clone().find_map(|style| style.is_struck).unwrap_or(false),
            is_superscript: line.clone().find_map(|style| style.is_superscript).unwrap_or(false),
            ..Look::default()
        }
        .indented(line.clone().find_map(|style| style.indent).unwrap_or(0))
    }
}

impl OpenFormat {
    fn read_node(&mut self, node: &Node) {
        match node {
            Node::Start(element) if ["number", "scientific-number", "fraction"].contains(&element.name()) => {
                self.code +=
                    &"0".repeat(element.number("min-integer-digits").unwrap_or(1).clamp(1, 9) as usize);
                self.code +=
                    &",".repeat(element.number("display-factor").unwrap_or(1).max(1).ilog(1000) as usize);
            }
            Node::Start(element) if element.is("map") && self.for_positives.is_none() => {
                self.for_positives = owned(element, "apply-style-name")
            }
            Node::Start(element) => self.is_in_text = element.is("text") || element.is("currency-symbol"),
            Node::Text(text) if self.is_in_text && self.is_percentage && text.contains('%') => {
                self.code.push('%')
            }
            Node::Text(text) if self.is_in_text => self.code += &format!("\"{}\"", text.replace('"', "")),
            Node::Text(_) => {}
            Node::End(_) => self.is_in_text = false,
        }
    }
}
