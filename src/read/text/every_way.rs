//! Gives one text to every parser, for the fuzzer.

use super::{bucket, date, number, rating, reference_rate, total, unit};
use crate::model::Labels;

pub(crate) fn parse_in_every_way(text: &str, labels: &Labels) {
    assert!(number::parse(text).is_none_or(|number| number.value.is_finite()));
    _ = (
        date::parse_from(text, 2020),
        date::stands_for_none(text),
        bucket::parse(text),
        rating::parse_all(text, |_| false),
    );
    _ = (unit::in_title(text, labels), unit::around_number(text, labels), unit::splits(text, labels).count());
    _ = (total::parse(text, labels), reference_rate::reference(text, labels));
}
