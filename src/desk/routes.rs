//! Which address does what, and which page says so if it fails.

use axum::http::StatusCode;

use super::exchange::{Answer, Refusal, Reply, Request, page};
use super::state::Desk;
use super::{bank, deciding, files, handler, publisher, start};
use crate::language::phrase::desk;
use crate::report::desk::Notice;
use crate::workflow::starters::Blank;

/// All the files of one request are held in memory.
pub(super) const MOST_MEBIBYTES: usize = 256;

pub(super) fn answer(desk: &mut Desk, request: &Request) -> (StatusCode, Reply) {
    let language = desk.language();
    let (status, notice) = if request.is_too_large {
        let words = language.fill(desk::TooLarge { limit: &MOST_MEBIBYTES.to_string() });
        (StatusCode::PAYLOAD_TOO_LARGE, Notice::Problem(words))
    } else {
        match route(desk, request) {
            Ok(reply) => return (StatusCode::OK, reply),
            Err(refusal @ Refusal::NotFound) => (StatusCode::NOT_FOUND, refusal.notice(language)),
            Err(refusal) => (StatusCode::UNPROCESSABLE_ENTITY, refusal.notice(language)),
        }
    };
    desk.notices.push(notice.clone());
    let reply = page_of_form(desk, request).or_else(|_| {
        desk.notices = vec![notice];
        page(desk.frame().alone())
    });
    (status, reply.unwrap_or(Reply::Page(String::new())))
}

fn route(desk: &mut Desk, request: &Request) -> Answer {
    match (request.is_post, request.route.as_str()) {
        (false, "") => start::show(desk, request),
        (false, "blank-workbook") => start::blank(desk, Blank::Workbook),
        (false, "blank-list") => start::blank(desk, Blank::ContractList),
        (false, "sample") => start::sample(request),
        (true, "samples") => start::file_samples(desk),
        (true, "market") => start::add_market(desk, request),

        (false, "bank") => bank::show(desk),
        (true, "check") => bank::check(desk, request),
        (true, "fill") => bank::fill(desk, request),
        (false, "filled") => bank::filled(desk),

        (false, "handler") => handler::show(desk),
        (true, "file") => handler::file(desk, request),
        (false, "institution") => handler::institution(desk, request.field("folder")),
        (false, "findings") => handler::findings(desk, request),
        (true, "teach") => handler::teach(desk, request),
        (false, "decision") => deciding::form(desk, request),
        (true, "draft") => deciding::draft(desk, request),
        (true, "decide") => deciding::decide(desk, request),

        (false, "publisher") => publisher::show(desk, request),
        (true, "figures") => publisher::take_figures(desk, request),
        (false, "preview") => publisher::preview(desk, request),
        (true, "publish") => publisher::publish(desk, request),

        (false, other) => files::serve(desk, other.strip_prefix("files/").ok_or(Refusal::NotFound)?),
        (true, _) => Err(Refusal::NotFound),
    }
}

/// The page that a form was sent from, so that the user can try again.
fn page_of_form(desk: &mut Desk, request: &Request) -> Answer {
    match request.route.as_str() {
        "samples" | "market" => start::show(desk, request),
        "check" | "fill" => bank::show(desk),
        "file" | "teach" => handler::show(desk),
        "draft" | "decide" => deciding::form(desk, request),
        "figures" | "publish" => publisher::show(desk, request),
        _ => Err(Refusal::NotFound),
    }
}
