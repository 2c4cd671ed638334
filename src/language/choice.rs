//! The choice between English and Swedish.

use serde::{Deserialize, Serialize};

/// The language of reports, receipts, findings and the blank workbook.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Language {
    /// English, with numbers like `1,234.5`.
    #[default]
    #[serde(rename = "en")]
    English,
    /// Swedish, with numbers like `1 234,5`.
    #[serde(rename = "sv")]
    Swedish,
}

impl Language {
    pub(crate) const ALL: [Self; 2] = [Self::English, Self::Swedish];

    pub(crate) fn code(self) -> &'static str {
        self.pick("en", "sv")
    }

    pub(crate) fn other(self) -> Self {
        self.pick(Self::Swedish, Self::English)
    }

    pub(crate) fn pick<T>(self, english: T, swedish: T) -> T {
        match self {
            Self::English => english,
            Self::Swedish => swedish,
        }
    }
}
