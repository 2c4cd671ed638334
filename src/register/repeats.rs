//! Whether a workbook that arrives is a new version, or one that is on file already.

use super::institution::Institution;
use super::version::{Record, Version};
use super::{Error, kept_inputs};
use crate::assessment::Assessment;
use crate::model::{Difference, Ingredient};

impl Institution {
    /// The last version that this very file became, if it has not been written since.
    pub(super) fn filed_from(&self, new: &Record) -> Option<&Record> {
        let mut on_file = self.in_slot(new.slot()).map(|version| &version.record);
        on_file.rfind(|old| old.has_workbook_of(new) && old.source_modified == new.source_modified)
    }

    /// The current version, if it is another workbook that came after this one.
    pub(super) fn superseding(&self, old: &Record) -> Option<&Record> {
        let current = &self.latest_accepted(old.slot())?.record;
        (!current.has_workbook_of(old) && current.arrival() > old.arrival()).then_some(current)
    }

    /// The version that makes it pointless to file `new`. `is_followed` says that a later file takes its place at once.
    pub(super) fn repeated_by(
        &self,
        new: &Record,
        assessment: &Assessment,
        is_followed: bool,
    ) -> Result<Option<&Version>, Error> {
        // Only the workbook's last reading is repeated. To come back to an earlier one, as when a word is undone, is news.
        let Some(old) = self.in_slot(new.slot()).rfind(|old| old.record.has_workbook_of(new)) else {
            return Ok(None);
        };
        // To go back to an earlier workbook is a resubmission.
        let may_be_repeated = !new.accepted || self.is_current(&old.record);
        if is_followed || may_be_repeated && is_repeat(old, new, assessment)? {
            return Ok(Some(old));
        }
        Ok(None)
    }

    /// Sets what makes `new` another version than the one that it follows.
    pub(super) fn explain(&self, new: &mut Record, assessment: &Assessment) -> Result<(), Error> {
        let last = self.in_slot(new.slot()).next_back();
        let same_workbook = [last, self.current(new.slot())]
            .into_iter()
            .flatten()
            .find(|old| old.record.has_workbook_of(new));
        let Some(old) = same_workbook.or(last) else { return Ok(()) };
        let difference = Difference { from_version: old.record.version, ingredients: differences(old, new)? };
        if difference.is_only_an_upgrade() && !old.has_result_of(assessment)? {
            new.recalculates = Some(old.record.version);
        }
        new.difference = Some(difference);
        Ok(())
    }
}

fn differences(old: &Version, new: &Record) -> Result<Vec<Ingredient>, Error> {
    let made_from = kept_inputs::made_from(old)?;
    let mut ingredients: Vec<_> =
        new.made_from.iter().flat_map(|new| new.differences_from(&made_from)).collect();
    if old.record.language != new.language {
        ingredients.push(Ingredient::Language);
    }
    Ok(ingredients)
}

/// Within a release, the same ingredients give the same result. Across an upgrade, the results are compared.
fn is_repeat(old: &Version, new: &Record, assessment: &Assessment) -> Result<bool, Error> {
    let differences = differences(old, new)?;
    if differences.contains(&Ingredient::Release) && !differences.contains(&Ingredient::Language) {
        return old.has_result_of(assessment);
    }
    Ok(differences.is_empty() && old.record.accepted == new.accepted)
}
