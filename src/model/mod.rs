//! What a submission is, apart from any file or calculation.

mod bucket;
mod code;
mod currency;
mod decision;
mod finding;
mod findings;
mod labels;
pub(crate) mod layout;
mod market;
mod place;
mod position;
mod submission;
mod terms;

pub(crate) use bucket::{Bucket, Timing};
pub(crate) use code::Code;
pub use code::Severity;
pub(crate) use currency::Currency;
pub(crate) use decision::{Addition, Amounts, Decision, Part};
pub use finding::Finding;
pub(crate) use finding::{FourDecimals, Percent};
pub(crate) use findings::Findings;
pub(crate) use labels::{Labels, folded, normalised};
pub(crate) use market::{Market, MarketRow, Quarter, QuarterlyFigures, Quote, RateHistory};
pub(crate) use place::{CellRef, Entry, Input, Place};
pub(crate) use position::{CurrencySheet, Position, SheetForm};
pub(crate) use submission::*;
pub(crate) use terms::*;
