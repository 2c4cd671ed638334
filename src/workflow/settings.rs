//! What every request may say about how to assess and where to keep the results.

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::Error;
use crate::assessor::Assessor;
use crate::disk::{self, Lock};
use crate::language::Language;
use crate::model::Method;
use crate::register::scan::MARKET_FILE;
use crate::register::{self, LABELS_FILE, Unobserved};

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
    /// The output folder's own rates, if it has any.
    pub fn folders_market(&self) -> Result<Option<PathBuf>, disk::Error> {
        if_there(self.output.join(MARKET_FILE))
    }

    /// With the output folder's own labels, if it has any and no others are named.
    pub fn or_folders_labels(&self) -> Result<Self, disk::Error> {
        let mut settings = self.clone();
        if settings.labels_file.is_none() {
            settings.labels_file = if_there(self.output.join(LABELS_FILE))?;
        }
        Ok(settings)
    }

    /// With the output folder's own rates and labels in place of any that are named.
    pub fn of_the_folder(&self) -> Result<Self, disk::Error> {
        Self { market_file: self.folders_market()?, labels_file: None, ..self.clone() }.or_folders_labels()
    }

    pub fn has_folders_labels(&self) -> bool {
        self.labels_file.as_ref().is_some_and(|file| disk::is_same_file(file, &self.output.join(LABELS_FILE)))
    }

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

/// For changing the folder's rates or words, which is done by one process at a time.
pub(super) fn lock_folder(output: &Path) -> Result<Lock, Error> {
    disk::create_folders(output)?;
    Ok(register::lock(output, &Unobserved)?)
}

fn if_there(path: PathBuf) -> Result<Option<PathBuf>, disk::Error> {
    Ok(disk::inspect(&path)?.map(|_| path))
}
