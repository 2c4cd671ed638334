//! Filling the workbook from lists of contracts.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use chrono::NaiveDate;

use super::starters::{Existing, ensure_is_xlsx, ensure_nothing_is_lost};
use super::{CoverRefusal, Error, Settings, lists};
use crate::disk::File;
use crate::language::Language;
use crate::model::{
    BadRows, Field, FieldValue, Filling, Findings, Labels, Reconciled, Remarks, Severity, Term, Unit,
    UnknownWord,
};
use crate::read::contracts::{BYTES_PER_STEP, ListReader};
use crate::register::Observer;
use crate::register::scan::MARKET_FILE;
use crate::report::flows::FlowFile;
use crate::report::{bad_rows, template};
use crate::rules::contracts::Terms;
use crate::{disk, read};

pub(crate) struct Request {
    pub lists: Vec<PathBuf>,
    pub date: NaiveDate,
    /// Labels and values, as typed.
    pub cover: Vec<(String, String)>,
    pub workbook: PathBuf,
    pub flows: Option<PathBuf>,
    pub existing: Existing,
    pub workbook_language: Language,
}

impl Request {
    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.workbook].into_iter().chain(&self.flows)
    }

    fn bad_rows_file(&self) -> PathBuf {
        self.workbook.with_extension("errors.csv")
    }

    /// How many steps [`fill`] takes, roughly.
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
    pub bad_rows: BadRows,
    pub bad_rows_file: Option<PathBuf>,
    /// The lists' own headings and words, which a labels file can give a meaning.
    pub unknown_words: Vec<UnknownWord>,
}

pub(crate) fn fill(request: &Request, settings: &Settings, observer: &dyn Observer) -> Result<Filled, Error> {
    check_paths(request)?;
    let mut assessor = settings.assessor()?;
    if let Some(market) = market_file(request, settings)? {
        assessor.load_market(&market)?;
    }
    let labels = &assessor.labels;
    let mut cover = cover(request, labels)?;
    let parameters = assessor.parameters().on(request.date).map_err(Error::Internal)?;
    let terms = Terms::new(request.date, assessor.market.as_deref(), parameters.checks.market_days_back);
    let mut reader = ListReader::new(labels, request.date);

    let lists::AddedUp { ledger, mut findings, bad_rows, unknown_words } =
        lists::add_up(&request.lists, &mut reader, &terms, observer)?;
    let bad_rows_file = write_bad_rows(request, &bad_rows, settings.language)?;
    if findings.has_errors() {
        return Ok(Filled { findings, bad_rows, bad_rows_file, unknown_words, ..Filled::default() });
    }
    if let Some(kronor) = ledger.non_performing(&terms, &mut findings) {
        cover.entry(Field::NonPerformingExposures).or_insert(FieldValue::Number(kronor));
    }

    let filling = Filling { cover, ..ledger.into_filling(&terms) };
    let workbook = template::render_filled(&filling, request.workbook_language).map_err(Error::Internal)?;
    // The cover's values are as the user typed them, and the reader is what knows if they will do.
    let read_back = read::submission(&workbook, labels, None)
        .map_or_else(|finding| vec![finding], |(_, findings)| findings.sorted());
    read_back
        .into_iter()
        .filter(|finding| finding.severity() == Severity::Error)
        .for_each(|finding| findings.push(finding));
    if !findings.has_errors() {
        request.outputs().filter_map(|path| path.parent()).try_for_each(disk::create_folders)?;
        if let Some(flows) = &request.flows {
            disk::replace_with(&disk::target_of(flows), |file| {
                write_flows(
                    request,
                    &mut reader,
                    &terms,
                    FlowFile::new(file, &terms.calendar, settings.language)?,
                    observer,
                )
            })?;
        }
        disk::replace(&disk::target_of(&request.workbook), workbook)?;
    }
    Ok(Filled { findings, reconciliation: filling.reconciliation, unknown_words, ..Filled::default() })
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

fn check_paths(request: &Request) -> Result<(), Error> {
    ensure_is_xlsx(&request.workbook)?;
    lists::ensure_each_is_given_once(request.lists.iter().chain(request.outputs()))?;
    request.outputs().try_for_each(|path| ensure_nothing_is_lost(path, request.existing, |_| false))
}

/// The one that the user named, or else the one beside the first list. Only indexed assets and liabilities need one.
fn market_file(request: &Request, settings: &Settings) -> Result<Option<PathBuf>, Error> {
    match (&settings.market_file, request.lists.first().map(|list| list.with_file_name(MARKET_FILE))) {
        (None, Some(beside)) => Ok(disk::inspect(&beside)?.map(|_| beside)),
        (named, _) => Ok(named.clone()),
    }
}

fn cover(request: &Request, labels: &Labels) -> Result<BTreeMap<Field, FieldValue>, CoverRefusal> {
    let mut cover = BTreeMap::from([
        (Field::ReportingDate, FieldValue::Date(request.date)),
        (Field::Unit, FieldValue::Text(Unit::Units.label(request.workbook_language).to_owned())),
    ]);
    for (label, typed) in &request.cover {
        let field = labels
            .find(label)
            .filter(|field: &Field| field.is_on_cover())
            .ok_or_else(|| CoverRefusal::Unknown(label.clone()))?;
        let number = read::typed_amount(typed).filter(|_| field.kind().is_amount());
        if cover
            .insert(field, number.map_or_else(|| FieldValue::Text(typed.clone()), FieldValue::Number))
            .is_some()
        {
            return Err(match field {
                Field::Unit => CoverRefusal::Unit,
                _ => CoverRefusal::Twice(label.clone()),
            });
        }
    }
    Ok(cover)
}

/// Reads the lists again, now that they are known to be right.
fn write_flows(
    request: &Request,
    reader: &mut ListReader,
    terms: &Terms,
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
