//! Checking workbooks without filing them, and trying further contracts on one.

use std::path::{Path, PathBuf};

use super::inputs::{WorkbookFiles, assess_all, batches, gather};
use super::{Error, Settings, lists};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::language::Language;
use crate::read::contracts::ListReader;
use crate::register::{self, Observer, Unobserved};
use crate::rules::contracts::MarketTerms;
use crate::{disk, report};

#[derive(Default)]
pub(crate) struct Request {
    /// The workbook of the previous reporting date.
    pub previous: Option<PathBuf>,
    /// Lists of contracts to try.
    pub with: Vec<PathBuf>,
    /// The folder to write the reports in, and their language.
    pub report: Option<(PathBuf, Language)>,
}

/// Assesses the workbooks, at one step each.
pub(crate) fn check<E: From<Error>>(
    inputs: &WorkbookFiles,
    request: &Request,
    observer: &dyn Observer,
    mut show: impl FnMut(Assessment) -> Result<(), E>,
) -> Result<(), E> {
    let first = inputs.workbooks.first().ok_or(Error::NoWorkbooks)?;
    if !request.with.is_empty() || request.report.is_some() {
        if inputs.workbooks.len() > 1 {
            return Err(Error::NotOneWorkbook(inputs.workbooks.len()).into());
        } else if first.assessor.market.is_none() {
            return Err(Error::NoMarketData(first.path.clone()).into());
        }
    }
    let previous = request.previous.as_ref().map(|path| first.assessor.assess_previous(path));
    if let Some(unread) = previous.as_ref().filter(|previous| previous.is_unread()) {
        return Err(Error::NoPrevious(unread.source.path.clone()).into());
    } else if let Some(filed) = previous.as_ref().filter(|previous| previous.is_return()) {
        return Err(Error::PreviousIsReturn(filed.source.path.clone()).into());
    }
    for mut assessment in batches(&inputs.workbooks).into_iter().flat_map(|batch| assess_all(batch, observer))
    {
        if let Some(previous) = &previous {
            assessment.compare_with(previous);
        }
        if !request.with.is_empty() {
            try_contracts(&mut assessment, &request.with, &first.assessor)?;
        }
        if let Some((folder, language)) = &request.report {
            write_reports(&assessment, folder, *language)?;
        }
        show(assessment)?;
    }
    Ok(())
}

/// As [`check`], for one workbook.
pub(crate) fn one(
    workbook: &Path,
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Assessment, Error> {
    let mut checked = None;
    check(&gather(&[workbook.to_owned()], settings)?, request, observer, |assessment| {
        checked = Some(assessment);
        Ok::<_, Error>(())
    })?;
    checked.ok_or(Error::NoWorkbooks)
}

fn try_contracts(assessment: &mut Assessment, paths: &[PathBuf], assessor: &Assessor) -> Result<(), Error> {
    lists::ensure_each_is_given_once(paths.iter())?;
    let Some((date, parameters)) = assessment.date().zip(assessment.provenance.typed_parameters.as_ref())
    else {
        return Ok(());
    };
    let terms = MarketTerms::new(date, assessor.market.as_deref(), parameters.checks.market_days_back);
    let mut reader = ListReader::new(&assessor.labels, date);
    let lists::AddedUp { ledger, findings, .. } = lists::add_up(paths, &mut reader, &terms, &Unobserved)?;
    findings.sorted().into_iter().for_each(|finding| assessment.add_finding(finding));
    assessment.try_with(&ledger);
    Ok(())
}

fn write_reports(assessment: &Assessment, folder: &Path, language: Language) -> Result<(), Error> {
    if register::is_in_an_output_folder(folder) {
        return Err(Error::ReportInRecord(folder.to_owned()));
    }
    disk::create_folders(folder)?;
    // An earlier check's figures must not be left beside the findings of a workbook that is now rejected.
    for name in [report::WORKBOOK, report::POSITIONS] {
        disk::remove_file(&folder.join(name))?;
    }
    assessment.write_reports(folder, language).map_err(Error::Internal)
}
