//! The journal's acts in words.

use chrono::NaiveDate;

use crate::journal::{Act, Closed, Head, Note, Subject, VersionKey, Withdrawal};
use crate::language::phrase::act as words;
use crate::language::{Language, phrase, printable};

/// For what the lower layers word as a part of a sentence.
pub(crate) fn sentence(clause: &str) -> String {
    let mut characters = clause.trim_end().trim_end_matches('.').chars();
    // A path keeps its letter case.
    let begins_with_path = clause.split(' ').next().is_some_and(|word| word.contains(['/', '\\']));
    let first: String = match characters.next() {
        Some(first) if !begins_with_path => first.to_uppercase().collect(),
        first => first.into_iter().collect(),
    };
    format!("{first}{}.", characters.as_str())
}

/// Like `2026-12-24 14:05`, by the user's own clock.
pub(crate) fn clock(at: &str) -> String {
    let time = chrono::DateTime::parse_from_rfc3339(at).map(|time| time.with_timezone(&chrono::Local));
    time.map_or_else(|_| printable(at), |time| time.format("%Y-%m-%d %H:%M").to_string())
}

pub(crate) fn head(head: &Head, language: Language) -> String {
    match &head.checksum {
        Some(checksum) => language.fill(words::Head { number: &head.number.to_string(), checksum }),
        None => language.text(phrase::verify::NO_ENTRIES).to_owned(),
    }
}

fn date_in_words(date: Option<NaiveDate>, language: Language) -> String {
    date.map_or_else(|| language.text(words::NO_DATE).to_owned(), |date| date.to_string())
}

fn versions(numbers: &[u32], date: Option<NaiveDate>, language: Language) -> String {
    let listed = &numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
    let date = &date_in_words(date, language);
    match numbers {
        [_] => language.fill(words::Version { number: listed, date }),
        _ => language.fill(words::Versions { numbers: listed, date }),
    }
}

fn version(key: &VersionKey, language: Language) -> String {
    versions(&[key.number], key.date, language)
}

/// With its institution's folder, where that is not plain from the page.
pub(crate) fn version_of(key: &VersionKey, language: Language) -> String {
    format!("{}: {}", key.institution, version(key, language))
}

pub(crate) fn subject(subject: &Subject, language: Language) -> String {
    match subject {
        Subject::Versions { date, numbers, .. } => versions(numbers, *date, language),
        Subject::Decision { number, .. } => language.fill(words::Decision { number: &number.to_string() }),
        Subject::Proposal { number, .. } => language.fill(words::Proposal { number: &number.to_string() }),
        Subject::Quarter { quarter, .. } => {
            language.fill(words::Publication { quarter: &quarter.to_string() })
        }
    }
}

pub(crate) fn withdrawal(what: &Subject, is_undo: bool, language: Language) -> String {
    let subject = &subject(what, language);
    if is_undo {
        language.fill(words::Restored { subject })
    } else {
        language.fill(words::Withdrawn { subject })
    }
}

pub(crate) fn what_was_done(act: &Act, language: Language) -> String {
    match act {
        Act::Filed(filing) => {
            let (version, file) = (&version(&filing.key(), language), &printable(&filing.record.file));
            match &filing.rereads {
                Some(_) => language.fill(words::ReadAgain { version, file }),
                None => language.fill(words::Filed { version, file }),
            }
        }
        Act::SentAgain(key) => language.fill(words::SentAgain { version: &version(key, language) }),
        Act::WarningsChanged { version: key, .. } => {
            language.fill(words::WarningsChanged { version: &version(key, language) })
        }
        Act::PutBack { version: key, .. } => {
            language.fill(words::PutBack { version: &version(key, language) })
        }
        Act::Decided { decision, .. } => language.fill(words::Decided {
            number: &decision.number.to_string(),
            version: &versions(&[decision.version], Some(decision.reporting_date), language),
            total: &language.kronor(decision.total()),
        }),
        Act::Proposed { proposal, .. } => language.fill(words::Proposed {
            number: &proposal.number.to_string(),
            version: &versions(
                &[proposal.decision.version],
                Some(proposal.decision.reporting_date),
                language,
            ),
            total: &language.kronor(proposal.decision.total()),
        }),
        Act::Noted(Note { date, reviewed: Some(number), .. }) => {
            language.fill(words::Reviewed { version: &versions(&[*number], Some(*date), language) })
        }
        Act::Noted(note) => language.fill(words::Noted { date: &note.date.to_string() }),
        Act::Listed(list) => language.fill(words::Listed { count: &list.len().to_string() }),
        Act::Published(edition) => language.fill(words::Published { quarter: &edition.quarter.to_string() }),
        Act::Withdrawn(Withdrawal { subject, .. }) => withdrawal(subject, false, language),
        Act::Restored(Withdrawal { subject, .. }) => withdrawal(subject, true, language),
        Act::Adopted(_) => language.text(words::ADOPTED).to_owned(),
        Act::Repaired { paths } => language.fill(words::Repaired { count: &paths.len().to_string() }),
    }
}

pub(crate) fn reason_for(act: &Act) -> Option<&str> {
    match act {
        Act::Decided { decision, .. } => decision.reason.as_deref(),
        Act::Withdrawn(withdrawal) | Act::Restored(withdrawal) => Some(&withdrawal.reason),
        Act::Proposed { proposal, .. } => proposal.decision.reason.as_deref(),
        Act::Noted(note) => Some(&note.text),
        Act::Adopted(adoption) => adoption.reason.as_deref(),
        _ => None,
    }
}

/// With its institution's folder, for a list of all institutions' acts.
pub(crate) fn in_full(act: &Act, language: Language) -> String {
    let done = what_was_done(act, language);
    act.institution().map_or(done.clone(), |institution| format!("{institution}: {done}"))
}

/// Whether a proposal is open and, if not, why.
pub(crate) fn standing_of_proposal(closed: Option<Closed>, language: Language) -> String {
    use phrase::proposal as words;
    match closed {
        None => language.text(words::OPEN).to_owned(),
        Some(Closed::Approved(number)) => language.fill(words::Approved { number: &number.to_string() }),
        Some(Closed::LaterDecision(number)) => {
            language.fill(words::LaterDecision { number: &number.to_string() })
        }
        Some(Closed::LaterProposal(number)) => {
            language.fill(words::LaterProposal { number: &number.to_string() })
        }
        Some(Closed::Withdrawn) => language.text(words::WITHDRAWN).to_owned(),
        Some(Closed::VersionWithdrawn) => language.text(words::VERSION_WITHDRAWN).to_owned(),
    }
}
