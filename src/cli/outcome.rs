//! How a command ends: its exit status, and the flags that would mend an error.

use super::terminal::{complain, tell};
use crate::language::{Language, phrase};
use crate::register::{self, IndexUpdate};
use crate::rules::publication;
use crate::workflow::{DecisionRefusal, Error, ReviewRefusal, WithdrawalRefusal};

/// How a command ended, worst last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Done = 0,
    Rejected = 1,
    Failed = 2,
}

const ADOPT: &str =
    "If no backup helps, `pelare2 verify --adopt --reason TEXT` takes the folder as it stands";

/// The error, with what to type instead.
pub(super) fn explained(error: &anyhow::Error) -> String {
    match error.downcast_ref().and_then(remedy) {
        Some(remedy) => format!("{error:#}. {remedy}"),
        None => format!("{error:#}"),
    }
}

fn remedy(error: &Error) -> Option<String> {
    let remedy = match error {
        Error::NoMarketData(_) => {
            "Put market.csv beside it, or give --market FILE.csv. `pelare2 market` makes one"
        }
        Error::Register(register::Error::NoResults(_)) => "Use `pelare2 run` first, or check --out",
        Error::Register(error) if error.is_about_the_journal() => ADOPT,
        Error::Withdrawal(WithdrawalRefusal::TwoLevels) => "Choose with --level group or --level solo",
        Error::Review(ReviewRefusal::TwoLevels) => "Choose with --level group or --level solo",
        Error::Review(ReviewRefusal::NoStandardFigure(_)) => {
            "Do that with --set, like --set \"credit_spread=150 mnkr\""
        }
        Error::Review(ReviewRefusal::ReplyWithoutProposal) => "Add --propose, or leave out --reply-by",
        Error::Review(ReviewRefusal::ApprovalWithTerms) => {
            "Only --by, --effective and --reference go with --approve"
        }
        Error::Review(ReviewRefusal::SamePerson(_)) => "Name that person with --by",
        Error::Review(ReviewRefusal::NoChangeOfRules) => "Use --rules, --method or --market",
        Error::Withdrawal(WithdrawalRefusal::NeedsReason) => "Give it with --reason TEXT",
        Error::InboxIsOutput => "Give another with --out",
        Error::Decision(DecisionRefusal::NoSubmission { other_dates, .. }) if !other_dates.is_empty() => {
            let dates: Vec<String> = other_dates.iter().map(ToString::to_string).collect();
            return Some(format!("It has one for {}", dates.join(", ")));
        }
        Error::Decision(DecisionRefusal::NoSubmission { .. }) => "Check the number and --out",
        Error::Decision(DecisionRefusal::TwoLevels(_)) => "Choose with --level group or --level solo",
        Error::Decision(DecisionRefusal::CorrectionNeedsReason) => "Give it with --reason TEXT",
        Error::Decision(DecisionRefusal::OtherSubmission { .. }) => {
            "Give that date and level. If the decision was made on the wrong submission, name the right one's version with --version"
        }
        Error::Decision(DecisionRefusal::NoAmounts) => "Give amounts with --set or --add",
        Error::Decision(DecisionRefusal::ChangeNeedsReason) => {
            "--add and --set need --reason TEXT, and so does --without"
        }
        Error::Decision(DecisionRefusal::GapNeedsReason(_)) => {
            "Say why that is acceptable with --reason TEXT"
        }
        Error::Publication(publication::PublicationRefusal::Undecided { .. }) => {
            "Use `pelare2 decide` with --effective"
        }
        Error::Publication(publication::PublicationRefusal::NoKeptRows(_)) => "Give them with --figures FILE",
        Error::NoDate => "Give it like --date 2025-12-31",
        Error::NoFolderForWorkbooks => "Give one with --to",
        Error::NoFlowsInReturn => "Leave out --flows",
        Error::Calibration(_) => "Add rates, or check --date",
        Error::WouldReplace(_) => "Give another name, or --force to replace it",
        _ => return None,
    };
    Some(remedy.to_owned())
}

/// Tells what went wrong with the index, each problem after `lead`. An old overview is only a warning.
pub(super) fn of_index(index: &IndexUpdate, lead: &str, language: Language) -> Outcome {
    if let Some(error) = &index.overview_is_old {
        tell(&language.fill(phrase::terminal::OverviewIsOld { error: &error.to_string() }));
    }
    for problem in &index.problems {
        complain(&format!("{lead}{problem}"));
    }
    if index.problems.is_empty() { Outcome::Done } else { Outcome::Failed }
}
