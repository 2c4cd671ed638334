//! Industry codes of SNI and NACE, as systems and spreadsheets write them.

use crate::model::Industry;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum IndustryText {
    /// Only zeros.
    Empty,
    Clear {
        industry: Industry,
        has_five_digits: bool,
    },
    /// Either a class of NACE, or a code of SNI that has lost its leading zero.
    FourDigits(u16),
}

/// A code, perhaps after its letter and before its name, or the name of a section.
pub(crate) fn parse(text: &str) -> Option<IndustryText> {
    let text = text.trim();
    let after_letter = text
        .strip_prefix(|letter: char| letter.is_ascii_alphabetic())
        .filter(|rest| !rest.starts_with(char::is_alphabetic))
        .map(|rest| rest.trim_start_matches(|sign: char| !sign.is_alphanumeric()));
    let text = after_letter.unwrap_or(text);
    if !text.starts_with(|digit: char| digit.is_ascii_digit()) {
        return Some(IndustryText::Clear { industry: Industry::of_section(text)?, has_five_digits: false });
    }
    let is_point = |sign: char| matches!(sign, '.' | ',');
    let (code, name) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !is_point(c)).unwrap_or(text.len()));
    // What follows must be a name, and no more digits as in a date or a range of codes.
    let name = name.trim_start_matches(|sign: char| !sign.is_alphanumeric());
    let digits = code.bytes().filter(u8::is_ascii_digit).count();
    if name.starts_with(|digit: char| digit.is_ascii_digit()) || digits > 5 {
        return None;
    } else if code.chars().all(|sign| sign == '0' || is_point(sign)) {
        return Some(IndustryText::Empty);
    }
    let division = match code.split_once(is_point) {
        Some((before, _)) if before.len() <= 2 => before,
        None if digits <= 2 => code,
        None if digits == 4 && after_letter.is_none() && !code.starts_with('0') => {
            return code.parse().ok().map(IndustryText::FourDigits);
        }
        None if digits >= 4 => &code[..2],
        // Three digits are how institutional sectors are coded.
        _ => return None,
    };
    let industry = Industry::of_division(division.parse().ok()?)?;
    Some(IndustryText::Clear { industry, has_five_digits: digits == 5 })
}

impl IndustryText {
    /// `None` if it is empty, or in no division.
    pub fn industry(self, has_lost_zeros: bool) -> Option<Industry> {
        match self {
            Self::Empty => None,
            Self::Clear { industry, .. } => Some(industry),
            Self::FourDigits(code) => {
                Industry::of_division((code / if has_lost_zeros { 1000 } else { 100 }) as u8)
            }
        }
    }
}

/// How long the codes in one column are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CodesSeen {
    all: usize,
    of_five_digits: usize,
    of_four_digits: usize,
}

impl CodesSeen {
    pub fn add(&mut self, text: IndustryText) {
        match text {
            IndustryText::Clear { industry, has_five_digits } if industry.division.is_some() => {
                self.of_five_digits += usize::from(has_five_digits);
            }
            IndustryText::FourDigits(_) => self.of_four_digits += 1,
            _ => return,
        }
        self.all += 1;
    }

    /// Whether those of four digits are whole as they stand, since most codes do not have five.
    pub fn has_whole_four(self) -> bool {
        self.of_four_digits > 0 && 2 * self.of_five_digits <= self.all
    }

    /// Those of four digits are taken to be whole, though some others have five.
    pub fn is_mixed(self) -> bool {
        self.has_whole_four() && self.of_five_digits > 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Sector;

    fn sector(text: &str, has_lost_zeros: bool) -> Option<Sector> {
        Some(parse(text)?.industry(has_lost_zeros)?.sector)
    }

    #[test]
    fn a_code_is_read_however_it_is_written() {
        let texts = "68.201|68201|68|L68.20|M 68.20|68.201 Uthyrning|68,201|6820|68 - Fastigheter|Real estate activities";
        for text in texts.split('|') {
            assert_eq!(sector(text, false), Some(Sector::RealEstate), "{text}");
        }
        for text in ["1.11", "01.110", "0111", "2", "A Jordbruk, skogsbruk och fiske"] {
            assert_eq!(sector(text, true), Some(Sector::ForestryAndFarming), "{text}");
        }
        assert_eq!(sector("2101", true), Some(Sector::ForestryAndFarming));
        assert_eq!(sector("2101", false), Some(Sector::Manufacturing));
    }

    #[test]
    fn what_is_no_code_is_not_read() {
        for text in ["L", "122", "04.100", "682010", "2025-12-31", "41-43", "Fastigheter", ""] {
            assert_eq!(parse(text), None, "{text}");
        }
        assert_eq!([parse("00000"), parse("0")], [Some(IndustryText::Empty); 2]);
    }
}
