//! Numbers typed as text, in Swedish or English style.

use super::is_dash;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Comma,
    Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DecimalEvidence {
    /// No comma and no point.
    Plain,
    /// Can only be read with this decimal mark.
    Shows(DecimalMark),
    /// Like `1,234`: the mark may also group thousands.
    Ambiguous(DecimalMark),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextNumber {
    /// With an ambiguous mark taken as the decimal mark, and not yet divided for a % sign.
    pub value: f64,
    pub style: DecimalEvidence,
    pub is_percent: bool,
}

impl TextNumber {
    /// The value where `mark` is known to be the file's decimal mark. `None` if that is needed and unknown.
    pub fn settled(self, mark: Option<DecimalMark>) -> Option<f64> {
        match self.style {
            DecimalEvidence::Ambiguous(typed_mark) => {
                mark.map(|mark| if mark == typed_mark { self.value } else { self.if_grouped() })
            }
            DecimalEvidence::Plain | DecimalEvidence::Shows(_) => Some(self.value),
        }
    }

    pub fn if_grouped(self) -> f64 {
        (self.value * 1000.0).round()
    }
}

/// The decimal marks that a file's text numbers show.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MarksSeen {
    comma: bool,
    point: bool,
    has_ambiguous_amount: bool,
}

impl MarksSeen {
    pub fn add(&mut self, number: TextNumber) {
        self.comma |= number.style == DecimalEvidence::Shows(DecimalMark::Comma);
        self.point |= number.style == DecimalEvidence::Shows(DecimalMark::Point);
    }

    pub fn add_amount(&mut self, number: TextNumber) {
        self.add(number);
        self.has_ambiguous_amount |= matches!(number.style, DecimalEvidence::Ambiguous(_));
    }

    /// For a number that cannot reach a thousand, whose mark is therefore decimal.
    pub fn add_small(&mut self, number: TextNumber) {
        if let DecimalEvidence::Shows(mark) | DecimalEvidence::Ambiguous(mark) = number.style {
            self.add(TextNumber { style: DecimalEvidence::Shows(mark), ..number });
        }
    }

    /// The mark that its amounts need, where `other` cells of the same file may show it too.
    pub fn needed_beside(self, other: Self) -> Option<DecimalMark> {
        Self { comma: self.comma || other.comma, point: self.point || other.point, ..self }.needed()
    }

    /// The mark, if all agree and some amount cannot be read without it.
    pub fn needed(self) -> Option<DecimalMark> {
        self.agreed().filter(|_| self.has_ambiguous_amount)
    }

    /// The mark, if all agree.
    pub fn agreed(self) -> Option<DecimalMark> {
        (self.comma != self.point).then_some(if self.comma { DecimalMark::Comma } else { DecimalMark::Point })
    }
}

pub(crate) fn parse(text: &str) -> Option<TextNumber> {
    parse_plain(text).or_else(|| parse_any(text))
}

/// A quick way for what programs write: a few digits, perhaps with a minus and a mark that can only be decimal.
fn parse_plain(text: &str) -> Option<TextNumber> {
    const MOST_EXACT_DIGITS: usize = 15;
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let (whole, rest) =
        unsigned.split_at(unsigned.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(unsigned.len()));
    let (style, decimals) = match rest.split_first() {
        None => (DecimalEvidence::Plain, rest),
        Some((b'.', decimals)) => (DecimalEvidence::Shows(DecimalMark::Point), decimals),
        Some((b',', decimals)) => (DecimalEvidence::Shows(DecimalMark::Comma), decimals),
        Some(_) => return None,
    };
    let may_be_grouped = decimals.len() == 3 && whole.len() <= 3;
    if whole.is_empty()
        || may_be_grouped
        || whole.len() + decimals.len() > MOST_EXACT_DIGITS
        || !decimals.iter().all(u8::is_ascii_digit)
    {
        return None;
    }
    let digits = whole.iter().chain(decimals).fold(0, |number, digit| 10 * number + u64::from(digit - b'0'));
    let magnitude = digits as f64 / 10_u64.pow(decimals.len() as u32) as f64;
    Some(TextNumber {
        value: if unsigned.len() < text.len() { -magnitude } else { magnitude },
        style,
        is_percent: false,
    })
}

fn parse_any(text: &str) -> Option<TextNumber> {
    let text = text.trim().trim_start_matches('\'');
    let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let text = bracketed.unwrap_or(text).trim();
    let without_percent = text.strip_suffix('%');
    let text = without_percent.unwrap_or(text).trim();
    // Ledger systems put the minus last.
    let without_minus = text.strip_prefix(is_dash).or_else(|| text.strip_suffix(is_dash));
    if bracketed.is_some() && without_minus.is_some() {
        return None;
    }
    let (magnitude, style) = parse_unsigned(without_minus.or(text.strip_prefix('+')).unwrap_or(text).trim())?;
    let value = if bracketed.or(without_minus).is_some() { -magnitude } else { magnitude };
    value.is_finite().then_some(TextNumber { value, style, is_percent: without_percent.is_some() })
}

