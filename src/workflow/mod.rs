//! What a user does, as typed requests, results and errors.
//!
//! Nothing here prints, or names a flag, so that any front can share it. Every function has let go of the
//! output folder's lock by the time that it returns or calls back with a result.

pub(crate) mod calibrate;
pub(crate) mod check;
pub(crate) mod decide;
mod error;
#[cfg(test)]
mod fault_tests;
pub(crate) mod fill;
pub(crate) mod impact;
pub(crate) mod inputs;
pub(crate) mod institutions;
mod lists;
pub(crate) mod market;
pub(crate) mod meanings;
pub(crate) mod note;
mod outdated;
pub(crate) mod publish;
pub(crate) mod record;
pub(crate) mod refile;
mod review_refusal;
pub(crate) mod run;
pub(crate) mod sample_review;
mod settings;
pub(crate) mod starters;
pub(crate) mod swap;
pub(crate) mod teach;
mod todays;
pub(crate) mod verify;
pub(crate) mod watch;
pub(crate) mod withdraw;
mod withdrawal_refusal;

pub(crate) use error::{CoverRefusal, DecisionRefusal, Error};
pub(crate) use review_refusal::ReviewRefusal;
pub(crate) use settings::Settings;
pub(crate) use withdrawal_refusal::WithdrawalRefusal;
