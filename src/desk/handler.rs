//! Looking at what is filed, and teaching the reader a workbook's words.

use super::exchange::{Answer, Done, Reply, page};
use super::filing;
use super::refusal::Refusal;
use super::visit::Visit;
use crate::assessment::Assessment;
use crate::journal::VersionKey;
use crate::language::phrase::{refusal, words};
use crate::language::printable;
use crate::model::{Taught, Words};
use crate::read;
use crate::register::{KeptVersion, Register, Unobserved};
use crate::report::desk::version::Reread;
use crate::report::desk::{Notice, institution, queue, version};
use crate::workflow::refile::{self, Cause};
use crate::workflow::{Error, record, teach};

pub(super) fn queue(visit: &Visit) -> Answer {
    let (settings, frame) = (visit.settings()?, visit.frame());
    let view = queue::View {
        show: visit.field("show"),
        handler: visit.field("handler"),
        date: visit.fields().if_given("date")?,
    };
    page(record::browse(&settings, &Unobserved, |index| {
        let have_rates_come = refile::have_rates_come(index.state, &settings);
        let interrupted = filing::interrupted(&visit.uploads(), index.state);
        queue::page(&frame, index, view, have_rates_come, &interrupted)
    })?)
}

pub(super) fn institution(visit: &Visit) -> Answer {
    let frame = visit.frame();
    let rendered = record::browse(&visit.settings()?, &Unobserved, |index| {
        institution::page(&frame, index, visit.field("folder"))
    })?;
    page(rendered.ok_or(Refusal::NotFound)?)
}

fn version_key(visit: &Visit) -> Result<VersionKey, Refusal> {
    Ok(VersionKey {
        institution: visit.field("folder").to_owned(),
        date: visit.fields().if_given("date")?,
        number: visit.fields().given("version")?,
    })
}

fn with_version<T>(
    visit: &Visit,
    look: impl FnOnce(&Register, KeptVersion) -> Result<T, Error>,
) -> Result<T, Refusal> {
    record::with_version(&version_key(visit)?, &visit.settings()?, &Unobserved, look)?
        .ok_or(Refusal::NotFound)
}

/// The workbook with today's rates and words, if it may be filed again: it counts, or is the last to have come.
fn as_read_today(
    visit: &Visit,
    register: &Register,
    kept: &KeptVersion,
) -> Result<Option<Assessment>, Error> {
    let (institution, version) = (register.institution(&kept.version.institution), &kept.version);
    let is_last = institution.last(version.record.slot()).is_some_and(|last| last.is(version));
    if !is_last && !institution.is_current(version) {
        return Ok(None);
    }
    let today = refile::read_again(kept, &visit.settings()?)?;
    Ok(refile::may_be_filed_again(&version.record, &today).then_some(today))
}

pub(super) fn version(visit: &Visit) -> Answer {
    let (settings, frame, key) = (visit.settings()?, visit.frame(), version_key(visit)?);
    let reading = with_version(visit, |register, kept| {
        let Some(as_filed) = register.as_filed(&kept.version)? else { return Ok(None) };
        let bytes = as_filed.source.bytes.as_deref().unwrap_or_default();
        let excerpts = read::excerpts(bytes, &settings.assessor()?.labels, &as_filed.findings());
        let today = as_read_today(visit, register, &kept)?;
        Ok(Some(Reread { as_filed, excerpts, today, taught: teach::taught(&visit.labels_file())? }))
    })?;
    let rendered = record::browse(&settings, &Unobserved, |index| {
        Some(version::page(&frame, index.version(&key)?, reading.as_ref()))
    })?;
    page(rendered.ok_or(Refusal::NotFound)?)
}

pub(super) fn own_workbook(visit: &Visit) -> Answer {
    with_version(visit, |_, kept| {
        Ok(Reply::Download { bytes: kept.workbook()?, name: kept.version.record.file.clone() })
    })
}

/// The version that the form names, unless another has come since its page was shown.
fn to_be_filed_again(visit: &Visit) -> Result<VersionKey, Refusal> {
    let today = with_version(visit, |register, kept| as_read_today(visit, register, &kept))?;
    today.map_or(Err(Refusal::because(refusal::SUPERSEDED)), |_| version_key(visit))
}

pub(super) fn file_again(visit: &Visit) -> Done {
    filing::file_again(visit, Vec::new(), Cause::Asked(to_be_filed_again(visit)?))
}

pub(super) fn teach(visit: &Visit) -> Done {
    let version = to_be_filed_again(visit)?;
    let [group, key, name] = ["group", "key", "name"].map(|name| visit.field(name).to_owned());
    let word = Taught { group, key, name };
    teach::teach(&visit.labels_file(), std::slice::from_ref(&word), &visit.output())?;
    let taught = Words::of(|language| {
        language.fill(words::Taught { name: &printable(&word.name), meaning: word.meaning(language) })
    });
    filing::file_again(visit, vec![Notice::Done(taught)], Cause::Taught(version))
}
