//! One sum held against another, and which of the two to doubt when they disagree.

use std::ops::RangeInclusive;

use super::culprit;
use super::doubts::{Doubt, Doubts};
use super::sums::Measured;
use crate::language::{Language, phrase};
use crate::model::{Localised, OneValue, Percent, Quantity, Words};
use crate::parameters::PERCENT;
use crate::rules::context::Context;

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    word: OneValue,
    pub value: Measured,
    pub reference: Measured,
    /// The usual shares of the reference.
    pub(super) range: RangeInclusive<f64>,
}

impl Comparison {
    /// `None` unless both were reported, and one is not zero.
    pub(super) fn new(
        word: OneValue,
        value: Option<&Measured>,
        reference: Option<&Measured>,
        [low, high]: [f64; 2],
    ) -> Option<Self> {
        let (value, reference) = (value?.clone(), reference?.clone());
        (value.kronor != 0.0 || reference.kronor != 0.0).then_some(Self {
            word,
            value,
            reference,
            range: low * PERCENT..=high * PERCENT,
        })
    }

    /// Infinite if the reference is zero.
    pub fn share(&self) -> f64 {
        self.value.kronor / self.reference.kronor
    }

    pub fn is_as_expected(&self) -> bool {
        self.range.contains(&self.share())
    }

    pub fn expected(&self, language: Language) -> String {
        let [low, high] = &[self.range.start(), self.range.end()].map(|bound| Percent(*bound).text(language));
        if self.range.end().is_infinite() {
            language.fill(phrase::sense::AtLeast { low })
        } else if *self.range.start() > 0.0 {
            language.fill(phrase::sense::Between { low, high })
        } else {
            language.fill(phrase::sense::AtMost { high })
        }
    }

    fn involves(&self, quantity: Quantity) -> bool {
        self.value.quantity == quantity || self.reference.quantity == quantity
    }

    fn share_in_words(&self, language: Language) -> String {
        let against = &self.reference.name_within_sentence(language);
        let share = match self.share().abs() {
            ..0.1 => Percent(self.share()).text(language),
            _ => language.percent(self.share(), 0),
        };
        if self.share().is_finite() {
            language.fill(phrase::sense::ShareOf { share: &share, against })
        } else {
            language.fill(phrase::sense::FarAbove { against })
        }
    }

    fn sentence(&self, language: Language) -> String {
        language.fill(phrase::sense::Comparison {
            what: &self.value.name(language),
            value: &language.kronor(self.value.kronor),
            share: &self.share_in_words(language),
            reference: &language.kronor(self.reference.kronor),
            expected: &self.expected(language),
        })
    }

    fn doubt_at(&self, suspect: &Measured, slip: Option<culprit::Slip>) -> Doubt {
        let (place, question) =
            slip.map_or_else(|| (suspect.place.clone(), None), |slip| (slip.place, Some(slip.question)));
        let words = Words::of(|language| {
            let sentences =
                [Some(self.sentence(language)), question.as_ref().map(|question| question.text(language))];
            sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
        });
        let clause = Words::of(|language| {
            format!("{}: {}", self.value.name_within_sentence(language), self.share_in_words(language))
        });
        Doubt::new((self.word)(words).moved_to(&place))
            .blaming(&suspect.quantity.with_its_kin())
            .resting_on(&[self.value.quantity, self.reference.quantity], clause)
    }

    /// A doubt that says no more than the comparison itself, if it fails.
    pub(super) fn doubt(&self) -> Option<Doubt> {
        (!self.is_as_expected()).then(|| self.doubt_at(&self.reference, None))
    }
}

/// Doubts the sum that is in most of the failed comparisons, and then the same among the rest.
pub(super) fn blame(context: &Context, comparisons: &[Comparison], doubts: &mut Doubts) {
    let (sound, mut failed): (Vec<&Comparison>, Vec<&Comparison>) =
        comparisons.iter().partition(|one| one.is_as_expected());
    while let Some(quantity) = likeliest_fault(&failed, &sound) {
        let quantity = if quantity == Quantity::Funding { side_at_fault(context, &failed) } else { quantity };
        let (its_own, others): (Vec<&Comparison>, _) = failed.iter().partition(|one| one.involves(quantity));
        for comparison in its_own {
            let is_value = comparison.value.quantity == quantity;
            let suspect = if is_value { &comparison.value } else { &comparison.reference };
            let other = if is_value { &comparison.reference } else { &comparison.value };
            let (low, high) = (*comparison.range.start(), *comparison.range.end());
            let fitting = if is_value {
                low * other.kronor..=high * other.kronor
            } else {
                other.kronor / high..=other.kronor / low
            };
            doubts.add(comparison.doubt_at(suspect, culprit::find(context, suspect, other.kronor, &fitting)));
        }
        failed = others;
    }
}

/// Of two that are in as many, the one that fewer sound comparisons vouch for, and then the first.
fn likeliest_fault(failed: &[&Comparison], sound: &[&Comparison]) -> Option<Quantity> {
    let count = |among: &[&Comparison], quantity| {
        // The securities are a part of the assets, so what is said of them is said of the whole.
        let speaks_of = |one: &&&Comparison| {
            one.involves(quantity)
                || quantity == Quantity::NominalAssets && one.involves(Quantity::Securities)
        };
        among.iter().filter(speaks_of).count()
    };
    let mut suspects: Vec<Quantity> = Vec::new();
    for quantity in failed.iter().flat_map(|one| [one.value.quantity, one.reference.quantity]) {
        if !suspects.contains(&quantity) {
            suspects.push(quantity);
        }
    }
    suspects
        .into_iter()
        .min_by_key(|&quantity| (std::cmp::Reverse(count(failed, quantity)), count(sound, quantity)))
}

/// The assets may be within their wide limits and still be the side that is further from total assets.
fn side_at_fault(context: &Context, failed: &[&Comparison]) -> Quantity {
    let balance = failed.iter().find(|one| one.involves(Quantity::Funding));
    let Some((balance, total_assets)) = balance.zip(context.submission.cover.total_assets.get()) else {
        return Quantity::Funding;
    };
    let distance = |side: &Measured| (side.kronor / total_assets).ln().abs();
    if distance(&balance.reference) > distance(&balance.value) {
        balance.reference.quantity
    } else {
        Quantity::Funding
    }
}
