//! Getting started: market data, blank files and samples.

use std::collections::BTreeSet;
use std::time::Duration;

use super::exchange::{Answer, Done, Reply, page};
use super::filing;
use super::refusal::{Refusal, words_for};
use super::visit::{Note, Visit};
use crate::disk;
use crate::language::phrase::start as words;
use crate::model::Words;
use crate::register::Unobserved;
use crate::register::scan::MARKET_FILE;
use crate::report::desk::{Notice, address, start};
use crate::report::index;
use crate::rules::derived_market::Lacking;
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
    page(start::page(&frame, &Vec::from_iter(dates), visit.field("held")))
}

/// EIOPA's file is of no use without the ECB's. The first to come is held, in the page's address, until the other does.
pub(super) fn add_market(visit: &Visit) -> Done {
    let dropped = visit.receive(&MARKET_FIELDS)?;
    let has_download = visit.request.files.iter().any(|file| file.field != "own");
    let held = if has_download { visit.field("held") } else { "" };
    let held: Vec<&str> = held.split_terminator('.').chain([dropped.id.as_str()]).collect();
    let mut files = Vec::new();
    for id in &held {
        let upload = visit.uploads().get(id)?;
        for field in MARKET_FIELDS {
            files.extend(upload.files(field)?);
        }
    }
    let existing = if visit.field("replace").is_empty() { Existing::Keep } else { Existing::Replace };
    let extended = match market::extend(&files, &visit.market_file(), existing, &visit.settings()?) {
        Err(error @ Error::Downloads(Lacking::Curves | Lacking::ExchangeRates(_))) => {
            let note = Note {
                notices: vec![Notice::Caution(words_for(&error))],
                typed: Some(visit.typed(None)),
                ..Note::default()
            };
            return Ok(visit.with_note(&address::of("start", &[("held", &held.join("."))]), note));
        }
        extended => extended?,
    };
    let account = Words::of(|language| extended.account(language).join(" "));
    let notices = match extended.kept[..] {
        [] => vec![Notice::Done(account)],
        _ => vec![Notice::Caution(account), Notice::Caution(words::HOW_TO_REPLACE.into())],
    };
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
