//! The addresses of the desk's pages, relative to one another.

use chrono::NaiveDate;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::model::{Decision, Level, Term};
use crate::report::index::IndexEntry;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

/// `page` may have fields already. Empty ones are left out.
pub(crate) fn of(page: &str, fields: &[(&str, &str)]) -> String {
    fields.iter().filter(|(_, value)| !value.is_empty()).fold(page.to_owned(), |address, (name, value)| {
        let mark = if address.contains('?') { '&' } else { '?' };
        format!(
            "{address}{mark}{}={}",
            utf8_percent_encode(name, ESCAPED),
            utf8_percent_encode(value, ESCAPED)
        )
    })
}

/// `path` is relative to the output folder, with `/` between its parts.
pub(super) fn file(path: &str) -> String {
    let part = |part| utf8_percent_encode(part, ESCAPED).to_string();
    format!("files/{}", path.split('/').map(part).collect::<Vec<_>>().join("/"))
}

pub(crate) fn institution(folder: &str) -> String {
    of("institution", &[("folder", folder)])
}

/// Unlike the version's folder, it stays the same when a later version comes.
pub(crate) fn version(page: &str, folder: &str, date: Option<NaiveDate>, number: u32) -> String {
    let date = date.map(|date| date.to_string()).unwrap_or_default();
    of(page, &[("folder", folder), ("date", &date), ("version", &number.to_string())])
}

pub(super) fn findings(entry: &IndexEntry) -> String {
    version("version", entry.institution_folder(), entry.date, entry.version)
}

pub(super) fn own_workbook(entry: &IndexEntry) -> String {
    version("workbook", entry.institution_folder(), entry.date, entry.version)
}

fn decision_form(number: &str, date: NaiveDate, level: Level) -> String {
    of("decision", &[("number", number), ("date", &date.to_string()), ("level", level.key())])
}

/// `None` if it cannot be decided.
pub(super) fn new_decision(entry: &IndexEntry) -> Option<String> {
    Some(decision_form(entry.number?, entry.date?, entry.level)).filter(|_| entry.is_accepted)
}

pub(super) fn correction(decision: &Decision) -> String {
    let form = decision_form(&decision.institution, decision.reporting_date, decision.level);
    of(&form, &[("replaces", &decision.number.to_string())])
}