fn parse_unsigned(text: &str) -> Option<(f64, DecimalEvidence)> {
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, Some(exponent.parse::<i16>().ok()?)),
        None => (text, None),
    };
    let Some(at) = digits.rfind([',', '.']) else {
        return Some((assemble(&ungrouped(digits, None)?, "", exponent)?, DecimalEvidence::Plain));
    };
    let whole = &digits[..at];
    let decimals = &digits[at + 1..];
    let ((last, mark), (other, other_mark)) = match &digits[at..=at] {
        "," => ((',', DecimalMark::Comma), ('.', DecimalMark::Point)),
        _ => (('.', DecimalMark::Point), (',', DecimalMark::Comma)),
    };
    if whole.contains(last) {
        return Some((
            assemble(&ungrouped(digits, Some(last))?, "", exponent)?,
            DecimalEvidence::Shows(other_mark),
        ));
    }
    let whole_digits = if whole.is_empty() { String::new() } else { ungrouped(whole, Some(other))? };
    let could_be_grouped =
        exponent.is_none() && decimals.len() == 3 && whole.len() <= 3 && is_first_group(whole);
    let style =
        if could_be_grouped { DecimalEvidence::Ambiguous(mark) } else { DecimalEvidence::Shows(mark) };
    Some((assemble(&whole_digits, decimals, exponent)?, style))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_first_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && !text.starts_with('0')
}

/// The digits of a whole number, whose groups must be of three if it has any.
fn ungrouped(text: &str, mark: Option<char>) -> Option<String> {
    let groups: Vec<&str> =
        text.split(|c: char| c.is_whitespace() || matches!(c, '\'' | '’') || Some(c) == mark).collect();
    let (first, rest) = groups.split_first()?;
    let is_regular = rest.is_empty() || is_first_group(first) && rest.iter().all(|group| group.len() == 3);
    is_regular.then(|| groups.concat())
}

fn assemble(whole: &str, decimals: &str, exponent: Option<i16>) -> Option<f64> {
    let is_number = is_digits(whole) && is_digits(decimals) && whole.len() + decimals.len() > 0;
    is_number.then(|| format!("0{whole}.{decimals}0e{}", exponent.unwrap_or(0)).parse().ok())?
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn alone(text: &str) -> Option<f64> {
        parse(text)?.settled(None)
    }

    #[test]
    fn numbers_are_read_as_people_type_them() {
        let cases = [
            ("1 234,5", 1234.5),
            ("1\u{202f}234\u{a0}567", 1_234_567.0),
            ("1,234.50", 1234.5),
            ("1.234.567,5", 1_234_567.5),
            ("1,234,567", 1_234_567.0),
            ("−12", -12.0),
            ("12-", -12.0),
            ("(12.30)", -12.3),
            ("0,125", 0.125),
            ("1234.567", 1234.567),
            ("1,5E+3", 1500.0),
            (",5", 0.5),
        ];
        for (text, expected) in cases {
            assert_eq!(alone(text), Some(expected), "{text}");
        }
    }

    #[test]
    fn what_is_no_number_is_refused() {
        for text in [
            "",
            "-",
            ".",
            "NaN",
            "inf",
            "1e999",
            "12 34",
            "1,23,4",
            "31.12.2014",
            "1-3",
            "(-5)",
            "5 kr",
            "--5",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn three_digits_after_one_mark_need_the_files_style() {
        let number = parse("12.500").unwrap();
        let marks = [None, Some(DecimalMark::Point), Some(DecimalMark::Comma)];
        assert_eq!(marks.map(|mark| number.settled(mark)), [None, Some(12.5), Some(12_500.0)]);
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn a_formatted_number_is_read_back_or_called_ambiguous(
            whole in 0_u64..10_000_000_000, shift in 0_u32..10, decimals in "[0-9]{0,4}", style in 0_usize..4,
        ) {
            use DecimalMark::{Comma, Point};
            let (group, point, mark) = [(" ", ",", Comma), (".", ",", Comma), (",", ".", Point), ("", ".", Point)][style];
            let whole = (whole / 10_u64.pow(shift)).to_string();
            let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
            let text = groups.join(group) + if decimals.is_empty() { "" } else { point } + &decimals;
            let expected: f64 = format!("{whole}.{decimals}0").parse().unwrap();
            prop_assert_eq!(parse(&text).unwrap().settled(Some(mark)), Some(expected));
            prop_assert!(alone(&text).is_none_or(|value| value == expected));
        }

        #[test]
        fn any_text_gives_a_finite_number_or_nothing(text in "[-−0-9 ,.()%eE+å]{0,12}|\\PC*") {
            prop_assert!(parse(&text).is_none_or(|number| number.value.is_finite()));
        }
    }
}
