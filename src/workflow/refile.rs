//! Choosing filed workbooks to assess again, from the copies that the record keeps.
//!
//! Such a workbook keeps its place in the order of arrival, so filing it again never displaces a later one.

use std::sync::Arc;

use rayon::prelude::*;

use super::inputs::{WorkbookFile, WorkbookFiles};
use super::{Error, Settings};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::disk;
use crate::model::{Currency, Finding, Labels, Severity, institution_key};
use crate::register::{self, Observer, Record, Register, Version};

/// A version's workbook, as today's market data and labels read it.
pub(crate) fn read_again(version: &Version, settings: &Settings) -> Result<Assessment, Error> {
    Ok(input(version, &settings.filing_assessor()?)?.assess())
}

/// One that lay in another institution's inbox folder must not get in by being filed again.
pub(crate) fn may_be_filed_again(record: &Record, assessment: &Assessment) -> bool {
    let numbers = record.number.as_deref().zip(assessment.institution_number());
    !assessment.is_unread()
        && numbers.is_none_or(|(filed, own)| institution_key(filed) == institution_key(own))
}

pub(crate) fn one(version: &Version, settings: &Settings) -> Result<WorkbookFiles, Error> {
    Ok(WorkbookFiles {
        workbooks: vec![input(version, &settings.filing_assessor()?)?],
        ..WorkbookFiles::default()
    })
}

/// Those that wait for rates which the market data now has.
pub(crate) fn whose_rates_have_come(
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<WorkbookFiles, Error> {
    let assessor = settings.filing_assessor()?;
    let has_rates = |record: &Record| {
        let (date, market) = record.date.zip(assessor.market.as_ref())?;
        let days_back = assessor.parameters().on(date).ok()?.checks.market_days_back;
        record
            .awaited_rates
            .iter()
            .try_for_each(|code| market.row(Currency::parse(code)?, date, days_back).map(drop))
    };
    let mut versions = last_versions(settings, observer)?;
    versions.retain(|Version { record, .. }| !record.awaited_rates.is_empty() && has_rates(record).is_some());
    Ok(gathered(versions.iter().map(|version| input(version, &assessor))))
}

/// Those that today's labels read otherwise than these did.
pub(crate) fn read_otherwise(
    labels: &Labels,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<WorkbookFiles, Error> {
    let now = settings.filing_assessor()?;
    let mut before = now.clone();
    before.labels = labels.clone();
    let if_affected = |version: &Version| {
        let (old, new) = (input(version, &before)?.assess(), input(version, &now)?);
        let assessment = new.assess();
        let is_affected = outcome(&old) != outcome(&assessment) || old.snapshot() != assessment.snapshot();
        Ok((is_affected && may_be_filed_again(&version.record, &assessment)).then_some(new))
    };
    let mut versions = last_versions(settings, observer)?;
    versions.retain(|version| version.record.had_labels());
    Ok(gathered(versions.par_iter().map(if_affected).filter_map(Result::transpose).collect::<Vec<_>>()))
}

fn outcome(assessment: &Assessment) -> Vec<Finding> {
    assessment.findings().into_iter().filter(|finding| finding.severity() != Severity::Note).collect()
}

fn last_versions(settings: &Settings, observer: &dyn Observer) -> Result<Vec<Version>, Error> {
    match Register::open(&settings.output, observer) {
        Err(register::Error::NoResults(_)) => Ok(Vec::new()),
        register => Ok(register?.last_versions()?),
    }
}

fn gathered(results: impl IntoIterator<Item = Result<WorkbookFile, Error>>) -> WorkbookFiles {
    let mut inputs = WorkbookFiles::default();
    for result in results {
        match result {
            Ok(input) => inputs.workbooks.push(input),
            Err(error) => inputs.problems.push(error),
        }
    }
    inputs
}

fn input(version: &Version, assessor: &Assessor) -> Result<WorkbookFile, Error> {
    let (record, path) = (&version.record, version.kept_workbook());
    let Some(facts) = disk::inspect(&path)? else { return Err(Error::NoSuchPath(path)) };
    let mut assessor = assessor.clone();
    assessor.default_date = record.date.or(assessor.default_date);
    Ok(WorkbookFile {
        path,
        source_key: record.source.clone(),
        size: facts.size,
        modified: record.modified(),
        assessor: Arc::new(assessor),
        kept_as: Some(Box::new(record.clone())),
    })
}
