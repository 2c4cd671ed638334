//! What a submission is, apart from any file or calculation.

pub(crate) use years::years_between;

pub(crate) use filling::{FieldValue, Filling, Listed, Reconciled};

pub(crate) use contract::{Contract, Reference, Tenor};

pub(crate) use downloads::{Downloads, RiskFreeCurve};

mod bucket;
mod charge;
mod code;
mod contract;
mod currency;
mod decision;
mod downloads;
mod filling;
mod finding;
mod findings;
mod label_file;
mod labels;
pub(crate) mod layout;
mod mark;
mod market;
mod method;
mod place;
mod position;
mod quantity;
mod risk;
mod shown;
mod snapshot;
mod spelling;
mod submission;
mod terms;
mod years;

pub(crate) use bucket::{Bucket, Timing};
pub(crate) use charge::{AddOn, Amounts, Charge, Source};
pub(crate) use code::Code;
pub use code::Severity;
pub(crate) use currency::Currency;
pub(crate) use decision::{Addition, Decision, KnownWarning, Terms};
pub use finding::Finding;
pub(crate) use findings::Findings;
pub(crate) use labels::Labels;
pub(crate) use mark::Mark;
pub(crate) use market::{Market, MarketRow, Quarter, QuarterlyFigures, Quote, RateHistory};
pub use method::Method;
pub(crate) use method::PensionMethod;
pub(crate) use place::{CellRef, Entry, Input, Place};
pub(crate) use position::{CurrencySheet, ItemSum, Position, SheetForm};
pub(crate) use quantity::Quantity;
pub(crate) use risk::{ChargeKey, Part, Risk};
pub(crate) use shown::{FourDecimals, Kronor, Localised, Percent, Words};
pub(crate) use snapshot::{Headline, History, Snapshot};
pub(crate) use spelling::{folded, normalised};
pub(crate) use submission::*;
pub(crate) use terms::*;
