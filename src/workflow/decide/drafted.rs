//! What a new decision and an approved proposal have in common.

use super::request::Request;
use crate::journal::Version;
use crate::language::shortened;
use crate::model::{Decision, Decisions, Finding};
use crate::workflow::DecisionRefusal;

/// A decision that is yet to be looked over, with the whole request and the version that it rests on.
pub(super) struct Drafted<'a> {
    pub decision: Decision,
    pub request: Request,
    pub version: &'a Version,
    pub findings: Vec<Finding>,
}

pub(super) fn one_line(text: &str) -> String {
    shortened(text.trim(), 200)
}

pub(super) fn who(request: &Request) -> Option<String> {
    request.made_by.clone().or_else(|| whoami::username().ok()).as_deref().map(one_line)
}

pub(super) fn to_be_replaced(number: u32, all: &Decisions) -> Result<&Decision, DecisionRefusal> {
    let old = all.numbered(number).ok_or_else(|| DecisionRefusal::NoSuchDecision {
        number,
        last: all.iter().next_back().map(|last| last.number),
    })?;
    if all.withdrawal_of(old).is_some() {
        return Err(DecisionRefusal::ReplacesWithdrawn(number));
    }
    match all.replacement_of(old).zip(all.standing_correction_of(old)) {
        Some((new, standing)) => {
            Err(DecisionRefusal::AlreadyReplaced { number, by: new.number, standing: standing.number })
        }
        None => Ok(old),
    }
}
