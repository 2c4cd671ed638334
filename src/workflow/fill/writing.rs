//! The last steps, whatever the flows came from: the rest of the bank's workbook, a proof that it reads, and the file.

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::request::{Filled, Request};
use crate::assessor::Assessor;
use crate::language::file_name;
use crate::model::{Code, Filling, Finding, Labels, Provided, Severity, SheetKind, Words};
use crate::report::template;
use crate::rules::carrying::Rest;
use crate::rules::contracts::{CreditBook, SheetSettings};
use crate::workflow::Error;
use crate::workflow::starters::{Existing, ensure_nothing_is_lost};
use crate::{disk, read};

/// The workbook to carry the rest over from. An error is one that keeps it from being read at all.
pub(super) fn rest_in(
    path: &Path,
    replaced: &[SheetKind],
    date: NaiveDate,
    labels: &Labels,
) -> Result<Result<Rest, Finding>, Error> {
    let file = file_name(path);
    Ok(match read::load(path)?.and_then(|bytes| read::carried(&bytes, labels, date)) {
        Ok(carried) => Ok(Rest { carried, file, replaced: replaced.to_vec(), keeps_flows: false }),
        Err(finding) => Err(finding.about(Words::of(|_| format!("{file}:")))),
    })
}

/// Adds the sheets that the lists give, and then the rest. `None` if `filled` then has an error.
pub(super) fn render(
    filling: &mut Filling,
    (credit, rest): (CreditBook, Option<Rest>),
    (request, date): (&Request, NaiveDate),
    assessor: &Assessor,
    filled: &mut Filled,
) -> Result<Option<Vec<u8>>, Error> {
    let (labels, language, findings) = (&assessor.labels, request.workbook_language, &mut filled.findings);
    let parameters = &assessor.parameters().on(date).map_err(Error::Internal)?;
    let earlier_cover = rest.as_ref().map(|rest| &rest.carried.submission.cover);
    let attempted =
        credit.fill(filling, &SheetSettings { parameters, labels, language, earlier_cover }, findings);
    let made: Vec<SheetKind> = filling.lists.keys().copied().collect();
    let only_told = rest.map(|rest| rest.carry_over(filling, date, language, findings));
    let provided = |sheet: SheetKind| match filling.lists.get(&sheet) {
        _ if made.contains(&sheet) => Provided::Made,
        Some(_) => Provided::CarriedOver,
        None if attempted.contains(&sheet) => Provided::NotMade,
        None => Provided::Missing,
    };
    filled.sheets = SheetKind::OF_CREDIT.map(|sheet| (sheet, provided(sheet))).into();
    filled.accounts = filling.accounts.clone();
    filling.warnings = findings.sorted().into_iter().filter(is_kept).map(Finding::without_examples).collect();
    only_told.into_iter().flatten().for_each(|finding| findings.push(finding));
    if findings.has_errors() {
        return Ok(None);
    }
    let workbook = template::render_filled(filling, request.workbook_language).map_err(Error::Internal)?;
    // The cover's values are as the user typed them, and the reader is what knows if they will do.
    let read_back = read::submission(&workbook, labels, None)
        .map_or_else(|finding| vec![finding], |(_, findings)| findings.sorted());
    read_back
        .into_iter()
        .filter(|finding| finding.severity() == Severity::Error)
        .for_each(|finding| findings.push(finding));
    Ok((!findings.has_errors()).then_some(workbook))
}

/// An empty institution number shows for itself. That a sign could not be checked is something a case handler must know.
fn is_kept(finding: &Finding) -> bool {
    finding.severity() == Severity::Warning && !finding.is(Code::ReturnWithoutNumber)
        || finding.is(Code::ReturnSignUnchecked)
}

/// Returns where the workbook that it replaces is kept.
pub(super) fn write(path: &Path, workbook: &[u8], existing: Existing) -> Result<Option<PathBuf>, Error> {
    ensure_nothing_is_lost(path, existing, |old| old == workbook)?;
    path.parent().map(disk::create_folders).transpose()?;
    let target = disk::target_of(path);
    let old = disk::inspect(&target)?.map(|_| disk::read(&target)).transpose()?;
    let kept =
        old.filter(|old| !old.is_empty() && old != workbook).map(|old| keep(path, &old)).transpose()?;
    disk::replace(&target, workbook)?;
    Ok(kept)
}

/// The copy's name does not end in `.xlsx`, so that a folder that holds it can still be filed. No earlier copy is lost.
fn keep(path: &Path, old: &[u8]) -> Result<PathBuf, disk::Error> {
    let mut copy = path.with_added_extension("old");
    for number in 2.. {
        if disk::inspect(&copy)?.is_none() {
            disk::create(&copy, old)?;
            break;
        } else if disk::read(&copy)? == old {
            break;
        }
        copy = path.with_added_extension(format!("{number}.old"));
    }
    Ok(copy)
}
