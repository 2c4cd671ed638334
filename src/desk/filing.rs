//! Starting a batch of filing, and following it.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::exchange::{Answer, Done, Reply, page};
use super::job::Job;
use super::refusal::Refusal;
use super::uploads::{UnderWay, Upload, Uploads};
use super::visit::Visit;
use crate::disk;
use crate::journal::State;
use crate::language::file_name;
use crate::register::{Observer, Unobserved};
use crate::report::desk::queue::Interrupted;
use crate::report::desk::{Notice, address, filing};
use crate::workflow::inputs::{self, WorkbookFiles};
use crate::workflow::refile::{self, Cause};
use crate::workflow::{Error, Settings, record};

/// A batch that takes less shows its summary at once.
const MOMENT: Duration = Duration::from_millis(1500);

/// The form's field, and the drop's folder for its files.
const WORKBOOKS: &str = "workbooks";

/// `drop` is the one that its files come from, if they were dropped.
pub(super) fn start(
    visit: &Visit,
    notices: Vec<Notice>,
    drop: Option<UnderWay>,
    choose: impl FnOnce(&Settings, &dyn Observer) -> Result<WorkbookFiles, Error> + Send + 'static,
) -> Done {
    Ok(follow(
        visit,
        Job::start(visit.desk.jobs.last(), visit.settings()?, drop, choose, |_| Ok(())),
        notices,
    ))
}

/// The path of the page that shows how the job goes.
pub(super) fn follow(visit: &Visit, job: Arc<Job>, notices: Vec<Notice>) -> String {
    visit.telling(&address::of("filing", &[("batch", &visit.desk.jobs.keep(job))]), notices)
}

pub(super) fn file(visit: &Visit) -> Done {
    let upload = visit.receive(&[WORKBOOKS])?;
    file_from(visit, &upload, upload.files(WORKBOOKS)?)
}

fn file_from(visit: &Visit, upload: &Upload, files: Vec<PathBuf>) -> Done {
    let Some(under_way) = upload.begin_filing()? else { return Ok(visit.path_to("handler")) };
    start(visit, Vec::new(), Some(under_way), move |settings, _| inputs::handed_over(&files, settings))
}

pub(super) fn file_again(visit: &Visit, notices: Vec<Notice>, cause: Cause) -> Done {
    start(visit, notices, None, move |settings, observer| refile::concerned_by(&cause, settings, observer))
}

/// The drop's workbooks that no version has.
fn not_filed(upload: &Upload, state: &State) -> Vec<PathBuf> {
    let versions = state.institutions.values().flat_map(|institution| &institution.versions);
    let on_file: HashSet<&str> = versions.map(|version| version.record.input_sha256.as_str()).collect();
    let mut files = upload.files(WORKBOOKS).unwrap_or_default();
    files.retain(|file| {
        inputs::is_workbook(file)
            && !disk::checksum(file).is_ok_and(|it| it.is_some_and(|it| on_file.contains(it.as_str())))
    });
    files
}

/// What a desk was filing when it was stopped, and did not get to.
pub(super) fn interrupted(uploads: &Uploads, state: &State) -> Vec<Interrupted> {
    let mut all = Vec::new();
    for upload in uploads.all().unwrap_or_default().into_iter().filter(Upload::was_interrupted) {
        let files: Vec<String> = not_filed(&upload, state).iter().map(|file| file_name(file)).collect();
        if !files.is_empty() {
            all.push(Interrupted { time: upload.time(), upload: upload.id, files });
        }
    }
    all
}

/// As [`interrupted`]. The record is opened only if there is such a drop, and its own faults are told elsewhere.
pub(super) fn interrupted_in(settings: &Settings, uploads: &Uploads) -> Vec<Interrupted> {
    if !uploads.all().unwrap_or_default().iter().any(Upload::was_interrupted) {
        return Vec::new();
    }
    record::browse(settings, &Unobserved, |index| interrupted(uploads, index.state)).unwrap_or_default()
}

pub(super) fn resume(visit: &Visit) -> Done {
    let upload = visit.uploads().get(visit.field("upload"))?;
    let files = record::browse(&visit.settings()?, &Unobserved, |index| not_filed(&upload, index.state))?;
    file_from(visit, &upload, files)
}

pub(super) fn dismiss(visit: &Visit) -> Done {
    visit.uploads().get(visit.field("upload"))?.begin_filing()?.into_iter().for_each(UnderWay::end);
    Ok(visit.path_to("handler"))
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
