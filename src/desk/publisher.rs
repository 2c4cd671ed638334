//! Taking the quarterly figures, previewing and publishing.

use std::path::PathBuf;

use super::exchange::{Answer, Done, Reply, page};
use super::refusal::Refusal;
use super::visit::Visit;
use crate::disk;
use crate::language::phrase::{desk, figures_sheet, publisher as words, terminal};
use crate::language::{file_name, printable};
use crate::model::{Quarter, Words, today};
use crate::register::Unobserved;
use crate::report::desk::publisher::{
    self, DraftName, DroppedFigures, PublishedQuarter, Readiness, Since, SincePublished,
};
use crate::report::desk::{Notice, address};
use crate::report::{acts, publication};
use crate::rules::publication::PublicationRefusal::Undecided;
use crate::workflow::Error;
use crate::workflow::publish::{self, Draft, ListedEdition, QuarterState, Request};

/// Comparing a quarter means working it out again, so older ones are compared only when the user asks.
const QUARTERS_COMPARED: usize = 4;
const DROPS_LISTED: usize = 5;

/// Release 0.2 kept the last figures that were dropped under this name, which is also their name in an address.
const OLD_FIGURES: &str = "quarterly.csv";

/// `name` is a drop's. An empty one stands for the rows that are kept.
fn figures_file(visit: &Visit, name: &str) -> Result<Option<PathBuf>, Refusal> {
    if name != OLD_FIGURES {
        return dropped_file(visit, name, "figures");
    }
    let path = visit.working_folder().join(OLD_FIGURES);
    disk::inspect(&path)?.map(|_| Some(path)).ok_or(Refusal::NotFound)
}

fn dropped_file(visit: &Visit, name: &str, field: &str) -> Result<Option<PathBuf>, Refusal> {
    match name {
        "" => Ok(None),
        _ => visit.uploads().get(name)?.file(field)?.map(Some).ok_or(Refusal::NotFound),
    }
}

/// Figures with no quarter named open their latest.
fn draft_name<'a>(visit: &Visit<'a>) -> Result<DraftName<'a>, Refusal> {
    let figures = visit.field("figures");
    let quarter = match visit.fields().if_given("quarter")? {
        Some(quarter) => quarter,
        None => publish::latest_quarter_in(
            &figures_file(visit, figures)?.ok_or(Refusal::NotFound)?,
            &visit.settings()?,
        )?,
    };
    Ok(DraftName {
        quarter,
        figures,
        comment: visit.field("comment"),
        is_renamed: !visit.field("rename").is_empty(),
    })
}

fn request(visit: &Visit, name: DraftName) -> Result<Request, Refusal> {
    Ok(Request {
        quarter: name.quarter,
        figures: figures_file(visit, name.figures)?,
        comment: dropped_file(visit, name.comment, "comment")?,
        is_renamed: name.is_renamed,
        is_among_samples: visit.is_in_samples,
    })
}

fn progress(visit: &Visit, name: DraftName) -> Result<QuarterState, Refusal> {
    Ok(publish::progress(&request(visit, name)?, &visit.settings()?, &Unobserved)?)
}

fn published(visit: &Visit, listed: ListedEdition, since: Since) -> PublishedQuarter {
    let folder = visit.output().join(&listed.link);
    PublishedQuarter {
        quarter: listed.edition.quarter,
        number: listed.edition.number,
        at: listed.edition.at,
        folder: printable(&std::path::absolute(&folder).unwrap_or(folder).to_string_lossy()),
        link: listed.link,
        since,
    }
}

fn since(visit: &Visit, listed: &ListedEdition, is_compared: bool) -> Since {
    match &listed.edition.withdrawn {
        Some(withdrawn) => Since::Withdrawn(withdrawn.clone()),
        None if !listed.has_rows => Since::Unknown,
        None if !is_compared => Since::NotCompared,
        None => {
            let draft =
                progress(visit, DraftName::of(listed.edition.quarter)).ok().and_then(|it| it.draft.ok());
            draft.map_or(Since::Unpublishable, |draft| Since::Compared(draft.comparison))
        }
    }
}

