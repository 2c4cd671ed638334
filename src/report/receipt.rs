//! The page that a bank finds beside its workbook. It tells of that one file and nothing else.

use anyhow::Result;

use super::document::{Document, PageLayout, Section, Table, text};
use super::{page, sections};
use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase};

/// What became of the file in the output folder.
pub(crate) struct FiledAs<'a> {
    pub version: u32,
    pub received: &'a str,
    pub is_current: bool,
    /// That version has been taken back, so the file was not filed.
    pub is_withdrawn: bool,
    /// It lay in the inbox folder of its institution number. Anywhere else, it could be anyone's.
    pub is_from_own_folder: bool,
}

/// Without `filed`, the file is an IRRBB return or could not be read to its end, and was kept out of the record.
pub(crate) fn render(assessment: &Assessment, filed: Option<&FiledAs>, language: Language) -> Result<String> {
    let may_cite_earlier = filed.is_some_and(|filed| filed.is_from_own_folder);
    let findings = &if may_cite_earlier {
        assessment.findings.clone()
    } else {
        assessment.findings.without_earlier_filings()
    };
    let mut verdict = sections::findings::verdict(assessment, findings, language);
    if let Some(review) = &assessment.review {
        let earlier_date = review.earlier_date.filter(|_| may_cite_earlier);
        verdict.say(sections::reconciliation::checked_against(assessment, review, earlier_date, language));
        if !may_cite_earlier {
            verdict.say(language.text(phrase::receipt::NO_COMPARISON));
        }
    }
    match filed {
        None if assessment.is_return() => {}
        None => verdict.warn(language.text(phrase::receipt::NOT_FILED)),
        Some(filed) if filed.is_withdrawn => verdict.warn(language.text(phrase::receipt::WITHDRAWN)),
        Some(filed) if filed.is_current => {}
        Some(_) if assessment.is_accepted() => verdict.warn(language.text(phrase::receipt::SUPERSEDED)),
        Some(_) => verdict.warn(language.text(phrase::receipt::EARLIER_STANDS)),
    }
    let mut table =
        Table::headed(language, &[column::ITEM, column::VALUE]).noting(language.text(phrase::receipt::NOTE));
    table.row([text(language.text(column::FILE)), text(assessment.file_name())]);
    if let Some(filed) = filed {
        let received = filed.received.get(..19).unwrap_or(filed.received).replace('T', " ") + " UTC";
        table.row([text(language.text(phrase::receipt::RECEIVED)), text(received)]);
        table.row([text(language.text(column::VERSION)), text(filed.version)]);
    }
    if assessment.source.bytes.is_some() {
        table.row([text(language.text(column::SHA256)), text(&assessment.source.sha256)]);
    }
    let mut file = Section::titled(language, phrase::section::FILE, phrase::sheet::SOURCES);
    file.add(table);
    page::render(&Document {
        language,
        kind: language.text(phrase::receipt::KIND).to_owned(),
        title: assessment.institution_name(),
        facts: sections::facts(assessment, language),
        sections: vec![verdict, sections::findings::all(findings, language), file],
        layout: PageLayout::Report,
        footer: crate::PROGRAM.to_owned(),
    })
}
