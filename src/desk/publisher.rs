//! Taking the quarterly figures, previewing and publishing.

use std::path::PathBuf;

use super::exchange::{Answer, Done, Reply, page};
use super::refusal::Refusal;
use super::visit::Visit;
use crate::disk;
use crate::language::phrase::{desk, figures_sheet, publisher as words, terminal};
use crate::language::{file_name, printable};
use crate::model::today;
use crate::model::{Quarter, Words};
use crate::register::{self, Unobserved};
use crate::report::desk::publisher::{
    self, DroppedFigures, PublishedQuarter, Readiness, Since, SincePublished, address_of,
};
use crate::report::desk::{Notice, address};
use crate::report::{acts, publication};
use crate::rules::publication::PublicationRefusal::Undecided;
use crate::workflow::Error;
use crate::workflow::publish::{self, Draft, LastEdition, QuarterState};

/// Comparing a quarter means working it out again, so older ones are compared only when the user asks.
const QUARTERS_COMPARED: usize = 4;
const DROPS_LISTED: usize = 5;

/// Release 0.2 kept the last figures that were dropped under this name, which is also their name in an address.
const OLD_FIGURES: &str = "quarterly.csv";

/// `name` is an upload's, or a quarter for the figures that it was published from.
fn figures_file(visit: &Visit, name: &str) -> Result<Option<PathBuf>, Refusal> {
    let path = match name.parse() {
        _ if name == OLD_FIGURES => visit.working_folder().join(OLD_FIGURES),
        Ok(quarter) => register::kept_quarterly_figures(&visit.output(), quarter),
        Err(_) => return Ok(visit.uploads().get(name)?.file("figures")?),
    };
    Ok(disk::inspect(&path)?.map(|_| path))
}

fn progress(visit: &Visit) -> Result<QuarterState, Refusal> {
    let file = figures_file(visit, visit.field("figures"))?.ok_or(Refusal::NotFound)?;
    Ok(publish::progress(visit.field("quarter").parse().ok(), &file, &visit.settings()?, &Unobserved)?)
}

fn published(visit: &Visit, last: LastEdition, since: Since) -> PublishedQuarter {
    let folder = visit.output().join(&last.link);
    PublishedQuarter {
        quarter: last.edition.quarter,
        at: last.edition.at,
        folder: printable(&std::path::absolute(&folder).unwrap_or(folder).to_string_lossy()),
        link: last.link,
        since,
    }
}

pub(super) fn show(visit: &Visit) -> Answer {
    let (settings, mut all, mut latest) = (visit.settings()?, Vec::new(), None);
    for (place, last) in publish::editions(&settings, &Unobserved)?.into_iter().enumerate() {
        let quarter = last.edition.quarter;
        if let Some(withdrawn) = last.edition.withdrawn.clone() {
            all.push(published(visit, last, Since::Withdrawn(withdrawn)));
            continue;
        }
        let file = figures_file(visit, &quarter.to_string())?;
        latest = latest.or(file.as_ref().map(|_| quarter.to_string()));
        let since = match file {
            None => Since::Unknown,
            Some(_) if place >= QUARTERS_COMPARED => Since::NotCompared,
            Some(file) => publish::progress(Some(quarter), &file, &settings, &Unobserved)
                .and_then(|progress| progress.draft)
                .map_or(Since::Unpublishable, |draft| Since::Compared(draft.comparison)),
        };
        all.push(published(visit, last, since));
    }
    let mut dropped = Vec::new();
    for name in visit.uploads().all()?.into_iter().map(|upload| upload.id).chain([OLD_FIGURES.to_owned()]) {
        if let Ok(Some(file)) = figures_file(visit, &name) {
            dropped.push(DroppedFigures {
                name: file_name(&file),
                at: disk::inspect(&file)?.and_then(|facts| facts.modified),
                figures: name,
            });
        }
    }
    dropped.truncate(DROPS_LISTED);
    let latest = latest.or(dropped.first().map(|drop| drop.figures.clone())).unwrap_or_default();
    let this = Quarter::of(today());
    page(publisher::page(
        &visit.frame(),
        &all,
        &dropped,
        &[this.previous().previous(), this.previous(), this],
        &latest,
    ))
}

