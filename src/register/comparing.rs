//! Holds a version against what else its institution has on file.

use std::collections::HashMap;

use chrono::NaiveDate;

use super::places::Places;
use super::{Error, Register};
use crate::assessment::Assessment;
use crate::journal::{Act, Institution, Record, Rival, Version};
use crate::language::Language;
use crate::model::{
    Field, Finding, History, KnownWarning, Message, Named, Severity, WarningChanges, folded, message,
};

/// A resubmission with less than this share of the risk exposure amount may be another reporter's.
const SOLO_SHARE: f64 = 0.9;

/// The assessments of the versions that are being filed, by date and number.
pub(super) type AtHand<'a> = HashMap<(Option<NaiveDate>, u32), &'a Assessment>;

pub(super) struct OnFile<'a> {
    pub institution: &'a Institution,
    pub places: &'a Places,
    pub at_hand: &'a AtHand<'a>,
}

impl OnFile<'_> {
    /// Adds the findings that only the other versions can show. `assessment` is of the version's workbook.
    pub fn compare(&self, version: &Version, assessment: &mut Assessment) -> Result<History, Error> {
        let previous_date = self.compare_with_previous_date(version, assessment)?;
        if assessment.is_accepted() {
            self.compare_with_displaced(version, assessment)?;
            let findings =
                [self.about_identity(version, previous_date, assessment), self.about_rival(version)];
            findings.into_iter().flatten().for_each(|finding| assessment.add_finding(finding));
        }
        Ok(History {
            version: Some(version.record.version),
            previous_version: self
                .institution
                .before(version)
                .map(|old| (old.record.version, old.record.figures.clone())),
            previous_date: previous_date.and_then(|old| Some((old.record.date?, old.record.figures.clone()))),
        })
    }

    /// `look` gets `None` if the version's kept inputs are gone.
    fn with_assessment<T>(
        &self,
        version: &Version,
        look: impl FnOnce(Option<&Assessment>) -> T,
    ) -> Result<T, Error> {
        Ok(match self.at_hand.get(&(version.record.date, version.record.version)) {
            Some(assessment) => look(Some(assessment)),
            None => look(self.places.kept(version).assess_again()?.as_ref()),
        })
    }

    /// Returns the previous date's version. One that seems to be someone else's is not compared with.
    fn compare_with_previous_date(
        &self,
        version: &Version,
        assessment: &mut Assessment,
    ) -> Result<Option<&Version>, Error> {
        let months = assessment.review.as_ref().map_or(0, |review| review.most_months);
        let mut candidates = self.institution.to_compare_with(version, months).peekable();
        while let Some(old) = candidates.next() {
            let date = old
                .record
                .date
                .filter(|_| assessment.is_accepted() && !has_other_name(&old.record, assessment));
            let Some(date) = date else { return Ok(Some(old)) };
            let has_others = candidates.peek().is_some();
            let is_compared = self.with_assessment(old, |previous| {
                // An adopted version does not say whether it is from a return, but its workbook does.
                if has_others && previous.is_some_and(|previous| previous.submission.cover.is_from_return()) {
                    return false;
                }
                assessment.compare_with_earlier(date, old.record.figures.clone(), previous);
                true
            })?;
            if is_compared {
                return Ok(Some(old));
            }
        }
        Ok(None)
    }

    fn compare_with_displaced(&self, version: &Version, assessment: &mut Assessment) -> Result<(), Error> {
        let displaced = self.institution.displaced_by(version);
        let Some(displaced) = displaced.filter(|old| !old.record.has_workbook_of(&version.record)) else {
            return Ok(());
        };
        let later = displaced.record.version;
        let earlier = self.institution.in_slot(version.record.slot()).find(|old| {
            old.place < displaced.place && old.record.accepted && old.record.has_workbook_of(&version.record)
        });
        if let Some(earlier) = earlier {
            let finding = message::GoesBack { version: earlier.record.version, later }.finding();
            assessment.add_finding(finding.citing_earlier_filing());
        }
        if has_other_name(&displaced.record, assessment) {
            return Ok(());
        }
        self.with_assessment(displaced, |old| {
            old.into_iter().for_each(|old| assessment.compare_with_displaced(later, old))
        })
    }

    /// Warns if the number seems to belong to someone else, without saying to whom.
    fn about_identity(
        &self,
        version: &Version,
        previous_date: Option<&Version>,
        assessment: &Assessment,
    ) -> Option<Finding> {
        let (new, cover) = (&version.record, &assessment.submission.cover);
        // Another reading of the same workbook would only agree with it.
        let displaced = self.institution.displaced_by(version).map(|old| &old.record);
        let has_other_level =
            self.institution.standing().any(|old| old.record.accepted && old.record.level != new.level);
        // A solo bank is smaller than its group.
        let is_smaller = |old: &Record| {
            let amounts = old.figures.risk_exposure_amount.zip(new.figures.risk_exposure_amount);
            amounts.is_some_and(|(old, new)| new < SOLO_SHARE * old)
        };
        match displaced.or(previous_date.map(|old| &old.record)) {
            Some(old) if has_other_name(old, assessment) => {
                Some(message::IdentityChanged { field: Named(Field::Institution) }.at(&cover.name.place))
            }
            Some(_)
                if cover.level.is_blank()
                    && displaced.is_some_and(|old| has_other_level || is_smaller(old)) =>
            {
                Some(message::LevelUnstated { field: Named(Field::Level) }.at(&cover.level.place))
            }
            None if has_other_level => {
                Some(message::FirstAtLevel { level: Named(new.level) }.at(&cover.level.place))
            }
            _ => None,
        }
    }

    fn about_rival(&self, version: &Version) -> Option<Finding> {
        let Rival { file, sha256, counts } = version.rival.as_ref()?;
        // One that is filed later in the same batch is not on file yet.
        let mut its_versions = self
            .institution
            .on(version.record.date)
            .iter()
            .filter(|it| it.record.input_sha256 == *sha256)
            .peekable();
        if its_versions.peek().is_some() && its_versions.all(|it| it.withdrawn.is_some()) {
            return None;
        }
        let (counting, other) =
            if *counts { (file, &version.record.file) } else { (&version.record.file, file) };
        Some(message::TwoFiles { counting, other }.finding().citing_earlier_filing())
    }

    /// With the settings that it was filed with. `None` if its kept inputs are gone.
    pub fn as_filed(&self, version: &Version) -> Result<Option<(Assessment, History)>, Error> {
        let Some(mut assessment) = self.places.kept(version).assess_again()? else { return Ok(None) };
        let history = self.compare(version, &mut assessment)?;
        Ok(Some((assessment, history)))
    }

    /// The acts that bring the warnings up to date where a version that counts has got others to be held against.
    pub fn compare_again_since(&self, before: &Institution) -> Result<Vec<Act>, Error> {
        let mut acts = Vec::new();
        for version in self.institution.slots().into_iter().filter_map(|slot| self.institution.counted(slot))
        {
            let (date, number) = (version.record.date, version.record.version);
            let Some(as_it_was) = before.version(date, number) else { continue };
            let is_as_before = before.is_current(as_it_was)
                && neighbours(before, as_it_was) == neighbours(self.institution, version);
            if is_as_before || self.at_hand.contains_key(&(date, number)) {
                continue;
            }
            if let Some((assessment, _)) = self.as_filed(version)?.filter(|(it, _)| it.is_accepted()) {
                acts.extend(change_of_warnings(version, &assessment));
            }
        }
        Ok(acts)
    }
}

