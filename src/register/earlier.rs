//! Holds a new version against what its institution has on file.

use std::collections::HashMap;

use chrono::NaiveDate;

use super::institution::Institution;
use super::version::{Record, Slot, Version};
use super::{Error, kept_inputs};
use crate::assessment::Assessment;
use crate::model::{Field, History, Message, Named, folded, message};

/// A resubmission with less than this share of the risk exposure amount may be another reporter's.
const SOLO_SHARE: f64 = 0.9;

/// The assessments of the versions that are being filed, by date and number.
pub(super) type AtHand<'a> = HashMap<(Option<NaiveDate>, u32), &'a Assessment>;

impl Institution {
    /// Compares with the previous reporting date, unless that seems to be someone else's.
    pub(super) fn compare_with_previous_date(
        &self,
        slot: Slot,
        assessment: &mut Assessment,
        at_hand: &AtHand,
    ) -> Result<(), Error> {
        let Some(old) = self.before(slot) else { return Ok(()) };
        let Some(date) =
            old.record.date.filter(|_| assessment.is_accepted() && !has_other_name(&old.record, assessment))
        else {
            return Ok(());
        };
        let figures = old.record.figures.clone();
        match at_hand.get(&(old.record.date, old.record.version)) {
            Some(previous) => assessment.compare_with_earlier(date, figures, Some(previous)),
            None => assessment.compare_with_earlier(date, figures, kept_inputs::assess_again(old)?.as_ref()),
        }
        Ok(())
    }

    /// Also warns if the number seems to belong to someone else, without saying to whom.
    pub(super) fn history_of(&self, new: &Record, assessment: &mut Assessment) -> History {
        let previous = self
            .in_slot(new.slot())
            .rfind(|old| old.record.accepted && old.record.version < new.version)
            .map(|old| &old.record);
        let earlier_date = self.before(new.slot()).map(|old| &old.record);
        let cover = &assessment.submission.cover;
        let has_other_level =
            || self.versions.iter().any(|old| old.record.accepted && old.record.level != new.level);
        // A solo bank is smaller than its group.
        let rea = |record: &Record| record.figures.risk_exposure_amount;
        let may_be_solo = |old: &Record| {
            has_other_level() || rea(old).zip(rea(new)).is_some_and(|(old, new)| new < SOLO_SHARE * old)
        };
        let finding = match previous.or(earlier_date) {
            Some(old) if has_other_name(old, assessment) => {
                Some(message::IdentityChanged { field: Named(Field::Institution) }.at(&cover.name.place))
            }
            Some(_) if cover.level.is_blank() && previous.is_some_and(may_be_solo) => {
                Some(message::LevelUnstated { field: Named(Field::Level) }.at(&cover.level.place))
            }
            None if has_other_level() => {
                Some(message::FirstAtLevel { level: Named(new.level) }.at(&cover.level.place))
            }
            _ => None,
        };
        if let Some(finding) = finding.filter(|_| new.accepted) {
            assessment.add_finding(finding);
        }
        History {
            version: Some(new.version),
            previous_version: previous.map(|old| (old.version, old.figures.clone())),
            previous_date: earlier_date.and_then(|old| Some((old.date?, old.figures.clone()))),
        }
    }

    /// Compares a version that is on file with a previous date that has come after it.
    pub(super) fn compare_again(&mut self, version: &Version, at_hand: &AtHand) -> Result<(), Error> {
        match self.as_filed(version, at_hand)?.filter(Assessment::is_accepted) {
            Some(assessment) => self.later_warnings.update(version, &assessment),
            None => Ok(()),
        }
    }

    pub(super) fn as_filed(&self, version: &Version, at_hand: &AtHand) -> Result<Option<Assessment>, Error> {
        let Some(mut assessment) = kept_inputs::assess_again(version)? else { return Ok(None) };
        self.compare_with_previous_date(version.record.slot(), &mut assessment, at_hand)?;
        self.history_of(&version.record, &mut assessment);
        Ok(Some(assessment))
    }
}

/// A version among its institution's others.
pub(crate) struct FiledVersion {
    pub version: Version,
    pub(super) institution: Institution,
}

impl FiledVersion {
    /// Whether nothing has come after it for the same reporter and date.
    pub fn is_last(&self) -> bool {
        self.institution.is_last(&self.version.record)
    }

    /// With the settings that it was filed with. `None` if its workbook has been removed.
    pub fn assessment(&self) -> Result<Option<Assessment>, Error> {
        self.institution.as_filed(&self.version, &AtHand::new())
    }
}

fn has_other_name(old: &Record, assessment: &Assessment) -> bool {
    let name = assessment.submission.cover.name.as_ref();
    old.name_is_stated && name.is_some_and(|name| folded(name) != folded(&old.name))
}
