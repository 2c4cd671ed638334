//! Opens an OpenDocument spreadsheet once its extent is known to be safe.

mod styles;
mod survey;

use calamine::{Ods, Reader};

use super::archive::Archive;
use super::dense;
use super::faults::{damaged, not_a_workbook, protected};
use super::xml::{self, Node};
use crate::language::phrase;
use crate::model::{Finding, Labels};
use crate::read::grid::Workbook;
use styles::OdsStyles;

pub(super) const MANIFEST: &str = "META-INF/manifest.xml";
const CONTENT: &str = "content.xml";
const STYLES: &str = "styles.xml";
const SETTINGS: &str = "settings.xml";

pub(super) fn open(mut archive: Archive, bytes: &[u8], labels: &Labels) -> Result<Workbook, Finding> {
    archive.verify_parts(&[MANIFEST])?;
    let mut is_encrypted = false;
    let mut is_spreadsheet = false;
    xml::each_element(archive.part(MANIFEST)?, |element| {
        is_encrypted |= element.is("encryption-data");
        is_spreadsheet |= element.attribute("media-type").is_some_and(|kind| kind.contains("spreadsheet"));
    })?;
    if is_encrypted {
        return Err(protected(phrase::protection::PASSWORD));
    }
    let read_looks = |archive: &mut Archive| {
        let is_stale = archive.has(SETTINGS) && is_calculation_off(archive)?;
        let mut styles = OdsStyles::new(labels);
        if archive.has(STYLES) {
            xml::walk(archive.part(STYLES)?, |node| {
                styles.read_node(&node);
                Ok(())
            })?;
        }
        survey::survey(archive.part(CONTENT)?, styles, is_stale)
    };
    // calamine must not begin until the extent is known.
    let ((), survey) =
        archive.verified(&[CONTENT, SETTINGS, "mimetype", "meta.xml"], |_| Ok(()), read_looks)?;
    let opened = Ods::new(std::io::Cursor::new(bytes));
    let source = opened.map_err(|error| {
        if is_spreadsheet { damaged(error) } else { not_a_workbook(phrase::format::DOCUMENT) }
    })?;
    dense::read(source, survey.appearances, survey.counts_from_1904)
}

fn is_calculation_off(archive: &mut Archive) -> Result<bool, Finding> {
    let mut is_in_setting = false;
    let mut is_off = false;
    xml::walk(archive.part(SETTINGS)?, |node| {
        match node {
            Node::Start(element) => is_in_setting = element.has("name", "AutoCalculate"),
            Node::Text(text) => is_off |= is_in_setting && text.trim() == "false",
            Node::End(_) => is_in_setting = false,
        }
        Ok(())
    })?;
    Ok(is_off)
}
