//! What a decision may set beside its amounts. Each term is defined here and nowhere else.

use serde::{Deserialize, Serialize};

use crate::language::Phrase;
use crate::language::phrase::{decision_form as form, remedy, term};

pub(crate) struct TermDefinition {
    /// In JSON and in the desk's form. With hyphens, it is also the command's option.
    pub key: &'static str,
    pub name: Phrase,
    /// Its field's label at the desk, and what to type there.
    pub question: Phrase,
    pub remedy: Phrase,
    pub help: &'static str,
    /// A higher percentage is refused.
    pub most: f64,
}

macro_rules! decision_terms {
    ($($key:ident, $variant:ident: $name:expr, $question:expr, $remedy:expr, $most:expr, $help:literal;)*) => {
        /// In percent. They bear on the quarters from 2021.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
        pub(crate) struct Terms {
            $(#[doc = $help] pub $key: Option<f64>,)*
        }

        #[derive(Clone, Copy, Debug, PartialEq, strum::VariantArray)]
        pub(crate) enum DecisionTerm {
            $($variant,)*
        }

        impl DecisionTerm {
            pub fn definition(self) -> TermDefinition {
                match self {
                    $(Self::$variant => TermDefinition {
                        key: stringify!($key), name: $name, question: $question, remedy: $remedy, help: $help, most: $most,
                    },)*
                }
            }
        }

        impl Terms {
            pub fn of_term(&mut self, term: DecisionTerm) -> &mut Option<f64> {
                match term {
                    $(DecisionTerm::$variant => &mut self.$key,)*
                }
            }
        }
    };
}

decision_terms! {
    guidance, Guidance: term::GUIDANCE, form::GUIDANCE, remedy::ADDITION_PERCENT, 20.0,
        "Pillar 2 guidance, in percent of the risk exposure amount";
    leverage_requirement, LeverageRequirement: term::LEVERAGE_REQUIREMENT, form::LEVERAGE_REQUIREMENT, remedy::ADDITION_PERCENT, 20.0,
        "The leverage requirement above its minimum, in percent of the leverage exposure";
    leverage_guidance, LeverageGuidance: term::LEVERAGE_GUIDANCE, form::LEVERAGE_GUIDANCE, remedy::ADDITION_PERCENT, 20.0,
        "Leverage guidance, in percent of the leverage exposure";
    cet1_share, Cet1Share: term::CET1_SHARE, form::CET1_SHARE, remedy::SHARE_PERCENT, 100.0,
        "The share of Pillar 2 to be met with CET1 capital, if higher than the law's";
    tier1_share, Tier1Share: term::TIER1_SHARE, form::TIER1_SHARE, remedy::SHARE_PERCENT, 100.0,
        "The share of Pillar 2 to be met with Tier 1 capital, if higher than the law's";
}

impl DecisionTerm {
    pub fn all() -> impl Iterator<Item = Self> {
        <Self as strum::VariantArray>::VARIANTS.iter().copied()
    }
}

impl Terms {
    pub fn get(mut self, term: DecisionTerm) -> Option<f64> {
        *self.of_term(term)
    }

    /// With the other's wherever these say nothing.
    pub fn or(mut self, other: Self) -> Self {
        DecisionTerm::all().for_each(|term| *self.of_term(term) = self.get(term).or(other.get(term)));
        self
    }

    /// Those that are set, each with its name.
    pub fn named(self) -> impl Iterator<Item = (Phrase, f64)> {
        DecisionTerm::all().filter_map(move |term| Some((term.definition().name, self.get(term)?)))
    }
}
