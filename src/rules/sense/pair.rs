//! One institution's submissions for two dates, and what the checks between them share.

use chrono::NaiveDate;

use super::doubts::Doubt;
use super::profile::Profile;
use crate::language::{Language, phrase};
use crate::model::{Localised, OneValue, Place, Quantity, Snapshot, Words};
use crate::parameters::{PERCENT, Parameters, Sense};

/// A submission as it is compared with the same institution's for another date.
#[derive(Clone, Debug)]
pub(crate) struct Dated {
    pub date: NaiveDate,
    pub figures: Snapshot,
    pub profile: Profile,
}

/// Whether one is more than `factor` times the other, and more than `least` from it.
pub(super) fn differ(one: f64, other: f64, factor: f64, least: f64) -> bool {
    one.max(other) > factor * one.min(other) && (one - other).abs() > least
}

pub(super) fn positions() -> Vec<Quantity> {
    Quantity::NominalAssets.with_its_kin()
}

pub(super) struct Pair<'a> {
    pub now: &'a Dated,
    pub then: &'a Dated,
    pub parameters: &'a Parameters,
    pub limits: &'a Sense,
}

impl Pair<'_> {
    pub fn material(&self) -> f64 {
        self.limits.material_percent * PERCENT * self.now.profile.sums.size()
    }

    pub fn of_rea(&self, percent: f64) -> Option<f64> {
        Some(percent * PERCENT * self.now.profile.sums.kronor(Quantity::Rea).filter(|rea| *rea > 0.0)?)
    }

    /// Says what has gone from `then` to `now`.
    pub fn change(&self, what: impl Fn(Language) -> String, [then, now]: [impl Localised; 2]) -> Words {
        Words::of(|language| {
            language.fill(phrase::sense::Change {
                what: &what(language),
                now: &now.text(language),
                then: &then.text(language),
                date: &self.then.date.to_string(),
            })
        })
    }

    /// A doubt about a change, which follows from any earlier one about `sums`.
    pub fn doubt(
        &self,
        word: OneValue,
        place: &Place,
        what: impl Fn(Language) -> String,
        figures: [impl Localised; 2],
        sums: &[Quantity],
    ) -> Doubt {
        let change = self.change(what, figures);
        Doubt::new(word(change.clone()).moved_to(place)).blaming(sums).resting_on(sums, change)
    }
}
