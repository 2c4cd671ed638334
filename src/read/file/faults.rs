//! The findings that any format can end in.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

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

/// calamine panics on some records that are cut short, and then the file is damaged like any other.
pub(super) fn through_calamine<T>(read: impl FnOnce() -> Result<T, Finding>) -> Result<T, Finding> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("record")))
}
