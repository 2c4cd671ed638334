//! What a row of a list says that bears on credit spread risk and concentration risk.

use std::hash::{BuildHasher, Hash, Hasher};

use chrono::NaiveDate;
use foldhash::quality::FixedState;

use super::{Column, Currency, ExposureClass, Grade, Industry, IssuerCategory, Item, Region, Sector};

/// In whole units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Money {
    pub amount: f64,
    pub currency: Currency,
}

/// What kind of list a row stands in, and which sheets its headings are enough for.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub(crate) struct ListShape {
    /// It gives no flows. A list may be both of these.
    pub is_of_exposures: bool,
    pub is_of_holdings: bool,
    pub has_categories: bool,
    pub has_names: bool,
    pub has_sectors: bool,
    pub has_countries: bool,
    pub has_coupons: bool,
}

impl ListShape {
    pub fn gives_flows(self) -> bool {
        !self.is_of_exposures && !self.is_of_holdings
    }
}

/// `None` and an empty text stand for an empty cell, or for one that is among the `unread`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Credit {
    pub shape: ListShape,
    pub item: Option<Item>,
    pub balance: Option<Money>,
    pub counterparty: String,
    pub group: String,
    pub class: Option<ExposureClass>,
    pub sector: Option<Sector>,
    pub industry: Option<Industry>,
    pub region: Option<Region>,
    pub exposure: Option<Money>,
    pub market_value: Option<Money>,
    pub risk_weighted: Option<Money>,
    pub lgd: Option<f64>,
    pub expected_loss: Option<Money>,
    pub unexpected_loss: Option<Money>,
    pub category: Option<IssuerCategory>,
    pub security: Option<Box<Security>>,
    /// The cells that cannot be read, with their text. That is empty for one that must be filled in and is not.
    pub unread: Vec<(Column, String)>,
}

/// The terms of a row that may become one of Kreditspreadrisk.
#[derive(Clone, Debug)]
pub(crate) struct Security {
    pub name: String,
    pub currency: Currency,
    pub coupon: Option<f64>,
    pub maturity: Option<NaiveDate>,
    pub spread_duration: Option<f64>,
    /// In the order of [`Security::RATINGS`]: as typed, and the grade unless that says unrated.
    pub ratings: [Option<(String, Option<Grade>)>; 3],
}

impl Security {
    pub const RATINGS: [Column; 3] = [Column::Rating, Column::IssuerRating, Column::GuarantorRating];
}

impl Credit {
    /// Of a contract whose list has none of the columns.
    pub fn of_balance(item: Item, currency: Currency, amount: f64) -> Self {
        Self { item: Some(item), balance: Some(Money { amount, currency }), ..Self::default() }
    }

    /// The first of those columns whose cell cannot be read, and its text.
    pub fn unread_among(&self, columns: &[Column]) -> Option<(Column, &str)> {
        let (column, text) = self.unread.iter().find(|(column, _)| columns.contains(column))?;
        Some((*column, text))
    }

    /// The same for two rows that are equal in every column that is read.
    pub fn fingerprint(&self, id: &str) -> u64 {
        let rounded = |number: Option<f64>, parts: f64| number.map(|number| (number * parts).round() as i64);
        let mut hasher = FixedState::default().build_hasher();
        (id, self.shape, &self.counterparty, &self.group, self.class, self.category).hash(&mut hasher);
        (self.sector, self.industry, self.region, rounded(self.lgd, 1e10), &self.unread).hash(&mut hasher);
        let losses = [self.expected_loss, self.unexpected_loss];
        for money in
            [self.balance, self.exposure, self.market_value, self.risk_weighted].iter().chain(&losses)
        {
            money.map(|money| (money.currency, rounded(Some(money.amount), 1e3))).hash(&mut hasher);
        }
        if let Some(security) = &self.security {
            (&security.name, security.maturity).hash(&mut hasher);
            [security.coupon, security.spread_duration].map(|number| rounded(number, 1e10)).hash(&mut hasher);
            security
                .ratings
                .iter()
                .for_each(|rating| rating.as_ref().map(|(text, _)| text).hash(&mut hasher));
        }
        hasher.finish()
    }
}
