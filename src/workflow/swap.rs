//! One interest rate swap, to be tried on a workbook in place of a list of contracts.

use std::io::{self, Read};
use std::path::Path;

use chrono::NaiveDate;
use serde::{Deserialize, Deserializer, Serialize};

use crate::language::{Language, phrase};
use crate::model::{ContractRow, Currency, Item, ListPlace, RowPlace};
use crate::read;

/// A currency, and a reference rate in it.
pub(crate) type Floating = (&'static str, &'static str);

/// Any other swap can be tried from a list.
pub(crate) const USUAL: [Floating; 7] = [
    ("SEK", "STIBOR 3M"),
    ("SEK", "STIBOR 6M"),
    ("EUR", "EURIBOR 3M"),
    ("EUR", "EURIBOR 6M"),
    ("NOK", "NIBOR 3M"),
    ("DKK", "CIBOR 3M"),
    ("USD", "SOFR"),
];

/// It has begun by the reporting date. The fixed leg is paid once a year.
#[derive(Serialize, Deserialize)]
pub(crate) struct Swap {
    #[serde(deserialize_with = "one_of_the_usual")]
    pub floating: Floating,
    /// Whole units of its currency.
    pub nominal: f64,
    pub pays_fixed: bool,
    pub fixed_percent: f64,
    /// Until the next fixing.
    pub floating_percent: f64,
    pub maturity: NaiveDate,
}

fn one_of_the_usual<'de, D: Deserializer<'de>>(kept: D) -> Result<Floating, D::Error> {
    let (currency, index) = <(String, String)>::deserialize(kept)?;
    let usual = USUAL.into_iter().find(|usual| *usual == (&*currency, &*index));
    usual.ok_or_else(|| serde::de::Error::custom("no such reference rate"))
}

impl Swap {
    /// As its file has it.
    pub fn kept(&self) -> String {
        serde_json::json!(self).to_string()
    }

    /// By the ending that [`Self::file_name`] gives.
    pub fn is_kept_in(path: &Path) -> bool {
        path.extension().is_some_and(|ending| ending == "swap")
    }

    pub(super) fn from_kept(file: impl Read) -> io::Result<Self> {
        Ok(serde_json::from_reader(io::BufReader::new(file))?)
    }

    /// The name says what it is, since that is how a page tells which contracts are tried.
    pub fn file_name(&self, language: Language) -> String {
        let (currency, index) = self.floating;
        let side = language.text(if self.pays_fixed {
            phrase::bank::PAY_FIXED
        } else {
            phrase::bank::RECEIVE_FIXED
        });
        let (millions, rate) = (&language.brief(self.nominal / 1e6), &language.brief(self.fixed_percent));
        language.fill(phrase::bank::SwapFile {
            side,
            rate,
            index,
            currency,
            millions,
            maturity: &self.maturity.to_string(),
        })
    }

    /// The fixed leg and the floating one, as rows of `list`.
    pub(super) fn legs<'a>(&self, list: &'a ListPlace) -> Option<[ContractRow<'a>; 2]> {
        let (currency, index) = (Currency::parse(self.floating.0)?, read::typed_reference(self.floating.1)?);
        let leg = |row, nominal, percent: f64, reference| ContractRow {
            rate: Some(percent / 100.0),
            maturity: Some(self.maturity),
            reference,
            ..ContractRow::new(RowPlace { list, row, id: "" }, Item::InterestRateSwaps, currency, nominal)
        };
        // The leg whose interest is paid is negative.
        let fixed = if self.pays_fixed { -self.nominal } else { self.nominal };
        Some([leg(0, fixed, self.fixed_percent, None), leg(1, -fixed, self.floating_percent, Some(index))])
    }
}
