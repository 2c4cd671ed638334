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

    /// Whether it is one of the methods of dnr 19-4434. Other code asks for the feature that it means.
    fn is_of_2020_memo(self) -> bool {
        matches!(self, Self::Of2020 | Self::Of2024)
    }

    /// Whether the rates move by the EBA's shocks, and not by FI's own shifts of the swap curve.
    pub(crate) fn uses_eba_shocks(self) -> bool {
        self.is_of_2020_memo()
    }

    pub(crate) fn has_outlier_test(self) -> bool {
        self.is_of_2020_memo()
    }

    /// Whether a bank may model its deposits and exclude its commercial margins.
    pub(crate) fn allows_reliefs(self) -> bool {
        self.is_of_2020_memo()
    }

    pub(crate) fn counts_non_performing(self) -> bool {
        self.is_of_2020_memo()
    }

    /// Whether credit spread risk and basis risk are charged.
    pub(crate) fn charges_spread_and_basis(self) -> bool {
        self.is_of_2020_memo()
    }

    /// Whether a small bank may use durations in place of discounted flows.
    pub(crate) fn has_simplified_form(self) -> bool {
        !self.is_of_2020_memo()
    }

    /// Whether it is taken from the consultation memo, dnr 14-14414.
    pub(crate) fn rests_on_consultation(self) -> bool {
        !self.is_of_2020_memo()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum PensionMethod {
    #[serde(rename = "2014")]
    Of2014,
    #[serde(rename = "2022")]
    Of2022,
}
