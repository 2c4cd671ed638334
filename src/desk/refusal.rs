//! Why the desk could not do something, in both languages and with the desk's own way to mend it.

use crate::language::phrase::{desk, refusal};
use crate::language::{Language, Phrase, file_name, shortened};
use crate::model::{Localised, Term, Words};
use crate::report::acts::sentence;
use crate::report::desk::Notice;
use crate::rules::derived_market::Lacking;
use crate::rules::publication;
use crate::settings_file::Problem;
use crate::workflow::{DecisionRefusal, Error, WithdrawalRefusal};
use crate::{disk, register};

pub(super) enum Refusal {
    NotFound,
    /// With the field of the form that is at fault, if one is.
    Because(Words, Option<String>),
    /// The way on is the check of the record.
    JournalAtFault(Words),
}

impl Refusal {
    pub fn because(reason: impl Into<Words>) -> Self {
        Self::Because(reason.into(), None)
    }

    pub fn bad_field(name: &str, label: &Words, typed: &str, remedy: Phrase) -> Self {
        let words = Words::of(|language| {
            let (label, remedy) = (&label.text(language), language.text(remedy));
            match typed {
                "" => language.fill(refusal::EmptyField { label, remedy }),
                _ => language.fill(refusal::BadField { label, typed: &shortened(typed, 60), remedy }),
            }
        });
        Self::Because(words, Some(name.to_owned()))
    }

    pub fn notice(&self) -> Notice {
        Notice::Problem(match self {
            Self::NotFound => desk::NOT_FOUND.into(),
            Self::Because(words, _) | Self::JournalAtFault(words) => words.clone(),
        })
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        use DecisionRefusal::{ChangeNeedsReason, CorrectionNeedsReason, GapNeedsReason};
        let field = match error {
            Error::Decision(ChangeNeedsReason | CorrectionNeedsReason | GapNeedsReason(_)) => Some("reason"),
            Error::Withdrawal(WithdrawalRefusal::NeedsReason) | Error::AdoptionNeedsReason => Some("reason"),
            Error::NoDate => Some("date"),
            Error::Register(ref fault) if fault.is_about_the_journal() => {
                return Self::JournalAtFault(words_for(&error));
            }
            _ => None,
        };
        Self::Because(words_for(&error), field.map(str::to_owned))
    }
}

impl From<disk::Error> for Refusal {
    fn from(error: disk::Error) -> Self {
        Error::from(error).into()
    }
}

pub(super) fn words_for(error: &Error) -> Words {
    Words::of(|language| worded(error, language))
}

fn worded(error: &Error, language: Language) -> String {
    let fixed = |phrase| language.text(phrase).to_owned();
    match error {
        Error::Disk(error) => sentence(&error.worded(language)),
        Error::Register(register::Error::NoResults(_)) => fixed(refusal::NOTHING_FILED),
        Error::Register(error) => sentence(&error.worded(language)),
        Error::SettingsFile(error) => {
            let problem = match &error.problem {
                Problem::Unreadable(error) => error.worded(language),
                Problem::Content(error) => causes(error, language),
            };
            language.fill(refusal::Unusable { file: &file_name(&error.path), problem: &sentence(&problem) })
        }
        Error::NoSuchPath(path) => language.fill(refusal::Gone { path: &path.display().to_string() }),
        Error::NoPrevious(path) => language.fill(refusal::Gone { path: &file_name(path) }),
        Error::PreviousIsReturn(path) => language.fill(refusal::PreviousIsReturn { file: &file_name(path) }),
        Error::Decision(error) => of_decision(error, language),
        Error::Publication(error) => of_publication(error, language),
        Error::Withdrawal(error) => sentence(&error.worded(language)),
        Error::AdoptionNeedsReason => fixed(refusal::ADOPTION_NEEDS_REASON),
        Error::NoDate => fixed(refusal::NO_DATE),
        Error::NoFigures => fixed(refusal::NO_FIGURES),
        Error::ChangedSinceDraft => fixed(refusal::CHANGED_SINCE_DRAFT),
        Error::Downloads(Lacking::Curves) => fixed(refusal::LACKS_EIOPA),
        Error::Downloads(Lacking::ExchangeRates(date)) => {
            language.fill(refusal::LacksEcb { date: &date.to_string() })
        }
        Error::Label(error) => {
            language.fill(refusal::Labels { problem: &sentence(&causes(error, language)) })
        }
        Error::Internal(error) => language.fill(refusal::Unexpected { detail: &causes(error, language) }),
        // The desk chooses the paths and the settings that the rest are about.
        error => language.fill(refusal::Unexpected { detail: &error.to_string() }),
    }
}

/// Only what a library says, such as of a fault in a TOML file, stays in English.
fn causes(error: &anyhow::Error, language: Language) -> String {
    match (error.downcast_ref::<Words>(), error.downcast_ref::<disk::Error>()) {
        (Some(words), _) => words.text(language),
        (_, Some(error)) => error.worded(language),
        _ => format!("{error:#}"),
    }
}

fn of_decision(refusal: &DecisionRefusal, language: Language) -> String {
    use DecisionRefusal::*;
    let fixed = |phrase| language.text(phrase).to_owned();
    match refusal {
        NewerVersion(_) => fixed(refusal::SUPERSEDED),
        DecidedMeanwhile => fixed(refusal::DECIDED_MEANWHILE),
        ChangeNeedsReason | GapNeedsReason(_) => fixed(refusal::NEEDS_REASON),
        CorrectionNeedsReason => fixed(refusal::CORRECTION_NEEDS_REASON),
        ReplacesWithdrawn(number) => {
            language.fill(refusal::ReplacesWithdrawn { number: &number.to_string() })
        }
        NoAmounts => fixed(refusal::NO_AMOUNTS),
        AlreadyReplaced { number, standing, .. } => language
            .fill(refusal::AlreadyReplaced { number: &number.to_string(), standing: &standing.to_string() }),
        ShareTooLow { capital, least } => {
            language.fill(refusal::ShareTooLow { capital, least: &language.brief(*least) })
        }
        AddedTwice(name) => language.fill(refusal::AddedTwice { name }),
        // The form names the submission, so these come only from an address that is wrong.
        NoSubmission { .. }
        | TwoLevels(_)
        | NoSuchVersion { .. }
        | NoSuchDecision { .. }
        | OtherSubmission { .. }
        | NoSuchAddition { .. }
        | ReplacedTwice(_) => fixed(refusal::NOTHING_TO_DECIDE),
    }
}

fn of_publication(refusal: &publication::PublicationRefusal, language: Language) -> String {
    use publication::PublicationRefusal::*;
    match refusal {
        NoRows(quarter) => language.fill(refusal::NoRows { quarter: &quarter.to_string() }),
        Undecided { institutions, .. } => {
            language.fill(refusal::Undecided { institutions: &institutions.join(", ") })
        }
        Lacking { institution, quarter, column } => language.fill(refusal::LacksFigure {
            institution,
            quarter: &quarter.to_string(),
            column: column.label(language),
        }),
        Absurd(absurd) => sentence(&absurd.0.text(language)),
        Parameters(error) => language.fill(refusal::Unexpected { detail: &causes(error, language) }),
    }
}
