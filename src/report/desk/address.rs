//! The addresses of the desk's pages, relative to one another.

use chrono::NaiveDate;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::journal::{Version, VersionKey};
use crate::model::{Decision, Level, Quarter, Term};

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

pub(crate) fn proposal(folder: &str, number: u32) -> String {
    of("proposal", &[("folder", folder), ("proposal", &number.to_string())])
}

/// The fields that name a version. Unlike its folder, they stay the same when a later version comes.
pub(super) fn fields_of(key: &VersionKey) -> [(&'static str, String); 3] {
    let date = key.date.map(|date| date.to_string()).unwrap_or_default();
    [("folder", key.institution.clone()), ("date", date), ("version", key.number.to_string())]
}

fn with_fields(page: &str, fields: &[(&str, String)]) -> String {
    of(page, &fields.iter().map(|(name, value)| (*name, value.as_str())).collect::<Vec<_>>())
}

pub(super) fn findings(version: &Version) -> String {
    with_fields("version", &fields_of(&version.key()))
}

pub(super) fn own_workbook(version: &Version) -> String {
    with_fields("workbook", &fields_of(&version.key()))
}

/// These five lead to the question whether to withdraw something or, if it is withdrawn, to restore it.
pub(super) fn withdrawal_of_version(version: &Version) -> String {
    or_undo(with_fields("withdraw", &fields_of(&version.key())), version.withdrawn.is_some())
}

pub(super) fn withdrawal_of_date(version: &Version) -> String {
    let [folder, date, _] = fields_of(&version.key());
    with_fields("withdraw", &[folder, date, ("level", version.record.level.key().to_owned())])
}

pub(super) fn withdrawal_of_decision(folder: &str, number: u32, is_withdrawn: bool) -> String {
    or_undo(of("withdraw", &[("folder", folder), ("decision", &number.to_string())]), is_withdrawn)
}

pub(super) fn withdrawal_of_proposal(folder: &str, number: u32, is_withdrawn: bool) -> String {
    or_undo(of("withdraw", &[("folder", folder), ("proposal", &number.to_string())]), is_withdrawn)
}

pub(super) fn withdrawal_of_quarter(quarter: Quarter, is_withdrawn: bool) -> String {
    or_undo(of("withdraw", &[("quarter", &quarter.to_string())]), is_withdrawn)
}

fn or_undo(address: String, is_withdrawn: bool) -> String {
    of(&address, &[("undo", if is_withdrawn { "yes" } else { "" })])
}

fn decision_form(number: &str, date: NaiveDate, level: Level) -> String {
    of("decision", &[("number", number), ("date", &date.to_string()), ("level", level.key())])
}

/// `None` if it cannot be decided.
pub(super) fn new_decision(version: &Version) -> Option<String> {
    let record = &version.record;
    Some(decision_form(record.number.as_ref()?, record.date?, record.level))
        .filter(|_| record.accepted && record.figures.amounts.total().is_some())
}

pub(super) fn correction(decision: &Decision) -> String {
    let form = decision_form(&decision.institution, decision.reporting_date, decision.level);
    of(&form, &[("replaces", &decision.number.to_string())])
}
