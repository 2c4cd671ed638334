//! Reading lists of contracts into one ledger.

use std::io;
use std::path::PathBuf;

use rayon::prelude::*;

use super::Error;
use crate::disk::{self, File};
use crate::language::file_name;
use crate::model::{Findings, Message, Place, message};
use crate::read::contracts::{List, ListReader};
use crate::register::Observer;
use crate::rules::contracts::{Ledger, Terms};

/// This many pieces of a list are held and read at once.
const PIECES_AT_ONCE: usize = 8;

/// Also under two names, as through a link.
pub(super) fn ensure_each_is_given_once<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Result<(), Error> {
    let mut seen: Vec<&PathBuf> = Vec::new();
    for path in paths {
        if seen.iter().any(|earlier| disk::is_same_file(earlier, path)) {
            return Err(Error::GivenTwice(path.clone()));
        }
        seen.push(path);
    }
    Ok(())
}

pub(super) fn add_up_all(
    lists: &[PathBuf],
    reader: &ListReader,
    terms: &Terms,
    observer: &dyn Observer,
) -> Result<(Ledger, Findings), Error> {
    let (mut ledger, mut findings) = (Ledger::default(), Findings::default());
    for path in lists {
        let (its_ledger, its_findings) =
            disk::read_with(path, |file| add_up(reader, &file_name(path), file, terms, observer))?;
        findings.append(its_findings, |finding| finding);
        if its_ledger.is_empty() && !findings.has_errors() {
            findings.push(message::NoContracts.at(&Place::sheet(&file_name(path).into())));
        }
        ledger.take_in(its_ledger);
    }
    ledger.findings(terms).into_iter().for_each(|finding| findings.push(finding));
    Ok((ledger, findings))
}

/// Reads one list, its pieces in parallel.
fn add_up(
    reader: &ListReader,
    name: &str,
    file: File,
    terms: &Terms,
    observer: &dyn Observer,
) -> io::Result<(Ledger, Findings)> {
    let (mut ledger, mut findings) = (Ledger::default(), Findings::default());
    let list = reader.open(name, file, &mut findings, &mut |_, contract| ledger.add(contract, terms))?;
    let List::Csv { layout, first, mut rest } = list else { return Ok((ledger, findings)) };
    let mut pieces = vec![first];
    while !pieces.is_empty() {
        let read_piece = |piece| {
            let mut ledger = Ledger::default();
            let findings = layout.read(piece, &mut |_, contract| ledger.add(contract, terms));
            observer.step();
            (ledger, findings)
        };
        let (read, next) = rayon::join(
            || pieces.par_iter().map(read_piece).collect::<Vec<_>>(),
            || {
                std::iter::from_fn(|| rest.next_piece().transpose())
                    .take(PIECES_AT_ONCE)
                    .collect::<io::Result<Vec<_>>>()
            },
        );
        for (its_ledger, its_findings) in read {
            ledger.take_in(its_ledger);
            findings.append(its_findings, |finding| finding);
        }
        pieces = next?;
    }
    Ok((ledger, findings))
}
