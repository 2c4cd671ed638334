//! The versions of FI's methods.

use serde::{Deserialize, Serialize};

/// A market-risk method, named after the year of its memo or rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// FI dnr 14-14414, with the firm's own credit spread.
    #[serde(rename = "2014")]
    Of2014,
    /// The same without own credit spread (FI dnr 17-1281).
    #[serde(rename = "2018")]
    Of2018,
    /// FI dnr 19-4434: gap risk, credit spread risk and basis risk.
    #[serde(rename = "2020")]
    Of2020,
    /// As 2020, with the EU's newer rate floor.
    #[serde(rename = "2024")]
    Of2024,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Of2014, Self::Of2018, Self::Of2020, Self::Of2024];

    pub(crate) fn year(self) -> &'static str {
        match self {
            Self::Of2014 => "2014",
            Self::Of2018 => "2018",
            Self::Of2020 => "2020",
            Self::Of2024 => "2024",
        }
    }

    /// Whether it is one of the methods of dnr 19-4434.
    pub(crate) fn is_from_2020(self) -> bool {
        matches!(self, Self::Of2020 | Self::Of2024)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum PensionMethod {
    #[serde(rename = "2014")]
    Of2014,
    #[serde(rename = "2022")]
    Of2022,
}
