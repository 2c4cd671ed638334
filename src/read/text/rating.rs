//! Long-term ratings on the scales of Fitch, Moody's, S&P and DBRS (dnr 19-4434, annex 3).

use super::is_dash;
use crate::model::{Grade, folded};

/// What agencies and terminals put after a rating, as words of their own. None changes its grade.
const MARKS: [&str; 27] = [
    "sf",
    "hyb",
    "exp",
    "prelim",
    "u",
    "pi",
    "outlook",
    "watch",
    "stable",
    "sta",
    "positive",
    "pos",
    "negative",
    "neg",
    "developing",
    "dev",
    "evolving",
    "stabil",
    "stabila",
    "positiv",
    "positiva",
    "negativ",
    "negativa",
    "utsikter",
    "rwn",
    "rwp",
    "rwe",
];
/// The same, joined to the rating: structured finance, unsolicited and expected.
const SUFFIXES: [&str; 4] = ["sf", "u", "e", "exp"];

/// One rating, or several with slashes between them if they give the same credit quality step. Those that
/// `is_unrated` are passed over, and `Some(None)` means that all were.
pub(crate) fn parse_all(text: &str, is_unrated: impl Fn(&str) -> bool) -> Option<Option<Grade>> {
    let mut worst = None;
    let mut has_any = false;
    for part in text.split('/').map(without_marks).filter(|part| !part.is_empty()) {
        has_any = true;
        if !is_unrated(&part) {
            let grade = parse(&part)?;
            worst = Some(match (worst.unwrap_or(grade), grade) {
                (Grade::Aaa, Grade::Aa) | (Grade::Aa, Grade::Aaa) => Grade::Aa,
                (earlier, grade) if earlier == grade => grade,
                _ => return None,
            });
        }
    }
    has_any.then_some(worst)
}

/// In lower case and with no spaces or brackets.
fn without_marks(text: &str) -> String {
    let text: String = folded(text).chars().map(|c| if is_dash(c) { '-' } else { c }).collect();
    // A star puts it on watch, and the sign after the star says in which direction.
    let text = text.replace("(p)", "").replace("*-", " ").replace("*+", " ");
    text.split([' ', '(', ')', '*', ',']).filter(|word| !MARKS.contains(word)).collect()
}

fn parse(rating: &str) -> Option<Grade> {
    let rating = SUFFIXES.iter().fold(rating, |rating, suffix| rating.strip_suffix(suffix).unwrap_or(rating));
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

    fn parse(text: &str) -> Option<Grade> {
        parse_all(text, |word| word == "nr").flatten()
    }

    #[test]
    fn marks_change_nothing_and_two_ratings_must_give_one_step() {
        let ratings = [
            (
                Grade::Aa,
                "(P)Aa3|AA- *-|Aa3u|AA(EXP)|AA-/Aa3|AAA / Aa1|AA-/NR|AA+ *+|AAsf|(P)Aa2 (sf)|AA-u /*",
            ),
            (Grade::A, "A- /*-|A/Stable|A+ (negative outlook)|A (low) /*+"),
            (Grade::Bbb, "Baa3 (hyb)|BBB+ (stable)|BBB-/Baa3/BBB"),
        ];
        for (grade, ratings) in ratings {
            ratings.split('|').for_each(|rating| assert_eq!(parse(rating), Some(grade), "{rating}"));
        }
        assert_eq!(parse_all("NR/NR", |word| word == "nr"), Some(None));
        assert_eq!(parse_all("(stable)", |_| false), None);
    }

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
        for text in
            ["A-1", "P-1", "F1+", "AAAA", "AAA+", "Baa4", "BBB1", "ABB", "3", "AA-/A1", "A/A-1", "(P)P-1", ""]
        {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
