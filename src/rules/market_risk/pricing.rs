//! The scenarios, and what every method must tell about a time: its discount factor in each.

use super::Method;
use super::flows::{Component, Flow};
use crate::language::{Language, phrase};
use crate::model::Timing;

pub(super) const MOST_SCENARIOS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Scenario {
    #[strum(serialize = "plus_200")]
    Plus200,
    #[strum(serialize = "minus_200")]
    Minus200,
    ParallelUp,
    ParallelDown,
    Steepener,
    Flattener,
    ShortUp,
    ShortDown,
    LongUp,
    LongDown,
    /// A rise in the firm's own credit spread. It has its own charge and is no candidate for the gap.
    OwnSpread,
}

impl Scenario {
    /// In the order that settles a tie.
    pub(super) fn of(method: Method) -> &'static [Self] {
        use Scenario::*;
        match method {
            Method::Of2014 => &[ParallelUp, ParallelDown, ShortUp, ShortDown, LongUp, LongDown, OwnSpread],
            Method::Of2018 => &[ParallelUp, ParallelDown, ShortUp, ShortDown, LongUp, LongDown],
            Method::Of2020 | Method::Of2024 => {
                &[Plus200, Minus200, ParallelUp, ParallelDown, Steepener, Flattener, ShortUp, ShortDown]
            }
        }
    }

    pub fn key(self) -> &'static str {
        self.into()
    }

    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Plus200 => phrase::scenario::PLUS_200,
            Self::Minus200 => phrase::scenario::MINUS_200,
            Self::ParallelUp => phrase::scenario::PARALLEL_UP,
            Self::ParallelDown => phrase::scenario::PARALLEL_DOWN,
            Self::Steepener => phrase::scenario::STEEPENER,
            Self::Flattener => phrase::scenario::FLATTENER,
            Self::ShortUp => phrase::scenario::SHORT_UP,
            Self::ShortDown => phrase::scenario::SHORT_DOWN,
            Self::LongUp => phrase::scenario::LONG_UP,
            Self::LongDown => phrase::scenario::LONG_DOWN,
            Self::OwnSpread => phrase::scenario::OWN_SPREAD,
        })
    }

    /// Derivatives do not bear the firm's own credit spread.
    pub(super) fn exposure(self, flow: &Flow) -> f64 {
        if self == Self::OwnSpread { flow.without(Component::Derivatives).net() } else { flow.net() }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Factors {
    pub base: f64,
    /// In the order of the method's scenarios.
    pub stressed: [f64; MOST_SCENARIOS],
}

impl Factors {
    pub(super) fn new(base: f64, stressed: impl Iterator<Item = f64>) -> Self {
        let mut factors = Self { base, stressed: [base; MOST_SCENARIOS] };
        factors.stressed.iter_mut().zip(stressed).for_each(|(slot, factor)| *slot = factor);
        factors
    }
}

pub(super) trait Pricing: Sync {
    fn factors(&self, timing: Timing) -> Factors;
}
