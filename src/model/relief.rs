//! The reliefs that a cover can claim, as a decision sees them.

use serde::{Deserialize, Serialize};

use super::{Field, Part};
use crate::language::Phrase;
use crate::language::phrase::omitted;

/// A relief that a decision can do without.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::IntoStaticStr,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Omitted {
    DepositModel,
    Margins,
    Var,
}

impl Omitted {
    pub const ALL: [Self; 3] = [Self::DepositModel, Self::Margins, Self::Var];

    pub fn key(self) -> &'static str {
        self.into()
    }

    /// Of the relief that a field of the cover claims.
    pub fn of(claim: Field) -> Self {
        match claim {
            Field::DepositModel => Self::DepositModel,
            Field::ExcludeMargins => Self::Margins,
            _ => Self::Var,
        }
    }

    pub fn name(self) -> Phrase {
        match self {
            Self::DepositModel => omitted::DEPOSIT_MODEL,
            Self::Margins => omitted::MARGINS,
            Self::Var => omitted::VAR,
        }
    }
}

/// The charge that a relief lowers.
pub(crate) fn part_relieved_by(claim: Field) -> Part {
    match claim {
        Field::CreditSpreadVar => Part::CreditSpread,
        Field::BasisVar => Part::BasisRisk,
        Field::JointVar => Part::JointVar,
        _ => Part::Gap,
    }
}
