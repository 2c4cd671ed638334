//! The page that a bank finds beside its workbook. It tells of that one file and nothing else.

use anyhow::Result;

use super::document::{Document, Table, text};
use super::{page, sections};
use crate::assessment::Assessment;
use crate::language::Language;

/// What became of the file in the output folder.
pub(crate) struct Filed<'a> {
    pub version: u32,
    pub received: &'a str,
    pub is_current: bool,
}

pub(crate) fn render(assessment: &Assessment, filed: &Filed, language: Language) -> Result<String> {
    let mut verdict = sections::findings::verdict(assessment, language);
    if !filed.is_current {
        verdict.warn(language.text(if assessment.is_accepted() {
            "receipt.superseded"
        } else {
            "receipt.earlier_stands"
        }));
    }
    let mut table = Table::titled(language, "", &["item", "value"]).noting(language.text("receipt.note"));
    let received = filed.received.get(..19).unwrap_or(filed.received).replace('T', " ") + " UTC";
    table.row([text(language.text("column.file")), text(assessment.file_name())]);
    table.row([text(language.text("receipt.received")), text(received)]);
    table.row([text(language.text("column.version")), text(filed.version)]);
    if assessment.source.bytes.is_some() {
        table.row([text(language.text("column.sha256")), text(&assessment.source.sha256)]);
    }
    let mut file = sections::section(language, "file", "sources");
    file.add(table);
    page::render(&Document {
        language,
        kind: language.text("receipt.kind").to_owned(),
        title: assessment.institution_name(),
        facts: sections::facts(assessment, language),
        sections: vec![verdict, sections::findings::all(assessment, language), file],
        is_wide: false,
        footer: crate::PROGRAM.to_owned(),
    })
}
