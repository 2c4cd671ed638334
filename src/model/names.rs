//! What two counterparties' names are compared by.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::spelling::folded;

/// The same for two spellings of one name, organisation number or customer number.
pub(crate) fn name_key(name: &str) -> String {
    let name = folded(name);
    let (mut key, mut rest) = (String::with_capacity(name.len()), name.as_str());
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        key.push_str(&rest[..start]);
        let (digits, after) = leading_number(&rest[start..]);
        if key.is_empty() && after.is_empty() {
            return without_prefix(digits.trim_start_matches('0')).trim_start_matches('0').to_owned();
        }
        key.push_str(without_prefix(&digits));
        rest = after;
    }
    key + rest
}

/// The digits that the text begins with, and the rest. An identity number may be parted before its last four.
fn leading_number(text: &str) -> (String, &str) {
    fn split_digits(text: &str) -> (&str, &str) {
        text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
    }
    let (first, rest) = split_digits(text);
    let (last, after) = split_digits(rest.trim_start_matches([' ', '-', '‐', '–', '−']));
    match (first.len(), last.len()) {
        (6 | 8, 4) => ([first, last].concat(), after),
        _ => (first.to_owned(), rest),
    }
}

/// The tax agency puts 16 before an organisation number's ten digits, and the century before a person's.
fn without_prefix(digits: &str) -> &str {
    let is_personal =
        |ten: &str| begins_with_birthday(&ten.bytes().map(|digit| digit - b'0').collect::<Vec<_>>());
    match digits.split_at_checked(2).filter(|(_, ten)| ten.len() == 10) {
        Some(("16", ten)) if !ten.starts_with('0') => ten,
        Some(("19" | "20", ten)) if is_personal(ten) => ten,
        _ => digits,
    }
}

/// The same for names that differ only by the company's form or by accents, and so may be one.
pub(crate) fn likeness_key(name: &str) -> String {
    const FORMS: [&str; 4] = ["ab", "aktiebolag", "aktiebolaget", "publ"];
    let plain = |letter: char| if letter == 'ø' { 'o' } else { letter };
    let name: String = folded(name).nfd().filter(|letter| !is_combining_mark(*letter)).map(plain).collect();
    let words = name.split([' ', ',', '(', ')']);
    words
        .filter(|word| !word.is_empty() && !FORMS.contains(&word.trim_end_matches('.')))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Whether any word of the name is a Swedish personal identity number, or a coordination number.
pub(crate) fn has_personal_number(name: &str) -> bool {
    let is_of_number = |c: char| c.is_ascii_digit() || matches!(c, '-' | '‐' | '–' | '−' | '+' | ' ');
    let runs = name.split(|c| !is_of_number(c));
    runs.flat_map(|run| run.split(' ').chain([run])).any(|word| {
        let digits: Vec<u8> = word.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
        match digits[..] {
            [1, 9, ..] | [2, 0, ..] if digits.len() == 12 => begins_with_birthday(&digits[2..]),
            _ if digits.len() == 10 => begins_with_birthday(&digits),
            // Excel drops the zeros of those born from 2000, and only the check digit tells them from other numbers.
            _ if (7..10).contains(&digits.len()) => {
                let ten = [&[0; 3][..10 - digits.len()], &digits].concat();
                begins_with_birthday(&ten) && has_check_digit(&ten)
            }
            _ => false,
        }
    })
}

/// An organisation number has at least 20 for a month, and a coordination number has 60 added to the day.
fn begins_with_birthday(ten: &[u8]) -> bool {
    (1..=12).contains(&(10 * ten[2] + ten[3])) && matches!(10 * ten[4] + ten[5], 1..=31 | 61..=91)
}

fn has_check_digit(ten: &[u8]) -> bool {
    let weighted = ten.iter().zip([2, 1].into_iter().cycle()).map(|(digit, weight)| digit * weight);
    weighted.map(|product| product / 10 + product % 10).sum::<u8>() % 10 == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_one_name_however_it_is_written() {
        for name in ["5599000011", "165599000011", "16559900-0011", "559900–0011", "559900 0011"] {
            assert_eq!(name_key(name), name_key("559900-0011"), "{name}");
        }
        assert_eq!(name_key("004711"), name_key("4711"));
        for (one, other) in [("47-11", "4711"), ("164711", "4711"), ("160000004711", "4711"), ("A 01", "A 1")]
        {
            assert_ne!(name_key(one), name_key(other), "{one}");
        }
    }

    #[test]
    fn a_personal_number_is_told_from_an_organisation_number() {
        for name in ["121212-1212", "191212121212", "121272+1219", "Tolvan 19121212-1212", "1010107"] {
            assert!(has_personal_number(name), "{name}");
        }
        for name in ["559900-0011", "165599000011", "1010108", "Eken 1:12 AB"] {
            assert!(!has_personal_number(name), "{name}");
        }
    }

    #[test]
    fn only_the_companys_form_and_accents_make_names_alike() {
        for name in ["Granåsen Bostäder AB (publ)", "GRANASEN BOSTADER AB", "Aktiebolaget Granåsen Bostäder"]
        {
            assert_eq!(likeness_key(name), "granasen bostader", "{name}");
        }
        assert_ne!(likeness_key("Eken 1:12 AB"), likeness_key("Eken 11:2 AB"));
    }
}
