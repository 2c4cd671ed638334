//! Looking at what is filed, and teaching the reader a workbook's words.

use super::exchange::{Answer, Done, Reply, page};
use super::filing;
use super::refusal::Refusal;
use super::visit::Visit;
use crate::language::phrase::{refusal, words};
use crate::language::printable;
use crate::model::{Taught, Words};
use crate::register::{FiledVersion, Unobserved, Version};
use crate::report::desk::version::Reread;
use crate::report::desk::{Notice, institution, queue, version};
use crate::workflow::record::{self, VersionId};
use crate::workflow::{Error, refile, teach};
use crate::{disk, read};

pub(super) fn queue(visit: &Visit) -> Answer {
    let (settings, frame) = (visit.settings()?, visit.frame());
    // A market file that cannot be used is told of where it is dropped, and must not hide the queue.
    let have_rates_come =
        refile::whose_rates_have_come(&settings, &Unobserved).is_ok_and(|ready| !ready.workbooks.is_empty());
    page(record::browse(&settings, &Unobserved, |index| {
        queue::page(&frame, index, visit.field("show"), have_rates_come)
    })?)
}

pub(super) fn institution(visit: &Visit) -> Answer {
    let frame = visit.frame();
    let rendered = record::browse(&visit.settings()?, &Unobserved, |index| {
        institution::page(&frame, index, visit.field("folder"))
    })?;
    page(rendered.ok_or(Refusal::NotFound)?)
}

fn version_id<'a>(visit: &Visit<'a>) -> Result<VersionId<'a>, Refusal> {
    Ok(VersionId {
        folder: visit.field("folder"),
        date: visit.field("date").parse().ok(),
        number: visit.fields().given("version")?,
    })
}

fn with_version<T>(visit: &Visit, look: impl FnOnce(FiledVersion) -> Result<T, Error>) -> Result<T, Refusal> {
    record::with_version(&version_id(visit)?, &visit.settings()?, &Unobserved, look)?.ok_or(Refusal::NotFound)
}

pub(super) fn version(visit: &Visit) -> Answer {
    let (settings, frame, id) = (visit.settings()?, visit.frame(), version_id(visit)?);
    let reading = with_version(visit, |filed| {
        let Some(as_filed) = filed.assessment()? else { return Ok(None) };
        let bytes = as_filed.source.bytes.as_deref().unwrap_or_default();
        let excerpts = read::excerpts(bytes, &settings.assessor()?.labels, &as_filed.findings());
        let today = filed.is_last().then(|| refile::read_again(&filed.version, &settings)).transpose()?;
        let today = today.filter(|today| refile::may_be_filed_again(&filed.version.record, today));
        Ok(Some(Reread { as_filed, excerpts, today, taught: teach::taught(&visit.labels_file())? }))
    })?;
    let rendered = record::browse(&settings, &Unobserved, |index| {
        Some(version::page(&frame, index, index.version(id.folder, id.date, id.number)?, reading.as_ref()))
    })?;
    page(rendered.ok_or(Refusal::NotFound)?)
}

pub(super) fn own_workbook(visit: &Visit) -> Answer {
    with_version(visit, |FiledVersion { version, .. }| {
        Ok(Reply::Download { bytes: disk::read(&version.kept_workbook())?, name: version.record.file })
    })
}

/// The version that the form names, unless another has come since its page was shown.
fn to_be_filed_again(visit: &Visit) -> Result<Version, Refusal> {
    let settings = visit.settings()?;
    let version = with_version(visit, |filed| {
        let today = refile::read_again(&filed.version, &settings)?;
        Ok((filed.is_last() && refile::may_be_filed_again(&filed.version.record, &today))
            .then_some(filed.version))
    })?;
    version.ok_or_else(|| Refusal::because(refusal::SUPERSEDED))
}

pub(super) fn file_again(visit: &Visit) -> Done {
    let version = to_be_filed_again(visit)?;
    filing::start(visit, Vec::new(), move |settings, _| refile::one(&version, settings))
}

pub(super) fn teach(visit: &Visit) -> Done {
    let version = to_be_filed_again(visit)?;
    let [group, key, name] = ["group", "key", "name"].map(|name| visit.field(name).to_owned());
    let word = Taught { group, key, name };
    teach::teach(&visit.labels_file(), std::slice::from_ref(&word))?;
    let taught = Words::of(|language| {
        language.fill(words::Taught { name: &printable(&word.name), meaning: word.meaning(language) })
    });
    filing::start(visit, vec![Notice::Done(taught)], move |settings, _| refile::one(&version, settings))
}
