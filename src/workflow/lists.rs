//! Reading lists of contracts into one ledger.

use std::path::PathBuf;
use std::sync::mpsc;

use rayon::prelude::*;

use super::Error;
use super::swap::Swap;
use crate::disk::{self, Action};
use crate::language::file_name;
use crate::model::{BadRows, Contract, ContractRow, Findings, Remarks, UnknownWord};
use crate::read::contracts::{self, ListReader, Recipient};
use crate::register::Observer;
use crate::rules::contracts::{Ledger, MarketTerms, Screening};

/// The batches do not depend on the machine, so neither do the sums' last digits.
const CONTRACTS_PER_TASK: usize = 1 << 13;
const CONTRACTS_PER_BATCH: usize = 4 * CONTRACTS_PER_TASK;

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

pub(super) struct AddedUp {
    pub ledger: Ledger,
    /// With one for each fault of the bad rows.
    pub findings: Findings,
    pub bad_rows: BadRows,
    pub unknown_words: Vec<UnknownWord>,
}

/// Leaves `reader` ready to read the lists again in the same way.
pub(super) fn add_up(
    lists: &[PathBuf],
    reader: &mut ListReader,
    terms: &MarketTerms,
    observer: &dyn Observer,
) -> Result<AddedUp, Error> {
    let mut added = add_up_once(lists, reader, terms, observer)?;
    if reader.start_again() {
        drop(added);
        added = add_up_once(lists, reader, terms, observer)?;
        reader.start_again();
    }
    Ok(added)
}

/// One thread reads, since a row's meaning depends on those above it, while the others work out the flows.
fn add_up_once(
    lists: &[PathBuf],
    reader: &mut ListReader,
    terms: &MarketTerms,
    observer: &dyn Observer,
) -> Result<AddedUp, Error> {
    let (mut ledger, mut remarks) = (Ledger::default(), Remarks::default());
    let screening = std::thread::scope(|scope| {
        let (sender, batches) = mpsc::sync_channel::<Vec<Contract>>(1);
        scope.spawn(|| batches.into_iter().for_each(|batch| enter(&batch, terms, &mut ledger)));
        let mut batch = Vec::new();
        let screening = read(lists, reader, terms, observer, &mut remarks, |_, contract| {
            batch.push(contract);
            if batch.len() == CONTRACTS_PER_BATCH {
                _ = sender.send(std::mem::replace(&mut batch, Vec::with_capacity(CONTRACTS_PER_BATCH)));
            }
        });
        _ = sender.send(batch);
        screening
    })?;
    ledger.listed = screening.finish(&mut remarks);
    let Remarks { mut findings, bad_rows, odd_rows, unknown_words } = remarks;
    let faults = bad_rows.by_fault().map(|(finding, _)| finding);
    faults
        .chain(odd_rows.findings())
        .chain(ledger.lacking_rates(terms))
        .for_each(|finding| findings.push(finding));
    Ok(AddedUp { ledger, findings, bad_rows, unknown_words })
}

fn enter(batch: &[Contract], terms: &MarketTerms, ledger: &mut Ledger) {
    let add_up = |contracts: &[Contract]| {
        let mut part = Ledger::default();
        contracts.iter().for_each(|contract| part.add(contract, terms));
        part
    };
    let parts: Vec<Ledger> = batch.par_chunks(CONTRACTS_PER_TASK).map(add_up).collect();
    parts.into_iter().for_each(|part| ledger.merge(part));
}

/// Gives `enter` each contract that is to be entered, with its Id.
pub(super) fn read(
    lists: &[PathBuf],
    reader: &mut ListReader,
    terms: &MarketTerms,
    observer: &dyn Observer,
    remarks: &mut Remarks,
    enter: impl FnMut(&str, Contract),
) -> Result<Screening, disk::Error> {
    let mut recipient =
        Screened { screening: Screening::new(terms.calendar.reporting_date), observer, enter };
    for path in lists {
        // Only the opening is tried again after a fault, since rows that have been read have been counted.
        let file = disk::read_with(path, Ok)?;
        let failed = |cause| disk::Error { action: Action::Read, path: path.clone(), cause };
        if Swap::is_kept_in(path) {
            let (swap, place) = (Swap::from_kept(file).map_err(failed)?, reader.add_place(&file_name(path)));
            swap.legs(&place).iter().flatten().for_each(|leg| recipient.take(leg, remarks));
            continue;
        }
        let size = file.metadata().map_err(failed)?.len();
        contracts::read(reader, (&file_name(path), size), file, remarks, &mut recipient).map_err(failed)?;
    }
    Ok(recipient.screening)
}

struct Screened<'a, F> {
    screening: Screening,
    observer: &'a dyn Observer,
    enter: F,
}

impl<F: FnMut(&str, Contract)> Recipient for Screened<'_, F> {
    fn take(&mut self, row: &ContractRow, remarks: &mut Remarks) {
        if let Some(contract) = self.screening.screen(row, remarks) {
            (self.enter)(row.at.id, contract);
        }
    }

    fn step(&mut self) {
        self.observer.step();
    }
}
