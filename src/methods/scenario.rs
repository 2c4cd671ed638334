//! The interest rate scenarios, and which of them each method has.

use std::ops::{Index, IndexMut};

use strum::EnumCount;

use crate::language::{Language, phrase};
use crate::model::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, EnumCount)]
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
    pub fn of(method: Method) -> &'static [Self] {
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

    /// The two that are the same for every currency are named after their size.
    pub fn name(self, uniform_shock_bp: f64, language: Language) -> String {
        let size = &language.brief(uniform_shock_bp);
        let name = language.text(match self {
            Self::Plus200 => return language.fill(phrase::scenario::Plus { size }),
            Self::Minus200 => return language.fill(phrase::scenario::Minus { size }),
            Self::ParallelUp => phrase::scenario::PARALLEL_UP,
            Self::ParallelDown => phrase::scenario::PARALLEL_DOWN,
            Self::Steepener => phrase::scenario::STEEPENER,
            Self::Flattener => phrase::scenario::FLATTENER,
            Self::ShortUp => phrase::scenario::SHORT_UP,
            Self::ShortDown => phrase::scenario::SHORT_DOWN,
            Self::LongUp => phrase::scenario::LONG_UP,
            Self::LongDown => phrase::scenario::LONG_DOWN,
            Self::OwnSpread => phrase::scenario::OWN_SPREAD,
        });
        name.to_owned()
    }
}

/// A figure for each scenario. It is zero for those that the method lacks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PerScenario([f64; Scenario::COUNT]);

impl PerScenario {
    pub fn of(scenarios: &[Scenario], mut figure: impl FnMut(Scenario) -> f64) -> Self {
        let mut figures = Self::default();
        for &scenario in scenarios {
            figures[scenario] = figure(scenario);
        }
        figures
    }
}

impl Index<Scenario> for PerScenario {
    type Output = f64;

    fn index(&self, scenario: Scenario) -> &f64 {
        &self.0[scenario as usize]
    }
}

impl IndexMut<Scenario> for PerScenario {
    fn index_mut(&mut self, scenario: Scenario) -> &mut f64 {
        &mut self.0[scenario as usize]
    }
}
