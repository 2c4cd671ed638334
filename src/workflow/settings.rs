//! What every request may say about how to assess and where to keep the results.

use std::path::PathBuf;

use chrono::NaiveDate;

use super::Error;
use crate::assessor::Assessor;
use crate::language::Language;
use crate::model::Method;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub output: PathBuf,
    pub language: Language,
    /// Without it, `market.csv` is looked for beside the workbooks.
    pub market_file: Option<PathBuf>,
    pub rules_file: Option<PathBuf>,
    pub labels_file: Option<PathBuf>,
    pub method: Option<Method>,
    /// For workbooks that state no reporting date.
    pub default_date: Option<NaiveDate>,
}

impl Settings {
    /// With every setting but the market file, which may depend on the workbook.
    pub fn assessor(&self) -> Result<Assessor, Error> {
        let mut assessor = Assessor::new();
        assessor.method = self.method;
        assessor.default_date = self.default_date;
        if let Some(path) = &self.labels_file {
            assessor.load_labels(path)?;
        }
        if let Some(path) = &self.rules_file {
            assessor.load_rules(path)?;
        }
        Ok(assessor)
    }

    /// With the market file, or else with empty market data, so that what needs rates waits for them.
    pub(super) fn filing_assessor(&self) -> Result<Assessor, Error> {
        let mut assessor = self.assessor()?;
        match &self.market_file {
            Some(path) => assessor.load_market(path)?,
            None => assessor.market = Some(Default::default()),
        }
        Ok(assessor)
    }

    /// Fails unless every file that they name can be used.
    pub fn check(&self) -> Result<(), Error> {
        let mut assessor = self.assessor()?;
        self.market_file.iter().try_for_each(|path| Ok(assessor.load_market(path)?))
    }
}