pub(super) fn show(visit: &Visit) -> Answer {
    let (mut last, mut earlier) = (Vec::new(), Vec::new());
    for listed in publish::editions(&visit.settings()?, &Unobserved)? {
        let since = since(visit, &listed, listed.is_last && last.len() < QUARTERS_COMPARED);
        let list = if listed.is_last { &mut last } else { &mut earlier };
        list.push(published(visit, listed, since));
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
    let this = Quarter::of(today());
    let offered = [this.previous().previous(), this.previous(), this];
    page(publisher::page(&visit.frame(), &last, &earlier, &dropped, &offered))
}

pub(super) fn workbook(visit: &Visit) -> Answer {
    let quarter: Quarter = visit.fields().given("quarter")?;
    let file = figures_file(visit, visit.field("figures"))?;
    Ok(Reply::Download {
        name: visit.language.fill(figures_sheet::File { quarter: &quarter.to_string() }),
        bytes: publish::figures_to_fill_in(quarter, file.as_deref(), &visit.settings()?, &Unobserved)?,
    })
}

pub(super) fn take_figures(visit: &Visit) -> Done {
    let upload = visit.receive(&["figures"])?;
    let file = upload.file("figures")?.ok_or(Refusal::NotFound)?;
    let opened =
        publish::latest_quarter_in(&file, &visit.settings()?).map_err(Refusal::from).and_then(|quarter| {
            way_to_quarter(visit, DraftName { figures: &upload.id, ..DraftName::of(quarter) })
        });
    opened.inspect_err(|_| upload.discard())
}

/// The comment is kept as a drop, so that an address can name it.
pub(super) fn take_wording(visit: &Visit) -> Done {
    let upload = visit.uploads().add([])?;
    disk::write(&upload.place_for("comment", 0, "comment.txt")?, visit.field("text"))?;
    let opened = way_to_quarter(visit, DraftName { comment: &upload.id, ..draft_name(visit)? });
    opened.inspect_err(|_| upload.discard())
}

/// It is refused if the draft's files cannot be read.
fn way_to_quarter(visit: &Visit, name: DraftName) -> Done {
    progress(visit, name).map(|_| visit.path_to(&name.address("quarter")))
}

pub(super) fn quarter(visit: &Visit) -> Answer {
    let (mut frame, name) = (visit.frame(), draft_name(visit)?);
    let QuarterState { quarters, groups, draft } = progress(visit, name)?;
    let draft = match draft {
        // The page shows who they are.
        Err(Error::Publication(Undecided { .. })) => None,
        draft => draft.map_err(|error| frame.tell(Refusal::from(error).notice())).ok(),
    };
    let draft = draft.as_ref().map(|draft| (&draft.publication, &draft.comparison));
    page(publisher::quarter(&frame, &Readiness { name, quarters: &quarters, groups: &groups, draft }))
}

/// The only way to publish leads through it, and carries the digest of what it showed.
pub(super) fn preview(visit: &Visit) -> Answer {
    let name = draft_name(visit)?;
    let Draft { publication, digest, comparison, .. } = progress(visit, name)?.draft?;
    let mut links = vec![(desk::TO_DESK, name.address("quarter"))];
    if comparison != SincePublished::Same {
        links.push((words::CONTINUE, address::of(&name.address("publish"), &[("seen", &digest)])));
    }
    page(
        publication::preview(&publication, visit.language)
            .map(|draft| visit.frame().around(&draft, &links, true)),
    )
}

pub(super) fn ask(visit: &Visit) -> Answer {
    let (mut frame, name) = (visit.frame(), draft_name(visit)?);
    let draft = progress(visit, name)?.draft?;
    if draft.digest != visit.field("seen") && draft.comparison != SincePublished::Same {
        frame.tell(Refusal::from(Error::ChangedSinceDraft).notice());
        return page(frame.alone(words::NOT_PUBLISHED, Some((words::LOOK_AGAIN, name.address("quarter")))));
    }
    page(publisher::question(&frame, &draft.publication, &draft.comparison, name, &draft.digest))
}

pub(super) fn publish(visit: &Visit) -> Done {
    let request = request(visit, draft_name(visit)?)?;
    let confirmation = address::of("published", &[("quarter", &request.quarter.to_string())]);
    let publish::Published { stored, head, .. } =
        match publish::publish(&request, Some(visit.field("seen")), &visit.settings()?, &Unobserved) {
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
    let last = editions
        .find(|last| last.is_last && last.edition.quarter == wanted && last.edition.withdrawn.is_none());
    page(publisher::confirmation(
        &visit.frame(),
        &published(visit, last.ok_or(Refusal::NotFound)?, Since::NotCompared),
    ))
}
