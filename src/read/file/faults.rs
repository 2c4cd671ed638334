//! The findings that any format can end in.

use std::fmt::Display;

use crate::language::Phrase;
use crate::model::{Finding, Message, message};

pub(super) fn not_a_workbook(format: Phrase) -> Finding {
    message::NotAWorkbook { format }.finding()
}

pub(super) fn damaged(cause: impl Display) -> Finding {
    message::FileDamaged { cause: cause.to_string() }.finding()
}

/// `kind` says what protects the file, and how to lift that.
pub(super) fn protected(kind: Phrase) -> Finding {
    message::FileProtected { how: kind }.finding()
}
