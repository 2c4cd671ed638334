//! What decisions and publications need from the record, and storing a decision.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::decision_files::{DATA, DecisionFiles, SHEET, path_of};
use super::earlier::AtHand;
use super::institution::Institution;
use super::json_file::to_json;
use super::names::{DECISIONS, folder_for_number};
use super::version::{Record, Slot, Version};
use super::{Error, Register};
use crate::disk::{self, Listing};
use crate::language::Language;
use crate::model::{
    ChangeSinceDecision, Decision, Decisions, Dossier, Finding, KnownWarning, Level, institution_key,
};

/// One institution's versions and decisions.
pub(crate) struct CaseFile {
    institution: Institution,
    files: DecisionFiles,
}

impl CaseFile {
    pub fn decisions(&self) -> &Decisions {
        &self.files.decisions
    }

    pub fn next_number(&self) -> u32 {
        self.files.next_number()
    }

    pub fn lost_decisions(&self) -> Vec<u32> {
        self.files.lost()
    }

    /// By date, and then by number.
    pub fn accepted(&self) -> impl DoubleEndedIterator<Item = &Version> + Clone {
        self.institution.versions.iter().filter(|version| version.record.accepted)
    }

    pub fn latest_accepted(&self, date: NaiveDate, level: Level) -> Option<&Version> {
        self.institution.latest_accepted(Slot { date: Some(date), level })
    }

    pub fn warnings_on(&self, version: &Version) -> Result<Vec<KnownWarning>, Error> {
        self.institution.warnings_on(version)
    }

    /// As [`Self::warnings_on`], worded anew if the version was filed in the other language.
    pub fn warnings_in(&self, language: Language, version: &Version) -> Result<Vec<KnownWarning>, Error> {
        let warnings = self.warnings_on(version)?;
        if warnings.is_empty() || version.record.language == language {
            return Ok(warnings);
        }
        let findings =
            self.institution.as_filed(version, &AtHand::new())?.map(|it| it.findings()).unwrap_or_default();
        let twin = |stored: &KnownWarning| {
            let is_twin = |finding: &&Finding| KnownWarning::of(finding, version.record.language) == *stored;
            findings.iter().find(is_twin).map(|finding| KnownWarning::of(finding, language))
        };
        Ok(warnings.into_iter().map(|stored| twin(&stored).unwrap_or(stored)).collect())
    }

    pub fn is_last_rejected(&self, record: &Record) -> bool {
        self.institution.in_slot(record.slot()).next_back().is_some_and(|last| !last.record.accepted)
    }

    pub fn change_since(&self, decision: &Decision) -> Option<ChangeSinceDecision> {
        self.institution.change_since(decision)
    }

    fn dossier(&self) -> Dossier {
        let records = || self.accepted().map(|version| &version.record);
        let changes = self.decisions().iter().filter_map(|it| Some((it.number, self.change_since(it)?)));
        Dossier {
            changes: changes.collect(),
            names: records().filter(|it| it.name_is_stated).map(|it| (it.level, it.name.clone())).collect(),
            first_group_date: records()
                .find(|record| record.level == Level::Group)
                .and_then(|record| record.date),
            lost_decisions: self.lost_decisions(),
            unreadable: None,
            decisions: self.decisions().clone(),
        }
    }
}

/// A decision that cannot be read is an error, since an earlier one would be published in its place.
fn dossier_in(folder: &Path, listing: &Listing) -> Result<Dossier, Error> {
    if !listing.has(DECISIONS) {
        return Ok(Dossier::default());
    }
    match Institution::load(folder, listing) {
        Ok(institution) => {
            let files = DecisionFiles::load(folder, listing, Some(&institution))?;
            Ok(CaseFile { institution, files }.dossier())
        }
        Err(error) => {
            let files = DecisionFiles::load(folder, listing, None)?;
            let needs_a_version = |it: &Decision| it.risk_exposure_amount.is_none();
            if files.decisions.iter().any(needs_a_version) {
                return Err(error);
            }
            let lost_decisions = files.lost();
            Ok(Dossier {
                decisions: files.decisions,
                lost_decisions,
                unreadable: Some(error.to_string()),
                ..Dossier::default()
            })
        }
    }
}

impl Register {
    pub fn case_file(&self, number: &str) -> Result<CaseFile, Error> {
        let (institution, listing) = self.institution(&self.listing()?, &folder_for_number(number))?;
        let files = DecisionFiles::load(&institution.folder, &listing, Some(&institution))?;
        Ok(CaseFile { institution, files })
    }

    /// Of each institution that has a decision, by `institution_key`.
    pub fn dossiers(&self) -> Result<BTreeMap<String, Dossier>, Error> {
        let mut all = BTreeMap::new();
        for dossier in self.each_institution(dossier_in)? {
            let dossier = dossier?;
            let key = dossier.decisions.iter().next().map(|decision| institution_key(&decision.institution));
            all.extend(key.map(|key| (key, dossier)));
        }
        Ok(all)
    }

    pub fn decision_sheet(&self, decision: &Decision) -> PathBuf {
        path_of(&self.root, decision, SHEET)
    }

    /// The inner error means that the decision is stored, but could not be flushed.
    pub fn store_decision(&self, decision: &Decision) -> Result<Option<disk::Error>, Error> {
        self.raise_format()?;
        let institution_folder = self.root.join(folder_for_number(&decision.institution));
        disk::create_folder(&institution_folder.join(DECISIONS))?;
        disk::flush_folder(&institution_folder)?;
        match disk::create(&path_of(&self.root, decision, DATA), to_json(decision)?) {
            Ok(()) => Ok(None),
            Err(error) if error.is_only_unflushed() => Ok(Some(error)),
            Err(error) => Err(error.into()),
        }
    }
}
