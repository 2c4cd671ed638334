//! From a folder of IRRBB returns to a folder with a workbook for each.

use std::path::{Path, PathBuf};

use super::from_return::{self, Read};
use super::request::{Filled, Request};
use crate::disk::{self, Kind};
use crate::language::file_name;
use crate::model::{Field, IrrbbReturn, Message, Term, message};
use crate::read::irrbb::REPORT;
use crate::register::scan::{self, FolderKind};
use crate::workflow::{Error, Settings};

/// What became of one return.
pub(crate) struct OfReturn {
    pub path: PathBuf,
    /// Its workbook, if it could be read far enough to name one.
    pub workbook: Option<PathBuf>,
    pub filled: Result<Filled, Error>,
}

fn is_folder(path: &Path) -> Result<bool, disk::Error> {
    Ok(disk::inspect(&disk::target_of(path))?.is_some_and(|facts| facts.kind == Kind::Folder))
}

/// Its folder, its folder of reports, or one of the templates there.
fn is_unpacked_return(path: &Path) -> bool {
    let reports = if matches!(is_folder(path), Ok(true)) {
        vec![path.join("reports").join(REPORT), path.join(REPORT)]
    } else {
        file_name(path)
            .to_lowercase()
            .starts_with("j_")
            .then(|| path.with_file_name(REPORT))
            .into_iter()
            .collect()
    };
    reports.iter().any(|report| matches!(disk::inspect(report), Ok(Some(_))))
}

impl Request {
    /// Whether it asks for a workbook for each return, and not for one workbook.
    pub fn is_for_many(&self) -> Result<bool, Error> {
        if let Some(unpacked) = self.lists.iter().find(|path| is_unpacked_return(path)) {
            return Err(Error::UnpackedReturn(unpacked.clone()));
        }
        let folders: Vec<bool> = self
            .lists
            .iter()
            .chain([&self.workbook])
            .map(|path| is_folder(path))
            .collect::<Result<_, _>>()?;
        Ok(folders.contains(&true))
    }
}

/// One bad return does not stop the others.
pub(crate) fn fill_each(request: &Request, settings: &Settings) -> Result<Vec<OfReturn>, Error> {
    let assessor = settings.assessor()?;
    let names_a_bank = |(label, _): &(String, String)| {
        matches!(assessor.labels.find(label), Some(Field::Institution | Field::InstitutionNumber))
    };
    if request.from.is_some() || request.flows.is_some() || request.cover.iter().any(names_a_bank) {
        return Err(Error::OfOneBank);
    } else if request.workbook.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")) {
        return Err(Error::NoFolderForWorkbooks);
    }
    let (mut paths, mut results) = (Vec::new(), Vec::new());
    for given in &request.lists {
        if is_folder(given)? {
            let scan = scan::scan(given, FolderKind::UsersFolder);
            paths.extend(
                scan.passed_over
                    .into_iter()
                    .map(|(path, _)| path)
                    .filter(|path| scan::has_ending_of_return(path)),
            );
            let unread = |error: disk::Error| OfReturn {
                path: error.path.clone(),
                workbook: None,
                filled: Err(error.into()),
            };
            results.extend(scan.unreadable.into_iter().map(unread));
        } else {
            paths.push(given.clone());
        }
    }
    if paths.is_empty() && results.is_empty() {
        return Err(Error::NoReturns);
    }
    let mut all: Vec<(PathBuf, Read)> = Vec::new();
    for path in paths {
        match from_return::read(&path) {
            Ok(read) => all.push((path, read)),
            Err(error) => results.push(OfReturn { path, workbook: None, filled: Err(error.into()) }),
        }
    }
    for (path, read) in &all {
        let (workbook, filled) = match read.clone() {
            Err(finding) => (None, Ok(finding.into())),
            Ok(read) => {
                let request =
                    Request { workbook: request.workbook.join(workbook_name(&read.0)), ..request.clone() };
                let filled = match rival_of(&read.0, &all) {
                    Some(other) => Ok(message::ReturnTwice { other: file_name(other) }.finding().into()),
                    None => from_return::fill(read, None, &request, &assessor),
                };
                (Some(request.workbook), filled)
            }
        };
        results.push(OfReturn { path: path.clone(), workbook, filled });
    }
    Ok(results)
}

fn workbook_name(filed: &IrrbbReturn) -> String {
    format!("{}-{}-{}.xlsx", filed.identifier.to_uppercase(), filed.level.key(), filed.date)
}

/// Another return that would have the same workbook. Nothing in a package says which of two is the later.
fn rival_of<'a>(filed: &IrrbbReturn, all: &'a [(PathBuf, Read)]) -> Option<&'a Path> {
    let is_rival = |other: &IrrbbReturn| other != filed && workbook_name(other) == workbook_name(filed);
    Some(&all.iter().find(|(_, read)| read.as_ref().is_ok_and(|(other, _)| is_rival(other)))?.0)
}
