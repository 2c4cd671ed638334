//! Shows figures and works out none. The only user of rust_xlsxwriter and Tera.

mod chart;
mod document;
pub(crate) mod index;
pub(crate) mod json;
mod page;
pub(crate) mod plain;
pub(crate) mod publication;
pub(crate) mod receipt;
mod sections;
pub(crate) mod template;
mod workbook;

use std::fs::File;
use std::path::Path;

use anyhow::Result;

use crate::assessment::Assessment;
use crate::files::{self, Explained};
use crate::language::Language;
use crate::model::History;

pub(crate) const SUMMARY: &str = "summary.html";
pub(crate) const RESULT: &str = "result.json";
pub(crate) const WORKBOOK: &str = "results.xlsx";
pub(crate) const POSITIONS: &str = "positions.csv";

pub(crate) fn write_submission(
    assessment: &Assessment,
    history: &History,
    folder: &Path,
    language: Language,
) -> Result<()> {
    let write_positions = || {
        let path = folder.join(POSITIONS);
        let sheets = &assessment.submission.currency_sheets;
        File::create(&path).and_then(|file| plain::write_positions(sheets, language, file)).writing(&path)
    };
    let write_others = || {
        let document = sections::summary(assessment, history, language);
        files::write(&folder.join(RESULT), format!("{:#}\n", json::submission(assessment, language)))?;
        files::write(&folder.join(SUMMARY), page::render(&document)?)?;
        assessment
            .figures
            .as_ref()
            .map_or(Ok(()), |_| files::write(&folder.join(WORKBOOK), workbook::render(&document)?))
    };
    let (positions, others) =
        rayon::join(|| assessment.figures.as_ref().map_or(Ok(()), |_| write_positions()), write_others);
    positions.and(others)
}
