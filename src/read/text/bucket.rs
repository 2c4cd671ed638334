//! Bucket headings such as `3-6 mån`, `≤1M` and `Over 20 years`, and tenors such as `3M`.

use super::is_dash;
use crate::model::{Bucket, folded};

#[derive(Clone, Copy, Debug, PartialEq)]
enum BucketToken {
    Number(f64),
    /// With its length in years.
    Unit(f64),
    Above,
    Below,
    /// A dash, "till" or "to".
    To,
    /// Like "+" or "och längre".
    Onwards,
}

fn word_token(word: &str) -> Option<Option<BucketToken>> {
    Some(Some(match word {
        "d" | "dag" | "dagar" | "dgr" | "day" | "days" => BucketToken::Unit(1.0 / 365.0),
        "v" | "w" | "vecka" | "veckor" | "wk" | "week" | "weeks" => BucketToken::Unit(7.0 / 365.0),
        "m" | "mån" | "månad" | "månader" | "mo" | "mos" | "mth" | "mths" | "month" | "months" => {
            BucketToken::Unit(1.0 / 12.0)
        }
        "y" | "å" | "år" | "yr" | "yrs" | "year" | "years" => BucketToken::Unit(1.0),
        "över" | "over" | "above" | "mer" | "more" | "längre" | "longer" | "från" | "from" => {
            BucketToken::Above
        }
        "upp" | "up" | "under" | "below" | "mindre" | "less" | "högst" | "max" | "inom" | "within" => {
            BucketToken::Below
        }
        "till" | "to" | "tom" => BucketToken::To,
        "plus" | "uppåt" | "framåt" => BucketToken::Onwards,
        "än" | "than" | "och" | "and" | "eller" | "or" | "med" | "including" | "men" | "but" => {
            return Some(None);
        }
        _ => return None,
    }))
}

fn tokens(text: &str) -> Option<Vec<BucketToken>> {
    let text = folded(text).replace("t.o.m", " tom ");
    let mut tokens = Vec::new();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let run = |belongs: fn(char) -> bool| &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
        let (taken, token) = if first.is_ascii_digit() {
            let digits = run(|c| c.is_ascii_digit() || c == ',' || c == '.');
            (digits.len(), Some(BucketToken::Number(digits.replace(',', ".").parse().ok()?)))
        } else if first.is_alphabetic() {
            let word = run(char::is_alphabetic);
            (word.len(), word_token(word)?)
        } else {
            let token = match first {
                '>' | '≥' | '⩾' => Some(BucketToken::Above),
                '<' | '≤' | '⩽' => Some(BucketToken::Below),
                '+' => Some(BucketToken::Onwards),
                dash if is_dash(dash) => Some(BucketToken::To),
                ' ' | '.' | ',' | ':' | '=' | '_' | '(' | ')' | '*' => None,
                _ => return None,
            };
            (first.len_utf8(), token)
        };
        tokens.extend(token);
        rest = &rest[taken..];
    }
    Some(tokens)
}

pub(crate) fn parse(text: &str) -> Option<Bucket> {
    use BucketToken::*;
    let mut tokens = tokens(text)?;
    // "Upp till" and "- ≤" say one thing each.
    tokens.dedup_by(|second, first| matches!((first, second), (Below | To, Below | To)));
    match *tokens.as_slice() {
        [Below | To, Number(upper), Unit(unit)] | [Number(upper), Unit(unit), Below] => {
            Bucket::from_years(0.0, Some(upper * unit))
        }
        [Above, Number(lower), Unit(unit)]
        | [Number(lower), Unit(unit), Onwards | Above | To]
        | [Number(lower), Onwards | To, Unit(unit)] => Bucket::from_years(lower * unit, None),
        [Above, ref range @ ..] | ref range => match *range {
            [Number(lower), To | Below, Number(upper), Unit(unit)] => {
                Bucket::from_years(lower * unit, Some(upper * unit))
            }
            [Number(lower), Unit(lower_unit), To | Below, Number(upper), Unit(unit)] => {
                Bucket::from_years(lower * lower_unit, Some(upper * unit))
            }
            _ => None,
        },
    }
}

/// One length of time, in years.
pub(crate) fn tenor(text: &str) -> Option<f64> {
    match *tokens(text)?.as_slice() {
        [BucketToken::Number(count), BucketToken::Unit(unit)]
        | [BucketToken::Number(count), BucketToken::To, BucketToken::Unit(unit)] => {
            Some(count * unit).filter(|years| *years > 0.0 && *years <= Bucket::HORIZON_YEARS)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::language::Language;

    fn months(lower: u32, upper: Option<u32>) -> Option<Bucket> {
        Bucket::from_years(f64::from(lower) / 12.0, upper.map(|upper| f64::from(upper) / 12.0))
    }

    #[test]
    fn headings_are_read_as_people_type_them() {
        let cases = [
            (
                months(0, Some(1)),
                vec!["≤1M", "<= 1 mån.", "Upp till 1 månad", "Up to 1 month", "t.o.m. 1 mån"],
            ),
            (
                months(6, Some(12)),
                vec!["6M–1Y", "6-12 mån", "6 till 12\nmånader", "0,5 — 1 år", "6 mths to 1 yr"],
            ),
            (
                months(60, Some(84)),
                vec!["> 5 år ≤ 7 år", "Över 5 år upp till 7 år", ">5Y - <=7Y", "5-7 A\u{30a}R"],
            ),
            (
                months(240, None),
                vec![">20 år", "Över 20 år", "20Y+", "20+ years", "20 år och längre", "Mer än 20 år"],
            ),
        ];
        for (expected, spellings) in cases {
            for text in spellings {
                assert_eq!(parse(text), expected, "{text}");
            }
        }
    }

    #[test]
    fn what_is_no_bucket_is_refused() {
        for text in
            ["", "1-3", "3 mån", "6-1 år", "Totalt", "1-3 kvartal", "1-200 år", "2014-01-03", "1-2-3 år"]
        {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn our_own_headings_read_back() {
        for bucket in [Bucket::template(), Bucket::basis_survey()].concat() {
            for language in Language::ALL {
                assert_eq!(parse(&bucket.heading(language)), Some(bucket));
            }
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn any_span_is_read_in_any_spelling(
            lower in 0_u32..600, years in 51_u32..100, month in "(M|mån|mån\\.|månader|months)",
            year in "(Y|år|years)", to in "(-|–|−| till | to | ≤ )", space in "( |\n|\u{a0})?",
        ) {
            let text = format!("{lower}{space}{month}{to}{years}{space}{year}");
            prop_assert_eq!(parse(&text), months(lower, Some(years * 12)));
        }

        #[test]
        fn any_text_gives_a_rising_span_or_nothing(text in "[-0-9<>≤+ ,.MYår]{0,10}|\\PC*") {
            prop_assert!(parse(&text).is_none_or(|bucket| bucket.upper().is_none_or(|upper| upper > bucket.lower())));
        }
    }
}
