//! Writes one submission's reports into a folder.

use std::path::Path;

use anyhow::Result;

use super::{POSITIONS, RESULT, SUMMARY, WORKBOOK, json, page, plain, sections, workbook};
use crate::assessment::Assessment;
use crate::disk;
use crate::language::Language;
use crate::model::History;

impl Assessment {
    /// Every figure and finding, as the line that `pelare2 run --json` prints.
    pub fn to_json(&self, language: Language) -> String {
        json::submission(self, language).to_string()
    }

    /// Writes `summary.html` and `result.json` into the folder and, if there are figures, `results.xlsx`
    /// and `positions.csv`.
    pub fn write_reports(&self, folder: impl AsRef<Path>, language: Language) -> Result<()> {
        disk::create_folders(folder.as_ref())?;
        write_submission(self, &History::default(), folder.as_ref(), language)
    }
}

pub(crate) fn write_submission(
    assessment: &Assessment,
    history: &History,
    folder: &Path,
    language: Language,
) -> Result<()> {
    let has_figures = assessment.figures.is_some();
    let write_positions = || {
        if has_figures {
            let sheets = &assessment.submission.currency_sheets;
            disk::write_with(&folder.join(POSITIONS), |file| plain::write_positions(sheets, language, file))?;
        }
        anyhow::Ok(())
    };
    let write_others = || {
        let document = sections::summary(assessment, history, language);
        disk::write(&folder.join(RESULT), format!("{:#}\n", json::submission(assessment, language)))?;
        disk::write(&folder.join(SUMMARY), page::render(&document)?)?;
        if has_figures {
            disk::write(&folder.join(WORKBOOK), workbook::render(&document)?)?;
        }
        anyhow::Ok(())
    };
    let (positions, others) = rayon::join(write_positions, write_others);
    positions.and(others)
}
