//! Filing workbooks.

use std::sync::Arc;

use super::inputs::{WorkbookFile, WorkbookFiles, assess_all, batches};
use super::{Error, Settings};
use crate::assessment::Assessment;
use crate::register::{self, Arrival, Filed, IndexUpdate, Observer, Policy, Register};

/// What became of one workbook.
pub(crate) enum Filing {
    Filed(Box<Filed>),
    /// The file could not be opened, or is an IRRBB return, and so is no version of anything.
    Unread,
    Failed(Arc<register::Error>),
}

/// Assesses and files the workbooks, at two steps each, and updates the index.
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
    let has_many_batches = batches(&inputs.workbooks).len() > 1;
    if has_many_batches {
        // Across batches, too, the file that was written last must be the one that ends up current.
        inputs.workbooks.sort_by_key(|input| input.modified);
    }
    Register::open_or_create(&settings.output, observer).map_err(Error::from)?;
    let policy = Policy {
        language: settings.language,
        may_lack_later_files: has_many_batches
            || !inputs.problems.is_empty()
            || inputs.workbooks.iter().any(|input| input.kept_as.is_some()),
    };
    for batch in batches(&inputs.workbooks) {
        for (assessment, filing) in file_batch(batch, settings, policy, observer)? {
            show(&assessment, filing)?;
        }
    }
    let register = Register::open(&settings.output, observer).map_err(Error::from)?;
    Ok(register.update_index(settings.language))
}

/// The lock is held only while the batch is written, so that a watcher is not kept waiting.
fn file_batch(
    batch: &[WorkbookFile],
    settings: &Settings,
    mut policy: Policy,
    observer: &dyn Observer,
) -> Result<Vec<(Assessment, Filing)>, Error> {
    let mut arrivals = Vec::new();
    let mut unread = Vec::new();
    for (position, (assessment, input)) in assess_all(batch, observer).into_iter().zip(batch).enumerate() {
        if assessment.is_unread() || assessment.is_return() {
            unread.push((position, assessment));
        } else {
            // One that states no number stays with the institution whose inbox folder it came in.
            let kept_number = input.kept_as.as_ref().and_then(|record| record.number.clone());
            arrivals.push(Arrival {
                folder_number: kept_number.filter(|_| assessment.institution_number().is_none()),
                assessment,
                source_key: input.source_key.clone(),
                modified: input.modified,
                has_just_come: false,
            });
        }
    }
    policy.may_lack_later_files |= unread.iter().any(|(_, assessment)| assessment.is_unread());
    let filed = Register::open(&settings.output, observer)?.file(&mut arrivals, policy, observer)?;

    let filings =
        filed.into_iter().map(|filed| filed.map(Box::new).map_or_else(Filing::Failed, Filing::Filed));
    let mut results: Vec<_> = arrivals.into_iter().map(|arrival| arrival.assessment).zip(filings).collect();
    for (position, assessment) in unread {
        results.insert(position, (assessment, Filing::Unread));
    }
    Ok(results)
}
