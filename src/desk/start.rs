//! Getting started: market data, blank files and samples.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use super::exchange::{Answer, Done, Reply, page};
use super::filing;
use super::refusal::{Refusal, words_for};
use super::uploads::Upload;
use super::visit::{Note, Visit};
use crate::disk;
use crate::language::file_name;
use crate::language::phrase::start as words;
use crate::model::Words;
use crate::register::Unobserved;
use crate::register::scan::MARKET_FILE;
use crate::report::desk::{Notice, address, start};
use crate::report::index;
use crate::rules::derived_market::Lacking;
use crate::workflow::market::Extended;
use crate::workflow::refile::{self, Cause};
use crate::workflow::starters::{self, Blank, Existing};
use crate::workflow::{Error, inputs, market, record};

/// Each file is known by its content, so one that is dropped in the wrong box does no harm.
const MARKET_FIELDS: [&str; 3] = ["eiopa", "ecb", "own"];

const SAMPLE_FIGURES: &str = "quarterly.csv";

pub(super) fn show(visit: &Visit) -> Answer {
    let (settings, mut frame) = (visit.settings()?, visit.frame());
    let mut assessor = settings.assessor()?;
    if let Some(Err(error)) = settings.market_file.as_ref().map(|file| assessor.load_market(file)) {
        frame.tell(Notice::Problem(words_for(&error.into())));
    }
    for drop in filing::interrupted_in(&settings, &visit.uploads()) {
        frame.tell(Notice::Caution(Words::of(|language| drop.in_words(language))));
    }
    let dates: BTreeSet<_> =
        assessor.market.iter().flat_map(|market| market.rows.keys().map(|(_, date)| *date)).collect();
    let mut held = Vec::new();
    for upload in held_uploads(visit) {
        let files = market_files(&upload)?.iter().map(|file| file_name(file)).collect();
        held.push(start::Held { upload: upload.id, files });
    }
    page(start::page(&frame, &Vec::from_iter(dates), &held))
}

/// The drops that wait for the other source's file, and that the desk still has.
fn held_uploads(visit: &Visit) -> Vec<Upload> {
    visit.field("held").split('.').filter_map(|id| visit.uploads().get(id).ok()).collect()
}

fn market_files(upload: &Upload) -> Result<Vec<PathBuf>, disk::Error> {
    let files: Result<Vec<_>, _> = MARKET_FIELDS.iter().map(|field| upload.files(field)).collect();
    Ok(files?.concat())
}

/// A held file that still lacks its rates must not keep the new ones out. Returns those that were left out.
fn extend_with(visit: &Visit, held: &[PathBuf], new: &[PathBuf]) -> Result<(Extended, Vec<PathBuf>), Error> {
    let existing = if visit.field("replace").is_empty() { Existing::Keep } else { Existing::Replace };
    let settings = visit.settings()?;
    let extend_without = |left_out: &[PathBuf]| {
        let files: Vec<_> = held.iter().filter(|file| !left_out.contains(file)).chain(new).cloned().collect();
        market::extend(&files, &visit.market_file(), existing, &settings).map(|it| (it, left_out.to_vec()))
    };
    match extend_without(&[]) {
        Err(error @ Error::Downloads(_)) if !held.is_empty() => {
            held.chunks(1).chain([held]).find_map(|left_out| extend_without(left_out).ok()).ok_or(error)
        }
        extended => extended,
    }
}

/// EIOPA's file is of no use without the ECB's. The first to come is held, in the page's address, until the other does.
pub(super) fn add_market(visit: &Visit) -> Done {
    let dropped = visit.receive(&MARKET_FIELDS)?;
    let (held, mut held_files) = (held_uploads(visit), Vec::new());
    for upload in &held {
        held_files.extend(market_files(upload)?);
    }
    let (extended, left_out) = match extend_with(visit, &held_files, &market_files(&dropped)?) {
        Err(error @ Error::Downloads(Lacking::Curves | Lacking::ExchangeRates(_))) => {
            let note = Note {
                notices: vec![Notice::Caution(words_for(&error))],
                typed: Some(visit.typed(None)),
                ..Note::default()
            };
            let ids: Vec<&str> = held.iter().chain([&dropped]).map(|upload| upload.id.as_str()).collect();
            return Ok(visit.with_note(&address::of("start", &[("held", &ids.join("."))]), note));
        }
        extended => extended?,
    };
    let account = Words::of(|language| extended.account(language).join(" "));
    let mut notices = match extended.kept[..] {
        [] => vec![Notice::Done(account)],
        _ => vec![Notice::Caution(account), Notice::Caution(words::HOW_TO_REPLACE.into())],
    };
    for file in &left_out {
        notices.push(Notice::Caution(Words::saying(words::LeftOut { file: &file_name(file) })));
    }
    // A batch that is being filed now has the old rates, and may leave more to wait.
    let is_filing = visit.desk.jobs.last().is_some_and(|job| job.summary_within(Duration::ZERO).is_none());
    let settings = visit.settings()?;
    let may_concern_any = record::browse(&settings, &Unobserved, |index| {
        refile::have_rates_come(index.state, &settings)
            || !extended.replaced.is_empty() && !index.current.is_empty()
    })?;
    if is_filing || may_concern_any {
        filing::file_again(visit, notices, Cause::Rates { corrected: extended.replaced })
    } else {
        Ok(visit.telling("start", notices))
    }
}

/// They have an output folder and market data of their own, so no real workbook is assessed on invented rates.
pub(super) fn try_samples(visit: &Visit) -> Done {
    let visit = &Visit { is_in_samples: true, ..*visit };
    let folder = visit.working_folder().join("workbooks");
    if disk::inspect(&visit.output().join(index::PAGE))?.is_some() {
        return Ok(visit.path_to("handler"));
    }
    starters::write_samples(&folder, Existing::Replace)?;
    disk::replace(&visit.market_file(), disk::read(&folder.join(MARKET_FILE))?)?;
    let figures = visit.uploads().add([])?.place_for("figures", 0, SAMPLE_FIGURES)?;
    disk::write(&figures, disk::read(&folder.join(SAMPLE_FIGURES))?)?;
    filing::start(visit, Vec::new(), None, move |settings, _| {
        Ok(inputs::WorkbookFiles { passed_over: Vec::new(), ..inputs::gather(&[folder], settings)? })
    })
}

pub(super) fn blank(visit: &Visit, blank: Blank) -> Answer {
    Ok(Reply::Download {
        name: blank.file_name(visit.language).to_owned(),
        bytes: blank.render(visit.language)?,
    })
}

pub(super) fn sample(visit: &Visit) -> Answer {
    let name = visit.field("name");
    Ok(Reply::Download {
        name: name.to_owned(),
        bytes: starters::sample(name).ok_or(Refusal::NotFound)?.to_vec(),
    })
}
