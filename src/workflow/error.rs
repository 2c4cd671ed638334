//! Why a request could not be carried out. A front adds its own way to mend it.

use std::path::PathBuf;

use chrono::NaiveDate;

use super::review_refusal::ReviewRefusal;
use super::withdrawal_refusal::WithdrawalRefusal;
use crate::language::Language;
use crate::model::{ChargeKey, Field, Level, Risk, Term};
use crate::rules::calibration::TooFewChanges;
use crate::rules::{derived_market, publication};
use crate::settings_file::SettingsError;
use crate::{disk, register};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error(transparent)]
    Register(#[from] register::Error),
    #[error(transparent)]
    SettingsFile(#[from] SettingsError),
    #[error("{} is no file or folder. Check the path", .0.display())]
    NoSuchPath(PathBuf),
    #[error(
        "no workbook was found. Give .xlsx, .xlsm, .xlsb, .xls or .ods files, or a folder that holds some"
    )]
    NoWorkbooks,
    #[error("the previous workbook, {}, cannot be opened. Check the path", .0.display())]
    NoPrevious(PathBuf),
    #[error("a what-if or a report is made for one workbook, and {0} were given. Name one of them")]
    NotOneWorkbook(usize),
    #[error("{} is in an output folder, which holds only what has been filed. Give another folder", .0.display())]
    ReportInRecord(PathBuf),
    #[error("there is no market data for {}", .0.display())]
    NoMarketData(PathBuf),
    #[error("{} is no folder. Create it, or check the path", .0.display())]
    NoInbox(PathBuf),
    #[error("the inbox cannot be the output folder, which holds every bank's results")]
    InboxIsOutput,
    #[error(transparent)]
    Decision(#[from] DecisionRefusal),
    #[error(transparent)]
    Withdrawal(#[from] WithdrawalRefusal),
    #[error(transparent)]
    Review(#[from] ReviewRefusal),
    #[error("adopting the folder as it stands needs a reason")]
    AdoptionNeedsReason,
    #[error(transparent)]
    Publication(#[from] publication::PublicationRefusal),
    #[error("no row of the quarterly figures is filled in")]
    NoFigures,
    #[error("nothing was published: the publication has changed since its draft was seen")]
    ChangedSinceDraft,
    #[error("the quarter is published just so already")]
    PublishedAlready,
    #[error(transparent)]
    Downloads(#[from] derived_market::Lacking),
    #[error(transparent)]
    Calibration(#[from] TooFewChanges),
    #[error(transparent)]
    Cover(#[from] CoverRefusal),
    #[error("the labels file was not changed: {0:#}")]
    Label(anyhow::Error),
    #[error("{} is given twice. Give each file once", .0.display())]
    GivenTwice(PathBuf),
    #[error("{} is there already", .0.display())]
    WouldReplace(PathBuf),
    #[error("`fill` needs the reporting date of a list of contracts")]
    NoDate,
    #[error("{} is an unpacked IRRBB return, or a part of one. Give the zip package as it was filed", .0.display())]
    UnpackedReturn(PathBuf),
    #[error("{} is an IRRBB return. Fill in a workbook from it first, and compare with that", .0.display())]
    PreviousIsReturn(PathBuf),
    #[error("no IRRBB return was found. Give zip packages as they were filed, or a folder that holds some")]
    NoReturns,
    #[error("a folder of returns gives a workbook for each, so they need a folder to go in")]
    NoFolderForWorkbooks,
    #[error(
        "a name, a number, a workbook to carry over from and a file of flows are one bank's. Give its return alone"
    )]
    OfOneBank,
    #[error("an IRRBB return has no contracts, so there is no file of their flows to write")]
    NoFlowsInReturn,
    #[error("the workbook is an .xlsx file. End its name in .xlsx")]
    NotXlsx,
    /// A fault in the program, such as a report that could not be made.
    #[error("{0:#}")]
    Internal(anyhow::Error),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum DecisionRefusal {
    #[error("nothing to decide: institution {number} has no accepted submission for {date}{}", .level.map(|level| format!(" at {} level", level.key())).unwrap_or_default())]
    NoSubmission { number: String, date: NaiveDate, level: Option<Level>, other_dates: Vec<NaiveDate> },
    #[error("nothing was decided: both the group and the solo bank have an accepted submission for {0}")]
    TwoLevels(NaiveDate),
    #[error("nothing was decided: version {number} is no accepted version for that date and level. Those are: {}", .accepted.iter().map(u32::to_string).collect::<Vec<_>>().join(", "))]
    NoSuchVersion { number: u32, accepted: Vec<u32> },
    #[error("nothing was decided: the institution has no decision {number}. {}", .last.map_or("It has none yet".to_owned(), |last| format!("Its latest is number {last}")))]
    NoSuchDecision { number: u32, last: Option<u32> },
    #[error(
        "nothing was decided: decision {number} is already replaced by decision {by}. Correct decision {standing} instead"
    )]
    AlreadyReplaced { number: u32, by: u32, standing: u32 },
    #[error(
        "nothing was decided: decision {0} has been withdrawn, and cannot be corrected. Make a new decision"
    )]
    ReplacesWithdrawn(u32),
    #[error("nothing was decided: decision {number} is on the {} submission for {date}", .level.key())]
    OtherSubmission { number: u32, date: NaiveDate, level: Level },
    #[error("nothing was decided: there is no addition \"{name}\" to remove. The decision has: {}", if .known.is_empty() { "none".to_owned() } else { .known.join(", ") })]
    NoSuchAddition { name: String, known: Vec<String> },
    #[error("nothing was decided: a correction needs a reason")]
    CorrectionNeedsReason,
    #[error("nothing was decided: version {0} of the submission has arrived meanwhile. Look at that first")]
    NewerVersion(u32),
    #[error("nothing was decided: another decision has been made meanwhile. Look at that first")]
    DecidedMeanwhile,
    #[error(
        "the {capital} share must be at least {least}%. It may be decided higher than the law's, and Tier 1 includes CET1"
    )]
    ShareTooLow { capital: &'static str, least: f64 },
    #[error("{} is set twice. Give it once", .0.as_str())]
    ReplacedTwice(ChargeKey),
    #[error("\"{0}\" is added twice. Give it once")]
    AddedTwice(String),
    #[error("nothing to decide: the submission reports none of the risks")]
    NoAmounts,
    #[error("an amount is added or replaced, or a relief is left out, with no reason given")]
    ChangeNeedsReason,
    #[error("the submission does not report {}", .0.iter().map(|risk| risk.key()).collect::<Vec<_>>().join(" or "))]
    GapNeedsReason(Vec<Risk>),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum CoverRefusal {
    #[error("the cover has no field \"{}\". Use one of: {}", .0, cover_fields())]
    Unknown(String),
    #[error("the unit (Enhet) cannot be set: the list's amounts, and so the workbook's, are whole units")]
    Unit,
    #[error("\"{0}\" is given twice, or is the reporting date. Give it once")]
    Twice(String),
}

fn cover_fields() -> String {
    let can_be_set = |field: &Field| {
        field.is_on_cover() && !field.is_set_by_fill() && ![Field::Unit, Field::ReportingDate].contains(field)
    };
    Field::all().filter(can_be_set).map(|field| field.label(Language::Swedish)).collect::<Vec<_>>().join(", ")
}
