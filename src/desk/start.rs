//! Getting started: market data, blank files and samples.

use std::collections::BTreeSet;

use super::exchange::{Answer, Refusal, Reply, Request, page};
use super::handler;
use super::state::{Desk, Unobserved};
use crate::language::phrase::desk;
use crate::language::{Language, file_name};
use crate::report::desk::{Notice, start};
use crate::workflow::starters::{self, Blank, Existing};
use crate::workflow::{Error, Settings, market, record};

pub(super) fn show(desk: &mut Desk, request: &Request) -> Answer {
    if let Some(language) = Language::ALL.into_iter().find(|any| any.code() == request.field("language")) {
        desk.given.language = language;
    }
    let settings = desk.settings()?;
    let mut assessor = settings.assessor()?;
    if let Some(Err(error)) = settings.market_file.as_ref().map(|file| assessor.load_market(file)) {
        desk.notices.push(Refusal::from(Error::from(error)).notice(desk.language()));
    }
    let dates: BTreeSet<_> =
        assessor.market.iter().flat_map(|market| market.rows.keys().map(|(_, date)| *date)).collect();
    let (file, dates) = (file_name(&desk.market_file()), Vec::from_iter(dates));
    let is_empty = is_empty(&settings)?;
    page(start::page(&desk.frame(), (!dates.is_empty()).then_some((&file, &dates)), is_empty))
}

fn is_empty(settings: &Settings) -> Result<bool, Error> {
    record::browse(settings, &Unobserved, |index| {
        index.entries().next().is_none() && index.problems.is_empty()
    })
}

pub(super) fn add_market(desk: &mut Desk, request: &Request) -> Answer {
    let existing = if request.field("replace").is_empty() { Existing::Keep } else { Existing::Replace };
    let extended =
        market::extend(&desk.receive(request, "files")?, &desk.market_file(), existing, &desk.settings()?)?;
    let notice = if extended.kept.is_empty() { Notice::Done } else { Notice::Caution };
    desk.notices.push(notice(extended.account(desk.language()).join(" ")));
    show(desk, request)
}

/// Their invented market data stays beside them, so that no real workbook is assessed on it.
pub(super) fn file_samples(desk: &mut Desk) -> Answer {
    let settings = Settings { market_file: None, ..desk.settings()? };
    if !is_empty(&settings)? {
        return Err(Refusal::Because(desk::NOT_EMPTY));
    }
    let tray = desk.empty_tray("samples")?;
    starters::write_samples(&tray, Existing::Replace)?;
    handler::file_all(desk, &tray, &settings)?;
    desk.notices.retain(|notice| matches!(notice, Notice::Problem(_)));
    desk.notices.push(Notice::Caution(desk.language().text(desk::SAMPLES_HELP).to_owned()));
    handler::show(desk)
}

pub(super) fn blank(desk: &Desk, blank: Blank) -> Answer {
    Ok(Reply::Download {
        name: blank.file_name(desk.language()).to_owned(),
        bytes: blank.render(desk.language())?,
    })
}

pub(super) fn sample(request: &Request) -> Answer {
    let name = request.field("name");
    Ok(Reply::Download {
        name: name.to_owned(),
        bytes: starters::sample(name).ok_or(Refusal::NotFound)?.to_vec(),
    })
}
