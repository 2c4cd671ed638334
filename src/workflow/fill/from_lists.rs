//! From lists of contracts, exposures and holdings to the workbook, the file of flows and the file of bad rows.

use std::io;
use std::path::PathBuf;

use chrono::NaiveDate;

use super::request::{Filled, Request};
use super::{cover, writing};
use crate::assessor::Assessor;
use crate::disk::{self, File};
use crate::language::Language;
use crate::model::{BadRows, Field, FieldValue, Filling, Message, Remarks, SheetKind, message};
use crate::read::contracts::ListReader;
use crate::register::Observer;
use crate::register::scan::MARKET_FILE;
use crate::report::bad_rows;
use crate::report::flows::FlowFile;
use crate::rules::carrying::Rest;
use crate::rules::contracts::{CreditBook, Ledger, MarketTerms};
use crate::workflow::{Error, Settings, lists};

pub(super) fn fill(request: &Request, settings: &Settings, observer: &dyn Observer) -> Result<Filled, Error> {
    let date = request.date.ok_or(Error::NoDate)?;
    let assessor = assessor(request, settings)?;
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

    let (mut filled, ledger, credit) = read(request, &mut reader, &terms, settings, observer)?;
    let has_flows = ledger.contracts() > 0;
    if !has_flows && rest.is_none() && !filled.findings.has_errors() {
        filled.findings.push(message::NoFlows.finding());
    }
    if filled.findings.has_errors() {
        return Ok(filled);
    }
    let rest = rest
        .map(|rest| if has_flows { rest } else { Rest { replaced: Vec::new(), keeps_flows: true, ..rest } });
    if let Some(kronor) = ledger.non_performing(&terms, &mut filled.findings) {
        cover.entry(Field::NonPerformingExposures).or_insert(FieldValue::Number(kronor));
    }
    let mut filling = Filling { cover, ..ledger.into_filling(&terms) };
    let workbook = writing::render(&mut filling, (credit, rest), (request, date), &assessor, &mut filled)?;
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

/// With the market data that the lists may need.
pub(super) fn assessor(request: &Request, settings: &Settings) -> Result<Assessor, Error> {
    let mut assessor = settings.assessor()?;
    if let Some(market) = market_file(request, settings)? {
        assessor.load_market(&market)?;
    }
    Ok(assessor)
}

/// The lists that come with an IRRBB return of that date, which may have no contracts.
pub(super) fn beside_return(
    request: &Request,
    date: NaiveDate,
    assessor: &Assessor,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Filled, CreditBook), Error> {
    let parameters = assessor.parameters().on(date).map_err(Error::Internal)?;
    let terms = MarketTerms::new(date, assessor.market.as_deref(), parameters.checks.market_days_back);
    let (filled, ledger, credit) =
        read(request, &mut ListReader::new(&assessor.labels, date), &terms, settings, observer)?;
    Ok((if ledger.contracts() > 0 { message::ReturnNotAlone.finding().into() } else { filled }, credit))
}

fn read(
    request: &Request,
    reader: &mut ListReader,
    terms: &MarketTerms,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(Filled, Ledger, CreditBook), Error> {
    let lists::AddedUp { ledger, credit, findings, bad_rows, unknown_words } =
        lists::add_up(&request.lists, reader, terms, observer)?;
    let bad_rows_file = write_bad_rows(request, &bad_rows, settings.language)?;
    let date_of_lists = Some(terms.calendar.reporting_date);
    Ok((
        Filled { findings, bad_rows, bad_rows_file, unknown_words, date_of_lists, ..Filled::default() },
        ledger,
        credit,
    ))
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

/// The one that the user named, or else the one beside the first list. Only indexed assets and liabilities need one,
/// and exposures in other currencies.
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
