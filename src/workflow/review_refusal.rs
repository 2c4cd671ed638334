//! Why a decision by part, a proposal, a note or a comparison of rules cannot be made.

use std::fmt;

use chrono::NaiveDate;

use crate::journal::Closed;
use crate::language::Language;
use crate::language::phrase::review_refusal as words;
use crate::model::{ChargeKey, Omitted};
use crate::report::acts;

#[derive(Debug)]
pub(crate) enum ReviewRefusal {
    /// With the part.
    RiskAndPart(ChargeKey),
    NoSuchPart(ChargeKey),
    NoStandardFigure(Omitted),
    ReplyWithoutProposal,
    ApprovalWithTerms,
    NoSuchProposal(u32),
    OtherDate {
        number: u32,
        date: NaiveDate,
    },
    SamePerson(String),
    Closed {
        number: u32,
        why: Closed,
    },
    NewerFigures {
        number: u32,
        version: u32,
    },
    EmptyNote,
    NoCase {
        number: String,
        date: NaiveDate,
    },
    NothingToReview(NaiveDate),
    TwoLevels,
    NoChangeOfRules,
    NothingToAssess(NaiveDate),
}

impl ReviewRefusal {
    pub fn worded(&self, language: Language) -> String {
        let fixed = |phrase| language.text(phrase).to_owned();
        // The desk has the name, and the command has the key.
        let named = |key: ChargeKey| format!("{} ({})", key.name(language).to_lowercase(), key.as_str());
        let risk_of = |part: &ChargeKey| named(ChargeKey::Risk(part.risk()));
        match self {
            Self::RiskAndPart(part) => {
                language.fill(words::RiskAndPart { risk: &risk_of(part), part: &named(*part) })
            }
            Self::NoSuchPart(part) => {
                language.fill(words::NoSuchPart { risk: &risk_of(part), part: &named(*part) })
            }
            Self::NoStandardFigure(relief) => {
                language.fill(words::NoStandardFigure { relief: language.text(relief.name()) })
            }
            Self::ReplyWithoutProposal => fixed(words::REPLY_WITHOUT_PROPOSAL),
            Self::ApprovalWithTerms => fixed(words::APPROVAL_WITH_TERMS),
            Self::NoSuchProposal(number) => {
                language.fill(words::NoSuchProposal { number: &number.to_string() })
            }
            Self::OtherDate { number, date } => {
                language.fill(words::OtherDate { number: &number.to_string(), date: &date.to_string() })
            }
            Self::SamePerson(name) => language.fill(words::SamePerson { name }),
            Self::Closed { number, why } => language.fill(words::Closed {
                number: &number.to_string(),
                why: &acts::standing_of_proposal(Some(*why), language),
            }),
            Self::NewerFigures { number, version } => language
                .fill(words::NewerFigures { number: &number.to_string(), version: &version.to_string() }),
            Self::EmptyNote => fixed(words::EMPTY_NOTE),
            Self::NoCase { number, date } => language.fill(words::NoCase { number, date: &date.to_string() }),
            Self::NothingToReview(date) => language.fill(words::NothingToReview { date: &date.to_string() }),
            Self::TwoLevels => fixed(words::TWO_LEVELS),
            Self::NoChangeOfRules => fixed(words::NO_CHANGE_OF_RULES),
            Self::NothingToAssess(date) => language.fill(words::NothingToAssess { date: &date.to_string() }),
        }
    }
}

impl fmt::Display for ReviewRefusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Language::English))
    }
}

impl std::error::Error for ReviewRefusal {}
