//! Long-term ratings on the scales of Fitch, Moody's, S&P and DBRS (dnr 19-4434, annex 3).

use super::is_dash;
use crate::model::{Grade, folded};

pub(crate) fn parse(text: &str) -> Option<Grade> {
    let mut rating: String = folded(text).chars().map(|c| if is_dash(c) { '-' } else { c }).collect();
    rating.retain(|c| !matches!(c, ' ' | '(' | ')'));
    // Structured finance has a suffix of its own.
    let rating = rating.strip_suffix("sf").unwrap_or(&rating);
    if ["d", "sd", "rd", "ca"].contains(&rating) {
        return Some(Grade::BelowB);
    }
    let (letters, notch) = rating.split_at(rating.find(|c| !matches!(c, 'a'..='c')).unwrap_or(rating.len()));
    let is_moodys_notch = matches!(notch, "1" | "2" | "3");
    let is_other_notch = matches!(notch, "+" | "-" | "h" | "l" | "high" | "low");
    let (grade, takes_moodys, takes_others) = match letters {
        "aaa" => (Grade::Aaa, false, false),
        "aa" => (Grade::Aa, true, true),
        "a" => (Grade::A, true, true),
        "bbb" => (Grade::Bbb, false, true),
        "baa" => (Grade::Bbb, true, false),
        "bb" => (Grade::Bb, false, true),
        "ba" => (Grade::Bb, true, false),
        "b" => (Grade::B, true, true),
        "ccc" | "cc" | "c" => (Grade::BelowB, false, true),
        "caa" => (Grade::BelowB, true, false),
        _ => return None,
    };
    (notch.is_empty() || takes_moodys && is_moodys_notch || takes_others && is_other_notch).then_some(grade)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_four_scales_are_read() {
        let scales = [
            (Grade::Aaa, "AAA|Aaa|AAA (sf)"),
            (Grade::Aa, "AA+|AA−|Aa3|AAL|AA (high)"),
            (Grade::A, "A+|A-|A1|A3|AH|AL"),
            (Grade::Bbb, "BBB+|BBB-|Baa1|Baa3|BBBH|BBBL"),
            (Grade::Bb, "BB+|BB-|Ba1|Ba3|BBH|BBL"),
            (Grade::B, "B+|B-|B1|B3|BH|BL"),
            (Grade::BelowB, "CCC+|CC|C|Caa1|Ca|CCCH|D|SD"),
        ];
        for (grade, ratings) in scales {
            for rating in ratings.split('|') {
                assert_eq!(parse(rating), Some(grade), "{rating}");
            }
        }
    }

    #[test]
    fn short_term_and_mistyped_ratings_are_refused() {
        for text in ["A-1", "P-1", "F1+", "AAAA", "AAA+", "Baa4", "BBB1", "ABB", "3", "AA/Aa2", ""] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
