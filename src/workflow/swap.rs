//! One interest rate swap, written as a list of contracts so that it can be tried on a workbook.

use chrono::NaiveDate;

use crate::language::{Language, phrase};
use crate::model::{Column, Item, Term};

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
pub(crate) struct Swap {
    pub floating: Floating,
    /// Whole units of its currency.
    pub nominal: f64,
    pub pays_fixed: bool,
    pub fixed_percent: f64,
    /// Until the next fixing.
    pub floating_percent: f64,
    pub maturity: NaiveDate,
}

impl Swap {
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

    pub fn as_list(&self, language: Language) -> String {
        let columns = [
            Column::Item,
            Column::Currency,
            Column::Nominal,
            Column::Rate,
            Column::MaturityDate,
            Column::ReferenceRate,
        ];
        let (item, (currency, index)) = (Item::InterestRateSwaps.label(language), self.floating);
        let leg = |nominal: f64, percent: f64, index| {
            format!("{item};{currency};{nominal:.0};{percent:.6} %;{};{index}\n", self.maturity)
        };
        // The leg whose interest is paid is negative.
        let fixed = if self.pays_fixed { -self.nominal } else { self.nominal };
        let headings = columns.map(|column| column.label(language)).join(";");
        format!(
            "\u{feff}{headings}\n{}{}",
            leg(fixed, self.fixed_percent, ""),
            leg(-fixed, self.floating_percent, index)
        )
    }
}
