//! A look at the XML for what calamine does not tell.

use std::borrow::Cow;
use std::io::BufRead;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use super::faults::damaged;
use crate::model::Finding;

pub(super) enum Node<'a> {
    Start(Element<'a>),
    End(&'a str),
    Text(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    name: &'a str,
    start: &'a BytesStart<'a>,
}

/// Names are too short to be worth quick-xml's search for the prefix.
fn without_prefix(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

impl<'a> Element<'a> {
    fn new(start: &'a BytesStart<'a>) -> Self {
        Self { name: without_prefix(start.name().into_inner()), start }
    }

    pub fn name(&self) -> &str {
        self.name
    }

    pub fn is(&self, name: &str) -> bool {
        self.name() == name
    }

    pub fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.start.attributes();
        let found =
            attributes.with_checks(false).flatten().find(|a| without_prefix(a.key.into_inner()) == name)?;
        found.normalized_value(XmlVersion::Explicit1_0).ok()
    }

    /// Every attribute, with no entity resolved. It is quicker than asking for several by name.
    pub fn plain_attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut attributes = self.start.attributes();
        attributes.with_checks(false);
        attributes.flatten().map(|attribute| (attribute.key.into_inner(), attribute.value))
    }

    pub fn has(&self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|found| found == value)
    }

    pub fn is_cleared(&self, name: &str) -> bool {
        matches!(self.attribute(name).as_deref(), Some("0" | "false"))
    }

    pub fn number(&self, name: &str) -> Option<u64> {
        self.attribute(name)?.trim().parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.attribute(name).as_deref(), Some("1" | "true"))
    }

    pub fn size(&self) -> usize {
        self.start.attributes_raw().len()
    }
}

/// Visits every node of a document, which must be well formed. Names have no namespace prefix.
pub(super) fn walk(
    document: impl BufRead,
    mut visit: impl FnMut(Node) -> Result<(), Finding>,
) -> Result<(), Finding> {
    const DEEPEST: usize = 100;
    let mut reader = quick_xml::Reader::from_reader(document);
    let mut buffer = Vec::new();
    let mut depth = 0_usize;
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(start) if depth < DEEPEST => {
                depth += 1;
                visit(Node::Start(Element::new(&start)))?;
            }
            Event::Empty(start) => {
                let element = Element::new(&start);
                visit(Node::Start(element))?;
                visit(Node::End(element.name))?;
            }
            Event::End(end) => {
                depth = depth.saturating_sub(1);
                visit(Node::End(without_prefix(end.name().into_inner())))?;
            }
            Event::Text(text) => visit(Node::Text(&text))?,
            Event::GeneralRef(entity) => {
                let character = entity.resolve_char_ref().ok().flatten().map(String::from);
                visit(Node::Text(
                    character.as_deref().or(resolve_predefined_entity(&entity)).unwrap_or_default(),
                ))?;
            }
            Event::Eof if depth == 0 => return Ok(()),
            Event::Start(_) | Event::Eof => return Err(damaged("XML")),
            _ => {}
        }
        buffer.clear();
    }
}

/// Visits the start of every element.
pub(super) fn each_element(document: impl BufRead, mut visit: impl FnMut(&Element)) -> Result<(), Finding> {
    walk(document, |node| {
        if let Node::Start(element) = node {
            visit(&element);
        }
        Ok(())
    })
}
