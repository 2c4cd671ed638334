//! Checking workbooks without filing them, and trying further contracts on one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::NaiveDate;

use super::inputs::{WorkbookFiles, assess_all, batches, gather};
use super::swap::Swap;
use super::{Error, Settings, lists};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::language::Language;
use crate::model::{BadRows, Code, Finding, Findings, Market, MarketRow, Place};
use crate::read::contracts::ListReader;
use crate::register::{self, Observer, Unobserved};
use crate::rules::contracts::MarketTerms;
use crate::rules::what_if::WhatIf;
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
            // A command has one list of findings and one verdict, for all the files that it is given.
            let tried = try_with(&mut assessment, &request.with, &first.assessor)?;
            assessment.what_if.iter_mut().for_each(|what_if| what_if.remarks.clear());
            tried.findings.sorted().into_iter().for_each(|finding| assessment.add_finding(finding));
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

/// What there is to say about the contracts that are tried.
#[derive(Default)]
pub(crate) struct Tried {
    /// With one for each fault of the bad rows.
    pub findings: Findings,
    pub bad_rows: BadRows,
    pub has_unknown_words: bool,
}

/// Gives the assessment its what-if, unless the contracts have errors. Its own findings and verdict stay as they are.
pub(crate) fn try_contracts(
    assessment: &mut Assessment,
    paths: &[PathBuf],
    settings: &Settings,
) -> Result<Tried, Error> {
    try_with(assessment, paths, &settings.assessor()?)
}

fn try_with(assessment: &mut Assessment, paths: &[PathBuf], assessor: &Assessor) -> Result<Tried, Error> {
    lists::ensure_each_is_given_once(paths.iter())?;
    let Some((date, parameters)) = assessment.date().zip(assessment.provenance.typed_parameters.as_ref())
    else {
        return Ok(Tried::default());
    };
    let market = assessment.provenance.market.as_deref();
    let terms = MarketTerms::new(date, market, parameters.checks.market_days_back);
    let mut reader = ListReader::new(&assessor.labels, date);
    let lists::AddedUp { mut ledger, credit, mut findings, bad_rows, unknown_words } =
        lists::add_up(paths, &mut reader, &terms, &Unobserved)?;
    ledger.holdings = credit.into_holdings(&mut findings);
    if paths.iter().all(|path| Swap::is_kept_in(path)) {
        // The user has typed it in a form, and knows of no file or lines.
        let unplaced = |finding: Finding| finding.without_examples().moved_to(&Place::default());
        findings = findings.sorted().into_iter().map(unplaced).collect();
    }
    match (!findings.has_errors()).then(|| assessment.with_contracts(&ledger)).flatten() {
        Some(Ok(mut what_if)) => {
            what_if.remarks.drain(..).for_each(|doubt| findings.push(doubt));
            assessment.what_if = Some(WhatIf { remarks: findings.sorted(), ..what_if });
        }
        Some(Err(errors)) => errors.into_iter().for_each(|error| findings.push(error)),
        None => {}
    }
    Ok(Tried { findings, bad_rows, has_unknown_words: !unknown_words.is_empty() })
}

/// A previous workbook whose date the market data lacks.
pub(crate) struct WithoutRates {
    pub date: NaiveDate,
    /// Its add-on with the later workbook's rates in the place of its own, if they will do for it.
    pub total: Option<f64>,
}

/// `None` unless the lack of rates is what keeps the change since `previous` from being shown.
pub(crate) fn without_rates(
    previous: &Path,
    later: &Assessment,
    settings: &Settings,
) -> Result<Option<WithoutRates>, Error> {
    let date = later.review.as_ref().and_then(|review| review.earlier_date);
    let Some(date) = date.filter(|_| later.findings.has(Code::ChangeNotSplit)) else { return Ok(None) };
    let mut market = Market::default();
    for row in &later.provenance.market_rows {
        market.rows.insert((row.currency, date), MarketRow { date, ..row.clone() });
    }
    let mut assessor = settings.assessor()?;
    assessor.market = Some(Arc::new(market));
    Ok(Some(WithoutRates { date, total: assessor.assess(previous).total() }))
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
