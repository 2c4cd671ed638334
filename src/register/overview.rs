//! Brings the index up to date with the record, and finishes any move that was interrupted.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::decision_files::DecisionFiles;
use super::earlier::FiledVersion;
use super::institution::Institution;
use super::version::{Record, Version};
use super::{Error, Register};
use crate::disk;
use crate::language::Language;
use crate::model::{Decisions, WarningChanges, Words, folded, institution_key};
use crate::report::index::{self, Index, IndexEntry, LaterRejection, ListedDecision};

pub(crate) struct IndexUpdate {
    pub page: PathBuf,
    /// What could not be read, moved or written.
    pub problems: Vec<Error>,
    /// Only the workbook beside the page could not be replaced, most likely since it is open in Excel.
    pub overview_is_old: Option<disk::Error>,
}

impl Register {
    /// One institution's trouble does not stop the rest.
    pub fn update_index(&self, language: Language) -> IndexUpdate {
        let mut update =
            IndexUpdate { page: self.root.join(index::PAGE), problems: Vec::new(), overview_is_old: None };
        if let Err(error) = self.write_index(language, &mut update) {
            update.problems.push(error);
        }
        if let Err(error) = self.finish_publications() {
            update.problems.push(error);
        }
        update
    }

    fn write_index(&self, language: Language, update: &mut IndexUpdate) -> Result<(), Error> {
        let mut institutions = self.load_all(&mut update.problems)?;
        for (institution, files) in &mut institutions {
            update.problems.extend(files.update_sheets(&self.root, institution, language).err());
            for date in institution.dates() {
                if let Err(error) = institution.bring_current_forward(date) {
                    update.problems.push(error.into());
                }
            }
        }
        let index = self.survey(&institutions, &update.problems)?;
        let (page, workbook) = index::render(&index, language).map_err(Error::Output)?;
        disk::replace(&update.page, page)?;
        update.overview_is_old = disk::replace(&self.root.join(index::OVERVIEW), workbook).err();
        Ok(())
    }

    /// Shows the record as it is, and writes nothing.
    pub fn browse<T>(&self, show: impl FnOnce(&Index) -> T) -> Result<T, Error> {
        let mut problems = Vec::new();
        let institutions = self.load_all(&mut problems)?;
        Ok(show(&self.survey(&institutions, &problems)?))
    }

    /// The last version that has come for each reporter and date. An institution that cannot be read is left out.
    pub fn last_versions(&self) -> Result<Vec<Version>, Error> {
        let last_of = |institution: Institution| {
            let versions = institution.versions.iter();
            versions.filter(|version| institution.is_last(&version.record)).cloned().collect::<Vec<_>>()
        };
        Ok(self.each_institution(Institution::load)?.into_iter().flatten().flat_map(last_of).collect())
    }

    /// `folder` is the name of its institution's.
    pub fn version(
        &self,
        folder: &str,
        date: Option<NaiveDate>,
        number: u32,
    ) -> Result<Option<FiledVersion>, Error> {
        let (institution, _) = self.institution(&self.listing()?, folder)?;
        let version = institution.on(date).find(|version| version.record.version == number).cloned();
        Ok(version.map(|version| FiledVersion { version, institution }))
    }

    fn load_all(&self, problems: &mut Vec<Error>) -> Result<Vec<(Institution, DecisionFiles)>, Error> {
        let load = |folder: &Path, listing: &disk::Listing| {
            let institution = Institution::load(folder, listing)?;
            let files = DecisionFiles::load(folder, listing, Some(&institution))?;
            Ok((institution, files))
        };
        let loaded = self.each_institution(load)?.into_iter();
        Ok(loaded.filter_map(|loaded| loaded.map_err(|error| problems.push(error)).ok()).collect())
    }

