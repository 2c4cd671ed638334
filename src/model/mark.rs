//! How far something is from being FI's word.

use serde::Deserialize;

use crate::language::{Language, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Mark {
    /// Our own choice, where the source leaves room.
    Ours,
    /// Not checked against the original.
    Unconfirmed,
}

impl Mark {
    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Ours => phrase::mark::OURS,
            Self::Unconfirmed => phrase::mark::UNCONFIRMED,
        })
    }
}
