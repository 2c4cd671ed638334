//! Taking the quarterly figures, previewing and publishing.

use std::path::PathBuf;

use super::exchange::{Answer, Refusal, Request, page};
use super::state::{Desk, Unobserved};
use crate::disk;
use crate::language::phrase::{desk, terminal};
use crate::model::Quarter;
use crate::report::desk::Notice;
use crate::report::desk::publisher::{self, Readiness};
use crate::report::publication;
use crate::workflow::publish::{self, Progress};

fn figures_file(desk: &Desk) -> PathBuf {
    desk.tray("quarterly.csv")
}

fn quarter(request: &Request) -> Result<Quarter, Refusal> {
    request.field("quarter").parse().map_err(|_| Refusal::NotFound)
}

pub(super) fn show(desk: &mut Desk, request: &Request) -> Answer {
    let readiness = readiness(desk, quarter(request).ok()).unwrap_or_else(|refusal| {
        desk.notices.push(refusal.notice(desk.language()));
        None
    });
    page(publisher::page(&desk.frame(), readiness.as_ref()))
}

/// Of the latest quarter, if none is chosen. `None` until there are figures.
fn readiness(desk: &mut Desk, chosen: Option<Quarter>) -> Result<Option<Readiness>, Refusal> {
    let (file, settings) = (figures_file(desk), desk.settings()?);
    if disk::inspect(&file)?.is_none() {
        return Ok(None);
    }
    let Some(Progress { quarter, quarters, groups, preview }) =
        publish::progress(chosen, &file, &settings, &Unobserved)?
    else {
        return Ok(None);
    };
    let findings = preview.transpose().unwrap_or_else(|error| {
        desk.notices.push(Refusal::from(error).notice(desk.language()));
        None
    });
    let findings = findings.map(|publication| publication.findings);
    Ok(Some(Readiness { quarter, quarters, groups, findings, published: None }))
}

/// A file that cannot be read does not replace the one that is there.
pub(super) fn take_figures(desk: &mut Desk, request: &Request) -> Answer {
    for file in desk.receive(request, "figures")? {
        publish::check_figures(&file, &desk.settings()?)?;
        disk::replace(&figures_file(desk), disk::read(&file)?)?;
    }
    show(desk, request)
}

pub(super) fn preview(desk: &Desk, request: &Request) -> Answer {
    let publication =
        publish::preview(quarter(request)?, &figures_file(desk), &desk.settings()?, &Unobserved)?;
    page(publication::preview(&publication, desk.language()))
}

pub(super) fn publish(desk: &mut Desk, request: &Request) -> Answer {
    let (language, quarter) = (desk.language(), quarter(request)?);
    let (publication, stored) =
        publish::publish(quarter, &figures_file(desk), &desk.settings()?, &Unobserved)?;
    desk.notices
        .push(Notice::Done(language.fill(desk::Published { folder: &stored.folder.to_string_lossy() })));
    let earlier = stored
        .earlier
        .map(|path| language.fill(terminal::EarlierPublication { path: &path.to_string_lossy() }));
    let unflushed =
        stored.unflushed.map(|error| language.fill(terminal::Unflushed { error: &error.to_string() }));
    desk.notices.extend(earlier.into_iter().chain(unflushed).map(Notice::Caution));

    let published =
        Some(format!("{}/{}.html", stored.link, publication::stem(publication.quarter, language)));
    let readiness = readiness(desk, Some(quarter))?.map(|readiness| Readiness { published, ..readiness });
    page(publisher::page(&desk.frame(), readiness.as_ref()))
}