pub(super) fn workbook(visit: &Visit) -> Answer {
    let quarter: Quarter = visit.fields().given("quarter")?;
    let file = match visit.field("figures") {
        "" => None,
        name => figures_file(visit, name)?,
    };
    Ok(Reply::Download {
        name: visit.language.fill(figures_sheet::File { quarter: &quarter.to_string() }),
        bytes: publish::figures_to_fill_in(quarter, file.as_deref(), &visit.settings()?, &Unobserved)?,
    })
}

pub(super) fn take_figures(visit: &Visit) -> Done {
    let upload = visit.receive(&["figures"])?;
    let file = upload.file("figures")?.ok_or(Refusal::NotFound)?;
    match publish::progress(None, &file, &visit.settings()?, &Unobserved) {
        Ok(progress) => Ok(visit.path_to(&address_of("quarter", &upload.id, progress.quarter))),
        Err(error) => {
            upload.discard();
            Err(error.into())
        }
    }
}

pub(super) fn quarter(visit: &Visit) -> Answer {
    let (mut frame, QuarterState { quarter, quarters, groups, draft }) = (visit.frame(), progress(visit)?);
    let draft = match draft {
        // The page shows who they are.
        Err(Error::Publication(Undecided { .. })) => None,
        draft => draft.map_err(|error| frame.tell(Refusal::from(error).notice())).ok(),
    };
    let draft = draft.as_ref().map(|draft| (&draft.publication, &draft.comparison));
    page(publisher::quarter(
        &frame,
        &Readiness { figures: visit.field("figures"), quarter, quarters: &quarters, groups: &groups, draft },
    ))
}

/// The only way to publish leads through it, and carries the digest of what it showed.
pub(super) fn preview(visit: &Visit) -> Answer {
    let Draft { publication, digest, comparison, .. } = progress(visit)?.draft?;
    let page_on = |page| address_of(page, visit.field("figures"), publication.quarter);
    let mut links = vec![(desk::TO_DESK, page_on("quarter"))];
    if comparison != SincePublished::Same {
        links.push((words::CONTINUE, address::of(&page_on("publish"), &[("seen", &digest)])));
    }
    page(
        publication::preview(&publication, visit.language)
            .map(|draft| visit.frame().around(&draft, &links, true)),
    )
}

pub(super) fn ask(visit: &Visit) -> Answer {
    let (mut frame, draft, figures) = (visit.frame(), progress(visit)?.draft?, visit.field("figures"));
    if draft.digest != visit.field("seen") {
        frame.tell(Refusal::from(Error::ChangedSinceDraft).notice());
        let again = address_of("quarter", figures, draft.publication.quarter);
        return page(frame.alone(words::NOT_PUBLISHED, Some((words::LOOK_AGAIN, again))));
    }
    page(publisher::question(&frame, &draft.publication, &draft.comparison, figures, &draft.digest))
}

pub(super) fn publish(visit: &Visit) -> Done {
    let quarter: Quarter = visit.fields().given("quarter")?;
    let file = figures_file(visit, visit.field("figures"))?.ok_or(Refusal::NotFound)?;
    let confirmation = address::of("published", &[("quarter", &quarter.to_string())]);
    let publish::Published { stored, head, .. } =
        match publish::publish(quarter, &file, Some(visit.field("seen")), &visit.settings()?, &Unobserved) {
            Err(Error::PublishedAlready) => return Ok(visit.path_to(&confirmation)),
            published => published?,
        };
    let earlier = stored
        .earlier
        .map(|path| Words::saying(terminal::EarlierPublication { path: &path.to_string_lossy() }));
    let unfinished = stored.unfinished.map(|error| {
        Words::of(|language| {
            language.fill(terminal::UnfinishedPublication { error: &error.worded(language) })
        })
    });
    let done = earlier.into_iter().chain([Words::of(|language| acts::head(&head, language))]);
    Ok(visit.telling(&confirmation, done.map(Notice::Done).chain(unfinished.map(Notice::Caution)).collect()))
}

pub(super) fn confirmation(visit: &Visit) -> Answer {
    let wanted: Quarter = visit.fields().given("quarter")?;
    let mut editions = publish::editions(&visit.settings()?, &Unobserved)?.into_iter();
    let last = editions.find(|last| last.edition.quarter == wanted && last.edition.withdrawn.is_none());
    page(publisher::confirmation(
        &visit.frame(),
        &published(visit, last.ok_or(Refusal::NotFound)?, Since::NotCompared),
    ))
}
