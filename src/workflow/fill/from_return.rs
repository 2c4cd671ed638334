//! From one IRRBB return to the workbook.

use std::path::Path;

use super::request::{Filled, Request};
use super::{cover, writing};
use crate::assessor::Assessor;
use crate::disk;
use crate::model::{Finding, Findings, IrrbbReturn, SheetKind};
use crate::read;
use crate::register::scan::has_ending_of_return;
use crate::rules::contracts::CreditBook;
use crate::rules::irrbb::{self, Claimed};
use crate::workflow::Error;

pub(super) type Read = Result<(IrrbbReturn, Findings), Finding>;

/// Whether the file is meant as a return, whatever is wrong with it.
pub(crate) fn is_return(path: &Path) -> Result<bool, disk::Error> {
    let has_its_ending = has_ending_of_return(path);
    let start = read::start_of(path)?;
    if !start.starts_with(b"PK") {
        return Ok(read::irrbb::is_like_a_return(&start, has_its_ending));
    }
    Ok(read::load(path)?
        .map_or(has_its_ending, |bytes| read::irrbb::is_like_a_return(&bytes, has_its_ending)))
}

pub(super) fn read(path: &Path) -> Result<Read, disk::Error> {
    Ok(read::load(path)?.and_then(|bytes| read::irrbb::read(&bytes)))
}

/// `lists` is what came of any lists of exposures and of holdings.
pub(super) fn fill(
    (filed, findings): (IrrbbReturn, Findings),
    lists: Option<(Filled, CreditBook)>,
    request: &Request,
    assessor: &Assessor,
) -> Result<Filled, Error> {
    let (date, labels) = (filed.date, &assessor.labels);
    let mut cover = cover::typed(request, date, labels)?;
    let (mut filled, credit) = lists.unwrap_or_default();
    filled.findings.append(findings, |finding| finding);
    if filled.findings.has_errors() {
        return Ok(filled);
    }
    let rest =
        request.from.as_ref().map(|path| writing::rest_in(path, &[SheetKind::NonPerforming], date, labels));
    let rest = match rest.transpose()?.transpose() {
        Ok(rest) => rest,
        Err(finding) => return Ok(finding.into()),
    };
    let workbook = rest.as_ref().map(|rest| (&rest.carried.submission.cover, rest.file.as_str()));
    let claimed = Claimed { date: request.date, workbook };
    let identity = irrbb::settle_identity(&filed, &claimed, &mut cover, (labels, request.workbook_language));
    let doubts = irrbb::check(&filed, &assessor.parameters().on(date).map_err(Error::Internal)?);
    identity.into_iter().chain(doubts).for_each(|finding| filled.findings.push(finding));
    if filled.findings.has_errors() {
        return Ok(filled);
    }

    let mut filling = irrbb::filling(&filed);
    filling.cover = cover;
    let Some(workbook) =
        writing::render(&mut filling, (credit, rest), (request, date), assessor, &mut filled)?
    else {
        return Ok(filled);
    };
    irrbb::notes(|sheet| filling.lists.contains_key(&sheet)).for_each(|note| filled.findings.push(note));
    filled.of_return = Some((filed.base_currency, irrbb::own_figures(&filed)));
    filled.old_workbook = writing::write(&request.workbook, &workbook, request.existing)?;
    Ok(filled)
}
