//! The risks that the Pillar 2 add-on adds up. They are listed here and nowhere else.

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::spelling::normalised;
use crate::language::{Language, Phrase, phrase};

/// Reports show them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
pub(crate) enum Risk {
    #[serde(rename = "market_risk")]
    Market,
    #[serde(rename = "concentration_risk")]
    Concentration,
    #[serde(rename = "pension_risk")]
    Pension,
}

pub(crate) struct RiskNames {
    /// In JSON and in decisions.
    pub key: &'static str,
    pub full: Phrase,
    pub title: Phrase,
    pub column: Phrase,
}

impl Risk {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::VARIANTS.iter().copied()
    }

    pub fn names(self) -> RiskNames {
        match self {
            Self::Market => RiskNames {
                key: "market_risk",
                full: phrase::risk::MARKET_RISK,
                title: phrase::section::MARKET_RISK,
                column: phrase::column::MARKET,
            },
            Self::Concentration => RiskNames {
                key: "concentration_risk",
                full: phrase::risk::CONCENTRATION_RISK,
                title: phrase::section::CONCENTRATION,
                column: phrase::column::CONCENTRATION,
            },
            Self::Pension => RiskNames {
                key: "pension_risk",
                full: phrase::risk::PENSION_RISK,
                title: phrase::section::PENSION,
                column: phrase::column::PENSION,
            },
        }
    }

    pub fn key(self) -> &'static str {
        self.names().key
    }

    pub fn name(self, language: Language) -> &'static str {
        language.text(self.names().full)
    }

    /// Every part that the risk can have, under any method.
    pub fn parts(self) -> impl Iterator<Item = Part> {
        Part::VARIANTS.iter().copied().filter(move |part| part.risk_and_name().0 == self)
    }
}

/// A charge within a risk.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Part {
    Gap,
    OwnSpread,
    CreditSpread,
    BasisRisk,
    JointVar,
    Name,
    Sector,
    Geographic,
}

impl Part {
    fn risk_and_name(self) -> (Risk, Phrase) {
        match self {
            Self::Gap => (Risk::Market, phrase::risk::GAP),
            Self::OwnSpread => (Risk::Market, phrase::risk::OWN_SPREAD),
            Self::CreditSpread => (Risk::Market, phrase::risk::CREDIT_SPREAD),
            Self::BasisRisk => (Risk::Market, phrase::risk::BASIS_RISK),
            Self::JointVar => (Risk::Market, phrase::risk::JOINT_VAR),
            Self::Name => (Risk::Concentration, phrase::risk::NAME),
            Self::Sector => (Risk::Concentration, phrase::risk::SECTOR),
            Self::Geographic => (Risk::Concentration, phrase::risk::GEOGRAPHIC),
        }
    }
}

/// What a charge is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum ChargeKey {
    Risk(Risk),
    Part(Part),
}

impl ChargeKey {
    /// Each risk, followed by its parts.
    pub fn all() -> impl Iterator<Item = Self> {
        Risk::all().flat_map(|risk| [Self::Risk(risk)].into_iter().chain(risk.parts().map(Self::Part)))
    }

    /// By its key, or by its name in either language.
    pub fn named(name: &str) -> Option<Self> {
        let name = normalised(name);
        let names_of = |key: Self| {
            let titles = if let Self::Risk(risk) = key { Some(risk.names().title) } else { None };
            let in_language = move |language: Language| {
                [key.name(language)].into_iter().chain(titles.map(|it| language.text(it)))
            };
            Language::ALL.into_iter().flat_map(in_language).chain([key.as_str()])
        };
        Self::all().find(|key| names_of(*key).any(|known| normalised(known) == name))
    }

    /// Whether they are the same, or one is a part of the other.
    pub fn overlaps(self, other: Self) -> bool {
        self == other || self == Self::Risk(other.risk()) || other == Self::Risk(self.risk())
    }

    /// The risk that it is, or is a part of.
    pub fn risk(self) -> Risk {
        match self {
            Self::Risk(risk) => risk,
            Self::Part(part) => part.risk_and_name().0,
        }
    }

    /// As JSON has it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Risk(risk) => risk.key(),
            Self::Part(part) => part.into(),
        }
    }

    pub fn name(self, language: Language) -> &'static str {
        match self {
            Self::Risk(risk) => risk.name(language),
            Self::Part(part) => language.text(part.risk_and_name().1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_risk_is_stored_under_its_key() {
        for risk in Risk::all() {
            assert_eq!(serde_json::to_value(risk).unwrap(), risk.key());
        }
    }
}