/// The versions that its warnings may rest on.
fn neighbours(institution: &Institution, version: &Version) -> Vec<(Option<NaiveDate>, u32)> {
    let whole = institution.to_compare_with(version, u32::MAX).take(1);
    let others = whole
        .chain(institution.earlier_dates(version.record.slot()).take(1))
        .chain(institution.displaced_by(version));
    others.map(|other| (other.record.date, other.record.version)).collect()
}

pub(super) fn warnings_of(assessment: &Assessment, language: Language) -> Vec<KnownWarning> {
    let findings = assessment.findings();
    let warnings = findings.iter().filter(|finding| finding.severity() == Severity::Warning);
    warnings.map(|finding| KnownWarning::of(finding, language)).collect()
}

/// `None` if the version's warnings are those that the journal has. `assessment` is of its workbook.
pub(super) fn change_of_warnings(version: &Version, assessment: &Assessment) -> Option<Act> {
    let changes =
        WarningChanges::between(&version.warnings, &warnings_of(assessment, version.record.language));
    (!changes.are(&version.later_warnings)).then(|| Act::WarningsChanged { version: version.key(), changes })
}

fn has_other_name(old: &Record, assessment: &Assessment) -> bool {
    let name = assessment.submission.cover.name.as_ref();
    old.name_is_stated && name.is_some_and(|name| folded(name) != folded(&old.name))
}

impl Register {
    /// The version's assessment, with the settings that it was filed with. `None` if its kept inputs are gone.
    pub fn as_filed(&self, version: &Version) -> Result<Option<Assessment>, Error> {
        let institution = &self.institution(&version.institution);
        let on_file = OnFile { institution, places: &self.places_of(institution)?, at_hand: &AtHand::new() };
        Ok(on_file.as_filed(version)?.map(|(assessment, _)| assessment))
    }

    /// The warnings that hold now. Those that an earlier release stored in one language are worded anew in both.
    pub fn warnings_on(&self, version: &Version) -> Result<Vec<KnownWarning>, Error> {
        let stored = version.warnings_now();
        if stored.iter().all(|warning| warning.wordings.is_some()) {
            return Ok(stored);
        }
        let again =
            self.as_filed(version)?.map(|it| warnings_of(&it, version.record.language)).unwrap_or_default();
        Ok(stored
            .into_iter()
            .map(|old| again.iter().find(|new| new.is(&old)).cloned().unwrap_or(old))
            .collect())
    }
}