    fn survey<'a>(
        &self,
        institutions: &'a [(Institution, DecisionFiles)],
        problems: &[Error],
    ) -> Result<Index<'a>, Error> {
        let mut by_source: HashMap<&str, Vec<&Record>> = HashMap::new();
        for Version { record, .. } in institutions.iter().flat_map(|(institution, _)| &institution.versions) {
            by_source.entry(&record.source).or_default().push(record);
        }
        let mut index = Index {
            problems: problems.iter().map(|problem| Words::of(|language| problem.worded(language))).collect(),
            ..Index::default()
        };
        index.copies.extend(self.copies_of_institutions()?.iter().map(|copy| self.link_to(copy)));
        for (institution, files) in institutions {
            let decisions = &files.decisions;
            index
                .copies
                .extend(institution.copies.iter().chain(&files.copies).map(|copy| self.link_to(copy)));
            for version in &institution.versions {
                let record = &version.record;
                // A rejected file that hid its date or number is dealt with once the same file, or for
                // want of a date the same institution, has sent something later.
                let has_later_file = by_source[record.source.as_str()]
                    .iter()
                    .any(|other| other.received > record.received && !is_from_another(record, other));
                let has_later_report = record.date.is_none()
                    && institution.versions.iter().any(|other| other.record.received > record.received);
                if institution.is_current(record)
                    && (record.accepted || !(has_later_file || has_later_report))
                {
                    index.current.push(self.current_entry(institution, version, decisions));
                } else {
                    index.earlier.push(self.entry(version));
                }
            }
            index.decisions.extend(decisions.iter().map(|decision| ListedDecision {
                decision,
                period: decisions.period_of(decision),
                sheet: self.link_to(&self.decision_sheet(decision)),
            }));
        }
        for entries in [&mut index.current, &mut index.earlier] {
            entries.sort_by_cached_key(|entry| {
                (std::cmp::Reverse(entry.date.unwrap_or(chrono::NaiveDate::MAX)), folded(entry.name))
            });
        }
        Ok(index)
    }

    fn current_entry<'a>(
        &self,
        institution: &'a Institution,
        version: &'a Version,
        decisions: &'a Decisions,
    ) -> IndexEntry<'a> {
        let record = &version.record;
        let decision = record.date.and_then(|date| decisions.on_figures_of(record.level, date));
        let later = institution
            .in_slot(record.slot())
            .next_back()
            .filter(|last| last.record.version > record.version);
        let later_warnings = institution.later_warnings.of(record);
        IndexEntry {
            decision,
            change_since_decision: decision.and_then(|decision| institution.change_since(decision)),
            later_rejection: later.map(|later| LaterRejection {
                folder: self.link_to(&later.folder),
                awaits_rates: !later.record.awaited_rates.is_empty(),
                is_same_workbook: later.record.input_sha256 == record.input_sha256,
            }),
            warnings: later_warnings.count(record.warnings, |_| true),
            explained: later_warnings.count(record.explained, |warning| warning.explanation.is_some()),
            previous_date: institution
                .before(record.slot())
                .and_then(|old| Some((old.record.date?, &old.record.figures))),
            later_warnings,
            ..self.entry(version)
        }
    }

    fn entry<'a>(&self, Version { record, folder }: &'a Version) -> IndexEntry<'a> {
        IndexEntry {
            name: &record.name,
            number: record.number.as_deref(),
            date: record.date,
            level: record.level,
            version: record.version,
            file: &record.file,
            folder: self.link_to(folder),
            is_accepted: record.accepted,
            awaited_rates: &record.awaited_rates,
            warnings: record.warnings,
            explained: record.explained,
            figures: &record.figures,
            decision: None,
            change_since_decision: None,
            recalculates: record.recalculates,
            difference: record.difference.as_ref(),
            previous_date: None,
            later_warnings: WarningChanges::NONE,
            later_rejection: None,
        }
    }
}

/// Many banks give their files the same name, and one's file must not hide another's rejection.
fn is_from_another(one: &Record, other: &Record) -> bool {
    let numbers = one.number.as_deref().zip(other.number.as_deref());
    numbers.is_some_and(|(one, other)| institution_key(one) != institution_key(other))
        && !(one.name_is_stated && folded(&one.name) == folded(&other.name))
}
