//! From lists of contracts to the workbook, the file of flows and the file of bad rows.

use std::io;
use std::path::PathBuf;

use super::request::{Filled, Request};
use super::{cover, writing};
use crate::disk::{self, File};
use crate::language::Language;
use crate::model::{BadRows, Field, FieldValue, Filling, Remarks, SheetKind};
use crate::read::contracts::ListReader;
use crate::register::Observer;
use crate::register::scan::MARKET_FILE;
use crate::report::bad_rows;
use crate::report::flows::FlowFile;
use crate::rules::contracts::MarketTerms;
use crate::workflow::{Error, Settings, lists};

pub(super) fn fill(request: &Request, settings: &Settings, observer: &dyn Observer) -> Result<Filled, Error> {
    let date = request.date.ok_or(Error::NoDate)?;
    let mut assessor = settings.assessor()?;
    if let Some(market) = market_file(request, settings)? {
        assessor.load_market(&market)?;
    }
    let labels = &assessor.labels;
    let mut cover = cover::typed(request, date, labels)?;
    let rest =
        request.from.as_ref().map(|path| writing::rest_in(path, &[SheetKind::BasisSurvey], date, labels));
    let rest = match rest.transpose()?.transpose() {
        Ok(rest) => rest,
        Err(finding) => return Ok(finding.into()),
    };
    let parameters = assessor.parameters().on(date).map_err(Error::Internal)?;
    let terms = MarketTerms::new(date, assessor.market.as_deref(), parameters.checks.market_days_back);
    let mut reader = ListReader::new(labels, date);

    let lists::AddedUp { ledger, findings, bad_rows, unknown_words } =
        lists::add_up(&request.lists, &mut reader, &terms, observer)?;
    let bad_rows_file = write_bad_rows(request, &bad_rows, settings.language)?;
    let mut filled = Filled { findings, bad_rows, bad_rows_file, unknown_words, ..Filled::default() };
    if filled.findings.has_errors() {
        return Ok(filled);
    }
    if let Some(kronor) = ledger.non_performing(&terms, &mut filled.findings) {
        cover.entry(Field::NonPerformingExposures).or_insert(FieldValue::Number(kronor));
    }
    let mut filling = Filling { cover, ..ledger.into_filling(&terms) };
    let workbook = writing::render(&mut filling, rest, (request, date), labels, &mut filled.findings)?;
    filled.reconciliation = filling.reconciliation;
    let Some(workbook) = workbook else { return Ok(filled) };
    if let Some(path) = &request.flows {
        path.parent().map(disk::create_folders).transpose()?;
        disk::replace_with(&disk::target_of(path), |file| {
            let flows = FlowFile::new(file, &terms.calendar, settings.language)?;
            write_flows(request, &mut reader, &terms, flows, observer)
        })?;
    }
    filled.old_workbook = writing::write(&request.workbook, &workbook, request.existing)?;
    Ok(filled)
}

/// With no bad rows, the file from an earlier try is removed.
fn write_bad_rows(
    request: &Request,
    bad_rows: &BadRows,
    language: Language,
) -> Result<Option<PathBuf>, Error> {
    let path = request.bad_rows_file();
    let is_there = disk::inspect(&path)?.is_some();
    if is_there && !bad_rows::is_such_a_file(&disk::read(&path)?) {
        return Ok(None);
    } else if bad_rows.is_empty() {
        return Ok(disk::remove_file(&path).map(|()| None).unwrap_or_default());
    }
    path.parent().map(disk::create_folders).transpose()?;
    disk::replace(
        &path,
        bad_rows::render(bad_rows, language).map_err(|error| Error::Internal(error.into()))?,
    )?;
    Ok(Some(path))
}

/// The one that the user named, or else the one beside the first list. Only indexed assets and liabilities need one.
fn market_file(request: &Request, settings: &Settings) -> Result<Option<PathBuf>, Error> {
    match (&settings.market_file, request.lists.first().map(|list| list.with_file_name(MARKET_FILE))) {
        (None, Some(beside)) => Ok(disk::inspect(&beside)?.map(|_| beside)),
        (named, _) => Ok(named.clone()),
    }
}

/// Reads the lists again, now that they are known to be right.
fn write_flows(
    request: &Request,
    reader: &mut ListReader,
    terms: &MarketTerms,
    mut flows: FlowFile<&mut File>,
    observer: &dyn Observer,
) -> io::Result<()> {
    let written =
        lists::read(&request.lists, reader, terms, observer, &mut Remarks::default(), |id, contract| {
            flows.begin(id, &contract);
            terms.enter(&contract, &mut flows);
        });
    reader.start_again();
    written.map_err(io::Error::other)?;
    flows.finish()
}
