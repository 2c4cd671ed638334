//! Whether a workbook that arrives is a new version, or one that is on file already.

use super::version::Record;

#[derive(Clone, Copy)]
pub(super) struct Circumstances<'a> {
    /// See `Policy`.
    pub may_lack_later_files: bool,
    /// A later accepted workbook for the same date is filed with it.
    pub is_followed: bool,
    /// The accepted version that was current before anything was filed with it.
    pub current_at_start: Option<&'a Record>,
}

/// The number of the version that makes filing `new` pointless, or wrong. `on_file` holds the versions for
/// its institution and date, by number. The first case that fits decides:
///
/// | The workbook | Is |
/// |---|---|
/// | was current, and an earlier one was just filed ahead of it | new, to take its place back |
/// | is an unchanged file, with the same result or since superseded | that file's last version |
/// | is followed, and was filed by another release | that version |
/// | is rejected or followed, so will not be current | any version with the same result |
/// | will be current | the current version, if that has the same result |
pub(super) fn already_filed(on_file: &[&Record], new: &Record, circumstances: Circumstances) -> Option<u32> {
    let current = on_file.iter().copied().rfind(|old| old.accepted);
    let will_be_current = new.accepted && !circumstances.is_followed;
    let has_same_result = |old: &&Record| old.has_same_result(new);
    let is_same_workbook = |old: &Record| old.input_sha256 == new.input_sha256;

    let was_just_displaced = circumstances.current_at_start.is_some_and(is_same_workbook)
        && !current.is_some_and(is_same_workbook);
    if will_be_current && was_just_displaced {
        return None;
    }
    if circumstances.may_lack_later_files {
        let of_this_file: Vec<&Record> =
            on_file.iter().copied().filter(|old| is_same_file(old, new)).collect();
        if let Some(last) = of_this_file.last()
            && (has_same_result(last)
                || current.is_some_and(|current| supersedes(current, &of_this_file, on_file)))
        {
            return Some(last.version);
        }
    }
    let same = if will_be_current {
        current.filter(has_same_result)
    } else {
        // One that has been replaced is not worth calculating again after an upgrade.
        let is_from_other_release =
            |old: &&Record| circumstances.is_followed && is_same_workbook(old) && old.program != new.program;
        on_file.iter().copied().rfind(|old| has_same_result(old) || is_from_other_release(old))
    };
    same.map(|old| old.version)
}

/// The version that `new` replaces only because another release calculates its workbook differently.
pub(super) fn recalculated(on_file: &[&Record], new: &Record) -> Option<u32> {
    let old = on_file.iter().rfind(|old| old.input_sha256 == new.input_sha256)?;
    (old.program != new.program && !old.has_same_outcome(new)).then_some(old.version)
}

/// The name will do for the path, which changes if the inbox is moved or mounted elsewhere.
fn is_same_file(old: &Record, new: &Record) -> bool {
    (old.source == new.source || old.file == new.file)
        && old.source_modified == new.source_modified
        && old.input_sha256 == new.input_sha256
}

/// Whether the current version is another workbook, which first came after the file or has taken its place.
fn supersedes(current: &Record, of_the_file: &[&Record], on_file: &[&Record]) -> bool {
    let Some(first) = of_the_file.first() else { return false };
    let first_of_current = on_file.iter().find(|old| old.input_sha256 == current.input_sha256);
    let came_after = first_of_current.is_some_and(|other| other.version > first.version);
    let took_its_place = of_the_file.last().is_some_and(|last| last.accepted);
    current.input_sha256 != first.input_sha256 && (came_after || took_its_place)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Language;
    use crate::model::{Level, Snapshot};

    /// `a1` is the file `a` with the market data 1. A capital letter is a rejected one.
    fn record(code: &str, version: u32) -> Record {
        let file = code[..1].to_lowercase();
        Record {
            format: 1,
            program: String::new(),
            version,
            accepted: code.starts_with(char::is_lowercase),
            number: None,
            name: String::new(),
            name_is_stated: false,
            level: Level::Group,
            date: None,
            language: Language::English,
            received: String::new(),
            file: file.clone(),
            source: file.clone(),
            source_modified: None,
            input_sha256: file,
            fingerprint: code.to_owned(),
            warnings: 0,
            explained: 0,
            figures: Snapshot::default(),
            recalculates: None,
        }
    }

    #[test]
    fn each_case_of_the_table() {
        // On file | just filed with it | arriving, and how; and the version that it is.
        let cases = [
            ("||a1", None),
            ("a1||a1", Some(1)),
            ("a1||a2", None),
            ("a1 b1||a1", None),
            ("a1 b1||a1 followed", Some(1)),
            ("a1 B1||B1", Some(2)),
            ("a1 b1||a1 watched", Some(1)),
            ("a1 b1||a2 watched", Some(1)),
            ("a1 b1||b2 watched", None),
            ("A1 b1||a2 watched", Some(1)),
            ("A1 B1|a2|b2 watched", None),
            ("b1|a1|b1 watched", None),
            ("b1 a1 b1||a2 watched", Some(2)),
        ];
        for (case, expected) in cases {
            let [stored, just_filed, arriving] = case
                .split('|')
                .map(|part| part.split_whitespace().collect::<Vec<_>>())
                .collect::<Vec<_>>()
                .try_into()
                .unwrap();
            let records: Vec<Record> = stored
                .iter()
                .chain(&just_filed)
                .zip(1..)
                .map(|(code, version)| record(code, version))
                .collect();
            let circumstances = Circumstances {
                may_lack_later_files: arriving.contains(&"watched"),
                is_followed: arriving.contains(&"followed"),
                current_at_start: records[..stored.len()].iter().rfind(|old| old.accepted),
            };
            let on_file: Vec<&Record> = records.iter().collect();
            assert_eq!(already_filed(&on_file, &record(arriving[0], 0), circumstances), expected, "{case}");
        }
    }
}
