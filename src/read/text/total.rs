//! Whether a text calls its row a total.

use crate::model::{Clue, Column, Currency, ExposureClass, IssuerCategory, Labels, Payment, Side, Word};

/// A label is a few words, so a longer text is a remark.
const LONGEST_LABEL: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Certainty {
    /// `Summa`, `Tillgångar totalt`: it can be nothing else.
    Sure,
    /// `Summa utlåning`, `Volvo Summa`: a total, unless it stands where a name belongs.
    Likely,
    /// `Total AB`, `Total return swaps`, `Totalbygg`.
    Possible,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TotalLabel {
    pub certainty: Certainty,
    pub is_net: bool,
    /// What it is the total of: the rest of the text.
    pub of: String,
    /// It ends like a company's name.
    pub is_company: bool,
}

impl TotalLabel {
    /// Whether it is too like a total to be taken for a name.
    pub fn is_clear(&self) -> bool {
        self.certainty != Certainty::Possible && !self.is_company
    }
}

pub(crate) fn parse(text: &str, labels: &Labels) -> Option<TotalLabel> {
    if text.len() > LONGEST_LABEL || !text.contains(char::is_alphabetic) || !labels.may_hold_total(text) {
        return None;
    }
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || matches!(c, ',' | '_' | '/' | '-' | '–'))
        .filter(|word| word.contains(char::is_alphanumeric))
        .collect();
    let clue_of = |words: &[&str]| match words {
        // Without its colon it is a company's form.
        [word] if word.trim_end_matches([':', '.']).eq_ignore_ascii_case("s:a") => Some(Clue::Total),
        _ => labels.find(&words.concat()).filter(|clue| matches!(clue, Clue::Total | Clue::TotalOrName)),
    };
    let at_an_end = |length: usize| {
        let (first, after) = words.split_at_checked(length)?;
        let (before, last) = words.split_at(words.len() - length);
        clue_of(first)
            .map(|clue| (clue, first.concat(), after.join(" ")))
            .or_else(|| Some((clue_of(last)?, last.concat(), before.join(" "))))
    };
    let (clue, word, of) = match at_an_end(2).or_else(|| at_an_end(1)) {
        Some(found) => found,
        // A word for a total may also begin a compound, as in "Nettoposition".
        None => match labels.opening(text)? {
            (Word::Total | Word::Net, rest) => (Clue::TotalOrName, text.to_owned(), rest),
            _ => return None,
        },
    };
    let certainty = if is_what_totals_are_of(&of, labels) {
        Certainty::Sure
    } else if clue == Clue::Total {
        Certainty::Likely
    } else {
        Certainty::Possible
    };
    let is_company = words.last().is_some_and(|word| labels.find(word) == Some(Clue::Company));
    Some(TotalLabel { certainty, is_net: labels.begins_with(&[Word::Net], &word), of, is_company })
}

pub(crate) fn is_total(text: &str, labels: &Labels) -> bool {
    parse(text, labels).is_some()
}

/// A total, an of-which or a remark: something whose figures are never added.
pub(crate) fn is_never_added(text: &str, labels: &Labels) -> bool {
    is_total(text, labels) || labels.begins_with(&[Word::OfWhich, Word::Remark], text)
}

/// As `varav gröna` is where a name or an Id belongs. `Varavägen 3` and `Varav AB` are names.
pub(crate) fn is_name_of_part(text: &str, labels: &Labels) -> bool {
    if text.starts_with(|c: char| c.is_ascii_digit()) || !text.contains(char::is_whitespace) {
        return false;
    }
    let Some((Word::OfWhich, rest)) = labels.opening(text) else { return false };
    let mut ends_of_words = text.match_indices(char::is_whitespace).take(4);
    ends_of_words.any(|(end, _)| labels.find(&text[..end]) == Some(Word::OfWhich))
        && labels.find(&rest) != Some(Clue::Company)
}

fn is_what_totals_are_of(text: &str, labels: &Labels) -> bool {
    !text.contains(char::is_alphabetic)
        || matches!(labels.find(text), Some(Clue::Summed | Clue::Total | Clue::TotalOrName))
        || labels.find::<Side>(text).is_some()
        || labels.find::<Payment>(text).is_some()
        // "Total Group" may well be a name.
        || labels.find(text).is_some_and(|column| !matches!(column, Column::CounterpartyGroup | Column::Country))
        || labels.find::<ExposureClass>(text).is_some()
        || labels.find::<IssuerCategory>(text).is_some()
        || Currency::parse(text).is_some_and(Currency::is_well_known)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_for_a_total_stands_first_or_last() {
        let cases = [
            (
                Some(Certainty::Sure),
                "Summa|S:a|SUMMA:|Grand Total|Totalsumma|Tillgångar totalt|S:a skulder|Företag Summa|Nettoposition|Net|Total SEK|Summa 2014|Sub-total",
            ),
            (Some(Certainty::Likely), "Summa utlåning|Volvo AB Summa|Summa Equity AB|Bolån, totalt"),
            (
                Some(Certainty::Possible),
                "Total AB|Total return swaps|Totalbygg AB|Net Insight|Redovisas netto",
            ),
            (None, "Telefonica SA|Netherlands|Summer loans|Bolån|En summa pengar"),
        ];
        for (expected, texts) in cases {
            for text in texts.split('|') {
                assert_eq!(parse(text, &Labels::default()).map(|label| label.certainty), expected, "{text}");
            }
        }
    }
}
