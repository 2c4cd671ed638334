//! What the files and folders of the output folder are called.

use chrono::NaiveDate;
use unicode_normalization::UnicodeNormalization;

use crate::digest::sha256;
use crate::disk::FolderEntry;
use crate::journal::VersionKey;
use crate::model::{Level, Quarter, Term, folded, institution_key};

pub(super) const FORMAT_FILE: &str = "pelare2.json";
pub(super) const LOCK_FILE: &str = ".lock";
pub(super) const STAGING: &str = ".staging";
pub(super) const PUBLICATIONS: &str = "publications";
pub(super) const EARLIER_PUBLICATIONS: &str = "earlier-publications";
pub(super) const JOURNAL: &str = "journal";
/// The words that hold for the whole folder.
pub(crate) const LABELS_FILE: &str = "labels.toml";
pub(super) const RECORD_FILE: &str = "record.json";
/// A version's folder for what it was made from, and the files in that. The workbook keeps its own ending.
pub(super) const INPUTS: &str = "inputs";
pub(super) const KEPT_WORKBOOK: &str = "inputs/workbook";
pub(super) const KEPT_MARKET: &str = "inputs/market.csv";
pub(super) const KEPT_PARAMETERS: &str = "inputs/parameters.toml";
pub(super) const KEPT_LABELS: &str = "inputs/labels.toml";
/// The endings of a decision's files, of the marker beside what is withdrawn, and of what a repair has set aside.
pub(super) const DATA: &str = "json";
pub(super) const SHEET: &str = "html";
pub(super) const MARKER: &str = "withdrawn.json";
pub(super) const ODD_ENDING: &str = "odd";
pub(super) const LATER_WARNINGS: &str = "later-warnings.json";
pub(super) const DECISIONS: &str = "decisions";
pub(super) const PROPOSALS: &str = "proposals";
pub(super) const VERSIONS: &str = "versions";
const UNDATED: &str = "undated";
const HASH_LENGTH: usize = 10;

/// The folder for an institution number. A plain number is its own name.
pub(crate) fn folder_for_number(number: &str) -> String {
    let key = institution_key(number);
    if key.bytes().all(|byte| byte.is_ascii_digit()) && !key.is_empty() {
        key
    } else {
        readable_and_unique(&key, &format!("number {key}"))
    }
}

pub(super) fn folder_for_name(name: &str) -> String {
    readable_and_unique(name, &format!("name {}", folded(name)))
}

/// Two banks may send files of the same name with no cover, so the path tells them apart.
pub(super) fn folder_for_file(name: &str, path_key: &str) -> String {
    readable_and_unique(name, &format!("file {path_key}"))
}

/// Only a-z, digits and hyphens, so that no name can steer a path or be reserved on Windows.
fn readable_and_unique(name: &str, identity: &str) -> String {
    let letters: String = folded(name).nfd().filter(char::is_ascii).collect();
    let words: Vec<&str> =
        letters.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let readable: String = words.join("-").chars().take(40).collect();
    format!(
        "{}-{}",
        if readable.is_empty() { "institution" } else { readable.trim_end_matches('-') },
        &sha256(identity.as_bytes())[..HASH_LENGTH]
    )
}

pub(super) fn date_name(date: Option<NaiveDate>) -> String {
    date.map_or_else(|| UNDATED.to_owned(), |date| date.to_string())
}

/// Whether this program would give an institution's folder that name.
pub(super) fn is_institution_name(name: &str) -> bool {
    let is_hash = |text: &str| text.len() == HASH_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    name.bytes().all(|byte| byte.is_ascii_digit())
        || !name.starts_with('.') && name.rsplit_once('-').is_some_and(|(_, hash)| is_hash(hash))
}

/// Where a version lies while it is not current, within `versions`.
pub(super) fn archive_name(date: Option<NaiveDate>, number: u32) -> String {
    format!("{}-v{number}", date_name(date))
}

