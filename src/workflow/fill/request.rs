//! What to fill in the workbook from, and what came of it.

use std::path::PathBuf;

use chrono::NaiveDate;

use crate::disk;
use crate::language::Language;
use crate::model::{
    Accounted, BadRows, Currency, Finding, Findings, Provided, Reconciled, SheetKind, UnknownWord,
};
use crate::read::contracts::BYTES_PER_STEP;
use crate::rules::irrbb::OwnFigure;
use crate::workflow::starters::Existing;

#[derive(Clone)]
pub(crate) struct Request {
    /// Lists of contracts or one IRRBB return, and any lists of exposures and of holdings.
    pub lists: Vec<PathBuf>,
    /// A return has its own.
    pub date: Option<NaiveDate>,
    /// Labels and values, as typed.
    pub cover: Vec<(String, String)>,
    /// The workbook whose cover and other sheets are carried over.
    pub from: Option<PathBuf>,
    pub workbook: PathBuf,
    pub flows: Option<PathBuf>,
    pub existing: Existing,
    pub workbook_language: Language,
}

impl Request {
    pub(super) fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.workbook].into_iter().chain(&self.flows)
    }

    pub(super) fn bad_rows_file(&self) -> PathBuf {
        self.workbook.with_extension("errors.csv")
    }

    /// How many steps `fill` takes, roughly.
    pub fn steps(&self) -> usize {
        let sizes = self.lists.iter().filter_map(|list| Some(disk::inspect(list).ok()??.size));
        sizes.map(|size| size.div_ceil(BYTES_PER_STEP) as usize).sum::<usize>()
            * (1 + usize::from(self.flows.is_some()))
    }
}

/// With an error among the findings, nothing has been written but the file of bad rows.
#[derive(Default)]
pub(crate) struct Filled {
    /// With one for each fault of the bad rows.
    pub findings: Findings,
    pub reconciliation: Vec<Reconciled>,
    pub accounts: Vec<Accounted>,
    /// Each of those for credit spread and concentration risk.
    pub sheets: Vec<(SheetKind, Provided)>,
    /// The reporting date that the lists were read with, if there were any.
    pub date_of_lists: Option<NaiveDate>,
    /// If it was filled in from an IRRBB return: the currency of its amounts, and the bank's own figures.
    pub of_return: Option<(Currency, Vec<OwnFigure>)>,
    /// Where the workbook that was replaced is kept.
    pub old_workbook: Option<PathBuf>,
    pub bad_rows: BadRows,
    pub bad_rows_file: Option<PathBuf>,
    /// The lists' own headings and words, which a labels file can give a meaning.
    pub unknown_words: Vec<UnknownWord>,
}

impl From<Finding> for Filled {
    /// Refused for that one error.
    fn from(error: Finding) -> Self {
        Self { findings: [error].into_iter().collect(), ..Self::default() }
    }
}
