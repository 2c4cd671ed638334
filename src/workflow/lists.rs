//! Reading lists of contracts into one ledger.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use rayon::prelude::*;

use super::Error;
use super::swap::Swap;
use crate::disk::{self, Action};
use crate::language::file_name;
use crate::model::{
    BadRows, Contract, ContractRow, Credit, Findings, ListPlace, Remarks, RowBatch, RowPlace, UnknownWord,
};
use crate::read::contracts::{self, ListReader, Recipient};
use crate::register::Observer;
use crate::rules::contracts::{CreditBook, Ledger, MarketTerms, Screening};

/// The batches do not depend on the machine, so neither do the sums' last digits.
const CONTRACTS_PER_TASK: usize = 1 << 13;
const CONTRACTS_PER_BATCH: usize = 4 * CONTRACTS_PER_TASK;
/// Enough for the reading to go on while a batch of contracts is entered.
const MOST_BATCHES_WAITING: usize = 48;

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
    pub credit: CreditBook,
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

fn add_up_once(
    lists: &[PathBuf],
    reader: &mut ListReader,
    terms: &MarketTerms,
    observer: &dyn Observer,
) -> Result<AddedUp, Error> {
    let (mut ledger, mut remarks, mut batch) = (Ledger::default(), Remarks::default(), Vec::new());
    let screening = read(lists, reader, terms, observer, &mut remarks, |_, contract| {
        batch.push(contract);
        if batch.len() == CONTRACTS_PER_BATCH {
            enter(&batch, terms, &mut ledger);
            batch.clear();
        }
    })?;
    enter(&batch, terms, &mut ledger);
    let credit;
    (ledger.listed, credit) = screening.finish(&mut remarks);
    let Remarks { mut findings, bad_rows, odd_rows, unknown_words, .. } = remarks;
    let faults = bad_rows.by_fault().map(|(finding, _)| finding);
    faults
        .chain(odd_rows.findings())
        .chain(ledger.lacking_rates(terms))
        .for_each(|finding| findings.push(finding));
    Ok(AddedUp { ledger, credit, findings, bad_rows, unknown_words })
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
///
/// This thread reads, since a row's meaning depends on those above it. Another screens the rows and calls `enter`.
pub(super) fn read(
    lists: &[PathBuf],
    reader: &mut ListReader,
    terms: &MarketTerms,
    observer: &dyn Observer,
    remarks: &mut Remarks,
    mut enter: impl FnMut(&str, Contract) + Send,
) -> Result<Screening, disk::Error> {
    let (mut screening, mut of_screening) =
        (Screening::new(terms.calendar.reporting_date), Remarks::default());
    std::thread::scope(|scope| {
        let (sender, batches) = mpsc::sync_channel(MOST_BATCHES_WAITING);
        scope.spawn(|| {
            batches
                .into_iter()
                .for_each(|batch| screening.screen_all(batch, terms, &mut of_screening, &mut enter));
        });
        let mut batches = Batches { open: None, sender, observer };
        let outcome = lists.iter().try_for_each(|path| read_file(path, reader, remarks, &mut batches));
        batches.send();
        outcome
    })?;
    remarks.append(of_screening);
    Ok(screening)
}

fn read_file(
    path: &Path,
    reader: &mut ListReader,
    remarks: &mut Remarks,
    batches: &mut Batches,
) -> Result<(), disk::Error> {
    // Only the opening is tried again after a fault, since rows that have been read have been counted.
    let file = disk::read_with(path, Ok)?;
    let failed = |cause| disk::Error { action: Action::Read, path: path.to_owned(), cause };
    if Swap::is_kept_in(path) {
        let (swap, place) = (Swap::from_kept(file).map_err(failed)?, reader.add_place(&file_name(path)));
        swap.legs(&place).into_iter().flatten().for_each(|leg| batches.take(leg));
        return Ok(());
    }
    let size = file.metadata().map_err(failed)?.len();
    contracts::read(reader, (&file_name(path), size), file, remarks, batches).map_err(failed)
}

/// Hands the rows over to the thread that screens them.
struct Batches<'a> {
    open: Option<RowBatch>,
    sender: mpsc::SyncSender<RowBatch>,
    observer: &'a dyn Observer,
}

impl Batches<'_> {
    fn send(&mut self) {
        if let Some(batch) = self.open.take() {
            // If the other thread has panicked, the scope says so.
            _ = self.sender.send(batch);
        }
    }

    fn with_room_for(&mut self, list: &ListPlace) -> &mut RowBatch {
        if self.open.as_ref().is_some_and(|batch| !batch.has_room_for(list)) {
            self.send();
        }
        self.open.get_or_insert_with(|| RowBatch::new(list))
    }
}

impl Recipient for Batches<'_> {
    fn take(&mut self, row: ContractRow) {
        self.with_room_for(row.at.list).push(row);
    }

    fn take_without_flows(&mut self, at: RowPlace, fingerprint: Option<u64>, credit: Credit) {
        self.with_room_for(at.list).push_without_flows(at, fingerprint, credit);
    }

    fn step(&mut self) {
        self.observer.step();
    }
}
