//! How serious a finding is.

use serde::Deserialize;

use crate::language::{Language, phrase};

/// How serious a finding is. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The submission is rejected.
    Error,
    /// A person should look.
    Warning,
    /// An assumption was made.
    Note,
}

impl Severity {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }

    pub(crate) fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Error => phrase::severity::ERROR,
            Self::Warning => phrase::severity::WARNING,
            Self::Note => phrase::severity::NOTE,
        })
    }
}
