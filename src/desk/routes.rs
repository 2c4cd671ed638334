//! Which address does what.

use axum::http::StatusCode;

use super::exchange::{Answer, Done, HttpRequest, Reply, page};
use super::memory::locked;
use super::refusal::Refusal;
use super::visit::{Desk, Note, Visit};
use super::{bank, deciding, files, filing, filling, handler, publisher, record, start, withdrawing, words};
use crate::language::phrase::{desk, refusal, verify};
use crate::model::Words;
use crate::report::desk::Role;
use crate::workflow::refile::Cause;
use crate::workflow::starters::Blank;

/// All the files of one request are held in memory.
pub(super) const MOST_MEBIBYTES: usize = 256;

pub(super) fn answer(desk: &Desk, request: &HttpRequest) -> (StatusCode, Reply) {
    let visit = Visit::new(desk, request);
    if request.is_post { (StatusCode::SEE_OTHER, Reply::Redirect(post(&visit))) } else { get(visit) }
}

fn pages(route: &str) -> (Option<Role>, fn(&Visit) -> Answer) {
    let (start, bank, handler, publisher) =
        (Some(Role::Start), Some(Role::Bank), Some(Role::Handler), Some(Role::Publisher));
    match route.split('/').next().unwrap_or_default() {
        "files" => (None, files::serve),
        "report" => (bank, bank::report),
        _ => match route {
            "" | "start" => (start, start::show),
            "blank-workbook" => (start, |visit| start::blank(visit, Blank::Workbook)),
            "blank-list" => (start, |visit| start::blank(visit, Blank::ContractList)),
            "sample" => (start, start::sample),

            "bank" => (bank, bank::show),
            "estimate" => (bank, bank::estimate),
            "filling" => (bank, filling::show),
            "filled" => (bank, filling::workbook),
            "bad-rows" => (bank, filling::bad_rows),
            "meanings" => (bank, filling::meanings),
            "tried-bad-rows" => (bank, bank::bad_rows),
            "tried-meanings" => (bank, bank::meanings),

            "handler" => (handler, handler::queue),
            "filing" => (handler, filing::show),
            "institution" => (handler, handler::institution),
            "version" => (handler, handler::version),
            "workbook" => (handler, handler::own_workbook),
            "words" => (handler, words::show),
            "word" => (handler, words::ask),
            "decision" => (handler, deciding::form),
            "draft" => (handler, deciding::draft),
            "withdraw" => (handler, withdrawing::ask),
            "record" => (handler, record::show),
            "verified" => (handler, record::check),
            "decided" => (handler, deciding::confirmation),

            "publisher" => (publisher, publisher::show),
            "figures" => (publisher, publisher::workbook),
            "quarter" => (publisher, publisher::quarter),
            "preview" => (publisher, publisher::preview),
            "publish" => (publisher, publisher::ask),
            "published" => (publisher, publisher::confirmation),
            _ => (None, |_| Err(Refusal::NotFound)),
        },
    }
}

fn act(visit: &Visit) -> Done {
    if visit.request.is_too_large {
        return Err(Refusal::because(Words::saying(refusal::TooLarge {
            limit: &MOST_MEBIBYTES.to_string(),
        })));
    }
    match visit.route {
        "market" => start::add_market(visit),
        "samples" => start::try_samples(visit),
        "check" => bank::check(visit),
        "try" => bank::try_list(visit),
        "tried-answer" => bank::answer(visit),
        "swap" => bank::try_swap(visit),
        "fill" => filling::fill(visit),
        "answer" => filling::answer(visit),
        "file" => filing::file(visit),
        "resume" => filing::resume(visit),
        "dismiss" => filing::dismiss(visit),
        "waiting" => filing::file_again(visit, Vec::new(), Cause::Rates { corrected: Vec::new() }),
        "withdraw" => withdrawing::withdraw(visit),
        "repair" => record::repair(visit),
        "adopt" => record::adopt(visit),
        "again" => handler::file_again(visit),
        "teach" => handler::teach(visit),
        "forget" => words::forget(visit),
        "draft" => deciding::take_answers(visit),
        "decide" => deciding::decide(visit),
        "figures" => publisher::take_figures(visit),
        "publish" => publisher::publish(visit),
        _ => Err(Refusal::NotFound),
    }
}

fn get(visit: Visit) -> (StatusCode, Reply) {
    let (role, show) = pages(visit.route);
    let visit = Visit { role, ..visit };
    let refusal = match show(&visit) {
        Ok(reply) => return (StatusCode::OK, reply),
        Err(refusal) => refusal,
    };
    let mut frame = visit.frame();
    frame.tell(refusal.notice());
    let way_on =
        matches!(refusal, Refusal::JournalAtFault(_)).then(|| (verify::TITLE, "verified".to_owned()));
    let status = if matches!(refusal, Refusal::NotFound) {
        StatusCode::NOT_FOUND
    } else {
        StatusCode::UNPROCESSABLE_ENTITY
    };
    (status, page(frame.alone(desk::CANNOT_SHOW, way_on)).unwrap_or(Reply::Page(String::new())))
}

/// A second click is led where the first was. A form that is refused comes back filled in.
fn post(visit: &Visit) -> String {
    let digest = visit.request.digest();
    let mut last = locked(&visit.desk.last_post);
    if let Some((_, path)) = last.as_ref().filter(|(earlier, _)| *earlier == digest) {
        return path.clone();
    }
    *last = None;
    match act(visit) {
        Ok(path) => last.insert((digest, path)).1.clone(),
        Err(refusal) => {
            let faulty = if let Refusal::Because(_, field) = &refusal { field.clone() } else { None };
            let note =
                Note { notices: vec![refusal.notice()], typed: Some(visit.typed(faulty)), ..Note::default() };
            let from =
                Some(visit.field("from")).filter(|from| from.bytes().all(|byte| byte.is_ascii_graphic()));
            visit.with_note(from.unwrap_or_default(), note)
        }
    }
}
