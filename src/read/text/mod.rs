//! Parsers for what people type as text. They know nothing of cells or files.

pub(super) mod bucket;
pub(super) mod country;
pub(super) mod date;
mod encoding;
#[cfg(any(test, feature = "fuzzing"))]
pub(super) mod every_way;
pub(super) mod industry;
pub(super) mod number;
pub(super) mod rating;
pub(super) mod reference_rate;
mod time_of_day;
pub(super) mod total;
pub(super) mod unit;

pub(crate) use encoding::{CodePage, decode, utf16_of};

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// A dash stands for nothing.
pub(super) fn is_only_dashes(text: &str) -> bool {
    text.chars().all(|character| is_dash(character) || character.is_whitespace())
}

/// What SQL, SAS and Python write where there is no value.
pub(super) fn is_null(text: &str) -> bool {
    text.len() <= 6
        && ["NULL", "(null)", "\\N", ".", "NaN", "NaT"].iter().any(|null| text.eq_ignore_ascii_case(null))
}
