//! An institution's folder of decisions. Each decision is a new file, and none is ever changed.

use std::path::{Path, PathBuf};

use super::Error;
use super::institution::Institution;
use super::json_file::read_json;
use super::names::{DECISIONS, folder_for_number, is_hidden};
use crate::disk::{self, Listing};
use crate::language::Language;
use crate::model::{Decision, Decisions};
use crate::report::decision_sheet;

pub(super) const DATA: &str = "json";
pub(super) const SHEET: &str = "html";

#[derive(Default)]
pub(super) struct DecisionFiles {
    pub decisions: Decisions,
    /// The highest number that a decision or a sheet has, so that none is given twice.
    last_number: u32,
    with_sheet: Vec<u32>,
    /// The copies that someone has made of them. They do not count.
    pub copies: Vec<PathBuf>,
}

fn file_name(number: u32, ending: &str) -> String {
    format!("{number:04}.{ending}")
}

pub(super) fn path_of(root: &Path, decision: &Decision, ending: &str) -> PathBuf {
    root.join(folder_for_number(&decision.institution))
        .join(DECISIONS)
        .join(file_name(decision.number, ending))
}

/// The number in a name that this program gives, such as `0002.json`.
fn number_in(name: &str, ending: &str) -> Option<u32> {
    let number: u16 = name.split_once('.')?.0.parse().ok()?;
    Some(number.into()).filter(|number| file_name(*number, ending) == name)
}

impl DecisionFiles {
    /// `listing` is of the institution's folder. `versions` give the risk exposure amount, which a decision of release 0.1 lacks.
    pub fn load(folder: &Path, listing: &Listing, versions: Option<&Institution>) -> Result<Self, Error> {
        let mut files = Self::default();
        if !listing.has(DECISIONS) {
            return Ok(files);
        }
        let mut decisions = Vec::new();
        for entry in disk::list(&folder.join(DECISIONS))?.entries().iter().filter(|entry| !is_hidden(entry)) {
            let name = entry.name().to_string_lossy();
            if number_in(&name, DATA).is_some() {
                let mut decision: Decision = read_json(&entry.path)?;
                let proper = path_of(folder.parent().unwrap_or(folder), &decision, DATA);
                if proper != entry.path {
                    return Err(Error::Misplaced { path: entry.path.clone(), proper });
                }
                let decided = versions.and_then(|versions| versions.decided_in(&decision));
                decision.risk_exposure_amount = decision
                    .risk_exposure_amount
                    .or(decided.and_then(|it| it.record.figures.risk_exposure_amount));
                decisions.push(decision);
            } else if let Some(number) = number_in(&name, SHEET) {
                files.with_sheet.push(number);
            } else if name.ends_with(DATA) {
                files.copies.push(entry.path.clone());
            }
        }
        let numbers =
            decisions.iter().map(|decision| decision.number).chain(files.with_sheet.iter().copied());
        files.last_number = numbers.max().unwrap_or(0);
        files.decisions = Decisions::new(decisions);
        Ok(files)
    }

    pub fn next_number(&self) -> u32 {
        self.last_number + 1
    }

    /// The numbers that have been given, and whose files are gone.
    pub fn lost(&self) -> Vec<u32> {
        (1..=self.last_number).filter(|number| self.decisions.numbered(*number).is_none()).collect()
    }

    /// Writes the sheets that are missing, and those that do not yet say that their decision is replaced.
    pub fn update_sheets(
        &self,
        root: &Path,
        institution: &Institution,
        language: Language,
    ) -> Result<(), Error> {
        for decision in self.decisions.iter() {
            let has_sheet = self.with_sheet.contains(&decision.number);
            if has_sheet && self.decisions.replacement_of(decision).is_none() {
                continue;
            }
            let workbook = institution.decided_in(decision).map(|version| decision_sheet::DecidedWorkbook {
                file: &version.record.file,
                sha256: &version.record.input_sha256,
            });
            let sheet = decision_sheet::DecisionSheet { decision, all: &self.decisions, workbook };
            let page = decision_sheet::render(&sheet, decision.language.unwrap_or(language))
                .map_err(Error::Output)?;
            let path = path_of(root, decision, SHEET);
            if !has_sheet || disk::read(&path)? != page.as_bytes() {
                disk::replace(&path, page)?;
            }
        }
        Ok(())
    }
}
