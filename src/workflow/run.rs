//! Filing workbooks.

use std::sync::Arc;

use rayon::prelude::*;

use super::inputs::{Origin, WorkbookFile, WorkbookFiles, assess_all, batches};
use super::{Error, Settings, refile};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::journal::{Coming, Delivery};
use crate::register::{self, Arrival, Filed, IndexUpdate, Observer, Register};

/// What became of one workbook.
pub(crate) enum Filing {
    Filed(Box<Filed>),
    /// It was on file and waited for rates, which have come with the others.
    NoLongerWaiting(Box<Filed>),
    /// The file could not be opened, or is an IRRBB return, and so is no version of anything.
    Unread,
    Failed(Arc<register::Error>),
}

/// Assesses and files the workbooks, at two steps each, then those that have waited for these rates, and updates the index.
pub(crate) fn run<E: From<Error>>(
    mut inputs: WorkbookFiles,
    settings: &Settings,
    observer: &dyn Observer,
    mut show: impl FnMut(&Assessment, Filing) -> Result<(), E>,
) -> Result<IndexUpdate, E> {
    if inputs.workbooks.is_empty() {
        return Err(Error::NoWorkbooks.into());
    }
    if let Some(input) = inputs.workbooks.iter().find(|input| input.assessor.market.is_none()) {
        return Err(Error::NoMarketData(input.path.clone()).into());
    }
    if batches(&inputs.workbooks).len() > 1 {
        // Across batches, too, the file that was written last must be the one that ends up current.
        inputs.workbooks.sort_by_key(|input| input.modified);
    }
    file_all(&inputs, settings, observer, &mut show)?;

    let open = || Register::open(&settings.output, observer).map_err(Error::from);
    let register = open()?;
    let waiting = refile::whose_rates_are_in(&register, &markets_of(&inputs), settings)?;
    if waiting.workbooks.is_empty() {
        return Ok(register.update_index(settings.language));
    }
    drop(register);
    file_all(&waiting, settings, observer, &mut |assessment, filing| match filing {
        Filing::Filed(filed) => show(assessment, Filing::NoLongerWaiting(filed)),
        other => show(assessment, other),
    })?;
    Ok(open()?.update_index(settings.language))
}

/// One assessor for each market file among the inputs.
fn markets_of(inputs: &WorkbookFiles) -> Vec<&Assessor> {
    let mut assessors: Vec<&Arc<Assessor>> = Vec::new();
    for input in inputs.workbooks.iter().filter(|input| !matches!(input.origin, Origin::Kept(..))) {
        if !assessors.iter().any(|known| Arc::ptr_eq(known, &input.assessor)) {
            assessors.push(&input.assessor);
        }
    }
    assessors.into_iter().map(Arc::as_ref).collect()
}

/// The lock is held only while a batch is written, so that a watcher is not kept waiting.
pub(super) fn file_all<E: From<Error>>(
    inputs: &WorkbookFiles,
    settings: &Settings,
    observer: &dyn Observer,
    show: &mut dyn FnMut(&Assessment, Filing) -> Result<(), E>,
) -> Result<(), E> {
    let first_place =
        Register::open_or_create(&settings.output, observer).map_err(Error::from)?.state().next_place;
    let checksums: Vec<Option<String>> = inputs.workbooks.par_iter().map(WorkbookFile::checksum).collect();
    // What cannot be read may be a bank's latest, so a run that lacks it goes back to nothing earlier.
    let is_whole = inputs.problems.is_empty() && checksums.iter().all(Option::is_some);
    let run = Run {
        settings,
        observer,
        delivery: Delivery { workbooks: checksums.into_iter().flatten().collect(), first_place, is_whole },
        has_folders_labels: settings.or_folders_labels().map_err(Error::from)?.has_folders_labels(),
    };
    for batch in batches(&inputs.workbooks) {
        for (assessment, filing) in run.file_batch(batch)? {
            show(&assessment, filing)?;
        }
    }
    Ok(())
}

struct Run<'a> {
    settings: &'a Settings,
    observer: &'a dyn Observer,
    delivery: Delivery,
    has_folders_labels: bool,
}

impl Run<'_> {
    fn file_batch(&self, batch: &[WorkbookFile]) -> Result<Vec<(Assessment, Filing)>, Error> {
        let (mut arrivals, mut unread) = (Vec::new(), Vec::new());
        for (position, (assessment, input)) in
            assess_all(batch, self.observer).into_iter().zip(batch).enumerate()
        {
            if assessment.is_unread() || assessment.is_return() {
                unread.push((position, assessment));
            } else {
                arrivals.push(self.arrival(input, assessment));
            }
        }
        let file = |register: &mut Register| register.file(&mut arrivals, &self.delivery, self.observer);
        let filed = Register::change(&self.settings.output, self.observer, file)?;

        let filings =
            filed.into_iter().map(|filed| filed.map(Box::new).map_or_else(Filing::Failed, Filing::Filed));
        let mut results: Vec<_> =
            arrivals.into_iter().map(|arrival| arrival.assessment).zip(filings).collect();
        for (position, assessment) in unread {
            results.insert(position, (assessment, Filing::Unread));
        }
        Ok(results)
    }

    fn arrival(&self, input: &WorkbookFile, assessment: Assessment) -> Arrival {
        let mut arrival = Arrival {
            assessment,
            source_key: input.source_key.clone(),
            modified: input.modified,
            coming: Coming::Given,
            folder_number: None,
            language: self.settings.language,
            has_folders_labels: self.has_folders_labels,
        };
        match &input.origin {
            Origin::Given => {}
            Origin::Dropped => arrival.coming = Coming::Sent,
            Origin::Kept(version, _) => {
                arrival.coming = Coming::ReadAgain;
                arrival.language = version.record.language;
                arrival.has_folders_labels &=
                    version.has_folders_labels || version.record.made_from.labels.is_none();
                // One that came in an inbox folder stays with that institution, whatever it says.
                if let Some(number) = &version.record.number {
                    arrival.hold_to_number(number);
                }
            }
        }
        arrival
    }
}
