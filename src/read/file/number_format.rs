//! Reads from a number format's code what it does to the number that is shown.

use crate::model::Labels;
use crate::read::grid::{NumberFormat, PercentSign};
use crate::read::text::unit;

/// Excel allows no longer code.
const LONGEST_CODE: usize = 255;

/// One of the parts between semicolons: for positive numbers, negative ones, zero and text.
#[derive(Default)]
struct FormatSection {
    /// The characters that are neither quoted nor escaped.
    bare: String,
    /// What is shown as it stands.
    literal: String,
    has_colour: bool,
    has_condition: bool,
}

impl FormatSection {
    fn has_digits(&self) -> bool {
        self.bare.contains(['0', '#', '?'])
    }

    fn shows_number(&self) -> bool {
        self.has_digits() || self.bare.contains(|c: char| c.is_alphabetic() || c == '@')
    }

    fn has_minus(&self) -> bool {
        self.bare.chars().chain(self.literal.chars()).any(|c| matches!(c, '-' | '−' | '–' | '('))
    }

    /// Each comma after the last whole digit's place, or after the last decimal's, divides by 1,000.
    fn thousands(&self) -> usize {
        let commas_at_end =
            |part: &str| part.rsplit(['0', '#', '?']).next().unwrap_or_default().matches(',').count();
        if self.has_digits() { self.bare.split('.').map(commas_at_end).sum() } else { 0 }
    }
}

fn sections(code: &str) -> Vec<FormatSection> {
    let mut sections = Vec::new();
    let mut section = FormatSection::default();
    let mut characters = code.chars().take(LONGEST_CODE);
    while let Some(character) = characters.next() {
        match character {
            ';' => sections.push(std::mem::take(&mut section)),
            '"' => section.literal.extend(characters.by_ref().take_while(|c| *c != '"')),
            '\\' => section.literal.extend(characters.next()),
            '_' | '*' => _ = characters.next(),
            '[' => {
                let inside: String = characters.by_ref().take_while(|c| *c != ']').collect();
                match inside.strip_prefix('$') {
                    Some(currency) => section.literal += currency.split('-').next().unwrap_or_default(),
                    None if inside.starts_with(['<', '>', '=']) => section.has_condition = true,
                    None => section.has_colour = true,
                }
            }
            _ => section.bare.push(character),
        }
    }
    sections.push(section);
    sections
}

pub(super) fn parse(code: &str, labels: &Labels) -> NumberFormat {
    let sections = sections(code);
    let positive = &sections[0];
    let negative = sections.get(1).filter(|_| !positive.has_condition);
    let letters: String =
        positive.bare.replace("E+", "").replace("E-", "").chars().filter(|c| c.is_alphabetic()).collect();
    let has_bare_letters = positive.has_digits() && !letters.is_empty() && !positive.bare.contains(':');
    let percent = if positive.bare.contains('%') {
        Some(PercentSign::True)
    } else if positive.literal.contains('%') {
        Some(PercentSign::Literal)
    } else {
        None
    };
    let words = format!("{} {}", positive.literal, if has_bare_letters { &letters } else { "" });
    NumberFormat {
        thousands: sections.iter().map(FormatSection::thousands).max().unwrap_or(0).min(6) as u8,
        percent,
        scale: unit::alone(&words, labels).and_then(|unit| unit.scale).filter(|_| percent.is_none()),
        shows_nothing: sections.len() > 1 && !positive.has_condition && !positive.shows_number(),
        hides_minus: negative
            .is_some_and(|negative| negative.has_digits() && !negative.has_minus() && !negative.has_colour),
        adds_minus: positive.has_digits()
            && (positive.bare.starts_with('-') || positive.literal.trim() == "-")
            && !positive.bare.contains("0-"),
        is_padded: positive.bare.len() >= 3 && positive.bare.bytes().all(|byte| byte == b'0'),
        has_bare_letters,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Scale;

    fn format(code: &str) -> NumberFormat {
        parse(code, &Labels::default())
    }

    #[test]
    fn ordinary_formats_change_nothing() {
        let codes = [
            "General",
            "",
            "@",
            "#,##0.0",
            "#,##0.0;-#,##0.0;",
            "#,##0;(#,##0)",
            "#,##0;[Red]#,##0",
            r"#\ ##0",
            "0.00E+00",
            r#"#,##0\ "kr""#,
            r#"# ##0":-""#,
            r#"_-* #,##0.00\ _k_r_-;\-* #,##0.00\ _k_r_-;_-* "-"??\ _k_r_-;_-@_-"#,
            "#,##0 [$kr-41D]",
            "yyyy-mm-dd",
            "mmm d, yyyy",
            "mm:ss.0",
            "[$-409]d mmm",
        ];
        for code in codes {
            assert_eq!(format(code), NumberFormat::default(), "{code}");
        }
    }

    #[test]
    fn what_is_shown_follows_the_format() {
        let cases = [
            ("#,##0.0,", 2500.0, 2.5),
            (r#"0.0,,"m""#, 3e6, 3.0),
            ("#,##0,.0", 2500.0, 2.5),
            ("0.0%", 0.25, 25.0),
            (r#"0.0"%""#, 0.25, 0.25),
            ("0;0", -4.0, 4.0),
            ("-0", 4.0, -4.0),
        ];
        for (code, stored, shown) in cases {
            assert_eq!(format(code).shown(stored), shown, "{code}");
        }
    }

    #[test]
    fn text_in_a_format_is_read() {
        assert_eq!(
            [r#"0.00"%""#, r"0.00\ \%"].map(|code| format(code).percent),
            [Some(PercentSign::Literal); 2]
        );
        assert_eq!(
            [r#"#,##0 "tkr""#, "0 TSEK", "#,##0 SEK"].map(|code| format(code).scale),
            [Some(Scale::Thousands), Some(Scale::Thousands), None]
        );
        assert!(
            format("#,##0 SEK").has_bare_letters && format(";;;").shows_nothing && format("0000").is_padded
        );
    }
}
