//! Holds a new version against what its institution has on file.

use std::collections::HashMap;
use std::path::Path;

use chrono::NaiveDate;

use super::Error;
use super::arrival::kept_workbook_name;
use super::institution::Institution;
use super::names::{INPUTS, KEPT_LABELS, KEPT_MARKET, KEPT_PARAMETERS};
use super::version::{Record, Version};
use crate::assessment::Assessment;
use crate::assessor::Assessor;
use crate::disk;
use crate::model::{Field, History, Message, Named, Place, folded, message};
use crate::rules::sense::{Dated, Profile};
use crate::settings_file::SettingsError;

pub(super) type Profiles = HashMap<(Option<NaiveDate>, u32), Profile>;

impl Institution {
    fn on_previous_date(&self, date: Option<NaiveDate>) -> Option<&Version> {
        self.versions.iter().rfind(|old| old.record.accepted && old.record.date < date)
    }

    /// Runs the sense checks that need the previous reporting date, unless that seems to be someone else's.
    /// `at_hand` has the versions that are being filed with it, by date and number.
    pub(super) fn compare_with_previous_date(
        &self,
        assessment: &mut Assessment,
        at_hand: &Profiles,
    ) -> Result<(), Error> {
        let Some(old) = self.on_previous_date(assessment.date()) else { return Ok(()) };
        let Some(date) = old.record.date.filter(|date| assessment.reaches_back_to(*date)) else {
            return Ok(());
        };
        if changes_of_identity(&old.record, assessment).is_empty() {
            let profile = at_hand
                .get(&(old.record.date, old.record.version))
                .cloned()
                .map_or_else(|| profile_from_inputs(old), Ok)?;
            assessment.compare_with_earlier(&Dated { date, figures: old.record.figures.clone(), profile });
        }
        Ok(())
    }

    /// Also warns if the number seems to belong to someone else, without saying to whom.
    pub(super) fn history_of(&self, new: &Record, assessment: &mut Assessment) -> History {
        let previous = self
            .on(new.date)
            .rfind(|old| old.record.accepted && old.record.version < new.version)
            .map(|old| &old.record);
        let earlier_date = self.on_previous_date(new.date).map(|old| &old.record);
        if let Some(old) = previous.or(earlier_date).filter(|_| new.accepted) {
            for (field, place) in changes_of_identity(old, assessment) {
                assessment.add_finding(message::IdentityChanged { field: Named(field) }.at(&place));
            }
        }
        History {
            version: Some(new.version),
            previous_version: previous.map(|old| (old.version, old.figures.clone())),
            previous_date: earlier_date.and_then(|old| Some((old.date?, old.figures.clone()))),
        }
    }
}

fn changes_of_identity(old: &Record, assessment: &Assessment) -> Vec<(Field, Place)> {
    let cover = &assessment.submission.cover;
    let has_other_name =
        old.name_is_stated && cover.name.as_ref().is_some_and(|name| folded(name) != folded(&old.name));
    let name = has_other_name.then(|| (Field::Institution, cover.name.place.clone()));
    let level = (old.level != cover.level()).then(|| (Field::Level, cover.level.place.clone()));
    name.into_iter().chain(level).collect()
}

/// Assesses the version again, so that no profile has to be stored. If its inputs have been removed
/// or no longer pass, the profile is empty, and only the stored add-ons are compared. A file that is there and
/// cannot be read is a fault.
fn profile_from_inputs(version: &Version) -> Result<Profile, Error> {
    if !disk::list(&version.folder)?.has(INPUTS) {
        return Ok(Profile::default());
    }
    let folder = version.folder.join(INPUTS);
    let listing = disk::list(&folder)?;
    let workbook = kept_workbook_name(Path::new(&version.record.file));
    if !listing.has(&workbook) {
        return Ok(Profile::default());
    }
    let workbook = folder.join(workbook);
    let mut assessor = Assessor::new();
    assessor.default_date = version.record.date;
    type Load = fn(&mut Assessor, &Path) -> Result<(), SettingsError>;
    let settings: [(&str, Load); 3] = [
        (KEPT_LABELS, Assessor::load_labels),
        (KEPT_PARAMETERS, Assessor::load_rules),
        (KEPT_MARKET, Assessor::load_market),
    ];
    for (name, load) in settings.into_iter().filter(|(name, _)| listing.has(name)) {
        load(&mut assessor, &folder.join(name)).map_err(|error| Error::Output(error.into()))?;
    }
    let assessment = assessor.assess_previous(&workbook);
    if assessment.is_unread() {
        return Err(Error::Output(anyhow::anyhow!("cannot read {}", workbook.display())));
    }
    Ok(assessment.as_dated().map(|earlier| earlier.profile).unwrap_or_default())
}