/// Where a level's current version lies when the other level has the date's own folder.
pub(super) fn level_name(date: Option<NaiveDate>, level: Level) -> String {
    format!("{}-{}", date_name(date), level.key())
}

/// The path of a version that is not current, from the top of the output folder.
pub(super) fn archived_version(key: &VersionKey) -> String {
    format!("{}/{VERSIONS}/{}", key.institution, archive_name(key.date, key.number))
}

/// A reporting date, or that a workbook has none.
type Dated = Option<NaiveDate>;

fn date_named(name: &str) -> Option<Dated> {
    let date = name.parse().ok();
    (date_name(date) == name).then_some(date)
}

/// Of a name like `2025-12-31` or `2025-12-31-solo`.
pub(super) fn date_of_current(name: &str) -> Option<Dated> {
    let date = Level::all().find_map(|level| name.strip_suffix(level.key())?.strip_suffix('-'));
    date_named(date.unwrap_or(name))
}

/// Of a name like `2025-12-31-v2`.
pub(super) fn date_of_archived(name: &str) -> Option<Dated> {
    let (date, number) = name.rsplit_once("-v")?;
    number.parse::<u32>().ok().and(date_named(date))
}

pub(super) fn is_marker_of_version(name: &str) -> bool {
    name.strip_suffix(MARKER).and_then(|name| date_of_archived(name.strip_suffix('.')?)).is_some()
}

pub(super) fn decision_name(number: u32, ending: &str) -> String {
    format!("{number:04}.{ending}")
}

/// From the top of the output folder.
pub(super) fn decision_file(institution: &str, number: u32, ending: &str) -> String {
    format!("{institution}/{DECISIONS}/{}", decision_name(number, ending))
}

pub(super) fn proposal_file(institution: &str, number: u32, ending: &str) -> String {
    format!("{institution}/{PROPOSALS}/{}", decision_name(number, ending))
}

/// The number in a name that this program gives, such as `0002.json`.
pub(super) fn decision_number(name: &str, ending: &str) -> Option<u32> {
    let number: u16 = name.split_once('.')?.0.parse().ok()?;
    Some(number.into()).filter(|number| decision_name(*number, ending) == name)
}

/// These two are from the top of the output folder.
pub(super) fn publication(quarter: Quarter) -> String {
    format!("{PUBLICATIONS}/{quarter}")
}

pub(super) fn earlier_publication(quarter: Quarter, number: u32) -> String {
    format!("{EARLIER_PUBLICATIONS}/{quarter}-v{number}")
}

pub(super) fn quarter_named(name: &str) -> Option<Quarter> {
    name.parse().ok().filter(|quarter: &Quarter| quarter.to_string() == name)
}

/// Of a name like `2026Q3-v1`.
pub(super) fn edition_named(name: &str) -> Option<(Quarter, u32)> {
    let (quarter, number) = name.split_once("-v")?;
    quarter_named(quarter).zip(number.parse::<u16>().ok().map(u32::from))
}

pub(super) fn is_hidden(entry: &FolderEntry) -> bool {
    entry.name().as_encoded_bytes().starts_with(b".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folder_names_are_safe_and_distinct() {
        let names = [
            "Bank A/B",
            "Bank A_B",
            "../../etc",
            "CON",
            "Sparbanken Åre",
            "Sparbanken Are",
            "…",
            "publications",
        ];
        let folders: std::collections::BTreeSet<String> =
            names.iter().map(|name| folder_for_name(name)).collect();
        assert_eq!(folders.len(), names.len());
        for folder in folders {
            assert!(
                folder.contains('-')
                    && folder.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-')),
                "{folder}"
            );
        }
        assert_eq!(["090101", "90 101", "90,101", "90101.0"].map(folder_for_number), ["90101"; 4]);
        assert_ne!(folder_for_number("901/01"), folder_for_number("901-01"));
    }
}
