//! The findings that any format can end in.

use std::fmt::Display;

use crate::language::Phrase;
use crate::model::{Code, Finding};

pub(super) fn not_a_workbook(format: Phrase) -> Finding {
    Code::NotAWorkbook.finding().with("format", format)
}

pub(super) fn damaged(cause: impl Display) -> Finding {
    Code::FileDamaged.finding().with("cause", cause.to_string())
}

/// `kind` says what protects the file, and how to lift that.
pub(super) fn protected(kind: Phrase) -> Finding {
    Code::FileProtected.finding().with("how", kind)
}
