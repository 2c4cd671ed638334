//! Every phrase of the files in `data/phrases/`, as the build script declares it.
//!
//! A phrase that is missing, lacks a value or is no longer used stops the build or the lints.

use super::{Language, Phrase, Sentence};

include!(concat!(env!("OUT_DIR"), "/phrases.rs"));

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_a_value_are_not_filled_in() {
        let place = finding::AtCell { sheet: "{cell}", cell: "B2" };
        assert_eq!(Language::English.fill(place), "Sheet {cell}, cell B2");
    }
}
