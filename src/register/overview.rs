//! Brings the index up to date with the record, and finishes any move that was interrupted.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::Register;
use super::institution::{self, Institution, Version};
use crate::files;
use crate::language::Language;
use crate::model::{Decision, folded};
use crate::report::index::{self, Entry, Index};

impl Register {
    pub fn index_path(&self) -> PathBuf {
        self.root.join(index::PAGE)
    }

    /// Returns what could not be read, moved or written.
    pub fn write_index(&self, language: Language) -> Vec<String> {
        self.try_write_index(language).unwrap_or_else(|error| vec![format!("{error:#}")])
    }

    /// One institution's trouble does not stop the rest.
    fn try_write_index(&self, language: Language) -> Result<Vec<String>> {
        let (mut loaded, mut problems) = (Vec::new(), Vec::new());
        for institution in self.institutions()? {
            let with_decisions =
                institution.and_then(|own| Ok((institution::decisions_in(&own.folder)?, own)));
            match with_decisions {
                Ok((decisions, mut own)) => {
                    problems.extend(
                        own.dates()
                            .into_iter()
                            .filter_map(|date| own.settle(date).err())
                            .map(|error| format!("{error:#}")),
                    );
                    loaded.push((own, decisions));
                }
                Err(error) => problems.push(format!("{error:#}")),
            }
        }
        let index = Index { problems: problems.iter().map(String::as_str).collect(), ..self.survey(&loaded) };
        let (page, workbook) = index::render(&index, language)?;
        files::replace(&self.index_path(), page)?;
        files::replace(&self.root.join(index::OVERVIEW), workbook)?;
        Ok(problems)
    }

    fn survey<'a>(&self, institutions: &'a [(Institution, Vec<Decision>)]) -> Index<'a> {
        let mut last_from_source: HashMap<&str, &str> = HashMap::new();
        for Version { record, .. } in institutions.iter().flat_map(|(own, _)| &own.versions) {
            let last = last_from_source.entry(&record.source).or_default();
            *last = record.received.as_str().max(last);
        }
        let mut index = Index::default();
        for (own, decisions) in institutions {
            for version in &own.versions {
                let record = &version.record;
                // A rejected file that hid its date or number is dealt with once the same file, or for
                // want of a date the same institution, has sent something later.
                let has_later_file = last_from_source
                    .get(record.source.as_str())
                    .is_some_and(|last| **last > *record.received);
                let has_later_report = record.date.is_none()
                    && own.versions.iter().any(|other| other.record.received > record.received);
                let is_current =
                    own.current(record.date).is_some_and(|current| std::ptr::eq(current, version));
                if is_current && (record.accepted || !(has_later_file || has_later_report)) {
                    index.current.push(self.current_entry(own, version, decisions));
                } else {
                    index.earlier.push(self.entry(version));
                }
            }
            index.decisions.extend(decisions);
        }
        for entries in [&mut index.current, &mut index.earlier] {
            entries.sort_by_cached_key(|entry| {
                (std::cmp::Reverse(entry.date.unwrap_or(chrono::NaiveDate::MAX)), folded(entry.name))
            });
        }
        index
    }

    fn current_entry<'a>(
        &self,
        own: &'a Institution,
        version: &'a Version,
        decisions: &'a [Decision],
    ) -> Entry<'a> {
        let record = &version.record;
        let decision = decisions.iter().rfind(|decision| Some(decision.reporting_date) == record.date);
        let decided = decision
            .and_then(|decision| own.on(record.date).find(|old| old.record.version == decision.version));
        let later = own.on(record.date).next_back().filter(|last| last.record.version > record.version);
        Entry {
            decision,
            is_resubmitted: decided.is_some_and(|old| {
                old.record.input_sha256 != record.input_sha256 || old.record.figures != record.figures
            }),
            later_rejection: later.map(|later| self.link_to(&later.folder)),
            ..self.entry(version)
        }
    }

    fn entry<'a>(&self, Version { record, folder }: &'a Version) -> Entry<'a> {
        Entry {
            name: &record.name,
            number: record.number.as_deref(),
            date: record.date,
            version: record.version,
            folder: self.link_to(folder),
            is_accepted: record.accepted,
            warnings: record.warnings,
            figures: &record.figures,
            decision: None,
            is_resubmitted: false,
            later_rejection: None,
        }
    }

    fn link_to(&self, folder: &Path) -> String {
        let parts =
            folder.strip_prefix(&self.root).unwrap_or(folder).iter().map(|part| part.to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    }
}
