//! Why something cannot be withdrawn or restored.

use std::fmt;

use crate::language::Language;
use crate::language::phrase::withdrawal_refusal as words;
use crate::model::Quarter;

#[derive(Debug)]
pub(crate) enum WithdrawalRefusal {
    NeedsReason,
    NothingOnFile {
        institution: String,
    },
    /// With the dates and versions that the institution has.
    NoSuchVersion {
        on_file: String,
    },
    NoSuchDecision(u32),
    NotPublished(Quarter),
    WithdrawnAlready,
    NotWithdrawn,
    TwoLevels,
    Decided {
        version: u32,
        decision: u32,
    },
    VersionIsWithdrawn {
        version: u32,
        decision: u32,
    },
    PublishedSince(Quarter),
}

impl WithdrawalRefusal {
    pub fn worded(&self, language: Language) -> String {
        let fixed = |phrase| language.text(phrase).to_owned();
        match self {
            Self::NeedsReason => fixed(words::NEEDS_REASON),
            Self::NothingOnFile { institution } => language.fill(words::NothingOnFile { institution }),
            Self::NoSuchVersion { on_file } => language.fill(words::NoSuchVersion { on_file }),
            Self::NoSuchDecision(number) => {
                language.fill(words::NoSuchDecision { number: &number.to_string() })
            }
            Self::NotPublished(quarter) => {
                language.fill(words::NotPublished { quarter: &quarter.to_string() })
            }
            Self::WithdrawnAlready => fixed(words::WITHDRAWN_ALREADY),
            Self::NotWithdrawn => fixed(words::NOT_WITHDRAWN),
            Self::TwoLevels => fixed(words::TWO_LEVELS),
            Self::Decided { version, decision } => language
                .fill(words::Decided { version: &version.to_string(), decision: &decision.to_string() }),
            Self::VersionIsWithdrawn { version, decision } => language.fill(words::VersionIsWithdrawn {
                version: &version.to_string(),
                decision: &decision.to_string(),
            }),
            Self::PublishedSince(quarter) => {
                language.fill(words::PublishedSince { quarter: &quarter.to_string() })
            }
        }
    }
}

impl fmt::Display for WithdrawalRefusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Language::English))
    }
}

impl std::error::Error for WithdrawalRefusal {}
