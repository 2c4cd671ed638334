//! Starting a batch of filing, and following it.

use std::time::Duration;

use super::exchange::{Answer, Done, Reply, page};
use super::job::Job;
use super::refusal::Refusal;
use super::visit::Visit;
use crate::disk;
use crate::register::{Observer, Unobserved};
use crate::report::desk::{Notice, address, filing};
use crate::workflow::inputs::{self, WorkbookFiles};
use crate::workflow::{Error, Settings, record, refile};

/// A batch that takes less shows its summary at once.
const MOMENT: Duration = Duration::from_millis(1500);

pub(super) fn start(
    visit: &Visit,
    notices: Vec<Notice>,
    choose: impl FnOnce(&Settings, &dyn Observer) -> Result<WorkbookFiles, Error> + Send + 'static,
) -> Done {
    let jobs = &visit.desk.jobs;
    let number = jobs.keep(Job::start(jobs.last(), visit.settings()?, choose));
    Ok(visit.telling(&address::of("filing", &[("batch", &number)]), notices))
}

pub(super) fn file(visit: &Visit) -> Done {
    let files = visit.receive(&["workbooks"])?.files("workbooks")?;
    let folder = disk::real_path(&visit.working_folder())?.join("workbooks");
    start(visit, Vec::new(), move |settings, _| inputs::handed_over(&files, &folder, settings))
}

pub(super) fn assess_waiting(visit: &Visit, notices: Vec<Notice>) -> Done {
    start(visit, notices, refile::whose_rates_have_come)
}

pub(super) fn show(visit: &Visit) -> Answer {
    let job = visit.desk.jobs.get(visit.field("batch")).ok_or(Refusal::NotFound)?;
    let frame = visit.frame();
    let Some(summary) = job.summary_within(MOMENT) else {
        let (steps, workbooks) = job.progress();
        return Ok(Reply::PassingPage(filing::progress(&frame, steps, workbooks).map_err(Error::Internal)?));
    };
    page(record::browse(&visit.settings()?, &Unobserved, |index| filing::summary(&frame, summary, index))?)
}
