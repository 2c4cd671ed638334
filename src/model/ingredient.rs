//! What a filed version is made from.

use serde::{Deserialize, Serialize};

use crate::language::{Phrase, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ingredient {
    Workbook,
    MarketData,
    Parameters,
    Labels,
    Release,
    Language,
}

impl Ingredient {
    pub fn name(self) -> Phrase {
        match self {
            Self::Workbook => phrase::ingredient::WORKBOOK,
            Self::MarketData => phrase::ingredient::MARKET_DATA,
            Self::Parameters => phrase::ingredient::PARAMETERS,
            Self::Labels => phrase::ingredient::LABELS,
            Self::Release => phrase::ingredient::RELEASE,
            Self::Language => phrase::ingredient::LANGUAGE,
        }
    }
}

/// Why a version is not the one that it follows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Difference {
    pub from_version: u32,
    pub ingredients: Vec<Ingredient>,
}

impl Difference {
    /// The language changes no figure.
    pub fn is_only_an_upgrade(&self) -> bool {
        matches!(self.ingredients[..], [Ingredient::Release] | [Ingredient::Release, Ingredient::Language])
    }
}
