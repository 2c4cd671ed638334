//! A type for each finding, with a field for each value in its message, as the build script declares them.
//!
//! A finding that lacks a value, or has one too many, does not compile.

use super::{Code, Finding, Localised, Place, Words};

include!(concat!(env!("OUT_DIR"), "/messages.rs"));

pub(crate) trait Message: Sized {
    const CODE: Code;

    /// A finding about the file as a whole.
    fn finding(self) -> Finding;

    fn at(self, place: &Place) -> Finding {
        self.finding().moved_to(place)
    }
}

/// The `of` of a message with one value, for checks that differ only in which message they give.
pub(crate) type OneValue = fn(Words) -> Finding;
